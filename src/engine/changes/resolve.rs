//! Checks a list of changes against the timetable and works out what it says of each run.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::NaiveDate;

use super::amended::{AmendedCall, AmendedLine, AmendedRun, RunId};
use super::amendments::{Amendments, ChangeError};
use crate::timetable::{
    CallTime, Change, Day, ExtraTrip, LiveCall, LiveRun, LiveTrip, MAX_TRIP_CALLS, Mode, RunName, Seconds, StopId,
    Timetable, TripId,
};

/// The times that a changed run may have. They keep the days that one search spans few enough to number in a byte.
const TIMES: RangeInclusive<Seconds> = Seconds::hours(-3 * 24)..=Seconds::hours(32 * 24);

struct PendingRun {
    run: AmendedRun,
    /// The user's delay of each call, once there is one.
    delays: Option<Vec<Seconds>>,
}

struct Resolver<'a> {
    timetable: &'a Timetable,
    pending_runs: BTreeMap<(Day, RunId), PendingRun>,
    added: Vec<&'a str>,
    amendments: Amendments,
}

/// Why one change cannot be made.
enum Refusal {
    /// It names a run or a call that is not there, but that a live message could bring.
    Absent(String),
    Invalid(String),
}

impl From<String> for Refusal {
    fn from(cause: String) -> Self {
        Self::Invalid(cause)
    }
}

/// A live message can take away the run or call that another change names. In a list with live data such a change
/// therefore waits for it to come back, and does not cost the message. The outcome depends on the list alone.
pub fn resolve(timetable: &Timetable, changes: &[Change]) -> Result<Amendments, ChangeError> {
    let mut resolver =
        Resolver { timetable, pending_runs: BTreeMap::new(), added: Vec::new(), amendments: <_>::default() };
    // Live data lies under the user's changes, wherever it stands in the list.
    let (live, others): (Vec<_>, Vec<_>) =
        changes.iter().enumerate().partition(|(_, it)| matches!(it, Change::Live(_)));
    for &(index, change) in live.iter().chain(&others) {
        match resolver.apply(change) {
            Ok(()) => {}
            Err(Refusal::Absent(cause)) if !live.is_empty() => {
                resolver.amendments.waiting.push(ChangeError { index, cause })
            }
            Err(Refusal::Absent(cause) | Refusal::Invalid(cause)) => return Err(ChangeError { index, cause }),
        }
    }
    let runs = resolver.pending_runs.into_iter().map(|(key, pending)| (key, Arc::new(pending.finish())));
    Ok(Amendments { runs: runs.collect(), ..resolver.amendments })
}

/// The scheduled trip that a name means.
pub fn scheduled_trip(timetable: &Timetable, name: &RunName) -> Result<TripId, String> {
    let (trips, RunName { trip: id, date, start_time }) = (&timetable.data.trips, name);
    let day = day_in_span(timetable, *date)?;
    let named = timetable.trips_named(id);
    if named.is_empty() {
        return Err(format!("no trip has the id {id:?}"));
    }
    let mut running = named.iter().copied().filter(|&trip| timetable.trip_days(trip).contains(day)).peekable();
    let first = *running.peek().ok_or_else(|| format!("trip {id:?} does not run on {date}"))?;
    let start = |trip: TripId| trips[trip].start - trips[trip].zone_shift;
    match start_time {
        Some(time) => running
            .find(|&trip| start(trip) == *time)
            .ok_or_else(|| format!("no run of trip {id:?} starts at {} on {date}", time.to_clock())),
        None if running.count() == 1 => Ok(first),
        None => Err(format!(
            "trip {id:?} runs several times a day: name one by its start_time, such as {}",
            start(first).to_clock()
        )),
    }
}

fn day_in_span(timetable: &Timetable, date: NaiveDate) -> Result<Day, String> {
    let span = timetable.span();
    if span.contains(&date) {
        Ok(timetable.day(date))
    } else {
        Err(format!("{date} is outside the timetable, which runs from {} to {}", span.start(), span.end()))
    }
}

impl<'a> Resolver<'a> {
    fn apply(&mut self, change: &'a Change) -> Result<(), Refusal> {
        let timetable = self.timetable;
        match change {
            Change::Delay { run, by, from_sequence } => self.delay(run, *by, *from_sequence)?,
            Change::Cancel { run } => self.pending(run)?.run.is_cancelled = true,
            Change::AddTrip(trip) => self.add(trip)?,
            Change::CloseStop { stop, date, until } => {
                let closure = (timetable.platforms(self.stop(stop)?), self.days(*date, *until)?);
                self.amendments.closures.push(closure);
            }
            Change::SuspendLine { line, date, until } => {
                let line = timetable.find_line(line).ok_or_else(|| format!("no line has the id {line:?}"))?;
                let days = self.days(*date, *until)?;
                self.amendments.suspensions.push((line, days));
            }
            Change::Live(updates) => updates.0.iter().try_for_each(|update| self.update(update))?,
        }
        Ok(())
    }

    fn stop(&self, id: &str) -> Result<StopId, String> {
        self.timetable.find_stop(id).ok_or_else(|| format!("no stop has the id {id:?}"))
    }

    fn days(&self, date: NaiveDate, until: NaiveDate) -> Result<RangeInclusive<Day>, String> {
        if until < date {
            return Err(format!("the last date, {until}, is before the first, {date}"));
        }
        Ok(day_in_span(self.timetable, date)?..=day_in_span(self.timetable, until)?)
    }

    fn pending(&mut self, name: &RunName) -> Result<&mut PendingRun, Refusal> {
        let (timetable, day) = (self.timetable, day_in_span(self.timetable, name.date)?);
        let extra = (day, RunId::Extra(name.trip.as_str().into()));
        if self.pending_runs.contains_key(&extra) {
            return Ok(self.pending_runs.get_mut(&extra).expect("just found"));
        }
        if self.added.contains(&name.trip.as_str()) {
            return Err(Refusal::Absent(format!("trip {:?} does not run on {}", name.trip, name.date)));
        }
        let trip = scheduled_trip(timetable, name).map_err(Refusal::Absent)?;
        let entry = self.pending_runs.entry((day, RunId::Scheduled(trip)));
        Ok(entry.or_insert_with(|| PendingRun { run: AmendedRun::scheduled(timetable, trip), delays: None }))
    }

    fn delay(&mut self, name: &RunName, by: Seconds, from_sequence: Option<u32>) -> Result<(), Refusal> {
        if by.0.unsigned_abs() > Seconds::DAY.0.unsigned_abs() {
            return Err(format!("a delay of {} s is more than the 24 hours allowed", by.0).into());
        }
        let PendingRun { run, delays } = self.pending(name)?;
        let call = |sequence: u32| {
            let index = run.calls.iter().position(|call| call.sequence == sequence);
            index.ok_or_else(|| format!("trip {:?} has no call with the stop_sequence {sequence}", name.trip))
        };
        let first = from_sequence.map_or(Ok(0), call).map_err(Refusal::Absent)?;
        delays.get_or_insert_with(|| vec![Seconds::ZERO; run.calls.len()])[first..].fill(by);
        Ok(())
    }

    fn add(&mut self, extra: &'a ExtraTrip) -> Result<(), String> {
        let id = extra.trip.as_str();
        if id.trim().is_empty() || id.contains(char::is_control) {
            return Err(format!("{id:?} cannot be a trip's id"));
        }
        if self.added.contains(&id) || !self.timetable.trips_named(id).is_empty() {
            return Err(format!("there is a trip with the id {id:?} already"));
        }
        if !(2..=MAX_TRIP_CALLS).contains(&extra.calls.len()) {
            return Err(format!("trip {id:?} needs 2 to {MAX_TRIP_CALLS} calls, but has {}", extra.calls.len()));
        }
        let days = self.days(extra.date, extra.until)?;
        let (mut calls, mut before) = (Vec::new(), Seconds::ZERO);
        for (sequence, call) in (1..).zip(&extra.calls) {
            let stop = self.stop(&call.stop)?;
            if !self.timetable.walks.takes_calls[stop] {
                let platform = self.timetable.platforms(stop).first().map_or("", |&one| &self.timetable.stop(one).id);
                return Err(format!("vehicles cannot call at {:?}: name a platform, such as {platform:?}", call.stop));
            }
            for time in [call.arrival, call.departure] {
                let (time_text, before_text) = (time.to_clock(), before.to_clock());
                if time < before {
                    return Err(format!("times go backwards at call {sequence}: {time_text} follows {before_text}"));
                }
                if time > Seconds::hours(30 * 24) {
                    return Err(format!("{time_text} at call {sequence} is over 30 days after the service day"));
                }
                before = time;
            }
            calls.push(AmendedCall::extra(
                stop,
                sequence,
                CallTime { arrival: call.arrival, departure: call.departure },
            ));
        }
        self.added.push(id);
        let line = AmendedLine::own(id, extra.mode);
        let run = AmendedRun { id: RunId::Extra(id.into()), model: None, line, is_cancelled: false, calls };
        for day in (days.start().0..=days.end().0).map(Day) {
            self.pending_runs.insert((day, run.id.clone()), PendingRun { run: run.clone(), delays: None });
        }
        Ok(())
    }

    fn update(&mut self, update: &LiveRun) -> Result<(), String> {
        let (timetable, data) = (self.timetable, &self.timetable.data);
        let (id, model, line) = match &update.trip {
            LiveTrip::Scheduled(trip) => (RunId::Scheduled(*trip), Some(*trip), None),
            LiveTrip::Extra { id, line, copy_of } => (RunId::Extra(id.as_str().into()), *copy_of, *line),
        };
        let pattern_length = model.filter(|&trip| data.trips.has(trip)).map(|trip| timetable.trip_calls(trip).len());
        let is_known = |call: &LiveCall| data.stops.has(call.stop) && call.scheduled < pattern_length.or(Some(0));
        if model.is_some() != pattern_length.is_some()
            || line.is_some_and(|line| !data.lines.has(line))
            || !update.calls.iter().flatten().all(is_known)
        {
            return Err("these live updates were matched to another timetable".to_owned());
        }
        let in_range = |call: &LiveCall| TIMES.contains(&call.time.arrival) && TIMES.contains(&call.time.departure);
        if !(0..data.day_count as i32).contains(&update.day.0) || !update.calls.iter().flatten().all(in_range) {
            return Ok(());
        }

        let is_scheduled = matches!(id, RunId::Scheduled(_));
        let amend = |live: &LiveCall| {
            let extra = AmendedCall::extra(live.stop, live.sequence, live.time);
            let call =
                model.zip(live.scheduled).map_or(extra, |(trip, at)| AmendedCall::scheduled(timetable, trip, at));
            let scheduled_time = if is_scheduled { call.scheduled_time } else { live.time };
            AmendedCall { stop: live.stop, time: live.time, scheduled_time, is_skipped: live.skipped, ..call }
        };
        let calls = match (&update.calls, model) {
            (Some(calls), _) => calls.iter().map(amend).collect(),
            (None, Some(trip)) => AmendedRun::scheduled(timetable, trip).calls,
            (None, None) => return Ok(()),
        };
        let line = match (line.or(model.map(|trip| data.trips[trip].line)), &id) {
            (Some(line), _) => AmendedLine::Known(line),
            (None, RunId::Extra(name)) => AmendedLine::own(name, Mode::Bus),
            (None, RunId::Scheduled(_)) => unreachable!("a scheduled run has a model"),
        };
        let run = AmendedRun { id: id.clone(), model, line, is_cancelled: update.calls.is_none(), calls };
        match self.pending_runs.entry((update.day, id)) {
            Entry::Occupied(known) if known.get().run.is_cancelled => {}
            entry => _ = entry.insert_entry(PendingRun { run, delays: None }),
        }
        Ok(())
    }
}

impl PendingRun {
    fn finish(mut self) -> AmendedRun {
        let mut before = -Seconds::NEVER;
        for (call, &delay) in self.run.calls.iter_mut().zip(self.delays.iter().flatten()) {
            let arrival = before.max(call.scheduled_time.arrival + delay);
            before = arrival.max(call.scheduled_time.departure + delay);
            call.time = CallTime { arrival, departure: before };
        }
        self.run
    }
}
