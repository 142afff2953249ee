//! The runs that a search's journey rides, traced back through its queue.

use crate::engine::network::{RouteStopId, RunKey};
use crate::engine::search::Search;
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

/// Follows the queue back from the target.
pub fn trace(search: &Search, found: Found) -> Vec<PathLeg> {
    let queue = &search.scratch.queue;
    let mut path = Vec::with_capacity(4);
    let mut next = Some((found.segment, found.route_stop));
    while let Some((id, alight)) = next {
        let mut segment = queue[id];
        if let Predecessor::PastVia(before) = segment.predecessor {
            segment = queue[before];
        }
        let (joint, before) = match segment.predecessor {
            Predecessor::Start => (Joint::Start, None),
            Predecessor::Transfer(from, route_stop) => {
                // Without a stay, no one transfer is tied to the via.
                let is_via = queue[from].stage < segment.stage && !search.filter.is_via_met_aboard();
                (Joint::Transfer { is_via }, Some((from, route_stop)))
            }
            Predecessor::InSeat(from) => (Joint::InSeat, Some((from, search.horizon.ends(queue[from].run).1))),
            Predecessor::PastVia(_) => unreachable!("a rider passes the via once"),
        };
        path.push(PathLeg { run: segment.run, board: segment.first.previous(), alight, joint });
        next = before;
    }
    path.reverse();
    path
}
