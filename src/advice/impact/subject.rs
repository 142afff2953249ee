//! What is asked about, and the list of changes without it.

use std::ops::Range;
use std::sync::Arc;

use chrono::NaiveDate;

use crate::engine::{Engine, Run};
use crate::timetable::{Change, LiveRun, LiveTrip, LiveUpdates, RunName, Timetable};

/// Some of an engine's changes. They are compared with all the others, and so all of them with the schedule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// The changes at these positions in the engine's list.
    Changes(Range<usize>),
    /// What the message at one position in that list says of its `run`-th run.
    Update { change: usize, run: usize },
}

/// What a subject is among the changes in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It is several changes, and there are no others.
    All,
    Only,
    AmongOthers,
}

impl Standing {
    /// `count` is the length of the list of changes, in which each live update is one.
    pub fn of(subject: &Subject, engine: &Engine, count: usize) -> Self {
        match count {
            ..=1 => Self::Only,
            _ if *subject == Subject::all(engine) => Self::All,
            _ => Self::AmongOthers,
        }
    }
}

impl Subject {
    pub fn all(engine: &Engine) -> Self {
        Self::Changes(0..engine.changes().len())
    }

    /// Lists the live updates in force.
    pub fn updates(engine: &Engine) -> impl Iterator<Item = Self> {
        engine.changes().iter().enumerate().flat_map(|(change, message)| {
            let count = if let Change::Live(updates) = message { updates.runs.len() } else { 0 };
            (0..count).map(move |run| Self::Update { change, run })
        })
    }

    pub fn update<'a>(&self, engine: &'a Engine) -> Option<&'a LiveRun> {
        match (self, engine.changes()) {
            (&Self::Update { change, run }, changes) => match changes.get(change)? {
                Change::Live(updates) => updates.runs.get(run),
                _ => None,
            },
            (Self::Changes(_), _) => None,
        }
    }

    /// Returns the changes that it is. An update is none.
    pub fn changes<'a>(&self, engine: &'a Engine) -> &'a [Change] {
        if let Self::Changes(range) = self { &engine.changes()[range.clone()] } else { &[] }
    }

    /// Names its run, if it is about one.
    pub fn run_name(&self, engine: &Engine) -> Option<RunName> {
        match self.changes(engine) {
            [Change::Delay { run, .. } | Change::Cancel { run }] => Some(run.clone()),
            _ => self.update(engine).map(|update| name_of(engine.timetable(), update)),
        }
    }

    /// Finds that run, as it is under all changes.
    pub fn run(&self, engine: &Engine) -> Option<Run> {
        self.update(engine).map_or_else(|| engine.run(&self.run_name(engine)?), |update| run_of(engine, update))
    }

    /// Returns the day on which to judge it: `chosen` if it bears on that, and else its first.
    pub fn date(&self, engine: &Engine, chosen: NaiveDate) -> NaiveDate {
        let timetable = engine.timetable();
        let of_run = |date: NaiveDate, run: Option<Run>| {
            let end = run.and_then(|run| run.calls().next_back()).map(|call| call.arrival.max(call.scheduled_arrival));
            date..=end.map_or(date, |end| timetable.clock().local(end).date_naive().max(date))
        };
        let of_update = |update: &LiveRun| of_run(timetable.date(update.day), run_of(engine, update));
        let of_change = |change: &Change| match change {
            Change::Delay { run, .. } | Change::Cancel { run } => vec![of_run(run.date, engine.run(run))],
            Change::Live(updates) => updates.runs.iter().map(of_update).collect(),
            _ => change.dates().map(|(first, last)| first..=last).into_iter().collect(),
        };
        let of_changes = self.changes(engine).iter().flat_map(of_change);
        let periods: Vec<_> = of_changes.chain(self.update(engine).map(of_update)).collect();
        if periods.iter().any(|period| period.contains(&chosen)) {
            return chosen;
        }
        periods.iter().map(|period| *period.start()).min().unwrap_or(chosen)
    }

    /// Makes the engine with all other changes. It keeps every new stop, so that both engines have the same places.
    pub(super) fn left_out(&self, engine: &Engine) -> Engine {
        self.left_out_among(engine, |_| true)
    }

    /// Does the same, but of the other live updates keeps only those that `matter`.
    pub(super) fn left_out_among(&self, engine: &Engine, matters: impl Fn(&LiveRun) -> bool) -> Engine {
        let kept = |(position, change): (usize, &Change)| {
            let is_meant = matches!(self, Self::Changes(range) if range.contains(&position));
            let stays = |run: usize, update: &LiveRun| {
                !is_meant && *self != Self::Update { change: position, run } && matters(update)
            };
            match change {
                Change::Live(updates) => {
                    let runs = updates.runs.iter().enumerate().filter(|&(run, update)| stays(run, update));
                    let runs = Arc::new(runs.map(|(_, update)| update.clone()).collect());
                    Some(Change::Live(LiveUpdates { runs, stops: updates.stops.clone() }))
                }
                _ => (!is_meant || change.is_new_stop()).then(|| change.clone()),
            }
        };
        let mut changes: Vec<Change> = engine.changes().iter().enumerate().filter_map(kept).collect();
        loop {
            match engine.with_changes(&changes) {
                Ok(others) => return others,
                // It names an extra trip that has been left out.
                Err(refused) => _ = changes.remove(refused.index),
            }
        }
    }
}

/// Returns the name that a message gives a run.
fn name_of(timetable: &Timetable, update: &LiveRun) -> RunName {
    let date = timetable.date(update.day);
    match &update.trip {
        LiveTrip::Scheduled(trip) => timetable.data.trips[*trip].run_name(date),
        LiveTrip::Extra { id, .. } => RunName::new(id, date),
    }
}

/// Finds the run that an update is about, as it is under all changes.
pub(super) fn run_of(engine: &Engine, update: &LiveRun) -> Option<Run> {
    let name = name_of(engine.timetable(), update);
    if let LiveTrip::Scheduled(_) = update.trip {
        return engine.run(&name);
    }
    // The engine adds plus signs to an id that is taken.
    let names = std::iter::successors(Some(name), |name| Some(RunName::new(format!("{}+", name.trip), name.date)));
    let is_taken =
        |name: &RunName| engine.run(name).is_some() || !engine.timetable().trips_named(&name.trip).is_empty();
    let is_meant = |run: &Run| {
        let day_start = engine.timetable().day_start(update.day);
        let stated = update.calls().iter().map(|call| day_start + call.time.departure);
        run.is_extra() && run.calls().map(|call| call.scheduled_departure).eq(stated)
    };
    names.take_while(is_taken).filter_map(|name| engine.run(&name)).find(is_meant)
}
