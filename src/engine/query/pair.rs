//! The searches between two places: from one time, and through a window.

use std::cmp::Reverse;

use super::Context;
use crate::engine::api::journey::{Journey, Leg, Walk};
use crate::engine::api::request::{Options, QueryError};
use crate::engine::api::season::Outline;
use crate::engine::legs::{self, Departure, Refiner, trace};
use crate::engine::network::{Direction, RouteStopId, RunKey};
use crate::engine::search::endpoints::{Endpoint, Endpoints};
use crate::engine::search::horizon::SearchHorizon;
use crate::engine::search::limits::{Arrivals, Limits};
use crate::engine::search::queue::Found;
use crate::engine::search::{Filter, Search};
use crate::timetable::{Moment, Place, Seconds, StopId};

const SECOND: Seconds = Seconds(1);

/// A longer window is searched in parts, which join without gaps or repeats.
const LONGEST_WINDOW: Seconds = Seconds::hours(26);

/// Listing more arrivals at the target than this costs more than it saves.
const ARRIVALS_FOR_ONE_TIME: usize = 300;
const ARRIVALS_FOR_A_WINDOW: usize = 4000;

struct FirstRide {
    sets_off: Seconds,
    run: RunKey,
    route_stop: RouteStopId,
}

/// Two places and the options, checked.
pub struct PairSearch<'a> {
    context: Context<'a>,
    pub filter: Filter<'a>,
    pub ends: Endpoints,
}

impl<'a> PairSearch<'a> {
    pub fn new(context: Context<'a>, from: &Place, to: &Place, options: &'a Options) -> Result<Self, QueryError> {
        Self::with_filter(context, from, to, Filter::new(context.timetable(), options)?)
    }

    pub fn with_filter(context: Context<'a>, from: &Place, to: &Place, filter: Filter<'a>) -> Result<Self, QueryError> {
        Ok(Self { context, ends: Endpoints::new(context.timetable(), &filter, from, to)?, filter })
    }

    /// Makes the search for single rides between two sets of stops, which must be sorted.
    pub fn direct(context: Context<'a>, from: Vec<StopId>, to: Vec<StopId>, mut filter: Filter<'a>) -> Self {
        // No transfer is taken, so it does not matter that reduction knows other last walks.
        filter.max_rides = 1;
        Self { context, ends: Endpoints { from: Endpoint::only(from), to: Endpoint::only(to), walk: None }, filter }
    }

    /// Every journey takes less than this: it is not too long, and it beats walking.
    pub fn longest(&self) -> Seconds {
        self.ends.walk.unwrap_or(self.context.timetable().options().max_journey + SECOND)
    }

    fn horizon(&self, direction: Direction, origin: Moment, window: Seconds) -> SearchHorizon<'a> {
        self.context.horizon(direction, origin, window + self.longest()).precomputed_if(self.filter.is_plain())
    }

    /// Returns the walk all the way, if there is one, for a rider who sets off from a stop at `departure`.
    pub fn walk_from(&self, stop: StopId, departure: Moment) -> Option<Journey> {
        let to = self.ends.to.all_walks().find(|walk| walk.stop == stop)?.place_stop;
        let walk = Walk { from: Some(stop), to, departure, arrival: departure + self.ends.walk? };
        Some(Journey::of(vec![Leg::Walk(walk)], 0))
    }

    /// Finds the best journeys that leave at or after `time` or, searching backward, that arrive by it.
    pub fn at_time(&self, direction: Direction, time: Moment) -> Vec<Journey> {
        let new_horizon = || self.horizon(direction, time, Seconds::ZERO);
        let horizon = new_horizon();
        let journeys = if self.filter.is_plain() && horizon.is_worth_hoping() {
            self.best_within(&horizon.hoping()).or_else(|| self.best_within(&new_horizon()))
        } else {
            self.best_within(&horizon)
        };
        journeys.unwrap_or_default()
    }

    /// Searches from time zero. Returns `None` if a best journey rides a run that changes have removed.
    fn best_within(&self, horizon: &SearchHorizon) -> Option<Vec<Journey>> {
        let direction = horizon.network.direction;
        let (start, target) = direction.order(&self.ends.from, &self.ends.to);
        let mut refiner = Refiner::new(horizon, &self.filter, start, target);
        let mut journeys = Vec::new();
        let mut report = |search: &Search| {
            for (_, found) in search.all_found() {
                let Some(path) = trace(search, found) else { continue };
                if path.iter().any(|leg| horizon.view(leg.run).is_removed(leg.run.route_trip())) {
                    return None;
                }
                let path = refiner.refine(path, Departure::Open);
                journeys.extend(legs::journey(horizon, &self.filter, &self.ends, &path));
            }
            Some(())
        };
        self.context.with_scratch(direction, |scratch| {
            let mut search = Search::new(horizon, &self.filter, scratch, Some(target));
            search.goal.arrivals = Arrivals::new(horizon, target, ARRIVALS_FOR_ONE_TIME);
            let probed = self.probe(&mut search, start, Seconds::ZERO);
            report(&search)?;
            let limit = probed.map_or(self.longest(), |(_, found)| found.arrival);
            search.once(start, Seconds::ZERO, limit, self.filter.max_rides);
            report(&search)
        })?;
        Some(journeys)
    }

    /// Looks for the best journey with the fewest transfers, and returns them with it.
    ///
    /// Until it has a journey, a search cannot prune by time. This one allows only as many rides as the bounds ask for,
    /// which leaves it very few runs to try, and gives the full search an arrival to beat.
    fn probe(&self, search: &mut Search, start: &Endpoint, time: Seconds) -> Option<(usize, Found)> {
        const TRIES: usize = 3;
        search.horizon.bounds()?;
        (search.fewest_rides(start)..self.filter.max_rides).take(TRIES).find_map(|rides| {
            search.once(start, time, time + self.longest(), rides);
            search.all_found().last()
        })
    }

    /// Finds the journeys of a window, the latest first.
    pub fn window(&self, from: Moment, until: Moment) -> Vec<Journey> {
        let moving = &self.context.overlay.moving;
        let from = from.max(*moving.start() - self.longest());
        let mut until = until.min(*moving.end());
        let mut journeys = Vec::new();
        while from <= until {
            let first = from.max(until - LONGEST_WINDOW);
            let horizon = &self.horizon(Direction::Forward, first, until - first + SECOND);
            let mut refiner = Refiner::new(horizon, &self.filter, &self.ends.from, &self.ends.to);
            self.profile(horizon, until - first, |search, _, _, found| {
                let path = trace(search, found).map(|path| refiner.refine(path, Departure::Fixed));
                journeys.extend(path.and_then(|path| legs::journey(horizon, &self.filter, &self.ends, &path)));
            });
            until = first - SECOND;
        }
        journeys
    }

    /// Does the same for a window of about a day, without working out legs. Times count from its start.
    pub fn outlines(&self, from: Moment, until: Moment) -> Vec<Outline> {
        let horizon = &self.horizon(Direction::Forward, from, until - from + SECOND);
        let mut outlines = Vec::new();
        self.profile(horizon, until - from, |_, departure, transfers, found| {
            outlines.push(Outline { departure, duration: found.arrival - departure, transfers: transfers as u8 });
        });
        outlines
    }

    /// This is the paper's profile search. It goes back through the departures from time `last` to time zero and keeps
    /// the labels, so that each explores only what no later one reached as well. It reports each journey with its
    /// departure and transfers.
    fn profile(&self, horizon: &SearchHorizon, last: Seconds, mut report: impl FnMut(&Search, Seconds, usize, Found)) {
        let first_rides = self.first_rides(horizon, last);
        if first_rides.is_empty() {
            return;
        }
        self.context.with_scratch(Direction::Forward, |scratch| {
            let mut search = Search::new(horizon, &self.filter, scratch, Some(&self.ends.to));
            search.goal.arrivals = Arrivals::new(horizon, &self.ends.to, ARRIVALS_FOR_A_WINDOW);
            self.search_after_window(&mut search, last + SECOND);
            for together in first_rides.chunk_by(|one, other| one.sets_off == other.sets_off) {
                let time = together[0].sets_off;
                if time + self.longest() < search.goal.limits.at(0) {
                    search.goal.demand(0, time + self.longest());
                }
                search.scratch.queue.clear();
                together.iter().for_each(|ride| search.start_on(ride.run, ride.route_stop));
                search.run();
                search.all_found().for_each(|(transfers, found)| report(&search, time, transfers, found));
            }
        });
    }

    /// Journeys that leave after the window are not reported, but they beat some that leave within it.
    fn search_after_window(&self, search: &mut Search, after: Seconds) {
        let probed = self.probe(search, &self.ends.from, after);
        search.begin(Limits::new(search.goal.arrivals.tighten(after + self.longest()), self.filter.max_rides), true);
        if let Some((transfers, found)) = probed {
            search.goal.demand(transfers, found.arrival);
        }
        search.set_off(&self.ends.from, after);
        search.run();
    }

    /// Lists each first ride for which the rider sets off between time zero and `last`, the latest first.
    fn first_rides(&self, horizon: &SearchHorizon, last: Seconds) -> Vec<FirstRide> {
        let mut rides = Vec::new();
        for first in self.ends.from.walks.iter().filter(|first| self.filter.allows_stop(first.stop)) {
            for view in horizon.views() {
                let from = first.time - view.start;
                let is_allowed =
                    |trip| !view.is_removed(trip) && self.filter.allows_run(&view.routes.details[trip].traits);
                for route in view.day_timetable.departures_at(first.stop) {
                    let runs = view.day_timetable.runs(route, from, from + last + SECOND);
                    rides.extend(runs.filter(|&(_, trip)| is_allowed(trip)).map(|(departure, trip)| FirstRide {
                        sets_off: departure - from,
                        run: RunKey::new(view.number, trip),
                        route_stop: route.route_stop,
                    }));
                }
            }
        }
        rides.sort_unstable_by_key(|ride| (Reverse(ride.sets_off), ride.run, ride.route_stop));
        rides
    }
}
