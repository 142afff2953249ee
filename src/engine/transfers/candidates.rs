//! Finds the transfers from one trip, for many days at once (section 4.1 of the paper).

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::departures::{Departures, Entry, seek};
use super::groups::{Groups, SetId};
use super::lanes::{Batch, Lanes};
use crate::engine::network::{Core, CourseId, HaltId, Heading, Routes};
use crate::timetable::{Seconds, StopId, Table};

/// A way to get on a run.
#[derive(Clone, Copy)]
pub struct Boarding {
    pub course: CourseId,
    pub halt: HaltId,
    /// The days on which it is the one to take.
    pub days: SetId,
    /// An index into the batch's shifts.
    pub shift: u16,
    /// Reached by staying aboard, from the last boarding before it that is not.
    pub is_seated: bool,
    departure: Seconds,
}

/// A call of the source trip at which riders can get off.
pub struct Call {
    pub halt: HaltId,
    pub boardings: Range<usize>,
}

/// The transfers from one trip. One thread reuses it from trip to trip.
pub struct Candidates {
    /// The last first.
    pub calls: Vec<Call>,
    /// For each call, early departures first: they make the most others needless.
    pub boardings: Vec<Boarding>,
    pub groups: Groups,
    /// Those of the call at hand.
    found: Vec<Boarding>,
    order: Vec<u64>,
    /// From when on the source trip's later calls have tried all departures of a stop.
    tried: Table<StopId, Seconds>,
    tried_stops: Vec<StopId>,
    hints: Table<HaltId, u32>,
    /// The lanes on which the runs after a run have been tried, by course and shift.
    followed: FxHashMap<(CourseId, u16), Lanes>,
}

impl Candidates {
    pub fn new(core: &Core) -> Self {
        Self {
            calls: Vec::new(),
            boardings: Vec::new(),
            groups: Groups::default(),
            found: Vec::new(),
            order: Vec::new(),
            tried: Table::filled(core.stop_count(), Seconds::NEVER),
            tried_stops: Vec::new(),
            hints: Table::filled(core.forward.routes.halts.len(), 0),
            followed: FxHashMap::default(),
        }
    }
}

/// What the transfers lead into.
pub struct Surroundings<'a, F> {
    pub core: &'a Core,
    pub routes: &'a Routes,
    pub departures: &'a Departures,
    pub batch: &'a Batch,
    /// Whether a course is taken out so many days after the source run's day.
    pub is_removed: F,
}

impl<F: Fn(CourseId, i32) -> bool> Surroundings<'_, F> {
    /// Finds the first run of every route within reach of every call. `skip_tried` leaves out those that a later call
    /// reaches at the same stop.
    pub fn find(&self, course: CourseId, lanes: Lanes, skip_tried: bool, into: &mut Candidates) {
        into.calls.clear();
        into.boardings.clear();
        into.groups.reset(lanes);
        into.followed.clear();
        into.tried_stops.drain(..).for_each(|stop| into.tried[stop] = Seconds::NEVER);
        let (routes, route) = (self.routes, self.routes.route_of(course));
        for halt in route.first.until(route.end).rev().filter(|&halt| routes.halts[halt].can_alight) {
            let horizon = routes.arrival(course, halt) + self.core.timetable.options().max_journey;
            self.find_at(course, halt, horizon, skip_tried, into);
            // Plain numbers sort several times faster than the boardings would.
            let key = |(index, it): (u64, &Boarding)| ((horizon - it.departure).0 as u64) << 32 | !index & 0xffff_ffff;
            into.order.clear();
            into.order.extend((0..).zip(&into.found).map(key));
            into.order.sort_unstable();
            let begin = into.boardings.len();
            for position in (0..into.order.len()).rev() {
                let boarding = into.found[!into.order[position] as u32 as usize];
                into.boardings.push(boarding);
                if !self.core.timetable.data.continuations.is_empty() {
                    self.stay_aboard(boarding, horizon, into);
                }
            }
            into.calls.push(Call { halt, boardings: begin..into.boardings.len() });
        }
    }

    fn find_at(&self, course: CourseId, halt: HaltId, horizon: Seconds, skip_tried: bool, into: &mut Candidates) {
        into.found.clear();
        let (walks, routes) = (&self.core.timetable.walks, self.routes);
        let (from, arrival) =
            ((routes.halts[halt].stop, routes.details[course].traits.identity), routes.arrival(course, halt));
        for link in &walks.out[from.0] {
            let tried = &mut into.tried[link.stop];
            let until = (horizon + Seconds(1)).min(*tried);
            if arrival + link.least >= until {
                continue;
            }
            if skip_tried {
                into.tried_stops.push(link.stop);
                *tried = (*tried).min(arrival + link.most);
            }
            let works = |target: CourseId, departure: Seconds| {
                departure >= arrival + link.most || {
                    let to = (link.stop, routes.details[target].traits.identity);
                    departure >= arrival + walks.change_time(link, from, to)
                }
            };
            for entry in &self.departures.entries[link.stop] {
                self.first_runs(entry, arrival + link.least..until, works, into);
            }
        }
    }

    /// Adds, for each lane, the first run that works and every later one that riders can stay aboard.
    #[inline]
    fn first_runs(
        &self,
        entry: &Entry,
        Range { start: ready, end: until }: Range<Seconds>,
        works: impl Fn(CourseId, Seconds) -> bool,
        into: &mut Candidates,
    ) {
        let (lanes, runs_through) = (into.groups.lanes(Groups::ALL), self.routes.routes[entry.route].runs_through);
        let mut open = lanes;
        for (index, (shift, &running)) in (0..).zip(self.batch.shifts.iter().zip(self.batch.route_lanes(entry.route))) {
            let wanted = |open: Lanes| running & if runs_through { lanes } else { open };
            if entry.last + shift.seconds < ready || entry.first + shift.seconds >= until || wanted(open) == 0 {
                continue;
            }
            let departures = self.departures.at(self.routes, entry);
            let first = seek(departures, ready - shift.seconds, &mut into.hints[entry.halt]);
            for run in departures[first..].iter().take_while(|run| run.time + shift.seconds < until) {
                let is_through = runs_through && self.routes.details[run.course].runs_through;
                let taken = shift.day_sets[run.days] & if is_through { lanes } else { open };
                let (course, departure) = (run.course, run.time + shift.seconds);
                if taken == 0 || (self.is_removed)(course, shift.days) || !works(course, departure) {
                    continue;
                }
                let days = into.groups.add(taken);
                into.found.push(Boarding { course, halt: entry.halt, days, shift: index, is_seated: false, departure });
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

    /// Adds the runs that this one continues as.
    fn stay_aboard(&self, boarding: Boarding, horizon: Seconds, into: &mut Candidates) {
        let (core, routes, batch) = (self.core, self.routes, self.batch);
        if !routes.details[boarding.course].runs_through {
            return;
        }
        let mut next = into.boardings.len() - 1;
        while let Some(&run) = into.boardings.get(next) {
            next += 1;
            let followed = into.followed.entry((run.course, run.shift)).or_default();
            let lanes = into.groups.lanes(run.days) & !*followed;
            *followed |= lanes;
            let shift = &batch.shifts[usize::from(run.shift)];
            let arrival = routes.arrival(run.course, routes.route_of(run.course).end.previous()) + shift.seconds;
            let trip = core.catalogue.members[core.forward.group_of(run.course)][0];
            for link in core.catalogue.onward(Heading::Forward, trip) {
                let course = core.forward.course_of(&core.catalogue, link.trip);
                let halt = routes.courses[course].first;
                for index in batch.shifts_by(shift.days + link.day_offset) {
                    let later = &batch.shifts[index];
                    let lanes = lanes & shift.day_sets[link.days] & later.day_sets[routes.details[course].days];
                    let departure = routes.departure(course, halt) + later.seconds;
                    if lanes != 0 && (arrival..=horizon).contains(&departure) && !(self.is_removed)(course, later.days)
                    {
                        let (days, shift) = (into.groups.add(lanes), index as u16);
                        into.boardings.push(Boarding { course, halt, days, shift, is_seated: true, departure });
                    }
                }
            }
        }
    }
}
