//! Checks a list of changes against the timetable and works out what it says of each run.

use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::NaiveDate;

use super::amended::{AmendedRun, RunId};
use super::amendments::{Amendments, ChangeError, Effect};
use super::extra;
use super::live;
use super::outages::Outage;
use super::stops::NewStops;
use crate::timetable::{Change, Day, RunName, Seconds, StopId, Timetable, TripId};

/// Makes the user's changes. One that it refuses leaves no trace.
struct Resolver<'a> {
    timetable: &'a Timetable,
    amendments: &'a mut Amendments,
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
///
/// The timetable must have the list's new stops.
pub fn resolve(timetable: &Timetable, changes: &[Change]) -> Result<Amendments, ChangeError> {
    let new_stops = NewStops::of(timetable, changes)?;
    let mut amendments = Amendments { first_live_stop: Some(new_stops.first_live()), ..Amendments::default() };
    // Live data lies under the user's changes, wherever it stands in the list.
    for (index, change) in changes.iter().enumerate() {
        let Change::Live(updates) = change else { continue };
        for update in updates.runs.iter() {
            live::apply(&mut amendments, timetable, update, new_stops.of_message(index))
                .map_err(|cause| ChangeError { index, cause })?;
        }
    }
    let has_live = changes.iter().any(Change::is_live);
    for (index, change) in changes.iter().enumerate().filter(|(_, change)| !change.is_live()) {
        let mut resolver = Resolver { timetable, amendments: &mut amendments };
        match resolver.apply(change) {
            Ok(()) => {}
            Err(Refusal::Absent(cause)) if has_live => {
                amendments.waiting.push(ChangeError { index, cause });
                amendments.effects.push(Effect::Waits);
            }
            Err(Refusal::Absent(cause) | Refusal::Invalid(cause)) => return Err(ChangeError { index, cause }),
        }
    }
    Ok(amendments)
}

/// Makes all of the user's `changes` after those that `amendments` has, or none. One that would only wait is refused.
/// None may add a stop.
/// The error counts from `first_index`.
pub fn extend(
    amendments: &mut Amendments,
    timetable: &Timetable,
    changes: &[Change],
    first_index: usize,
) -> Result<(), ChangeError> {
    for (made, change) in changes.iter().enumerate() {
        let mut resolver = Resolver { timetable, amendments };
        if let Err(Refusal::Absent(cause) | Refusal::Invalid(cause)) = resolver.apply(change) {
            (0..made).for_each(|_| amendments.take_back(timetable));
            return Err(ChangeError { index: first_index + made, cause });
        }
    }
    Ok(())
}

/// Returns the scheduled trip that a name means.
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

impl Resolver<'_> {
    fn apply(&mut self, change: &Change) -> Result<(), Refusal> {
        let timetable = self.timetable;
        let effect = match change {
            Change::Delay { run, by, from_sequence } => self.delay(run, *by, *from_sequence)?,
            Change::Cancel { run } => {
                let (day, run) = self.find_run(run)?;
                self.amend(day, AmendedRun { is_cancelled: true, ..run })
            }
            Change::AddTrip(trip) => {
                let stops: Vec<StopId> =
                    trip.calls.iter().map(|call| self.stop(&call.stop)).collect::<Result<_, _>>()?;
                let days = self.days(trip.date, trip.until)?;
                extra::add(self.amendments, timetable, trip, &stops, &days)?
            }
            Change::AddStop(_) => Effect::AddedStop,
            Change::CloseStop { stop, date, until } => {
                let platforms = timetable.platforms(self.stop(stop)?);
                self.put_out(platforms.into_iter().map(Outage::Stop).collect(), *date, *until)?
            }
            Change::SuspendLine { line, date, until } => {
                let line = timetable.find_line(line).ok_or_else(|| format!("no line has the id {line:?}"))?;
                self.put_out(vec![Outage::Line(line)], *date, *until)?
            }
            Change::Live(_) => return Err("live data cannot lie over the user's changes".to_owned().into()),
        };
        self.amendments.effects.push(effect);
        Ok(())
    }

    fn stop(&self, id: &str) -> Result<StopId, String> {
        let stop = self.timetable.find_stop(id).ok_or_else(|| format!("no stop has the id {id:?}"))?;
        if self.amendments.first_live_stop.is_some_and(|first| stop >= first) {
            return Err(format!("stop {id:?} comes from live data, and may be gone with the next message"));
        }
        Ok(stop)
    }

    fn days(&self, date: NaiveDate, until: NaiveDate) -> Result<RangeInclusive<Day>, String> {
        if until < date {
            return Err(format!("the last date, {until}, is before the first, {date}"));
        }
        Ok(day_in_span(self.timetable, date)?..=day_in_span(self.timetable, until)?)
    }

    /// Returns a copy of the run as the changes so far leave it.
    fn find_run(&self, name: &RunName) -> Result<(Day, AmendedRun), Refusal> {
        let day = day_in_span(self.timetable, name.date)?;
        let named = |id: RunId| self.amendments.runs.get(day, &id).map(|run| AmendedRun::clone(run));
        if let Some(extra) = RunId::extras_named(name).find_map(named) {
            return Ok((day, extra));
        }
        if self.amendments.added.contains(name.trip.as_str()) {
            return Err(Refusal::Absent(extra::why_absent(self.amendments, name, day)));
        }
        let trip = scheduled_trip(self.timetable, name).map_err(Refusal::Absent)?;
        Ok((day, named(RunId::Scheduled(trip)).unwrap_or_else(|| AmendedRun::scheduled(self.timetable, trip))))
    }

    fn amend(&mut self, day: Day, run: AmendedRun) -> Effect {
        Effect::Amended(self.amendments.runs.put(self.timetable, day, Arc::new(run)))
    }

    fn delay(&mut self, name: &RunName, by: Seconds, from_sequence: Option<u32>) -> Result<Effect, Refusal> {
        if by.0.unsigned_abs() > Seconds::DAY.0.unsigned_abs() {
            return Err(format!("a delay of {} s is more than the 24 hours allowed", by.0).into());
        }
        let (day, mut run) = self.find_run(name)?;
        let call = |sequence: u32| {
            let index = run.calls.iter().position(|call| call.sequence == sequence);
            index.ok_or_else(|| format!("trip {:?} has no call with the stop_sequence {sequence}", name.trip))
        };
        let first = from_sequence.map_or(Ok(0), call).map_err(Refusal::Absent)?;
        run.delay_from(first, by);
        Ok(self.amend(day, run))
    }

    fn put_out(&mut self, outages: Vec<Outage>, date: NaiveDate, until: NaiveDate) -> Result<Effect, String> {
        let days = self.days(date, until)?;
        outages.iter().for_each(|&outage| self.amendments.outages.add(outage, days.clone()));
        Ok(Effect::Outages(outages))
    }
}
