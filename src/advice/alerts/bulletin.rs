//! An alert as one rider reads it: in their language, and with the weight that it has for them.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::gtfs::realtime::alerts::{Alert, Effect, Languages, Period, Severity};
use crate::timetable::Moment;

/// Why an alert concerns a rider, from the most particular reason to the most general.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Focus {
    /// It names their line or trip.
    Run,
    /// It is about their stop, whatever calls there.
    Stop,
    /// It is about an operator, a mode or many lines.
    Network,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bulletin<'a> {
    pub alert: &'a Alert,
    /// Its place among all alerts, which tells it from the others.
    pub rank: usize,
    focus: Focus,
    languages: &'a Languages,
}

impl<'a> Bulletin<'a> {
    pub(super) fn new(alert: &'a Alert, rank: usize, languages: &'a Languages) -> Self {
        Self { alert, rank, focus: Focus::Network, languages }
    }

    pub(super) fn with_focus(self, focus: Focus) -> Self {
        Self { focus, ..self }
    }

    pub fn header(self) -> Option<&'a str> {
        self.alert.header.choose(self.languages)
    }

    pub fn description(self) -> Option<&'a str> {
        self.alert.description.choose(self.languages)
    }

    pub fn url(self) -> Option<&'a str> {
        self.alert.url.choose(self.languages)
    }

    /// Returns the publisher's severity, or else the one that the effect suggests.
    pub fn severity(self) -> Severity {
        severity(self.alert)
    }

    pub fn is_in_force(self, at: Moment) -> bool {
        self.alert.periods.iter().any(|period| period.overlaps(at, at))
    }

    /// Finds the period that holds `at`, or else the next. There is none once the alert is over.
    pub fn period_from(self, at: Moment) -> Option<Period> {
        let periods = self.alert.periods.iter().filter(|period| period.overlaps(at, Moment(i64::MAX)));
        periods.min_by_key(|period| period.start).copied()
    }

    /// Tells whether it is about the rider's stop alone, and so on every row of its board.
    pub(super) fn is_about_stop(self) -> bool {
        self.focus == Focus::Stop
    }

    /// A mark on every row would tell nothing, so an alert about the network earns one only if it is severe.
    fn earns_mark(self) -> bool {
        self.severity() >= if self.focus == Focus::Network { Severity::Severe } else { Severity::Warning }
    }
}

/// Returns how a row with these alerts is marked, if it is.
pub(super) fn gravest_mark<'a>(bulletins: impl IntoIterator<Item = Bulletin<'a>>) -> Option<Severity> {
    bulletins.into_iter().filter(|bulletin| bulletin.earns_mark()).map(Bulletin::severity).max()
}

fn severity(alert: &Alert) -> Severity {
    alert.severity.unwrap_or(match alert.effect {
        Some(Effect::NoService) => Severity::Severe,
        Some(Effect::AdditionalService | Effect::Harmless) => Severity::Info,
        _ => Severity::Warning,
    })
}

/// Sorts the most serious alert first.
pub(super) fn gravity(alert: &Alert) -> (Reverse<Severity>, u8) {
    let harm = match alert.effect {
        Some(Effect::NoService) => 0,
        Some(Effect::ReducedService | Effect::SignificantDelays) => 1,
        Some(Effect::Detour | Effect::StopMoved | Effect::ModifiedService) => 2,
        None => 3,
        Some(Effect::AccessibilityIssue | Effect::AdditionalService | Effect::Harmless) => 4,
    };
    (Reverse(severity(alert)), harm)
}

/// Keeps each alert once. The most serious come first, and of equals the more particular.
pub(super) fn in_order<'a>(bulletins: impl IntoIterator<Item = Bulletin<'a>>) -> Vec<Bulletin<'a>> {
    let mut bulletins: Vec<_> = bulletins.into_iter().collect();
    bulletins.sort_by_key(|bulletin| (bulletin.rank, bulletin.focus));
    bulletins.dedup_by_key(|bulletin| bulletin.rank);
    bulletins.sort_by_key(|bulletin| (gravity(bulletin.alert), bulletin.focus));
    bulletins
}

/// Puts alerts in order, and leaves out those that only repeat the words of another.
pub(crate) fn said_once<'a>(bulletins: impl IntoIterator<Item = Bulletin<'a>>) -> Vec<Bulletin<'a>> {
    let mut said = Said::default();
    let mut bulletins = in_order(bulletins);
    bulletins.retain(|bulletin| said.add(*bulletin));
    bulletins
}

/// What a rider has been told. Publishers often send one text as an alert for each line.
#[derive(Default)]
pub(super) struct Said<'a>(FxHashSet<(Option<&'a str>, Option<&'a str>, Option<Effect>)>);

impl<'a> Said<'a> {
    /// Returns whether it is news.
    pub fn add(&mut self, bulletin: Bulletin<'a>) -> bool {
        self.0.insert((bulletin.header(), bulletin.description(), bulletin.alert.effect))
    }
}
