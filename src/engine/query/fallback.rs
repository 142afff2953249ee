//! The way on for a rider who misses a connection.

use super::Context;
use super::pair::PairSearch;
use crate::engine::api::journey::{Journey, Leg};
use crate::engine::api::request::{Options, Request};
use crate::engine::api::run::Call;
use crate::engine::network::Direction;
use crate::engine::search::{Filter, stops_of};
use crate::timetable::{Moment, Seconds};

pub fn fallback(context: Context, request: &Request, journey: &Journey, leg: usize) -> Option<Journey> {
    let Leg::Ride(missed) = journey.legs.get(leg)? else { return None };
    let off = Journey::rides_of(&journey.legs[..leg]).next_back()?.end();
    leave_at(context, request, journey, leg, just_too_late(context, off, missed.start()))
}

/// Returns the earliest way on for a rider who gives up `journey.legs[leg]` and sets off, no sooner than `time`, from
/// where the ride before it ends.
pub fn leave_at(context: Context, request: &Request, journey: &Journey, leg: usize, time: Moment) -> Option<Journey> {
    let off = Journey::rides_of(&journey.legs[..leg]).next_back()?.end();
    let mut time = time.max(off.arrival);
    let mut options = Options { max_transfers: None, ..request.options.clone() };
    if let Some(via) = &request.options.via {
        let stops = stops_of(context.timetable(), &via.place).ok()?;
        let is_behind = if via.stay == Seconds::ZERO {
            Journey::visit(&journey.legs, |stop| stops.contains(&stop)).is_some_and(|visit| visit < leg)
        } else {
            Journey::rides_of(&journey.legs[..leg]).any(|ride| ride.stay.is_some())
        };
        if is_behind {
            options.via = None;
        } else if stops.contains(&off.stop) {
            time = time.max(off.arrival + via.stay);
            options.via = None;
        }
    }

    let filter = Filter::new(context.timetable(), &options).ok()?.under_way();
    let search = PairSearch::with_filter(context, &off.stop.into(), &request.to, filter).ok()?;
    // A search leaves out the journeys that the walk equals or beats, so any that it finds is sooner.
    let soonest = search.at_time(Direction::Forward, time).into_iter().min_by_key(|journey| journey.arrival);
    soonest.or_else(|| search.walk_from(off.stop, time))
}

/// Returns the first instant at which a rider who sets off from where they got off no longer makes the call `on`.
fn just_too_late(context: Context, off: Call, on: Call) -> Moment {
    let walk = context.timetable().walks.footpath(off.stop, on.stop).map(|footpath| footpath.on_foot);
    let walk = walk.filter(|&walk| walk < Seconds::NEVER).unwrap_or_default();
    off.arrival.max(on.departure - walk + Seconds(1))
}
