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
    /// The connection holds, but leaves less than the stay that the rider asked for at the via.
    ShortStay,
}

pub fn replay(context: Context, journey: &Journey, options: &Options) -> Replay {
    // Options that were good enough to plan with are in range.
    let no_options = Options::default();
    let filter = Filter::new(context.timetable(), options).or_else(|_| Filter::new(context.timetable(), &no_options));
    let filter = filter.expect("no options are always in range");

    let mut legs = journey.legs.clone();
    let mut breaks = Vec::new();
    let mut rides: Vec<(usize, &mut Ride)> = Vec::new();
    for (leg, ride) in legs.iter_mut().enumerate() {
        let Leg::Ride(ride) = ride else { continue };
        if let Err(cause) = retime(context, ride) {
            breaks.push(Break { leg, stop: ride.start().stop, cause });
        }
        rides.push((leg, ride));
    }
    let has_stay = place_stay(&filter, &mut rides);

    for index in 0..rides.len() {
        let (earlier, rest) = rides.split_at_mut(index);
        let ((leg, ride), later) = rest.split_first_mut().expect("a ride at this index");
        let before = earlier.last().map(|(_, before)| &**before);
        let is_made = before.is_none_or(|before| connect(context, &filter, before, ride));
        let stays_aboard = later.first().is_some_and(|(_, next)| next.stay_seated);
        let fault = first_fault(&filter, ride, is_made, has_stay, stays_aboard);
        breaks.extend(fault.map(|(stop, cause)| Break { leg: *leg, stop, cause }));
    }
    breaks.extend(via_left_out(&filter, &journey.legs, &legs));
    follow_rides(&mut legs);
    Replay { journey: Journey::of(legs, journey.transfers), broken: breaks.into_iter().min_by_key(|it| it.leg) }
}

/// Returns whether some transfer still gives the rider their stay, if they asked for one. Where the planned one does
/// not but another at the via does, the stay moves there.
fn place_stay(filter: &Filter, rides: &mut [(usize, &mut Ride)]) -> bool {
    let Some(planned) = rides.iter().position(|(_, ride)| ride.stay.is_some()) else { return true };
    let has_room = |&index: &usize| {
        let (off, next) = (rides[index - 1].1.end(), &rides[index].1);
        !next.stay_seated && filter.is_via(off.stop) && next.start().departure - off.arrival >= filter.stay()
    };
    let Some(place) = [planned].into_iter().chain(1..rides.len()).find(has_room) else { return false };
    rides[place].1.stay = rides[planned].1.stay.take();
    true
}

/// A via without a stay is lost only if live data sends a run another way.
fn via_left_out(filter: &Filter, planned: &[Leg], changed: &[Leg]) -> Option<Break> {
    let visit = |legs: &[Leg]| Journey::visit(legs, |stop| filter.is_via(stop));
    if !filter.is_via_met_aboard() || visit(changed).is_some() {
        return None;
    }
    Some(Break { leg: visit(planned)?, stop: filter.via[0], cause: BreakCause::NotCalling })
}

/// Works out the ride's time to spare anew, and returns whether the rider can be on it, stay or no stay.
fn connect(context: Context, filter: &Filter, before: &Ride, ride: &mut Ride) -> bool {
    if ride.stay_seated {
        return ride.start().departure >= before.end().arrival;
    }
    let spare = |is_via: bool| transfer(context.transit, filter, before, ride, is_via).map(|made| made.spare);
    let is_made = spare(false).is_some_and(|spare| spare >= Seconds::ZERO);
    ride.spare = spare(ride.stay.is_some());
    is_made
}

/// Looks at a ride in the order in which its rider would meet trouble.
fn first_fault(
    filter: &Filter,
    ride: &Ride,
    is_made: bool,
    has_stay: bool,
    stays_aboard: bool,
) -> Option<(StopId, BreakCause)> {
    let (start, end) = (ride.start(), ride.end());
    let lets_on = !start.skipped && start.pickup.is_open() && filter.allows_stop(start.stop);
    let lets_off = !end.skipped && end.drop_off.is_open() && filter.allows_stop(end.stop);
    if ride.run.is_cancelled() {
        Some((start.stop, BreakCause::Cancelled))
    } else if !ride.stay_seated && !lets_on {
        Some((start.stop, BreakCause::NotCalling))
    } else if !is_made {
        Some((start.stop, BreakCause::Missed))
    } else if ride.stay.is_some() && !has_stay {
        Some((start.stop, BreakCause::ShortStay))
    } else if !stays_aboard && !lets_off {
        Some((end.stop, BreakCause::NotCalling))
    } else {
        None
    }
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
