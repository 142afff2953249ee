//! Drops the transfers that no best journey needs (sections 3.1 and 4.2 of the paper).

use fearless_simd::{Level, Simd, dispatch};

use super::block::Transfer;
use super::candidates::{Boarding, Candidates, Surroundings};
use super::earliest::{Earliest, Labels, Mask, WIDTH};
use super::groups::{Groups, Pass};
use super::hops::Hop;
use super::lanes::Lanes;
use crate::engine::network::{Core, CourseId, Halt, HaltId, RunKey};
use crate::engine::support::prefetch::prefetch;
use crate::timetable::{Id, Identity, Seconds, Side};

/// What to do with the transfers found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    On,
    Off,
}

/// A transfer with the halt at which it starts, and the days on which it is needed.
#[derive(Clone, Copy)]
pub struct Kept {
    pub from: HaltId,
    pub transfer: Transfer,
    pub lanes: Lanes,
}

/// Memory that one thread reuses from trip to trip.
pub struct Workspace {
    candidates: Candidates,
    /// For each halt, the earliest run tried, counted within its route from the first day in view.
    runs: Earliest,
    /// For each stop the arrival by vehicle, and then for each the time from which a rider is both there and ready to
    /// board. Both count from the earliest time of any trip.
    times: Earliest,
    /// For each boarding.
    needed: Vec<Lanes>,
    /// The result, the last halt first.
    pub kept: Vec<Kept>,
}

impl Workspace {
    pub fn new(core: &Core) -> Self {
        let (routes, calendar) = (&core.forward.routes, &core.calendar);
        let most_courses = routes.routes.iter().map(|route| route.courses.len()).max().unwrap_or(1);
        let longest = core.timetable.options().max_journey;
        // The longest trip, the longest journey from its end, and the longest hop.
        let span = *calendar.times.end() - *calendar.times.start() + longest + longest + Seconds(1);
        Self {
            candidates: Candidates::new(core),
            runs: Earliest::new(routes.halts.len(), (calendar.neighbourhood.clone().count() * most_courses) as i32),
            times: Earliest::new(2 * core.stop_count(), span.0),
            needed: Vec::new(),
            kept: Vec::new(),
        }
    }
}

impl<F: Fn(CourseId, i32) -> bool> Surroundings<'_, F> {
    /// Fills `kept` with the transfers from a course.
    pub fn transfers(&self, course: CourseId, lanes: Lanes, reduction: Reduction, space: &mut Workspace) {
        let Workspace { candidates, runs, times, needed, kept } = space;
        self.find(course, lanes, reduction == Reduction::On, candidates);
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
                    reduce(self, course, candidates, &pass, [runs, times], needed);
                }
            }
            Reduction::Off => {
                let lanes = |it: &Boarding| if it.is_seated { 0 } else { candidates.groups.lanes(it.days) };
                needed.extend(candidates.boardings.iter().map(lanes));
            }
        }
        kept.clear();
        for call in &candidates.calls {
            kept.extend(call.boardings.clone().filter(|&index| needed[index] != 0).map(|index| {
                let Boarding { course, halt, shift, .. } = candidates.boardings[index];
                let run = RunKey::relative(self.batch.shifts[usize::from(shift)].days, course);
                Kept { from: call.halt, transfer: Transfer { run, halt: halt.next() }, lanes: needed[index] }
            }));
        }
    }
}

/// Runs one pass with the best vector instructions that the processor has.
fn reduce<const N: usize, F>(
    around: &Surroundings<F>,
    course: CourseId,
    all: &Candidates,
    pass: &Pass,
    [runs, times]: [&mut Earliest; 2],
    needed: &mut [Lanes],
) {
    dispatch!(Level::new(), simd => {
        let (runs, times) = (runs.blank(simd), times.blank(simd));
        Reducer::<_, N, F> { simd, around, runs, times }.run(course, all, pass, needed);
    });
}

/// Its methods are inlined, so that they get the vector instructions that [`reduce`] was chosen for.
struct Reducer<'a, S: Simd, const N: usize, F> {
    simd: S,
    around: &'a Surroundings<'a, F>,
    runs: Labels<'a, S, N>,
    times: Labels<'a, S, N>,
}

impl<S: Simd, const N: usize, F> Reducer<'_, S, N, F> {
    /// Going back along the trip, a transfer is needed on the days on which it gets riders somewhere, or ready to board
    /// somewhere, earlier than staying on or any transfer kept so far.
    #[inline(always)]
    fn run(mut self, course: CourseId, all: &Candidates, pass: &Pass, needed: &mut [Lanes]) {
        let Surroundings { core, routes, departures, .. } = *self.around;
        let (hops, bits) =
            (departures.hops(routes, routes.courses[course].route, &core.timetable), pass.bits_of_sets());
        let every = Mask::from_bits(self.simd, bits[Groups::ALL]);
        let own = self.runs.offer(self.rank(0, course), every);
        for call in &all.calls {
            let arrival = routes.arrival(course, call.halt);
            self.runs.lower(call.halt.index(), own, own);
            self.alight(course, routes.halts[call.halt], || hops.from(call.halt, true), arrival, every);
            let (horizon, mut transfer) = (arrival + core.timetable.options().max_journey, 0);
            for (index, boarding) in call.boardings.clone().zip(&all.boardings[call.boardings.clone()]) {
                all.boardings.get(index + 4).inspect(|next| self.prefetch(next));
                transfer = if boarding.is_seated { transfer } else { index };
                if bits[boarding.days] != 0 {
                    let useful = self.ride(boarding, Mask::from_bits(self.simd, bits[boarding.days]), horizon);
                    if !useful.is_empty() {
                        needed[transfer] |= pass.lanes(useful.bits());
                    }
                }
            }
        }
    }

    /// Orders the runs of one route.
    #[inline(always)]
    fn rank(&self, days: i32, course: CourseId) -> i32 {
        let (courses, first_day) =
            (&self.around.routes.route_of(course).courses, self.around.core.calendar.neighbourhood.start());
        (days - first_day) * (courses.end - courses.start) as i32 + (course.0 - courses.start) as i32
    }

    #[inline(always)]
    fn prefetch(&self, boarding: &Boarding) {
        let (routes, halt) = (self.around.routes, boarding.halt.next());
        prefetch(&routes.arrivals, routes.courses[boarding.course].offset_of(halt));
        prefetch(&routes.halts, halt.index());
        self.runs.prefetch(halt.index());
    }

    /// The groups in which the run's own calls improve a label.
    #[inline(always)]
    fn ride(&mut self, boarding: &Boarding, mut open: Mask<S, N>, horizon: Seconds) -> Mask<S, N> {
        let Surroundings { core, routes, departures, batch, .. } = *self.around;
        let (shift, first) = (&batch.shifts[usize::from(boarding.shift)], boarding.halt.next());
        let course = routes.courses[boarding.course];
        let (rank, end) = (self.rank(shift.days, boarding.course), routes.routes[course.route].end);
        let (hops, start) = (departures.hops(routes, course.route, &core.timetable), shift.seconds + course.start);
        let halts = &(*routes.halts)[first.index()..end.index()];
        let mut useful = Mask::none(self.simd);
        for ((id, &halt), &offset) in first.until(end).zip(halts).zip(&routes.arrivals[course.offset_of(first)..]) {
            let offer = self.runs.offer(rank, open);
            open = self.runs.lower(id.index(), offer, offer);
            if open.is_empty() || start + offset > horizon {
                break;
            }
            if halt.can_alight {
                let hops = || hops.from(id, id == first);
                useful = useful.with(self.alight(boarding.course, halt, hops, start + offset, open));
            }
        }
        useful
    }

    /// Records an arrival by vehicle, and returns the groups in which it is of any use.
    #[inline(always)]
    fn alight<'h>(
        &mut self,
        course: CourseId,
        halt: Halt,
        hops: impl Fn() -> &'h [Hop],
        arrival: Seconds,
        open: Mask<S, N>,
    ) -> Mask<S, N> {
        let (core, times) = (self.around.core, &mut self.times);
        let is_named = halt.has_rules && {
            let identity = self.around.routes.details[course].traits.identity;
            core.timetable.walks.rules.identity_at(Side::Arriving, halt.stop, identity) != Identity::default()
        };
        let margin = if is_named { core.forward.spreads[halt.stop] } else { Seconds::ZERO };
        let arrival = arrival - *core.calendar.times.start();
        let (best, worst) = (times.offer((arrival - margin).0, open), times.offer((arrival + margin).0, open));
        let earlier = times.lower(halt.stop.index(), best, worst);
        if earlier.is_empty() {
            return earlier;
        }
        let (offer, by_any_means, mut useful) =
            (times.offer(arrival.0, earlier), core.stop_count(), Mask::none(self.simd));
        for hop in hops() {
            let label = by_any_means + hop.stop.index();
            useful = useful.with(times.lower(label, offer.plus(hop.best), offer.plus(hop.worst)));
        }
        useful
    }
}
