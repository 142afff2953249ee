//! Drops the transfers that no best journey needs (sections 3.1 and 4.2 of the paper).
//!
//! It goes back along the source trip and rides every candidate to its end, keeping the earliest time at each stop. A
//! candidate is needed on the days on which it lowers such a label: there it gets riders somewhere, or ready to board
//! somewhere, earlier than staying on or any transfer kept so far. So a transfer is only ever dropped in favour of a
//! kept one, from the same call or a later one.

use fearless_simd::{Level, Simd, dispatch};

use super::batch::ClassMask;
use super::candidates::{Boarding, Candidates, TransferFinder};
use super::day::Transfer;
use super::earliest::{Earliest, Mask, PassLabels, WIDTH};
use super::footpaths::{ReducedFootpath, ReducedFootpaths};
use super::groups::{Groups, Pass};
use crate::engine::network::{LaterRuns, RouteStop, RouteStopId, RouteTripId, RunKey, TransitData};
use crate::engine::support::prefetch::prefetch;
use crate::timetable::{Id, Seconds};

/// What to do with the transfers found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    On,
    Off,
}

/// A transfer with the route stop at which it starts, and the days on which it is needed.
#[derive(Clone, Copy)]
pub struct Kept {
    pub from: RouteStopId,
    pub transfer: Transfer,
    pub classes: ClassMask,
}

/// The classes on which a candidate is needed.
#[derive(Clone, Copy, Default)]
struct Needed {
    whole: ClassMask,
    /// Only for what its route's runs continue as. A search need not ride it then.
    past_end: ClassMask,
}

/// The four kinds of label. Times count from the earliest time of any trip.
struct Labels<L> {
    /// For each route stop, the earliest run tried, counted within its route from the first day in view. A later run of
    /// the same route can gain nothing from there on.
    runs: L,
    /// For each stop, the earliest arrival by vehicle. Only an earlier one has to follow the stop's footpaths.
    arrivals: L,
    /// For each stop, the time from which a rider is both there and ready to board. This one decides.
    ready: L,
    /// For each route whose runs continue as others, the earliest run boarded. What they continue as is not ridden
    /// here, so an earlier one counts as a gain. The search takes it from there, for that run and all later ones.
    boarded: L,
}

/// Memory that one thread reuses from trip to trip.
pub struct Workspace {
    candidates: Candidates,
    labels: Labels<Earliest>,
    /// One for each boarding.
    needed: Vec<Needed>,
    /// The result, the last route stop first.
    pub kept: Vec<Kept>,
}

impl Workspace {
    pub fn new(transit: &TransitData) -> Self {
        let routes = &transit.forward.routes;
        let calendar = &transit.calendar;
        let most_trips = routes.routes.iter().map(|route| route.trips.len()).max().unwrap_or(1);
        let most_runs = calendar.neighbourhood.clone().count() * most_trips;
        let longest = transit.timetable.options().max_journey;
        // The longest trip, the longest journey from its end, and the longest footpath.
        let span = *calendar.times.end() - *calendar.times.start() + longest + longest + Seconds(1);
        let labels = Labels {
            runs: Earliest::new(routes.stops.len(), most_runs as i32),
            arrivals: Earliest::new(transit.stop_count(), span.0),
            ready: Earliest::new(transit.stop_count(), span.0),
            boarded: Earliest::new(transit.forward.in_seat.routes.len(), most_runs as i32),
        };
        Self { candidates: Candidates::new(transit), labels, needed: Vec::new(), kept: Vec::new() }
    }
}

impl TransferFinder<'_> {
    /// Fills `kept` with the transfers from a trip.
    pub fn transfers(&self, trip: RouteTripId, classes: ClassMask, reduction: Reduction, space: &mut Workspace) {
        let Workspace { candidates, labels, needed, kept } = space;
        self.find(trip, classes, reduction == Reduction::On, candidates);
        needed.clear();
        match reduction {
            Reduction::On => {
                needed.resize(candidates.boardings.len(), Needed::default());
                for pass in candidates.groups.passes() {
                    let reduce = match pass.width().div_ceil(WIDTH) {
                        1 => reduce::<1>,
                        2 => reduce::<2>,
                        3 => reduce::<3>,
                        _ => reduce::<4>,
                    };
                    reduce(self, trip, candidates, &pass, labels, needed);
                }
            }
            Reduction::Off => {
                let wholly = |it: &Boarding| Needed { whole: candidates.groups.classes(it.days), past_end: 0 };
                needed.extend(candidates.boardings.iter().map(wholly));
            }
        }
        self.keep_needed(candidates, needed, kept);
    }

    fn keep_needed(&self, candidates: &Candidates, needed: &[Needed], kept: &mut Vec<Kept>) {
        kept.clear();
        for call in &candidates.calls {
            for index in call.boardings.clone().filter(|&index| needed[index].whole | needed[index].past_end != 0) {
                let Boarding { route_trip, route_stop, shift, .. } = candidates.boardings[index];
                let run = RunKey::relative(self.batch.shifts[usize::from(shift)].days, route_trip);
                let mut keep = |route_stop: RouteStopId, classes: ClassMask| {
                    if classes != 0 {
                        kept.push(Kept { from: call.route_stop, transfer: Transfer { run, route_stop }, classes });
                    }
                };
                keep(route_stop.next(), needed[index].whole);
                keep(self.routes.route_of(route_trip).end, needed[index].past_end & !needed[index].whole);
            }
        }
    }
}

/// Runs one pass, over `N` vectors of groups, with the best vector instructions that the processor has.
fn reduce<const N: usize>(
    finder: &TransferFinder,
    trip: RouteTripId,
    candidates: &Candidates,
    pass: &Pass,
    labels: &mut Labels<Earliest>,
    needed: &mut [Needed],
) {
    dispatch!(Level::new(), simd => {
        let Labels { runs, arrivals, ready, boarded } = labels;
        let labels = Labels { runs: runs.blank(simd), arrivals: arrivals.blank(simd), ready: ready.blank(simd), boarded: boarded.blank(simd) };
        Reducer::<_, N> { simd, finder, labels }.run(trip, candidates, pass, needed);
    });
}

/// Its methods are inlined, so that they get the vector instructions that [`reduce`] was chosen for.
struct Reducer<'a, S: Simd, const N: usize> {
    simd: S,
    finder: &'a TransferFinder<'a>,
    labels: Labels<PassLabels<'a, S, N>>,
}

impl<'a, S: Simd, const N: usize> Reducer<'a, S, N> {
    #[inline(always)]
    fn run(mut self, trip: RouteTripId, candidates: &Candidates, pass: &Pass, needed: &mut [Needed]) {
        const AHEAD: usize = 4;
        let TransferFinder { transit, routes, .. } = *self.finder;
        let footpaths = self.footpaths(trip);
        let groups_of = pass.bits_of_sets();
        let every_group = Mask::from_bits(self.simd, groups_of[Groups::ALL]);
        let own_run = self.labels.runs.offer(self.rank(0, trip), every_group);
        for call in &candidates.calls {
            // First comes staying on as far as this call.
            let arrival = routes.arrival(trip, call.route_stop);
            self.labels.runs.lower(call.route_stop.index(), own_run, own_run);
            self.alight(
                trip,
                routes.stops[call.route_stop],
                || footpaths.from(call.route_stop, true),
                arrival,
                every_group,
            );

            let deadline = arrival + transit.timetable.options().max_journey;
            for (index, boarding) in call.boardings.clone().zip(&candidates.boardings[call.boardings.clone()]) {
                if let Some(ahead) = candidates.boardings.get(index + AHEAD) {
                    self.prefetch(ahead);
                }
                if groups_of[boarding.days] == 0 {
                    continue;
                }
                let groups = Mask::from_bits(self.simd, groups_of[boarding.days]);
                let useful = self.ride(boarding, groups, deadline);
                if !useful.is_empty() {
                    needed[index].whole |= pass.classes(useful.bits());
                }
                if transit.has_in_seat() {
                    self.board_continuing(boarding, groups, pass, &mut needed[index]);
                }
            }
        }
    }

    /// A candidate may be needed for what its route's runs continue as.
    #[inline(always)]
    fn board_continuing(&mut self, boarding: &Boarding, groups: Mask<S, N>, pass: &Pass, needed: &mut Needed) {
        match self.finder.transit.forward.in_seat.later_runs[boarding.route_stop] {
            LaterRuns::None => {}
            LaterRuns::EachByRules => needed.whole |= pass.classes(groups.bits()),
            LaterRuns::All(route) => {
                let days = self.finder.batch.shifts[usize::from(boarding.shift)].days;
                let offer = self.labels.boarded.offer(self.rank(days, boarding.route_trip), groups);
                needed.past_end |= pass.classes(self.labels.boarded.lower(route.index(), offer, offer).bits());
            }
        }
    }

    #[inline(always)]
    fn footpaths(&self, trip: RouteTripId) -> &'a ReducedFootpaths {
        let TransferFinder { transit, routes, departures, .. } = *self.finder;
        departures.footpaths(routes, routes.trips[trip].route, &transit.timetable)
    }

    /// Orders the runs of one route.
    #[inline(always)]
    fn rank(&self, days: i32, trip: RouteTripId) -> i32 {
        let trips = &self.finder.routes.route_of(trip).trips;
        let first_day = self.finder.transit.calendar.neighbourhood.start();
        (days - first_day) * (trips.end - trips.start) as i32 + (trip.0 - trips.start) as i32
    }

    #[inline(always)]
    fn prefetch(&self, boarding: &Boarding) {
        let routes = self.finder.routes;
        let first = boarding.route_stop.next();
        prefetch(&routes.arrivals, routes.trips[boarding.route_trip].offset_of(first));
        prefetch(&routes.stops, first.index());
        self.labels.runs.prefetch(first.index());
    }

    /// Rides a candidate in the groups of `open`, and returns those in which it lowers a label that counts.
    #[inline(always)]
    fn ride(&mut self, boarding: &Boarding, mut open: Mask<S, N>, deadline: Seconds) -> Mask<S, N> {
        let TransferFinder { routes, batch, .. } = *self.finder;
        let shift = &batch.shifts[usize::from(boarding.shift)];
        let trip = routes.trips[boarding.route_trip];
        let rank = self.rank(shift.days, boarding.route_trip);
        let footpaths = self.footpaths(boarding.route_trip);
        let start = shift.seconds + trip.start;
        let (first, end) = (boarding.route_stop.next(), routes.routes[trip.route].end);
        let places = &(*routes.stops)[first.index()..end.index()];
        let mut useful = Mask::none(self.simd);
        for ((id, &place), &offset) in first.until(end).zip(places).zip(&routes.arrivals[trip.offset_of(first)..]) {
            let offer = self.labels.runs.offer(rank, open);
            open = self.labels.runs.lower(id.index(), offer, offer);
            if open.is_empty() || start + offset > deadline {
                break;
            }
            if place.can_alight {
                let footpaths = || footpaths.from(id, id == first);
                useful = useful.with(self.alight(boarding.route_trip, place, footpaths, start + offset, open));
            }
        }
        useful
    }

    /// Records an arrival by vehicle, and returns the groups in which it is of any use.
    #[inline(always)]
    fn alight<'h>(
        &mut self,
        trip: RouteTripId,
        place: RouteStop,
        footpaths: impl Fn() -> &'h [ReducedFootpath],
        arrival: Seconds,
        open: Mask<S, N>,
    ) -> Mask<S, N> {
        let transit = self.finder.transit;
        let margin = if place.has_rules {
            transit.forward.rule_margin(
                &transit.timetable,
                self.finder.routes.details[trip].traits.identity,
                place.stop,
            )
        } else {
            Seconds::ZERO
        };
        let arrival = arrival - *transit.calendar.times.start();
        let Labels { arrivals, ready, .. } = &mut self.labels;
        let (best, worst) = (arrivals.offer((arrival - margin).0, open), arrivals.offer((arrival + margin).0, open));
        let earlier = arrivals.lower(place.stop.index(), best, worst);
        if earlier.is_empty() {
            return earlier;
        }
        let offer = ready.offer(arrival.0, earlier);
        let mut useful = Mask::none(self.simd);
        for footpath in footpaths() {
            useful =
                useful.with(ready.lower(footpath.stop.index(), offer.plus(footpath.best), offer.plus(footpath.worst)));
        }
        useful
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::transfers::batch::{Batch, BatchId};
    use crate::engine::transfers::departures::Departures;
    use crate::engine::transfers::outlook::Outlooks;

    #[test]
    fn outlooks_spare_candidates_and_leave_the_same_transfers() {
        let transit = &TransitData::new(crate::demo::timetable("2026-07-04".parse().unwrap()).into());
        let routes = &*transit.forward.routes;
        let departures = &Departures::new(routes, &transit.timetable);
        let batch = &Batch::new(transit, BatchId(0));
        let reduce = |outlooks: Option<&Outlooks>| {
            let finder = TransferFinder { transit, routes, departures, batch, outlooks };
            let mut space = Workspace::new(transit);
            let (mut candidates, mut kept) = (0, Vec::new());
            for trip in routes.trips.ids().step_by(7) {
                finder.transfers(trip, batch.classes(routes.details[trip].days), Reduction::On, &mut space);
                candidates += space.candidates.boardings.len();
                let parts = |it: &Kept| (trip, it.from, it.transfer.run, it.transfer.route_stop, it.classes);
                kept.extend(space.kept.iter().map(parts));
            }
            (candidates, kept)
        };
        let (all, expected) = reduce(None);
        let (left, kept) = reduce(Some(&Outlooks::new(transit)));
        assert!(left < all, "nothing is spared of {all}");
        assert!(kept == expected);
    }
}
