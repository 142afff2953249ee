//! A journey with an earlier or later run in the place of one ride.

use std::ops::Range;

use super::Context;
use super::pair::PairSearch;
use super::replay::replay;
use crate::engine::api::journey::{Journey, Leg, Ride};
use crate::engine::api::request::{Options, Request};
use crate::engine::legs::{self, Departure, Refiner, trace};
use crate::engine::network::{Direction, RouteStopId, RunKey};
use crate::engine::search::endpoints::{Endpoint, Endpoints};
use crate::engine::search::horizon::SearchHorizon;
use crate::engine::search::{Filter, Search, stops_of};
use crate::timetable::{Id, Seconds, StopId};

/// Where a part of the journey is planned anew, one more change must gain more than this.
const COST_OF_A_CHANGE: Seconds = Seconds::minutes(5);

/// Which neighbour of a run to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The last one that leaves before it.
    Earlier,
    /// The first one that leaves after it.
    Later,
}

/// A part of a journey, seen from the picked ride. The changes to and from that ride are not part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Before,
    Picked,
    After,
}

pub fn other_run(context: Context, request: &Request, journey: &Journey, ride: usize, step: Step) -> Option<Journey> {
    let timetable = context.timetable();
    let filter = Filter::new(timetable, &request.options).ok()?;
    let ends = Endpoints::new(timetable, &filter, &request.from, &request.to).ok()?;
    let replayed = replay(context, journey, &request.options);
    let old: Vec<Ride> = replayed.journey.rides().cloned().collect();
    let picked = whole_ride(&old, ride)?;
    let (before, after) = (&old[..picked.start], &old[picked.end..]);

    let via_part = part_with_via(&filter, &old, picked.clone());
    let without_via = Options { via: None, ..request.options.clone() };
    let filter_for = |part| Filter::new(timetable, if part == via_part { &request.options } else { &without_via }).ok();

    let origin = before.is_empty().then_some(&ends.from);
    let destination = after.is_empty().then_some(&ends.to);
    let from = platforms(context, old[picked.start].start().stop, origin)?;
    let to = platforms(context, old[picked.end - 1].end().stop, destination)?;
    let mut new = neighbour(context, filter_for(Part::Picked)?, from, to, &old[picked.start], step)?;

    let mut rides = before.to_vec();
    if let Some(previous) = before.last() {
        new[0].stay = old[picked.start].stay;
        let is_sound = replayed
            .broken
            .is_none_or(|it| Journey::rides_of(&replayed.journey.legs[..it.leg]).count() >= before.len());
        let made = legs::transfer(context.transit, &filter, previous, &new[0], new[0].stay.is_some());
        if !is_sound || made.is_none_or(|made| made.spare < Seconds::ZERO) {
            let max_rides = filter.max_rides.checked_sub(boardings(after))?;
            rides = way_from(context, &filter_for(Part::Before)?, Direction::Backward, &new[0], &ends.from, max_rides)?;
            new[0].stay = rides.pop()?.stay;
        }
    }
    let max_rides = filter.max_rides.checked_sub(boardings(&rides))?;
    rides.extend(new);
    if !after.is_empty() {
        let onward =
            way_from(context, &filter_for(Part::After)?, Direction::Forward, rides.last()?, &ends.to, max_rides)?;
        rides.extend(onward.into_iter().skip(1));
    }
    let stepped = legs::join(context.transit, &filter, &ends, rides)?;
    (stepped.duration() <= timetable.options().max_journey).then_some(stepped)
}

/// Widens a ride to all that the rider sits through without getting off.
fn whole_ride(rides: &[Ride], index: usize) -> Option<Range<usize>> {
    let start = rides.get(..=index)?.iter().rposition(|ride| !ride.stay_seated)?;
    let seated = rides[start + 1..].iter().take_while(|ride| ride.stay_seated).count();
    Some(start..start + 1 + seated)
}

fn boardings(rides: &[Ride]) -> usize {
    rides.iter().filter(|ride| !ride.stay_seated).count()
}

/// The part that meets the via goes on doing so. Without a via, any part will do.
fn part_with_via(filter: &Filter, rides: &[Ride], picked: Range<usize>) -> Part {
    let visits = |rides: &[Ride]| {
        let legs: Vec<Leg> = rides.iter().cloned().map(Leg::Ride).collect();
        Journey::visit(&legs, |stop| filter.is_via(stop)).is_some()
    };
    if !filter.is_via_met_aboard() {
        if rides[..=picked.start].iter().any(|ride| ride.stay.is_some()) { Part::Before } else { Part::After }
    } else if visits(&rides[picked.clone()]) {
        Part::Picked
    } else if visits(&rides[..picked.end]) {
        Part::Before
    } else {
        Part::After
    }
}

/// Lists the platforms of a stop's station. At an end of the journey, only those count that the rider can walk.
fn platforms(context: Context, stop: StopId, end: Option<&Endpoint>) -> Option<Vec<StopId>> {
    let timetable = context.timetable();
    let mut stops = stops_of(timetable, &timetable.stop(stop).parent.unwrap_or(stop).into()).ok()?;
    stops.retain(|&platform| end.is_none_or(|end| end.walk_at(platform).is_some()));
    Some(stops)
}

/// Finds the ride that leaves next before or after `old`, of those that no other overtakes.
fn neighbour(
    context: Context,
    filter: Filter,
    from: Vec<StopId>,
    to: Vec<StopId>,
    old: &Ride,
    step: Step,
) -> Option<Vec<Ride>> {
    let search = PairSearch::direct(context, from, to, filter);
    let departure = old.start().departure;
    // The neighbour is seldom far, and a short window is quicker.
    let longest = context.timetable().options().max_journey;
    let found = [Seconds::hours(1).min(longest), longest].into_iter().find_map(|length| match step {
        Step::Earlier => search.window(departure - length, departure - Seconds(1)).into_iter().next(),
        Step::Later => search.window(departure + Seconds(1), departure + length).pop(),
    })?;
    Some(found.rides().cloned().collect())
}

/// Finds the best way on from the end of a ride or, backward, the best way to its start. The rides are in the order of
/// travel, and the last hop of `ride` in that direction is among them.
fn way_from(
    context: Context,
    filter: &Filter,
    direction: Direction,
    ride: &Ride,
    target: &Endpoint,
    max_rides: usize,
) -> Option<Vec<Ride>> {
    let time = direction.order(ride.end().arrival, ride.start().departure).0;
    let limit = context.timetable().options().max_journey + Seconds(1);
    let horizon = &context.horizon(direction, time, limit);
    let (run, route_stop) = locate(horizon, ride)?;
    let path = context.with_scratch(direction, |scratch| {
        let mut search = Search::new(horizon, filter, scratch, Some(target));
        search.once_from_call(run, route_stop, limit, max_rides);
        let cost = |changes: usize, arrival: Seconds| arrival + Seconds(COST_OF_A_CHANGE.0 * changes as i32);
        let (_, best) = search.all_found().min_by_key(|&(changes, found)| cost(changes, found.arrival))?;
        trace(&search, best)
    })?;
    let path = Refiner::after_first_leg(horizon, filter, target).refine(path, Departure::Fixed);
    legs::rides(horizon, filter, &path)
}

/// Finds the call at which a search in the horizon's direction gets off a ride. That is at the search's time zero.
pub(super) fn locate(horizon: &SearchHorizon, ride: &Ride) -> Option<(RunKey, RouteStopId)> {
    let direction = horizon.network.direction;
    let call = direction.order(ride.alight, ride.board).0;
    let position = direction.call_index(call, ride.run.calls().len());
    let mut calls = horizon.views().flat_map(|view| {
        view.day_timetable.arrivals_at(ride.run.call(call).stop).flat_map(move |(route_stop, trips)| {
            let running = trips.iter().filter(|&&trip| !view.is_removed(trip));
            running.map(move |&trip| (RunKey::new(view.number, trip), route_stop))
        })
    });
    calls.find(|&(run, route_stop)| {
        horizon.arrival(run, route_stop) == Seconds::ZERO
            && route_stop.index() - horizon.ends(run).0.index() == position
            && horizon.public_run(run).is_some_and(|found| found.key() == ride.run.key())
    })
}
