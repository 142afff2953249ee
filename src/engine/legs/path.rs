//! The runs that a search's journey rides, traced back through its queue.

use crate::engine::network::{RouteStopId, RunKey};
use crate::engine::search::Search;
use crate::engine::search::horizon::SearchHorizon;
use crate::engine::search::queue::{Found, Predecessor};

/// How a leg follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Start,
    Transfer { is_via: bool },
    InSeat,
}

impl Joint {
    pub const PLAIN: Self = Self::Transfer { is_via: false };
    /// The transfer that is the stay at the via.
    pub const STAY: Self = Self::Transfer { is_via: true };
}

/// A stretch of one run, in the order of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathLeg {
    pub run: RunKey,
    pub board: RouteStopId,
    pub alight: RouteStopId,
    pub joint: Joint,
}

/// Follows the queue back from the target. Returns `None` only if an index from a file has led the search astray.
pub fn trace(search: &Search, found: Found) -> Option<Vec<PathLeg>> {
    let horizon = search.horizon;
    let queue = &search.scratch.queue;
    let mut path = Vec::with_capacity(4);
    let mut next = Some((found.segment, found.route_stop));
    while let Some((id, alight)) = next {
        let mut segment = queue[id];
        if let Predecessor::PastVia(before) = segment.predecessor {
            segment = queue[before];
        }
        let leg = PathLeg { run: segment.run, board: segment.first.previous(), alight, joint: Joint::Start };
        next = match segment.predecessor {
            Predecessor::Start => {
                path.push(leg);
                None
            }
            Predecessor::Transfer(from, route_stop) => {
                // Without a stay, no one transfer is tied to the via.
                let is_via = queue[from].stage < segment.stage && !search.filter.is_via_met_aboard();
                let board = boarding_stop(horizon, leg, queue[from].run, route_stop)?;
                path.push(PathLeg { board, joint: Joint::Transfer { is_via }, ..leg });
                Some((from, route_stop))
            }
            Predecessor::InSeat(from) => {
                path.push(PathLeg { joint: Joint::InSeat, ..leg });
                for run in runs_between(horizon, queue[from].run, segment.run)? {
                    let (board, alight) = horizon.ends(run);
                    path.push(PathLeg { run, board, alight, joint: Joint::InSeat });
                }
                Some((from, horizon.ends(queue[from].run).1))
            }
            Predecessor::PastVia(_) => unreachable!("a rider passes the via once"),
        };
    }
    path.reverse();
    Some(path)
}

/// A stored transfer that is of use only past its route's end does not say where the rider gets on.
fn boarding_stop(horizon: &SearchHorizon, leg: PathLeg, from: RunKey, off: RouteStopId) -> Option<RouteStopId> {
    let (first, last) = horizon.ends(leg.run);
    if leg.board < last {
        return Some(leg.board);
    }
    let (here, arrival) = (horizon.stop(from, off), horizon.arrival(from, off));
    let stops = &horizon.view(leg.run).routes.stops;
    first.until(last).filter(|&place| stops[place].can_board).find(|&place| {
        let footpath = horizon.transit.timetable.walks.footpath(here, stops[place].stop);
        footpath.is_some_and(|footpath| arrival + footpath.most <= horizon.departure(leg.run, place))
    })
}

/// Lists the runs that a shortcut has passed over, the last first.
fn runs_between(horizon: &SearchHorizon, from: RunKey, to: RunKey) -> Option<Vec<RunKey>> {
    // Each run comes with the index of the one before it.
    let mut reached = vec![(from, 0)];
    let mut next = 0;
    while let Some(&(run, _)) = reached.get(next) {
        for target in horizon.has_in_seat(run).then(|| horizon.in_seat_targets(run)).into_iter().flatten() {
            if target == to {
                let indices = std::iter::successors(Some(next), |&index| Some(reached[index].1));
                return Some(indices.take_while(|&index| index > 0).map(|index| reached[index].0).collect());
            }
            if reached.iter().all(|&(known, _)| known != target) {
                reached.push((target, next));
            }
        }
        next += 1;
    }
    None
}
