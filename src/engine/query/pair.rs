//! The searches between two places: from one time, and through a window.

use std::cmp::Reverse;

use super::Context;
use crate::engine::api::journey::Journey;
use crate::engine::api::request::{Options, QueryError};
use crate::engine::legs::assemble;
use crate::engine::legs::path::trace;
use crate::engine::legs::refine::Refiner;
use crate::engine::network::{Direction, RouteStopId, RunKey};
use crate::engine::search::endpoints::{Endpoint, Endpoints};
use crate::engine::search::horizon::SearchHorizon;
use crate::engine::search::limits::{Arrivals, Limits};
use crate::engine::search::queue::{Found, Predecessor};
use crate::engine::search::{Filter, Search};
use crate::timetable::{Moment, Place, Seconds};

const SECOND: Seconds = Seconds(1);

/// A longer window is searched in legs, which join without gaps or repeats.
const LONGEST_WINDOW: Seconds = Seconds::hours(26);

/// Listing more arrivals at the target than this costs more than it saves.
const ARRIVALS_FOR_ONE_TIME: usize = 300;
const ARRIVALS_FOR_A_WINDOW: usize = 4000;

/// A journey without its legs.
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    pub departure: Moment,
    pub arrival: Moment,
    pub transfers: u8,
    /// The longest time between two rides.
    pub longest_wait: Seconds,
}

/// Two places and the options, checked.
pub struct PairSearch<'a> {
    context: Context<'a>,
    filter: Filter<'a>,
    pub ends: Endpoints,
}

impl<'a> PairSearch<'a> {
    pub fn new(context: Context<'a>, from: &Place, to: &Place, options: &'a Options) -> Result<Self, QueryError> {
        let filter = Filter::new(context.timetable(), options)?;
        Ok(Self { context, ends: Endpoints::new(context.timetable(), &filter, from, to)?, filter })
    }

    /// Every journey takes less than this: it is not too long, and it beats walking.
    fn longest(&self) -> Seconds {
        self.ends.walk.unwrap_or(self.context.timetable().options().max_journey + SECOND)
    }

    fn horizon(&self, direction: Direction, origin: Moment, window: Seconds) -> SearchHorizon<'a> {
        // Reduction keeps the best arrival at each stop by any means, but a walk to a position must follow a ride.
        let is_plain = self.filter.is_plain() && self.ends.to.position.is_none();
        self.context.horizon(direction, origin, window + self.longest()).precomputed_if(is_plain)
    }

    /// The best journeys that leave at or after `time` or, searching backward, that arrive by it.
    pub fn at_time(&self, direction: Direction, time: Moment) -> Vec<Journey> {
        let (horizon, (start, target)) =
            (&self.horizon(direction, time, Seconds::ZERO), direction.order(&self.ends.from, &self.ends.to));
        let mut refiner = Refiner::new(horizon, &self.filter, start, target);
        let mut journeys = Vec::new();
        self.context.with_scratch(direction, |scratch| {
            let mut search = Search::new(horizon, &self.filter, scratch, Some(target));
            search.arrivals = Arrivals::new(horizon, target, ARRIVALS_FOR_ONE_TIME);
            let mut report = |search: &Search| {
                for (_, found) in search.all_found() {
                    let mut path = trace(search, found);
                    refiner.refine(&mut path, true);
                    journeys.extend(assemble::journey(horizon, &self.filter, &self.ends, &path));
                }
            };
            let limit =
                self.probe(&mut search, start, Seconds::ZERO).map_or(self.longest(), |(_, found)| found.arrival);
            report(&search);
            search.once(start, Seconds::ZERO, limit, self.filter.max_rides);
            report(&search);
        });
        journeys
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

    /// The journeys of a window, the latest first.
    pub fn window(&self, from: Moment, until: Moment) -> Vec<Journey> {
        let mut journeys = Vec::new();
        let mut until = until.min(*self.context.overlay.moving.end());
        let from = from.max(*self.context.overlay.moving.start() - self.longest());
        while from <= until {
            let first = from.max(until - LONGEST_WINDOW);
            let horizon = &self.horizon(Direction::Forward, first, until - first + SECOND);
            let mut refiner = Refiner::new(horizon, &self.filter, &self.ends.from, &self.ends.to);
            self.profile(horizon, until - first, |search, _, _, found| {
                let mut path = trace(search, found);
                refiner.refine(&mut path, false);
                journeys.extend(assemble::journey(horizon, &self.filter, &self.ends, &path));
            });
            until = first - SECOND;
        }
        journeys
    }

    /// The same for a window of about a day, without working out legs.
    pub fn outlines(&self, from: Moment, until: Moment) -> Vec<Outline> {
        let (horizon, mut outlines) = (&self.horizon(Direction::Forward, from, until - from + SECOND), Vec::new());
        self.profile(horizon, until - from, |search, departure, transfers, found| {
            let path = trace(search, found);
            let waits = path
                .windows(2)
                .map(|two| horizon.departure(two[1].run, two[1].board) - horizon.arrival(two[0].run, two[0].alight));
            outlines.push(Outline {
                departure: horizon.moment(departure),
                arrival: horizon.moment(found.arrival),
                transfers: transfers as u8,
                longest_wait: waits.max().unwrap_or_default(),
            });
        });
        outlines
    }

    /// Goes back through the departures from time `last` to time zero, keeping the labels, so that each explores only
    /// what no later one reached as well. Reports each journey with its departure and transfers.
    fn profile(&self, horizon: &SearchHorizon, last: Seconds, mut report: impl FnMut(&Search, Seconds, usize, Found)) {
        let departures = self.departures(horizon, last);
        if departures.is_empty() {
            return;
        }
        self.context.with_scratch(Direction::Forward, |scratch| {
            let mut search = Search::new(horizon, &self.filter, scratch, Some(&self.ends.to));
            search.arrivals = Arrivals::new(horizon, &self.ends.to, ARRIVALS_FOR_A_WINDOW);
            // Journeys that leave after the window are not reported, but they beat some that leave within it.
            let after = last + SECOND;
            let mut limits = Limits::new(search.arrivals.tighten(after + self.longest()), self.filter.max_rides);
            if let Some((transfers, found)) = self.probe(&mut search, &self.ends.from, after) {
                limits.lower_from(transfers, search.arrivals.tighten(found.arrival));
            }
            search.begin(limits, true);
            search.set_off(&self.ends.from, after);
            search.run();

            for together in departures.chunk_by(|a, b| a.0 == b.0) {
                let time = together[0].0;
                if time + self.longest() < search.limits.at(0) {
                    search.limits.lower_from(0, search.arrivals.tighten(time + self.longest()));
                }
                search.scratch.queue.clear();
                for &(_, run, route_stop) in together {
                    search.get_on(0, horizon.view(run), run, route_stop, Predecessor::Start, 0);
                }
                search.run();
                search.all_found().for_each(|(transfers, found)| report(&search, time, transfers, found));
            }
        });
    }

    /// Each first ride for which the rider sets off between time zero and `last`, the latest first.
    fn departures(&self, horizon: &SearchHorizon, last: Seconds) -> Vec<(Seconds, RunKey, RouteStopId)> {
        let mut departures = Vec::new();
        for first in self.ends.from.walks.iter().filter(|first| self.filter.allows_stop(first.stop)) {
            for view in horizon.views() {
                let from = first.time - view.start;
                for column in &view.day_timetable.columns[first.stop] {
                    let runs =
                        view.day_timetable.runs(column, from, from + last + SECOND).filter(|&(_, route_trip)| {
                            !view.is_removed(route_trip)
                                && self.filter.allows_run(&view.routes.details[route_trip].traits)
                        });
                    departures.extend(runs.map(|(time, route_trip)| {
                        (time - from, RunKey::new(view.number, route_trip), column.route_stop)
                    }));
                }
            }
        }
        departures.sort_unstable_by_key(|&(time, run, route_stop)| (Reverse(time), run, route_stop));
        departures
    }
}
