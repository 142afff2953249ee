//! The way on for a rider who misses a connection.

use super::Context;
use super::plan;
use crate::engine::api::journey::{Journey, Leg};
use crate::engine::api::request::{Request, When};
use crate::engine::search::stops_of;
use crate::timetable::Seconds;

/// "If I miss it": the earliest way on to `request.to` for a rider who ends the ride before `journey.legs[leg]`
/// just too late for that ride. It starts at the stop where the rider got off.
/// `None` if there is no way on, or if that leg is no ride after a ride.
pub fn fallback(context: Context, request: &Request, journey: &Journey, leg: usize) -> Option<Journey> {
    let Leg::Ride(missed) = journey.legs.get(leg)? else { return None };
    let taken = Journey::rides_of(&journey.legs[..leg]);
    let (off, on) = (taken.clone().next_back()?.end(), missed.start());
    let walk = context.timetable().walks.footpath(off.stop, on.stop).map(|footpath| footpath.on_foot);
    let too_late = on.departure - walk.filter(|&walk| walk < Seconds::NEVER).unwrap_or_default() + Seconds(1);
    let mut options = request.options.clone();
    options.max_transfers = None;
    options.via.take_if(|via| {
        let stops = stops_of(context.timetable(), &via.place).unwrap_or_default();
        taken.clone().any(|ride| stops.contains(&ride.end().stop))
    });
    let when = When::DepartAt(too_late.max(off.arrival));
    let answer = plan(context, &Request { from: off.stop.into(), to: request.to.clone(), when, options }).ok()?;
    answer.journeys.into_iter().min_by_key(|journey| journey.arrival)
}
