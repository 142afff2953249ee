//! Finds the informed entities that a run or a stop meets, without going through them all.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bulletin::{Focus, gravity};
use crate::engine::{Call, Run};
use crate::gtfs::realtime::alerts::{Alert, Selector};
use crate::timetable::{Line, LineId, Moment, StopId, Timetable};

/// An alert about so many whole lines is as good as one about the network.
const MANY_LINES: usize = 10;

/// One informed entity of one alert.
#[derive(Debug)]
pub(super) struct Entry {
    pub rank: usize,
    selector: usize,
    pub focus: Focus,
}

/// Each entry is filed under the narrowest thing that it names.
#[derive(Debug, Default)]
pub(super) struct Index {
    /// The most serious come first, and of equals the one that began last. Those that concern nobody end the list.
    pub alerts: Vec<Alert>,
    by_stop: FxHashMap<StopId, Vec<Entry>>,
    by_trip: FxHashMap<String, Vec<Entry>>,
    by_line: FxHashMap<LineId, Vec<Entry>>,
    others: Vec<Entry>,
}

impl Index {
    pub fn new<'a>(timetable: &Timetable, given: impl IntoIterator<Item = &'a Alert>) -> Self {
        let mut alerts = without_copies(given);
        alerts.sort_by_cached_key(|alert| {
            let began = alert.periods.iter().map(|period| period.start).min();
            (alert.selectors.is_empty(), gravity(alert), Reverse(began))
        });
        let mut index = Self::default();
        for (rank, alert) in alerts.iter().enumerate() {
            index.file(timetable, rank, alert);
        }
        Self { alerts, ..index }
    }

    fn file(&mut self, timetable: &Timetable, rank: usize, alert: &Alert) {
        let whole_lines = alert.selectors.iter().filter(|it| it.stop.is_none() && it.trip.is_none());
        let names: FxHashSet<&str> =
            whole_lines.filter_map(|it| Some(timetable.line(it.line?).name.as_str())).collect();
        let focus_of_lines = if names.len() < MANY_LINES { Focus::Run } else { Focus::Network };
        for (number, selector) in alert.selectors.iter().enumerate() {
            let entry = |focus| Entry { rank, selector: number, focus };
            if let Some(place) = selector.stop {
                let focus = if selector.names_runs() { Focus::Run } else { Focus::Stop };
                for stop in timetable.platforms(place) {
                    self.by_stop.entry(stop).or_default().push(entry(focus));
                }
            } else if let Some(trip) = &selector.trip {
                self.by_trip.entry(trip.clone()).or_default().push(entry(Focus::Run));
            } else if let Some(line) = selector.line {
                self.by_line.entry(line).or_default().push(entry(focus_of_lines));
            } else {
                self.others.push(entry(Focus::Network));
            }
        }
    }

    pub fn selector(&self, entry: &Entry) -> &Selector {
        &self.alerts[entry.rank].selectors[entry.selector]
    }

    /// Finds those that name a run and no stop, and are in force at some time from `from` to `until`.
    pub fn on_run(&self, run: &Run, from: Moment, until: Moment) -> impl Iterator<Item = &Entry> {
        let of_trip = if self.by_trip.is_empty() { None } else { self.by_trip.get(&run.name().trip) };
        let of_line = run.line_id().and_then(|line| self.by_line.get(&line));
        let entries = [of_trip, of_line, Some(&self.others)].into_iter().flatten().flatten();
        entries.filter(move |entry| self.holds(entry, from, until) && fits_run(self.selector(entry), run))
    }

    /// Finds those that name the stop of a call. After a change of platform, the scheduled one counts too.
    pub fn at_call<'a>(&'a self, run: &Run, call: &Call, at: Moment) -> impl Iterator<Item = &'a Entry> {
        let stops = [Some(call.stop), (call.scheduled_stop != call.stop).then_some(call.scheduled_stop)];
        let entries = stops.into_iter().filter_map(|stop| self.by_stop.get(&stop?)).flatten();
        entries.filter(move |entry| self.holds(entry, at, at) && fits_run(self.selector(entry), run))
    }

    /// Finds those that name a stop, whatever runs they name with it.
    pub fn at_stop(&self, stop: StopId, at: Moment) -> impl Iterator<Item = &Entry> {
        self.by_stop.get(&stop).into_iter().flatten().filter(move |entry| self.holds(entry, at, at))
    }

    fn holds(&self, entry: &Entry, from: Moment, until: Moment) -> bool {
        self.alerts[entry.rank].periods.iter().any(|period| period.overlaps(from, until))
    }
}

/// Two sources may well send the same alert.
fn without_copies<'a>(alerts: impl IntoIterator<Item = &'a Alert>) -> Vec<Alert> {
    let mut first_by_id: FxHashMap<&str, &Alert> = FxHashMap::default();
    let mut kept = Vec::new();
    for alert in alerts {
        if first_by_id.get(alert.id.as_str()) != Some(&alert) {
            first_by_id.entry(&alert.id).or_insert(alert);
            kept.push(alert.clone());
        }
    }
    kept
}

pub(super) fn fits_line(selector: &Selector, id: Option<LineId>, line: &Line) -> bool {
    selector.line.is_none_or(|named| Some(named) == id)
        && selector.operator.is_none_or(|named| Some(named) == line.operator)
        && selector.mode.is_none_or(|named| named == line.mode)
}

/// Where the timetable gives a run no direction, either may be its own.
fn fits_run(selector: &Selector, run: &Run) -> bool {
    fits_line(selector, run.line_id(), run.line())
        && selector.direction.zip(run.direction()).is_none_or(|(named, own)| named == own)
        && fits_name(selector, run)
}

fn fits_name(selector: &Selector, run: &Run) -> bool {
    if selector.trip.is_none() && selector.date.is_none() {
        return true;
    }
    let name = run.name();
    selector.trip.as_ref().is_none_or(|named| *named == name.trip)
        && selector.date.is_none_or(|named| named == name.date)
        && selector.start_time.zip(name.start_time).is_none_or(|(named, own)| named == own)
}
