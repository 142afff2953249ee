//! Drops the transfers that no best journey needs (sections 3.1 and 4.2 of the paper).

use fearless_simd::{Level, Simd, dispatch};

use super::batch::ClassMask;
use super::candidates::{Boarding, Candidates, TransferFinder};
use super::day::Transfer;
use super::earliest::{Earliest, Mask, PassLabels, WIDTH};
use super::footpaths::ReducedFootpath;
use super::groups::{Groups, Pass};
use crate::engine::network::{RouteStop, RouteStopId, RouteTripId, RunKey, TransitData};
use crate::engine::support::prefetch::prefetch;
use crate::timetable::{Id, Identity, Seconds, Side};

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

/// Memory that one thread reuses from trip to trip.
pub struct Workspace {
    candidates: Candidates,
    /// For each route stop, the earliest run tried, counted within its route from the first day in view.
    runs: Earliest,
    /// For each stop the arrival by vehicle, and then for each the time from which a rider is both there and ready to
    /// board. Both count from the earliest time of any trip.
    times: Earliest,
    /// For each boarding.
    needed: Vec<ClassMask>,
    /// The result, the last route stop first.
    pub kept: Vec<Kept>,
}

impl Workspace {
    pub fn new(transit: &TransitData) -> Self {
        let (routes, calendar) = (&transit.forward.routes, &transit.calendar);
        let most_trips = routes.routes.iter().map(|route| route.trips.len()).max().unwrap_or(1);
        let longest = transit.timetable.options().max_journey;
        // The longest trip, the longest journey from its end, and the longest footpath.
        let span = *calendar.times.end() - *calendar.times.start() + longest + longest + Seconds(1);
        Self {
            candidates: Candidates::new(transit),
            runs: Earliest::new(routes.stops.len(), (calendar.neighbourhood.clone().count() * most_trips) as i32),
            times: Earliest::new(2 * transit.stop_count(), span.0),
            needed: Vec::new(),
            kept: Vec::new(),
        }
    }
}

impl<F: Fn(RouteTripId, i32) -> bool> TransferFinder<'_, F> {
    /// Fills `kept` with the transfers from a route trip.
    pub fn transfers(&self, route_trip: RouteTripId, classes: ClassMask, reduction: Reduction, space: &mut Workspace) {
        let Workspace { candidates, runs, times, needed, kept } = space;
        self.find(route_trip, classes, reduction == Reduction::On, candidates);
        needed.clear();
        match reduction {
            Reduction::On => {
                needed.resize(candidates.boardings.len(), 0);
                for pass in candidates.groups.passes() {
                    let reduce = match pass.width().div_ceil(WIDTH) {
                        1 => reduce::<1, F>,
                        2 => reduce::<2, F>,
                        3 => reduce::<3, F>,
                        _ => reduce::<4, F>,
                    };
                    reduce(self, route_trip, candidates, &pass, [runs, times], needed);
                }
            }
            Reduction::Off => {
                let classes = |it: &Boarding| if it.is_in_seat { 0 } else { candidates.groups.classes(it.days) };
                needed.extend(candidates.boardings.iter().map(classes));
            }
        }
        kept.clear();
        for call in &candidates.calls {
            kept.extend(call.boardings.clone().filter(|&index| needed[index] != 0).map(|index| {
                let Boarding { route_trip, route_stop, shift, .. } = candidates.boardings[index];
                let run = RunKey::relative(self.batch.shifts[usize::from(shift)].days, route_trip);
                Kept {
                    from: call.route_stop,
                    transfer: Transfer { run, route_stop: route_stop.next() },
                    classes: needed[index],
                }
            }));
        }
    }
}

/// Runs one pass with the best vector instructions that the processor has.
fn reduce<const N: usize, F>(
    around: &TransferFinder<F>,
    route_trip: RouteTripId,
    all: &Candidates,
    pass: &Pass,
    [runs, times]: [&mut Earliest; 2],
    needed: &mut [ClassMask],
) {
    dispatch!(Level::new(), simd => {
        let (runs, times) = (runs.blank(simd), times.blank(simd));
        Reducer::<_, N, F> { simd, around, runs, times }.run(route_trip, all, pass, needed);
    });
}

/// Its methods are inlined, so that they get the vector instructions that [`reduce`] was chosen for.
struct Reducer<'a, S: Simd, const N: usize, F> {
    simd: S,
    around: &'a TransferFinder<'a, F>,
    runs: PassLabels<'a, S, N>,
    times: PassLabels<'a, S, N>,
}

impl<S: Simd, const N: usize, F> Reducer<'_, S, N, F> {
    /// Going back along the trip, a transfer is needed on the days on which it gets riders somewhere, or ready to board
    /// somewhere, earlier than staying on or any transfer kept so far.
    #[inline(always)]
    fn run(mut self, route_trip: RouteTripId, all: &Candidates, pass: &Pass, needed: &mut [ClassMask]) {
        let TransferFinder { transit, routes, departures, .. } = *self.around;
        let (footpaths, bits) =
            (departures.footpaths(routes, routes.trips[route_trip].route, &transit.timetable), pass.bits_of_sets());
        let every = Mask::from_bits(self.simd, bits[Groups::ALL]);
        let own = self.runs.offer(self.rank(0, route_trip), every);
        for call in &all.calls {
            let arrival = routes.arrival(route_trip, call.route_stop);
            self.runs.lower(call.route_stop.index(), own, own);
            self.alight(
                route_trip,
                routes.stops[call.route_stop],
                || footpaths.from(call.route_stop, true),
                arrival,
                every,
            );
            let (horizon, mut transfer) = (arrival + transit.timetable.options().max_journey, 0);
            for (index, boarding) in call.boardings.clone().zip(&all.boardings[call.boardings.clone()]) {
                all.boardings.get(index + 4).inspect(|next| self.prefetch(next));
                transfer = if boarding.is_in_seat { transfer } else { index };
                if bits[boarding.days] != 0 {
                    let useful = self.ride(boarding, Mask::from_bits(self.simd, bits[boarding.days]), horizon);
                    if !useful.is_empty() {
                        needed[transfer] |= pass.classes(useful.bits());
                    }
                }
            }
        }
    }

    /// Orders the runs of one route.
    #[inline(always)]
    fn rank(&self, days: i32, route_trip: RouteTripId) -> i32 {
        let (trips, first_day) =
            (&self.around.routes.route_of(route_trip).trips, self.around.transit.calendar.neighbourhood.start());
        (days - first_day) * (trips.end - trips.start) as i32 + (route_trip.0 - trips.start) as i32
    }

    #[inline(always)]
    fn prefetch(&self, boarding: &Boarding) {
        let (routes, route_stop) = (self.around.routes, boarding.route_stop.next());
        prefetch(&routes.arrivals, routes.trips[boarding.route_trip].offset_of(route_stop));
        prefetch(&routes.stops, route_stop.index());
        self.runs.prefetch(route_stop.index());
    }

    /// The groups in which the run's own calls improve a label.
    #[inline(always)]
    fn ride(&mut self, boarding: &Boarding, mut open: Mask<S, N>, horizon: Seconds) -> Mask<S, N> {
        let TransferFinder { transit, routes, departures, batch, .. } = *self.around;
        let (shift, first) = (&batch.shifts[usize::from(boarding.shift)], boarding.route_stop.next());
        let route_trip = routes.trips[boarding.route_trip];
        let (rank, end) = (self.rank(shift.days, boarding.route_trip), routes.routes[route_trip.route].end);
        let (footpaths, start) =
            (departures.footpaths(routes, route_trip.route, &transit.timetable), shift.seconds + route_trip.start);
        let stops = &(*routes.stops)[first.index()..end.index()];
        let mut useful = Mask::none(self.simd);
        for ((id, &route_stop), &offset) in
            first.until(end).zip(stops).zip(&routes.arrivals[route_trip.offset_of(first)..])
        {
            let offer = self.runs.offer(rank, open);
            open = self.runs.lower(id.index(), offer, offer);
            if open.is_empty() || start + offset > horizon {
                break;
            }
            if route_stop.can_alight {
                let footpaths = || footpaths.from(id, id == first);
                useful = useful.with(self.alight(boarding.route_trip, route_stop, footpaths, start + offset, open));
            }
        }
        useful
    }

    /// Records an arrival by vehicle, and returns the groups in which it is of any use.
    #[inline(always)]
    fn alight<'h>(
        &mut self,
        route_trip: RouteTripId,
        route_stop: RouteStop,
        footpaths: impl Fn() -> &'h [ReducedFootpath],
        arrival: Seconds,
        open: Mask<S, N>,
    ) -> Mask<S, N> {
        let (transit, times) = (self.around.transit, &mut self.times);
        let is_named = route_stop.has_rules && {
            let identity = self.around.routes.details[route_trip].traits.identity;
            transit.timetable.walks.rules.identity_at(Side::Arriving, route_stop.stop, identity) != Identity::default()
        };
        let margin = if is_named { transit.forward.spreads[route_stop.stop] } else { Seconds::ZERO };
        let arrival = arrival - *transit.calendar.times.start();
        let (best, worst) = (times.offer((arrival - margin).0, open), times.offer((arrival + margin).0, open));
        let earlier = times.lower(route_stop.stop.index(), best, worst);
        if earlier.is_empty() {
            return earlier;
        }
        let (offer, by_any_means, mut useful) =
            (times.offer(arrival.0, earlier), transit.stop_count(), Mask::none(self.simd));
        for footpath in footpaths() {
            let label = by_any_means + footpath.stop.index();
            useful = useful.with(times.lower(label, offer.plus(footpath.best), offer.plus(footpath.worst)));
        }
        useful
    }
}
