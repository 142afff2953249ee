//! What becomes of a journey under changes.

use super::Context;
use crate::engine::api::journey::{Journey, Leg, Ride, Walk};
use crate::engine::api::request::Options;
use crate::engine::legs::transfer;
use crate::engine::search::Filter;
use crate::timetable::{Seconds, StopId};

/// A journey under other changes than those it was planned with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Replay {
    /// The same legs with the changed runs and times.
    pub journey: Journey,
    /// It is `None` if the journey can still be made.
    pub broken: Option<Break>,
}

/// The first place at which a journey fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Break {
    /// The index of the ride among the legs.
    pub leg: usize,
    /// Where the rider is let down.
    pub stop: StopId,
    /// What goes wrong there.
    pub cause: BreakCause,
}

/// Why a journey fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BreakCause {
    /// The ride leaves before the rider can be on it.
    Missed,
    /// The run does not go.
    Cancelled,
    /// The run does not let the rider on or off.
    NotCalling,
}

/// What this engine's changes make of a journey found by another engine on the same timetable.
pub fn replay(context: Context, journey: &Journey, options: &Options) -> Replay {
    let filter = Filter::new(context.timetable(), options).ok();
    let (mut legs, mut broken) = (journey.legs.clone(), None);
    let mut before: Option<Ride> = None;
    for (leg, ride) in legs.iter_mut().enumerate() {
        let Leg::Ride(ride) = ride else { continue };
        let stays_aboard = matches!(journey.legs.get(leg + 1), Some(Leg::Ride(next)) if next.stay_seated);
        let gone = retime(context, ride).err();
        let (start, end) = (ride.start(), ride.end());
        let missed = before.as_ref().filter(|before| {
            if ride.stay_seated {
                return start.departure < before.end().arrival;
            }
            let transfer = filter.as_ref().and_then(|filter| transfer(context.transit, filter, before, ride, false));
            ride.spare = transfer.map(|(_, spare)| spare);
            ride.spare.is_none_or(|spare| spare < Seconds::ZERO)
        });
        let faults = [
            gone.map(|cause| (start.stop, cause)),
            ride.run.is_cancelled().then_some((start.stop, BreakCause::Cancelled)),
            (start.skipped && !ride.stay_seated).then_some((start.stop, BreakCause::NotCalling)),
            missed.map(|_| (start.stop, BreakCause::Missed)),
            (end.skipped && !stays_aboard).then_some((end.stop, BreakCause::NotCalling)),
        ];
        broken = broken.or(faults.into_iter().flatten().next().map(|(stop, cause)| Break { leg, stop, cause }));
        before = Some(ride.clone());
    }
    follow_rides(&mut legs);
    Replay { journey: Journey::of(legs, journey.transfers), broken }
}

/// Puts the run as it is now in a ride's place. A live update may have renumbered its calls.
fn retime(context: Context, ride: &mut Ride) -> Result<(), BreakCause> {
    let (id, day) = ride.run.key();
    let run = context.run(&id, day).ok_or(BreakCause::Cancelled)?;
    let find = |index: usize| {
        let old = ride.run.call(index);
        run.calls().position(|new| (new.sequence, new.scheduled_stop) == (old.sequence, old.scheduled_stop))
    };
    let calls = find(ride.board).zip(find(ride.alight)).filter(|(board, alight)| board < alight);
    (ride.board, ride.alight) = calls.ok_or(BreakCause::NotCalling)?;
    ride.run = run;
    Ok(())
}

/// Moves each walk along with the ride before it, and the first with the ride after it.
fn follow_rides(legs: &mut [Leg]) {
    for index in 0..legs.len() {
        let Leg::Walk(walk) = legs[index] else { continue };
        let length = walk.arrival - walk.departure;
        let before = Journey::rides_of(&legs[..index]).next_back().map(Ride::end);
        let after = Journey::rides_of(&legs[index..]).next().map(Ride::start);
        let departure = before.map(|call| call.arrival).or(after.map(|call| call.departure - length));
        let departure = departure.unwrap_or(walk.departure);
        let (from, to) = (before.map(|call| call.stop).or(walk.from), after.map(|call| call.stop).or(walk.to));
        legs[index] = Leg::Walk(Walk { from, to, departure, arrival: departure + length });
    }
}
