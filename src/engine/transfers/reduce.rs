//! Finds the transfers from one trip and drops those that no best journey needs (sections 3.1 and 4.2 of the paper).

use rustc_hash::FxHashMap;

use super::block::Transfer;
use super::departures::{Departures, Entry, seek};
use super::hops::Hop;
use super::lanes::{Batch, Lanes};
use super::stairs::Stairs;
use crate::engine::core::Core;
use crate::engine::network::{CourseId, Halt, HaltId, Heading, Routes};
use crate::engine::search::RunKey;
use crate::timetable::{Id, Identity, Seconds, Side, StopId, Table};

/// A way to get on a run.
#[derive(Clone, Copy)]
pub struct Boarding {
    pub course: CourseId,
    pub halt: HaltId,
    /// The days on which it is the one to take.
    pub lanes: Lanes,
    /// An index into the batch's shifts.
    pub shift: u32,
    departure: Seconds,
}

impl Boarding {
    pub fn transfer(&self, batch: &Batch) -> Transfer {
        Transfer { run: RunKey::relative(batch.shifts[self.shift as usize].days, self.course), halt: self.halt.next() }
    }
}

/// Memory that one thread reuses from trip to trip.
pub struct Workspace {
    /// A label for each halt (the earliest run tried), then for each stop the arrival by vehicle, and the
    /// time from which a rider is both there and ready to board.
    labels: Stairs,
    /// From when on the source trip's later calls have tried all departures of a stop.
    tried: Table<StopId, Seconds>,
    tried_stops: Vec<StopId>,
    hints: Table<HaltId, u32>,
    /// The lanes on which the runs after a run have been tried, by course and shift.
    followed: FxHashMap<(CourseId, u32), Lanes>,
    candidates: Vec<Boarding>,
    /// The result: each transfer with the halt at which it starts, the last halt first.
    pub kept: Vec<(HaltId, Boarding)>,
}

impl Workspace {
    pub fn new(core: &Core) -> Self {
        let halts = core.forward.routes.halts.len();
        Self {
            labels: Stairs::new(halts + 2 * core.stop_count()),
            tried: Table::filled(core.stop_count(), Seconds::NEVER),
            tried_stops: Vec::new(),
            hints: Table::filled(halts, 0),
            followed: FxHashMap::default(),
            candidates: Vec::new(),
            kept: Vec::new(),
        }
    }
}

pub struct Reducer<'a, F> {
    pub core: &'a Core,
    pub routes: &'a Routes,
    pub departures: &'a Departures,
    pub batch: &'a Batch,
    /// Whether a course is taken out so many days after the source run's day.
    pub is_removed: F,
    pub space: &'a mut Workspace,
}

impl<F: Fn(CourseId, i32) -> bool> Reducer<'_, F> {
    /// Fills `kept`. Going back along the trip, a transfer stays on the days on which it gets riders somewhere, or ready
    /// to board somewhere, earlier than staying on or any transfer kept so far.
    pub fn reduce(&mut self, course: CourseId, lanes: Lanes) {
        let hops = self.departures.hops(self.routes, self.routes.courses[course].route, &self.core.timetable);
        self.each_call(course, lanes, |this, halt, arrival| {
            this.space.labels.improve(halt.index(), RunKey::rank(0, course), lanes);
            this.alight(course, this.routes.halts[halt], hops.from(halt, true), arrival, lanes);
            this.find_candidates(course, halt, arrival, lanes, true);
            let mut candidates = std::mem::take(&mut this.space.candidates);
            // Early departures first: they make the most others needless.
            candidates.sort_unstable_by_key(|boarding| (boarding.departure, boarding.halt));
            let horizon = arrival + this.core.timetable.options().max_journey;
            for &boarding in &candidates {
                let lanes = this.ride(boarding, horizon) | this.stay_aboard(boarding, horizon);
                if lanes != 0 {
                    this.space.kept.push((halt, Boarding { lanes, ..boarding }));
                }
            }
            this.space.candidates = candidates;
        });
    }

    /// Fills `kept` with a transfer to the first run of every route within reach of every call.
    pub fn keep_all(&mut self, course: CourseId, lanes: Lanes) {
        self.each_call(course, lanes, |this, halt, arrival| {
            this.find_candidates(course, halt, arrival, lanes, false);
            this.space.kept.extend(this.space.candidates.iter().map(|&boarding| (halt, boarding)));
        });
    }

    fn each_call(&mut self, course: CourseId, lanes: Lanes, mut visit: impl FnMut(&mut Self, HaltId, Seconds)) {
        let space = &mut *self.space;
        space.kept.clear();
        space.labels.reset(lanes);
        space.followed.clear();
        space.tried_stops.drain(..).for_each(|stop| space.tried[stop] = Seconds::NEVER);
        let (routes, route) = (self.routes, self.routes.route_of(course));
        for halt in route.first.until(route.end).rev().filter(|&halt| routes.halts[halt].can_alight) {
            visit(self, halt, routes.arrival(course, halt));
        }
    }

    fn find_candidates(&mut self, course: CourseId, halt: HaltId, arrival: Seconds, lanes: Lanes, skip_tried: bool) {
        self.space.candidates.clear();
        let (timetable, routes) = (&self.core.timetable, self.routes);
        let from = (routes.halts[halt].stop, routes.details[course].traits.identity);
        let horizon = arrival + timetable.options().max_journey + Seconds(1);
        for link in &timetable.walks.out[from.0] {
            let tried = &mut self.space.tried[link.stop];
            let until = horizon.min(*tried);
            if arrival + link.least >= until {
                continue;
            }
            if skip_tried {
                self.space.tried_stops.push(link.stop);
                *tried = (*tried).min(arrival + link.most);
            }
            let works = |target: CourseId, departure: Seconds| {
                departure >= arrival + link.most || {
                    let to = (link.stop, routes.details[target].traits.identity);
                    departure >= arrival + timetable.walks.change_time(link, from, to)
                }
            };
            for &entry in &self.departures.entries[link.stop] {
                self.first_runs(entry, arrival + link.least, until, lanes, works);
            }
        }
    }

    /// Adds, for each lane, the first run that works and every later one that riders can stay aboard.
    #[inline]
    fn first_runs(
        &mut self,
        entry: Entry,
        ready: Seconds,
        until: Seconds,
        lanes: Lanes,
        works: impl Fn(CourseId, Seconds) -> bool,
    ) {
        let (route_lanes, route) = (self.batch.route_lanes(entry.route), &self.routes.routes[entry.route]);
        let (runs_through, mut open) = (route.runs_through, lanes);
        for (index, (shift, &running)) in self.batch.shifts.iter().zip(route_lanes).enumerate() {
            let wanted = |open: Lanes| running & if runs_through { lanes } else { open };
            if entry.last + shift.seconds < ready || entry.first + shift.seconds >= until || wanted(open) == 0 {
                continue;
            }
            let departures = self.departures.at(self.routes, entry);
            let first = seek(departures, ready - shift.seconds, &mut self.space.hints[entry.halt]);
            for run in departures[first..].iter().take_while(|run| run.time + shift.seconds < until) {
                let is_through = runs_through && self.routes.details[run.course].runs_through;
                let taken = shift.day_sets[run.days] & if is_through { lanes } else { open };
                let departure = run.time + shift.seconds;
                if taken == 0 || (self.is_removed)(run.course, shift.days) || !works(run.course, departure) {
                    continue;
                }
                let rank = RunKey::rank(shift.days, run.course);
                let new =
                    if is_through { taken } else { self.space.labels.beaten(entry.halt.index() + 1, rank, taken) };
                if new != 0 {
                    let (course, halt, shift) = (run.course, entry.halt, index as u32);
                    self.space.candidates.push(Boarding { course, halt, lanes: new, shift, departure });
                }
                open &= !taken;
                if wanted(open) == 0 {
                    break;
                }
            }
            if open == 0 && !runs_through {
                return;
            }
        }
    }

    /// The lanes on which the run's own calls improve a label.
    fn ride(&mut self, boarding: Boarding, horizon: Seconds) -> Lanes {
        let (routes, shift) = (self.routes, &self.batch.shifts[boarding.shift as usize]);
        let rank = RunKey::rank(shift.days, boarding.course);
        let hops = self.departures.hops(routes, routes.courses[boarding.course].route, &self.core.timetable);
        let (mut open, mut useful) = (boarding.lanes, 0);
        for halt in boarding.halt.next().until(routes.route_of(boarding.course).end) {
            open = self.space.labels.improve(halt.index(), rank, open);
            let arrival = routes.arrival(boarding.course, halt) + shift.seconds;
            if open == 0 || arrival > horizon {
                break;
            }
            if routes.halts[halt].can_alight {
                let hops = hops.from(halt, halt == boarding.halt.next());
                useful |= self.alight(boarding.course, routes.halts[halt], hops, arrival, open);
            }
        }
        useful
    }

    /// The lanes on which the runs that this one continues as improve a label.
    fn stay_aboard(&mut self, boarding: Boarding, horizon: Seconds) -> Lanes {
        let (core, routes, batch) = (self.core, self.routes, self.batch);
        if !routes.route_of(boarding.course).runs_through {
            return 0;
        }
        let (mut useful, mut pending) = (0, vec![boarding]);
        while let Some(run) = pending.pop() {
            let followed = self.space.followed.entry((run.course, run.shift)).or_default();
            let lanes = run.lanes & !*followed;
            *followed |= lanes;
            let shift = &batch.shifts[run.shift as usize];
            let arrival = routes.arrival(run.course, routes.route_of(run.course).end.previous()) + shift.seconds;
            for link in
                core.catalogue.onward(Heading::Forward, core.catalogue.members[core.forward.group_of(run.course)][0])
            {
                let course = core.forward.course_of(&core.catalogue, link.trip);
                let halt = routes.courses[course].first;
                for index in batch.shifts_by(shift.days + link.day_offset) {
                    let next = &batch.shifts[index];
                    let lanes = lanes & shift.day_sets[link.days] & next.day_sets[routes.details[course].days];
                    let departure = routes.departure(course, halt) + next.seconds;
                    if lanes != 0 && (arrival..=horizon).contains(&departure) && !(self.is_removed)(course, next.days) {
                        let onward = Boarding { course, halt, lanes, shift: index as u32, departure };
                        useful |= self.ride(onward, horizon);
                        pending.push(onward);
                    }
                }
            }
        }
        useful
    }

    /// Records an arrival by vehicle, and returns the lanes on which it is of any use.
    #[inline(always)]
    fn alight(&mut self, course: CourseId, halt: Halt, hops: &[Hop], arrival: Seconds, lanes: Lanes) -> Lanes {
        let (walks, labels) = (&self.core.timetable.walks, &mut self.space.labels);
        let by_vehicle = self.routes.halts.len();
        let by_any_means = by_vehicle + self.core.stop_count();
        let is_named = halt.has_rules && {
            let identity = self.routes.details[course].traits.identity;
            walks.rules.identity_at(Side::Arriving, halt.stop, identity) != Identity::default()
        };
        let margin = if is_named { self.core.forward.spreads[halt.stop] } else { Seconds::ZERO };
        let lanes = offer(labels, by_vehicle + halt.stop.index(), arrival - margin, arrival + margin, lanes);
        if lanes == 0 {
            return 0;
        }
        let relax = |useful: Lanes, hop: &Hop| {
            useful | offer(labels, by_any_means + hop.stop.index(), arrival + hop.best, arrival + hop.worst, lanes)
        };
        hops.iter().fold(0, relax)
    }
}

/// Offers a time that rules can make as good as `best` or as bad as `worst`. Only the worst can be counted on.
#[inline(always)]
fn offer(labels: &mut Stairs, label: usize, best: Seconds, worst: Seconds, lanes: Lanes) -> Lanes {
    if best == worst {
        return labels.improve(label, best.0, lanes);
    }
    let beaten = labels.beaten(label, best.0, lanes);
    if worst.0 < Seconds::NEVER.0 / 2 {
        labels.improve(label, worst.0, beaten);
    }
    beaten
}
