//! Alerts in words.

use chrono::Datelike;
use indexmap::IndexSet;

use crate::advice::alerts::Bulletin;
use crate::app::text::format::{self, Clock};
use crate::app::text::names::StopName;
use crate::gtfs::realtime::alerts::{Alert, Cause, Effect, Selector, Severity};
use crate::timetable::{Moment, Timetable};

/// It stands before an alert, and on a row that one concerns.
pub(crate) const ALERT_MARK: &str = "⚠";
/// So many lines or stops are named, and the rest counted.
const MOST_NAMES: usize = 4;
/// Of so many, the first few would only make a rider think that their own is not meant.
const TOO_MANY_TO_NAME: usize = 10;

/// Returns the mark before an alert's text. One that only informs does not warn.
pub(crate) fn mark(severity: Severity) -> &'static str {
    if severity == Severity::Info { "•" } else { ALERT_MARK }
}

/// Returns the header, or else the start of the description, or else the effect.
pub(crate) fn headline(bulletin: Bulletin<'_>) -> &str {
    let first_line = || bulletin.description()?.lines().next();
    bulletin.header().or_else(first_line).or(bulletin.alert.effect.map(effect)).unwrap_or_default()
}

/// Returns what the description adds to the headline. Many publishers start the one with the other.
pub(crate) fn body(bulletin: Bulletin<'_>) -> &str {
    let description = bulletin.description().unwrap_or_default();
    match description.strip_prefix(headline(bulletin)) {
        Some(rest) if rest.is_empty() || rest.starts_with('\n') => rest.trim_start(),
        _ => description,
    }
}

/// `2 more alerts`.
pub(crate) fn more(count: usize) -> String {
    format::count(count, "more alert")
}

/// Says whom an alert is for: `S1, S2 at Talheim`.
pub(crate) fn subject(timetable: &Timetable, alert: &Alert) -> String {
    let runs = alert.selectors.iter().filter_map(|selector| runs(timetable, selector));
    let stops = alert.selectors.iter().filter_map(|it| Some(StopName::of(timetable, it.stop?).station.to_owned()));
    let is_all_at_stops = alert.selectors.iter().all(|selector| selector.stop.is_some());
    match (first_few(runs, "lines"), first_few(stops, "stops")) {
        (Some(runs), Some(stops)) if is_all_at_stops => format!("{runs} at {stops}"),
        (Some(runs), Some(stops)) => format!("{runs}; {stops}"),
        (Some(either), None) | (None, Some(either)) => either,
        (None, None) => "not in this timetable".to_owned(),
    }
}

fn runs(timetable: &Timetable, selector: &Selector) -> Option<String> {
    if let Some(id) = &selector.trip {
        let Some(&trip) = timetable.trips_named(id).first() else { return Some(format!("trip {id}")) };
        return Some(format!("{} (some runs)", timetable.line(timetable.data.trips[trip].line).name));
    }
    let operator = selector.operator.map(|operator| &timetable.operator(operator).name);
    match (selector.line, operator, selector.mode) {
        (Some(line), ..) => Some(timetable.line(line).name.clone()),
        (None, Some(operator), Some(mode)) => Some(format!("{operator} {mode} lines")),
        (None, Some(operator), None) => Some(operator.clone()),
        (None, None, Some(mode)) => Some(format!("all {mode} lines")),
        (None, None, None) => selector.names_runs().then(|| "all lines".to_owned()),
    }
}

fn first_few(names: impl Iterator<Item = String>, noun: &str) -> Option<String> {
    let names: IndexSet<String> = names.collect();
    if names.len() >= TOO_MANY_TO_NAME {
        return Some(format!("{} {noun}", names.len()));
    }
    let shown = if names.len() > MOST_NAMES { MOST_NAMES - 1 } else { names.len() };
    let first = names.iter().take(shown).map(String::as_str).collect::<Vec<_>>().join(", ");
    match names.len() - shown {
        _ if names.is_empty() => None,
        0 => Some(first),
        rest => Some(format!("{first} and {rest} more")),
    }
}

/// Says whom it is for, and its effect, cause and period as far as they are known. The period is the one at or after `at`.
pub(crate) fn facts(timetable: &Timetable, bulletin: Bulletin, at: Moment, clock: Clock) -> String {
    let kinds = [bulletin.alert.effect.map(effect), bulletin.alert.cause.map(cause)];
    let mut facts = vec![subject(timetable, bulletin.alert)];
    facts.extend(kinds.into_iter().flatten().map(String::from));
    facts.push(period(timetable, bulletin, at, clock));
    facts.join(" · ")
}

fn period(timetable: &Timetable, bulletin: Bulletin, at: Moment, clock: Clock) -> String {
    let Some(period) = bulletin.period_from(at) else { return "over".to_owned() };
    let today = timetable.clock().local(at).date_naive();
    let spell = |moment| {
        let local = timetable.clock().local(moment);
        let date = local.date_naive();
        let date = if date.year() == today.year() { format::short_date(date) } else { format::date(date) };
        format!("{date} {}", clock.time(local).trim())
    };
    let words = match (period.start, period.end) {
        (Some(start), Some(end)) => format!("{} to {}", spell(start), spell(end)),
        (Some(start), None) => format!("{} {}", if start > at { "from" } else { "since" }, spell(start)),
        (None, Some(end)) => format!("until {}", spell(end)),
        (None, None) => "until further notice".to_owned(),
    };
    let comes_again = period.end.is_some_and(|end| bulletin.period_from(end).is_some());
    if comes_again { words + ", and again later" } else { words }
}

fn effect(effect: Effect) -> &'static str {
    match effect {
        Effect::NoService => "no service",
        Effect::ReducedService => "reduced service",
        Effect::SignificantDelays => "delays",
        Effect::Detour => "detour",
        Effect::AdditionalService => "additional service",
        Effect::ModifiedService => "modified service",
        Effect::StopMoved => "stop moved",
        Effect::Harmless => "no effect on service",
        Effect::AccessibilityIssue => "step-free access affected",
    }
}

fn cause(cause: Cause) -> &'static str {
    match cause {
        Cause::TechnicalProblem => "technical problem",
        Cause::Strike => "strike",
        Cause::Demonstration => "demonstration",
        Cause::Accident => "accident",
        Cause::Holiday => "holiday",
        Cause::Weather => "weather",
        Cause::Maintenance => "maintenance",
        Cause::Construction => "construction",
        Cause::PoliceActivity => "police activity",
        Cause::MedicalEmergency => "medical emergency",
        Cause::SpecialEvent => "special event",
    }
}
