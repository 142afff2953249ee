//! The user's changes, with undo and redo.

use std::collections::VecDeque;
use std::sync::Arc;

use chrono::NaiveDate;

use super::world::World;
use crate::app::text::format::{self, Clock};
use crate::engine::{Engine, Run};
use crate::timetable::{Change, ExtraTrip, Line, RunName, Seconds, Timetable};

const LONGEST_HISTORY: usize = 200;

/// One thing that the user did. Closing a place of several stops takes several changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UserChange {
    pub changes: Arc<[Change]>,
    pub simulated: bool,
}

impl UserChange {
    pub fn new(changes: impl Into<Arc<[Change]>>) -> Self {
        Self { changes: changes.into(), simulated: false }
    }

    /// One entry for each change, but one for all the stops of a closed place, all the routes of a suspended line
    /// and all the trips of an extra one.
    pub fn grouped(world: &World, changes: &[Change]) -> Vec<Self> {
        let timetable = world.timetable();
        let place_rank = |id: &str| world.network_map.place_rank(timetable.find_stop(id)?);
        let name = |id: &str| Some(&timetable.line(timetable.find_line(id)?).name);
        let belong_together = |one: &Change, other: &Change| match (one, other) {
            (Change::CloseStop { stop, date, until }, Change::CloseStop { stop: next, date: from, until: to }) => {
                (place_rank(stop), date, until) == (place_rank(next), from, to)
            }
            (Change::SuspendLine { line, date, until }, Change::SuspendLine { line: next, date: from, until: to }) => {
                (name(line), date, until) == (name(next), from, to)
            }
            (Change::AddTrip(trip), Change::AddTrip(next)) => trip.line.is_some() && trip.line == next.line,
            _ => false,
        };
        changes.chunk_by(belong_together).map(Self::new).collect()
    }

    /// The run that it delays or cancels.
    pub fn run(&self) -> Option<&RunName> {
        match self.changes.first()? {
            Change::Delay { run, .. } | Change::Cancel { run } => Some(run),
            _ => None,
        }
    }

    /// Parts `others` into those that cannot be without this one, and the rest.
    pub fn dependents_among(&self, others: Vec<Self>) -> (Vec<Self>, Vec<Self>) {
        let (mut dependent, mut rest) = (Vec::<Self>::new(), Vec::new());
        for entry in others {
            let is_dependent = [self].into_iter().chain(&dependent).any(|other| entry.depends_on(other));
            if is_dependent { dependent.push(entry) } else { rest.push(entry) }
        }
        (dependent, rest)
    }

    /// Whether it names a trip or a stop that `other` adds.
    fn depends_on(&self, other: &Self) -> bool {
        let names = |change: &Change, added: &Change| match (change, added) {
            (Change::Delay { run, .. } | Change::Cancel { run }, Change::AddTrip(trip)) => {
                trip.trip == run.trip || trip.runs().iter().any(|(id, _)| *id == run.trip)
            }
            (Change::AddTrip(trip), Change::AddStop(new)) => trip.calls.iter().any(|call| call.stop == new.id),
            (Change::CloseStop { stop, .. }, Change::AddStop(new)) => *stop == new.id,
            _ => false,
        };
        self.changes.iter().any(|change| other.changes.iter().any(|added| names(change, added)))
    }

    /// The first and the last service date that it touches.
    pub fn dates(&self) -> Option<(NaiveDate, NaiveDate)> {
        match self.changes.first()? {
            Change::Delay { run, .. } | Change::Cancel { run } => Some((run.date, run.date)),
            Change::CloseStop { date, until, .. }
            | Change::SuspendLine { date, until, .. }
            | Change::AddTrip(ExtraTrip { date, until, .. }) => Some((*date, *until)),
            Change::AddStop(_) | Change::Live(_) => None,
        }
    }

    /// `engine` must have it in force, or an added trip is not found.
    pub fn words(&self, engine: &Engine, clock: Clock) -> Description {
        let timetable = engine.timetable();
        let stop_name = |id: &str| timetable.find_stop(id).map_or(id, |stop| timetable.stop(stop).label()).to_owned();
        let run = self.run().and_then(|name| engine.run(name));
        let run_words = run.as_ref().map(|run| run_in_words(timetable, run, clock));
        let run_words = run_words.or(self.run().map(|name| format!("trip {}", name.trip))).unwrap_or_default();
        let mut line = run.as_ref().map(|run| run.line().clone());
        let (kind, what) = match self.changes.first() {
            Some(Change::Delay { by, from_sequence, .. }) => {
                let start = run.iter().flat_map(Run::calls).find(|call| Some(call.sequence) == *from_sequence);
                let start = start.map(|call| format!(", from {} on", timetable.stop(call.stop).label()));
                let sign = if *by > Seconds::ZERO { "+" } else { "" };
                (format!("{sign}{}", format::duration(*by)), run_words + &start.unwrap_or_default())
            }
            Some(Change::Cancel { .. }) => ("Cancelled".to_owned(), run_words),
            Some(Change::CloseStop { stop, .. }) => ("Closed".to_owned(), stop_name(stop)),
            Some(Change::SuspendLine { line: id, .. }) => {
                line = timetable.find_line(id).map(|line| timetable.line(line).clone());
                ("Suspended".to_owned(), format!("line {}", line.as_ref().map_or(id, |line| &line.name)))
            }
            Some(Change::AddTrip(trip @ ExtraTrip { frequency: Some(frequency), .. })) => {
                let stops: Vec<String> = trip.calls.iter().map(|call| stop_name(&call.stop)).collect();
                let (name, headway) = (trip.line.as_ref().unwrap_or(&trip.trip), format::duration(frequency.headway));
                ("Added".to_owned(), format!("{name}, every {headway}: {}", stops.join(" – ")))
            }
            Some(Change::AddTrip(trip)) => {
                let calls =
                    trip.calls.iter().map(|call| format!("{} {}", service_time(call.departure), stop_name(&call.stop)));
                ("Added".to_owned(), format!("{} {}: {}", trip.mode, trip.trip, calls.collect::<Vec<_>>().join(" → ")))
            }
            Some(Change::AddStop(stop)) => ("Added".to_owned(), format!("the stop {}", stop.name)),
            Some(Change::Live(_)) | None => Default::default(),
        };
        Description { kind, line, what, when: self.dates().map(dates_in_words).unwrap_or_default() }
    }
}

pub(crate) struct Description {
    pub kind: String,
    pub line: Option<Line>,
    pub what: String,
    pub when: String,
}

/// `08:02 Seeburg Hbf → Südtor`, by the schedule.
pub(crate) fn run_in_words(timetable: &Timetable, run: &Run, clock: Clock) -> String {
    let first = run.call(0);
    let time = clock.time(timetable.zone(first.stop).local(first.scheduled_departure));
    format!("{} {} → {}", time.trim(), timetable.stop(first.stop).label(), run.headsign(0))
}

pub(crate) fn dates_in_words((first, last): (NaiveDate, NaiveDate)) -> String {
    if first == last {
        format::short_date(first)
    } else {
        format!("{} to {}", format::short_date(first), format::short_date(last))
    }
}

/// `HH:MM` from the start of a service day; the hour may pass 24.
pub(crate) fn service_time(time: Seconds) -> String {
    format!("{:02}:{:02}", time.0 / 3600, time.0 / 60 % 60)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    entries: Vec<UserChange>,
    before: VecDeque<Vec<UserChange>>,
    undone: Vec<Vec<UserChange>>,
    saved: Vec<UserChange>,
}

impl History {
    pub fn entries(&self) -> &[UserChange] {
        &self.entries
    }

    /// Takes one step that can be undone.
    pub fn replace(&mut self, entries: Vec<UserChange>) {
        if entries != self.entries {
            self.before.push_back(std::mem::replace(&mut self.entries, entries));
            self.undone.clear();
            if self.before.len() > LONGEST_HISTORY {
                self.before.pop_front();
            }
        }
    }

    /// Makes the last step go further, so that one undo takes back a whole stream of simulated disruptions.
    pub fn extend(&mut self, entries: Vec<UserChange>) {
        self.entries = entries;
    }

    /// Takes out an entry that cannot be put in force, and with it a step that did nothing else.
    pub fn withdraw(&mut self, entry: &UserChange) {
        self.entries.retain(|known| known != entry);
        self.before.pop_back_if(|before| *before == self.entries);
    }

    /// Redoes or undoes a step. False if there is none.
    pub fn travel(&mut self, is_forward: bool) -> bool {
        let Some(entries) = (if is_forward { self.undone.pop() } else { self.before.pop_back() }) else { return false };
        let left = std::mem::replace(&mut self.entries, entries);
        if is_forward {
            self.before.push_back(left);
        } else {
            self.undone.push(left);
        }
        true
    }

    pub fn mark_saved(&mut self, entries: Vec<UserChange>) {
        self.saved = entries;
    }

    /// Whether leaving now would lose anything.
    pub fn is_unsaved(&self) -> bool {
        !self.entries.is_empty() && self.entries != self.saved
    }
}

pub(crate) fn changes_of(entries: &[UserChange]) -> Vec<Change> {
    entries.iter().flat_map(|entry| entry.changes.iter().cloned()).collect()
}

/// `chosen` if one of the entries touches it, else the day of the first.
pub(crate) fn date_to_show(entries: &[UserChange], chosen: NaiveDate) -> NaiveDate {
    let mut dates = entries.iter().filter_map(UserChange::dates);
    let is_touched = dates.clone().any(|(first, last)| (first..=last).contains(&chosen));
    if is_touched { chosen } else { dates.next().map_or(chosen, |(first, _)| first) }
}
