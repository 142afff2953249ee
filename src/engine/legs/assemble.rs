//! Turns rides into a journey that callers can read, with its walks and its time to spare.

use super::path::{Joint, Piece};
use crate::engine::api::journey::{Journey, Leg, Ride, Walk};
use crate::engine::network::{Core, HaltId, Heading};
use crate::engine::search::Filter;
use crate::engine::search::ends::Ends;
use crate::engine::search::frame::Frame;
use crate::timetable::{Id, Seconds};

/// `None` only if an index from a file has led the search astray.
pub fn journey(frame: &Frame, filter: &Filter, ends: &Ends, pieces: &[Piece]) -> Option<Journey> {
    let (heading, count) = (frame.network.heading, pieces.len());
    let mut legs = Vec::with_capacity(2 * count + 1);
    let mut transfers = 0;
    for index in (0..count).map(|step| heading.call_index(step, count)) {
        let piece = pieces[index];
        // In a backward search, a piece's joint is to the ride that follows it.
        let joint = match heading {
            Heading::Forward => piece.joint,
            Heading::Backward => pieces.get(index + 1).map_or(Joint::Start, |next| next.joint),
        };
        let (first, last) = frame.ends(piece.run);
        let call = |halt: HaltId| heading.call_index(halt.index() - first.index(), last.index() - first.index() + 1);
        let (board, alight) = heading.order(call(piece.board), call(piece.alight));
        let run = frame.public_run(piece.run)?;
        let mut ride = Ride { run, board, alight, stay_seated: joint == Joint::Seated, spare: None };
        match (joint, legs.last()) {
            (Joint::Change { is_via }, Some(Leg::Ride(before))) => {
                let (walk, spare) = change(frame.core, filter, before, &ride, is_via)?;
                ride.spare = Some(spare);
                legs.extend(walk.map(Leg::Walk));
                transfers += 1;
            }
            (Joint::Start, _) => {
                let call = ride.start();
                let first = ends.from.approach(call.stop)?;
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
    let last = ends.to.approach(call.stop)?;
    let (from, to, departure) = (Some(call.stop), last.place_stop, call.arrival);
    legs.extend(last.is_walk.then_some(Leg::Walk(Walk { from, to, departure, arrival: departure + last.time })));
    Some(Journey::of(legs, transfers))
}

/// The walk between two rides, if their stops differ, and the time to spare, which is negative if the change fails.
/// `None` if there is no such change at all.
pub fn change(core: &Core, filter: &Filter, from: &Ride, to: &Ride, is_via: bool) -> Option<(Option<Walk>, Seconds)> {
    let (walks, end, start) = (&core.timetable.walks, from.end(), to.start());
    let link = walks.link(end.stop, start.stop)?;
    let time = if link.least == link.most {
        link.least
    } else {
        walks.change_time(link, (end.stop, from.run.identity(core)), (start.stop, to.run.identity(core)))
    };
    let (needed, departure) = (filter.change(link, time, is_via), end.arrival);
    let walk =
        Walk { from: Some(end.stop), to: Some(start.stop), departure, arrival: departure + filter.along(link, time) };
    (needed < Seconds::NEVER)
        .then(|| ((end.stop != start.stop).then_some(walk), start.departure - end.arrival - needed))
}
