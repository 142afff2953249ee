//! Turns rides into a journey that callers can read, with its walks and its time to spare.

use super::path::{Joint, PathLeg};
use crate::engine::api::journey::{Journey, Leg, Ride, Walk};
use crate::engine::network::{Direction, RouteStopId, TransitData};
use crate::engine::search::Filter;
use crate::engine::search::endpoints::Endpoints;
use crate::engine::search::horizon::SearchHorizon;
use crate::timetable::{Id, Seconds};

/// `None` only if an index from a file has led the search astray.
pub fn journey(horizon: &SearchHorizon, filter: &Filter, ends: &Endpoints, path: &[PathLeg]) -> Option<Journey> {
    let (direction, count) = (horizon.network.direction, path.len());
    let mut legs = Vec::with_capacity(2 * count + 1);
    let mut transfers = 0;
    for index in (0..count).map(|step| direction.call_index(step, count)) {
        let leg = path[index];
        // In a backward search, a leg's joint is to the ride that follows it.
        let joint = match direction {
            Direction::Forward => leg.joint,
            Direction::Backward => path.get(index + 1).map_or(Joint::Start, |next| next.joint),
        };
        let (first, last) = horizon.ends(leg.run);
        let call = |route_stop: RouteStopId| {
            direction.call_index(route_stop.index() - first.index(), last.index() - first.index() + 1)
        };
        let (board, alight) = direction.order(call(leg.board), call(leg.alight));
        let run = horizon.public_run(leg.run)?;
        let mut ride = Ride { run, board, alight, stay_seated: joint == Joint::InSeat, spare: None };
        match (joint, legs.last()) {
            (Joint::Transfer { is_via }, Some(Leg::Ride(before))) => {
                let (walk, spare) = transfer(horizon.transit, filter, before, &ride, is_via)?;
                ride.spare = Some(spare);
                legs.extend(walk.map(Leg::Walk));
                transfers += 1;
            }
            (Joint::Start, _) => {
                let call = ride.start();
                let first = ends.from.walk_at(call.stop)?;
                let (from, to, arrival) = (first.place_stop, Some(call.stop), call.departure);
                legs.extend(first.is_walk.then_some(Leg::Walk(Walk {
                    from,
                    to,
                    departure: arrival - first.time,
                    arrival,
                })));
            }
            _ => {}
        }
        legs.push(Leg::Ride(ride));
    }
    let Some(Leg::Ride(ride)) = legs.last() else { return None };
    let call = ride.end();
    let last = ends.to.walk_at(call.stop)?;
    let (from, to, departure) = (Some(call.stop), last.place_stop, call.arrival);
    legs.extend(last.is_walk.then_some(Leg::Walk(Walk { from, to, departure, arrival: departure + last.time })));
    Some(Journey::of(legs, transfers))
}

/// The walk between two rides, if their stops differ, and the time to spare, which is negative if the change fails.
/// `None` if there is no such change at all.
pub fn transfer(
    transit: &TransitData,
    filter: &Filter,
    from: &Ride,
    to: &Ride,
    is_via: bool,
) -> Option<(Option<Walk>, Seconds)> {
    let (walks, end, start) = (&transit.timetable.walks, from.end(), to.start());
    let footpath = walks.footpath(end.stop, start.stop)?;
    let time = if footpath.least == footpath.most {
        footpath.least
    } else {
        walks.transfer_time(footpath, (end.stop, from.run.identity(transit)), (start.stop, to.run.identity(transit)))
    };
    let (needed, departure) = (filter.transfer(footpath, time, is_via), end.arrival);
    let walk = Walk {
        from: Some(end.stop),
        to: Some(start.stop),
        departure,
        arrival: departure + filter.along(footpath, time),
    };
    (needed < Seconds::NEVER)
        .then(|| ((end.stop != start.stop).then_some(walk), start.departure - end.arrival - needed))
}
