//! Who calls at a stop and when, for questions that ask about thousands of stops, and what a transfer takes.

use std::cell::OnceCell;
use std::rc::Rc;

use chrono::NaiveDate;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::board::{BoardEntry, BoardKind};
use crate::engine::api::run::Run;
use crate::engine::changes::RunId;
use crate::timetable::{Day, InSeatTransfer, Lists, Moment, PatternId, Seconds, StopId, Table, Timetable, TripId};

/// One trip's call, at a time of its service day.
#[derive(Clone, Copy)]
struct TripCall {
    time: Seconds,
    trip: TripId,
    call: u32,
}

/// The schedule by stop. A stop's calls are listed when they are first asked for.
struct Schedule {
    patterns_at: Lists<StopId, (PatternId, u32)>,
    trips_of: Lists<PatternId, TripId>,
    /// Each trip has the pairs in which it comes first, and those in which it comes second.
    in_seat: FxHashMap<TripId, Vec<InSeatTransfer>>,
    /// For each kind of board, the calls of all days in the order of their times.
    calls: Table<StopId, [OnceCell<Vec<TripCall>>; 2]>,
}

impl Schedule {
    fn new(timetable: &Timetable) -> Self {
        let data = &timetable.data;
        let patterns = data.patterns.entries();
        let calls = patterns.flat_map(|(id, calls)| calls.iter().zip(0..).map(move |(call, at)| (call.stop, (id, at))));
        let mut in_seat: FxHashMap<TripId, Vec<InSeatTransfer>> = FxHashMap::default();
        for pair in &data.in_seat_transfers {
            in_seat.entry(pair.from).or_default().push(*pair);
            if pair.to != pair.from {
                in_seat.entry(pair.to).or_default().push(*pair);
            }
        }
        Self {
            patterns_at: Lists::grouped(data.stops.len(), calls),
            trips_of: Lists::grouped(data.patterns.len(), data.trips.entries().map(|(id, trip)| (trip.pattern, id))),
            in_seat,
            calls: data.stops.ids().map(|_| Default::default()).collect(),
        }
    }

    fn calls(&self, timetable: &Timetable, stop: StopId, kind: BoardKind) -> &[TripCall] {
        self.calls[stop][kind as usize].get_or_init(|| {
            let mut calls = Vec::new();
            for &(pattern, call) in &self.patterns_at[stop] {
                calls.extend(self.trips_of[pattern].iter().map(|&trip| {
                    let times = timetable.trip_time(trip, call as usize);
                    let time = if kind == BoardKind::Departures { times.departure } else { times.arrival };
                    TripCall { time, trip, call }
                }));
            }
            calls.sort_unstable_by_key(|call| (call.time, call.trip, call.call));
            calls
        })
    }
}

/// The runs of one service day that are not as scheduled.
#[derive(Default)]
struct ChangedDay {
    runs: Vec<Run>,
    /// The scheduled trips among them.
    trips: FxHashSet<TripId>,
    /// Each call is an index into `runs` and one into that run's calls.
    calls: FxHashMap<StopId, Vec<(usize, usize)>>,
}

/// One run, as it is taken to be in place of what the changes make of it.
struct Substitute {
    replaced: Run,
    run: Option<Run>,
    calls: Vec<(StopId, usize)>,
}

/// What it takes to get from one run to another.
#[derive(Clone, Copy, Debug)]
pub struct TransferTimes {
    /// The walking itself.
    pub walk: Seconds,
    /// It is negative if the transfer is missed.
    pub spare: Seconds,
}

/// All runs under one list of changes.
pub struct Traffic<'a> {
    context: Context<'a>,
    schedule: Rc<Schedule>,
    /// There is one for each day of the span.
    changed: Rc<[OnceCell<ChangedDay>]>,
    substitute: Option<Substitute>,
}

impl BoardEntry {
    /// Returns when its run leaves or arrives, if it lets riders on or off there.
    pub(crate) fn served_at(&self, kind: BoardKind) -> Option<Moment> {
        let call = self.run.call(self.call);
        let is_served = !self.run.is_cancelled() && !call.skipped && kind.shows(&self.run, self.call, &call);
        is_served.then(|| kind.time(&call))
    }
}

impl<'a> Traffic<'a> {
    /// `other` lends what it has worked out about the schedule, which must be the same.
    pub fn new(context: Context<'a>, other: Option<&Traffic>) -> Self {
        Self {
            context,
            schedule: other.map_or_else(|| Rc::new(Schedule::new(context.timetable())), |it| it.schedule.clone()),
            changed: context.transit.calendar.days().map(|_| OnceCell::new()).collect(),
            substitute: None,
        }
    }

    /// Makes the same traffic with another state of one run, or without it. That costs next to nothing.
    pub fn replacing(&self, replaced: Run, run: Option<Run>) -> Self {
        let calls = run.iter().flat_map(Run::calls).map(|call| call.stop).zip(0..).collect();
        Self {
            context: self.context,
            schedule: self.schedule.clone(),
            changed: self.changed.clone(),
            substitute: Some(Substitute { replaced, run, calls }),
        }
    }

    /// Returns what a run from another list of changes is here. An extra run may not be there.
    pub fn same_run(&self, run: &Run) -> Option<Run> {
        match &self.substitute {
            Some(substitute) if substitute.replaced == *run => substitute.run.clone(),
            _ => {
                let (id, day) = run.key();
                self.context.run(&id, day)
            }
        }
    }

    /// Lists the runs that the changes touch on the service day of `date`, and on each earlier one of which a run may
    /// still move at `at`.
    pub fn changed_runs(&self, date: NaiveDate, at: Moment) -> impl Iterator<Item = &Run> {
        let day = self.context.timetable().day(date);
        let days = self.days_between(at, at).filter(move |&earlier| earlier < day).chain([day]);
        days.filter_map(|day| self.changed_on(day)).flat_map(|changed| &changed.runs)
    }

    fn days_between(&self, from: Moment, until: Moment) -> impl Iterator<Item = Day> + use<> {
        self.context.transit.calendar.days_between(from, until, &self.context.overlay.times).map(Day)
    }

    fn changed_on(&self, day: Day) -> Option<&ChangedDay> {
        let Context { transit, overlay, .. } = self.context;
        Some(self.changed.get(usize::try_from(day.0).ok()?)?.get_or_init(|| {
            let mut changed = ChangedDay::default();
            for (index, run) in overlay.amendments.runs_on(&transit.timetable, day).into_iter().enumerate() {
                changed.trips.extend(run.scheduled_trip());
                if !run.is_cancelled {
                    for (call, made) in run.calls.iter().enumerate() {
                        changed.calls.entry(made.stop).or_default().push((index, call));
                    }
                }
                changed.runs.push(Run::amended(transit, run, day));
            }
            changed
        }))
    }

    /// Hands over each call at a stop that lets riders on, or off, between two instants, both included, with its time.
    pub fn each_call(
        &self,
        stop: StopId,
        kind: BoardKind,
        (from, until): (Moment, Moment),
        mut visit: impl FnMut(BoardEntry, Moment),
    ) {
        let (transit, timetable) = (self.context.transit, self.context.timetable());
        let mut offer = |entry: BoardEntry| match entry.served_at(kind) {
            Some(time) if (from..=until).contains(&time) => visit(entry, time),
            _ => {}
        };
        let is_replaced = |run: &Run| self.substitute.as_ref().is_some_and(|it| it.replaced == *run);
        let scheduled = self.schedule.calls(timetable, stop, kind);
        for day in self.days_between(from, until) {
            let Some(changed) = self.changed_on(day) else { continue };
            let start = transit.calendar.start(day);
            let rest = &scheduled[scheduled.partition_point(|call| start + call.time < from)..];
            for call in rest.iter().take_while(|call| start + call.time <= until) {
                if timetable.trip_days(call.trip).contains(day) && !changed.trips.contains(&call.trip) {
                    offer(BoardEntry { run: Run::scheduled(transit, call.trip, day), call: call.call as usize });
                }
            }
            for &(run, call) in changed.calls.get(&stop).into_iter().flatten() {
                let run = &changed.runs[run];
                if (from..=until).contains(&kind.time(&run.call(call))) && !is_replaced(run) {
                    offer(BoardEntry { run: run.clone(), call });
                }
            }
        }
        if let Some(Substitute { run: Some(run), calls, .. }) = &self.substitute {
            let here = calls.iter().filter(|&&(at, _)| at == stop);
            here.for_each(|&(_, call)| offer(BoardEntry { run: run.clone(), call }));
        }
    }

    /// Times the transfer between two calls, whatever their boarding rules. Returns `None` if there is no way.
    pub fn transfer(&self, off: &BoardEntry, on: &BoardEntry) -> Option<TransferTimes> {
        let (transit, walks) = (self.context.transit, &self.context.timetable().walks);
        let (end, start) = (off.run.call(off.call), on.run.call(on.call));
        let footpath = walks.footpath(end.stop, start.stop)?;
        let ends = ((end.stop, off.run.identity(transit)), (start.stop, on.run.identity(transit)));
        let needed = walks.transfer_time(footpath, ends.0, ends.1);
        (needed < Seconds::NEVER)
            .then(|| TransferTimes { walk: footpath.walk, spare: start.departure - end.arrival - needed })
    }

    /// Lists the runs that the schedule has a run continue as, or for arrivals those that continue as it.
    pub fn paired_with(&self, run: &Run, kind: BoardKind) -> Vec<Run> {
        let (transit, timetable) = (self.context.transit, self.context.timetable());
        let (Some(trip), day) = (scheduled_trip(run), run.key().1) else { return Vec::new() };
        let partner = |pair: &InSeatTransfer| {
            let offset = i32::from(pair.day_offset);
            let (own, other, first_day, other_day) = match kind {
                BoardKind::Departures => (pair.from, pair.to, day, day + offset),
                BoardKind::Arrivals => (pair.to, pair.from, day + -offset, day + -offset),
            };
            let holds = own == trip && timetable.data.day_sets[pair.days].contains(first_day);
            holds.then(|| self.same_run(&Run::scheduled(transit, other, other_day)))?
        };
        self.schedule.in_seat.get(&trip).into_iter().flatten().filter_map(partner).collect()
    }

    /// Tells whether a run still calls at the station where its trip ends, or for departures where it starts. Nobody
    /// stays aboard there otherwise.
    pub fn keeps_end(&self, run: &Run, kind: BoardKind) -> bool {
        let timetable = self.context.timetable();
        let station = |stop: StopId| timetable.stop(stop).parent.unwrap_or(stop);
        let calls = scheduled_trip(run).map_or(&[][..], |trip| timetable.trip_calls(trip));
        let end = if kind == BoardKind::Departures { calls.first() } else { calls.last() };
        end.is_some_and(|end| run.calls().any(|call| station(call.stop) == station(end.stop)))
    }
}

fn scheduled_trip(run: &Run) -> Option<TripId> {
    if let RunId::Scheduled(trip) = run.key().0 { Some(trip) } else { None }
}
