//! What changes from one day to another, in words. The parts come in the order of their weight, in lower case.

use chrono::{NaiveTime, TimeDelta};

use super::season::cause;
use crate::advice::season::{DayFacts, Difference, Service};
use crate::advice::step::{PairStep, StopStep};
use crate::advice::year::NetworkStep;
use crate::app::text::format::{self, Clock};
use crate::engine::BoardKind;
use crate::timetable::Seconds;

/// A first or last journey that moves by less is not worth a word.
const NOTABLE_SHIFT: Seconds = Seconds::minutes(15);

/// Such as `38 min slower`, `IR70 and IR75 do not run`, `last journey 23:09, not 23:39`.
pub(crate) fn of_pair(step: &PairStep, clock: Clock) -> Vec<String> {
    let lines = cause::gone(&step.lines.gone).into_iter().chain(cause::new(&step.lines.new));
    let lack = match step.after {
        _ if step.is_walkable => "no ride is faster than walking",
        DayFacts::NightOnly => "no daytime connection",
        _ => "no connection",
    };
    let parts: Vec<String> = match (step.before.service(), step.after.service()) {
        (None, None) => vec![format!("still {lack}")],
        (Some(_), None) => [lack.to_owned()].into_iter().chain(lines).collect(),
        (None, Some(after)) => {
            [format!("{}, not none", format::count(after.journeys, "journey"))].into_iter().chain(lines).collect()
        }
        (Some(before), Some(after)) => {
            let last = shift("last journey", before.last, after.last, clock);
            let first = shift("first journey", before.first, after.first, clock);
            let count = tally(before.journeys, after.journeys, "journey");
            speed(before, after).into_iter().chain(lines).chain(last).chain(first).chain(count).collect()
        }
    };
    or_same(parts, step.has_same_times, "journeys")
}

fn speed(before: &Service, after: &Service) -> Option<String> {
    let slower = after.fastest.duration - before.fastest.duration;
    match Difference::between(before, after) {
        Some(Difference::NoDirect) => Some("no direct journey".to_owned()),
        Some(Difference::Direct) => Some("a direct journey".to_owned()),
        Some(Difference::MostlySlower(by)) => Some(format!("typically {} slower", format::duration(by))),
        Some(Difference::MostlyFaster(by)) => Some(format!("typically {} faster", format::duration(by))),
        _ if slower >= Seconds::minutes(2) => Some(format!("{} slower", format::duration(slower))),
        _ if -slower >= Seconds::minutes(2) => Some(format!("{} faster", format::duration(-slower))),
        _ => None,
    }
}

/// Such as `without IR70 and IR75`, `412 departures, not 520`.
pub(crate) fn of_stop(step: &StopStep, clock: Clock) -> Vec<String> {
    let StopStep { kind, before, after } = step;
    let noun = if *kind == BoardKind::Departures { "departure" } else { "arrival" };
    if after.times.is_empty() {
        return vec![format!("{}no {noun}s", if before.times.is_empty() { "still " } else { "" })];
    }
    let mut parts = Vec::new();
    for (word, lines) in [("without", before.lines_beyond(after)), ("with", after.lines_beyond(before))] {
        if !lines.is_empty() {
            parts.push(format!("{word} {}", cause::names(&lines)));
        }
    }
    parts.extend(tally(before.times.len(), after.times.len(), noun));
    let ends =
        [("last", before.times.last(), after.times.last()), ("first", before.times.first(), after.times.first())];
    parts.extend(ends.into_iter().filter_map(|(end, before, after)| shift(end, *before?, *after?, clock)));
    or_same(parts, before.times == after.times, &format!("{noun}s"))
}

/// Such as `without IR70 and IR75`, `2400 runs, not 3100`.
pub(crate) fn of_network(step: &NetworkStep) -> Vec<String> {
    let lines = [("without", &step.gone), ("with", &step.new)].into_iter().filter(|(_, lines)| !lines.is_empty());
    let mut parts: Vec<String> = lines.map(|(word, lines)| format!("{word} {}", cause::names(lines))).collect();
    if parts.is_empty() {
        parts.push(if step.runs_after == 0 { "still no service" } else { "the same lines" }.to_owned());
    }
    parts.extend(tally(step.runs_before, step.runs_after, "run"));
    parts
}

fn shift(what: &str, before: Seconds, after: Seconds, clock: Clock) -> Option<String> {
    let time = |time: Seconds| clock.time(NaiveTime::MIN + TimeDelta::seconds(time.0.into())).trim().to_owned();
    let is_notable = (after - before).max(before - after) >= NOTABLE_SHIFT;
    is_notable.then(|| format!("{what} {}, not {}", time(after), time(before)))
}

fn tally(before: usize, after: usize, noun: &str) -> Option<String> {
    (before != after).then(|| format!("{}, not {before}", format::count(after, noun)))
}

fn or_same(parts: Vec<String>, has_same_times: bool, things: &str) -> Vec<String> {
    match parts.is_empty() {
        true if has_same_times => vec![format!("the same {things}")],
        true => vec![format!("nearly the same {things}")],
        false => parts,
    }
}
