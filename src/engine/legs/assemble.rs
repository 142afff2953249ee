//! Turns a path into a journey that callers can read, with its walks and its time to spare.

use super::path::{Joint, PathLeg};
use crate::engine::api::journey::{Journey, Leg, Ride, Walk};
use crate::engine::network::{Direction, RouteStopId, TransitData};
use crate::engine::search::Filter;
use crate::engine::search::endpoints::Endpoints;
use crate::engine::search::horizon::SearchHorizon;
use crate::timetable::{Id, Seconds};

/// Returns `None` only if an index from a file has led the search astray.
pub fn journey(horizon: &SearchHorizon, filter: &Filter, ends: &Endpoints, path: &[PathLeg]) -> Option<Journey> {
    join(horizon.transit, filter, ends, rides(horizon, filter, path)?)
}

/// Lists the rides of a path in the order of travel, as yet without their time to spare.
pub fn rides(horizon: &SearchHorizon, filter: &Filter, path: &[PathLeg]) -> Option<Vec<Ride>> {
    in_order_of_travel(horizon.network.direction, path).map(|(leg, joint)| ride(horizon, filter, leg, joint)).collect()
}

/// Adds the walks and the time to spare to rides. Returns `None` if a walk that they need does not exist.
pub fn join(transit: &TransitData, filter: &Filter, ends: &Endpoints, rides: Vec<Ride>) -> Option<Journey> {
    let mut legs = Vec::with_capacity(2 * rides.len() + 1);
    let mut transfers = 0;
    for mut ride in rides {
        match legs.last() {
            Some(Leg::Ride(before)) if !ride.stay_seated => {
                let made = transfer(transit, filter, before, &ride, ride.stay.is_some())?;
                ride.spare = Some(made.spare);
                legs.extend(made.walk.map(Leg::Walk));
                transfers += 1;
            }
            Some(_) => {}
            None => {
                let call = ride.start();
                let first = ends.from.walk_at(call.stop)?;
                if first.is_walk {
                    let (departure, arrival) = (call.departure - first.time, call.departure);
                    legs.push(Leg::Walk(Walk { from: first.place_stop, to: Some(call.stop), departure, arrival }));
                }
            }
        }
        legs.push(Leg::Ride(ride));
    }
    let call = Journey::rides_of(&legs).next_back()?.end();
    let last = ends.to.walk_at(call.stop)?;
    if last.is_walk {
        let (departure, arrival) = (call.arrival, call.arrival + last.time);
        legs.push(Leg::Walk(Walk { from: Some(call.stop), to: last.place_stop, departure, arrival }));
    }
    Some(Journey::of(legs, transfers))
}

/// Pairs each leg with how the rider comes to it. In a backward search, a leg's own joint is to the ride that follows
/// it.
fn in_order_of_travel(direction: Direction, path: &[PathLeg]) -> impl Iterator<Item = (PathLeg, Joint)> {
    let indices = (0..path.len()).map(move |step| direction.call_index(step, path.len()));
    indices.map(move |index| match direction {
        Direction::Forward => (path[index], path[index].joint),
        Direction::Backward => (path[index], path.get(index + 1).map_or(Joint::Start, |next| next.joint)),
    })
}

fn ride(horizon: &SearchHorizon, filter: &Filter, leg: PathLeg, joint: Joint) -> Option<Ride> {
    let direction = horizon.network.direction;
    let (first, last) = horizon.ends(leg.run);
    let call = |id: RouteStopId| direction.call_index(id.index() - first.index(), last.index() - first.index() + 1);
    let (board, alight) = direction.order(call(leg.board), call(leg.alight));
    let run = horizon.public_run(leg.run)?;
    let stay = (joint == Joint::STAY).then(|| filter.stay());
    Some(Ride { run, board, alight, stay_seated: joint == Joint::InSeat, spare: None, stay })
}

/// What lies between two rides.
pub struct MadeTransfer {
    /// There is none at one and the same stop.
    pub walk: Option<Walk>,
    /// It is negative if the transfer fails.
    pub spare: Seconds,
}

/// Returns `None` if there is no such transfer, whatever the times.
pub fn transfer(transit: &TransitData, filter: &Filter, from: &Ride, to: &Ride, is_via: bool) -> Option<MadeTransfer> {
    let walks = &transit.timetable.walks;
    let (end, start) = (from.end(), to.start());
    let footpath = walks.footpath(end.stop, start.stop)?;
    let time = if footpath.least == footpath.most {
        footpath.least
    } else {
        walks.transfer_time(footpath, (end.stop, from.run.identity(transit)), (start.stop, to.run.identity(transit)))
    };
    let needed = filter.transfer(footpath, time, is_via);
    if needed >= Seconds::NEVER {
        return None;
    }
    let (departure, arrival) = (end.arrival, end.arrival + filter.along(footpath, time));
    let walk =
        (end.stop != start.stop).then_some(Walk { from: Some(end.stop), to: Some(start.stop), departure, arrival });
    Some(MadeTransfer { walk, spare: start.departure - end.arrival - needed })
}
