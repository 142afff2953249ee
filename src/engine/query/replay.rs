//! What becomes of a journey under changes.

use super::Context;
use crate::engine::api::journey::{Journey, Leg, Ride, Walk};
use crate::engine::api::request::Options;
use crate::engine::api::run::Call;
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
    /// The rider needs a step-free way, and live data has put an unfit vehicle or platform in it.
    NotStepFree,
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
        let next = later.first().map(|(_, next)| &**next);
        let fault = fault_getting_on(&filter, ride, before.is_none())
            .or((!is_made).then_some(BreakCause::Missed))
            .or((ride.stay.is_some() && !has_stay).then_some(BreakCause::ShortStay))
            .map(|cause| (ride.start().stop, cause))
            .or_else(|| Some((ride.end().stop, fault_getting_off(&filter, ride, next)?)));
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

fn fault_getting_on(filter: &Filter, ride: &Ride, is_first: bool) -> Option<BreakCause> {
    let call = ride.start();
    if ride.run.is_cancelled() {
        Some(BreakCause::Cancelled)
    } else if !filter.allows_step_free(ride.run.step_free()) {
        Some(BreakCause::NotStepFree)
    } else if ride.stay_seated {
        None
    } else if call.skipped || !call.pickup.is_open() || filter.avoids_stop(call.stop) {
        Some(BreakCause::NotCalling)
    } else {
        let is_fit = filter.allows_stop(call.stop) && (!is_first || filter.allows_start(call.stop));
        (!is_fit).then_some(BreakCause::NotStepFree)
    }
}

fn fault_getting_off(filter: &Filter, ride: &Ride, next: Option<&Ride>) -> Option<BreakCause> {
    let call = ride.end();
    if next.is_some_and(|next| next.stay_seated) {
        None
    } else if call.skipped || !call.drop_off.is_open() || filter.avoids_stop(call.stop) {
        Some(BreakCause::NotCalling)
    } else {
        let is_fit = filter.allows_stop(call.stop) && (next.is_some() || filter.allows_end(call.stop));
        (!is_fit).then_some(BreakCause::NotStepFree)
    }
}

/// Puts the run as it is now in a ride's place. A live update may have renumbered its calls.
fn retime(context: Context, ride: &mut Ride) -> Result<(), BreakCause> {
    let (id, day) = ride.run.key();
    let run = context.run(&id, day).ok_or(BreakCause::Cancelled)?;
    let identity = |call: Call| (call.scheduled_sequence, call.scheduled_stop);
    let find = |index: usize| {
        // A detour may add two calls at one stop.
        let old = identity(ride.run.call(index));
        let before = ride.run.calls().take(index).filter(|&call| identity(call) == old).count();
        run.calls().enumerate().filter(|&(_, new)| identity(new) == old).nth(before).map(|(index, _)| index)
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
