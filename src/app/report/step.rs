//! What changes from one day to another, in words. The parts come in the order of their weight, in lower case.

use chrono::{NaiveTime, TimeDelta};

use super::season::cause;
use crate::advice::season::{DayFacts, Difference, LineChanges, Service};
use crate::advice::step::{PairStep, StopStep};
use crate::advice::year::NetworkStep;
use crate::app::text::format::{self, Clock};
use crate::engine::BoardKind;
use crate::timetable::Seconds;

/// A first or last journey that moves by less is not worth a word.
const NOTABLE_SHIFT: Seconds = Seconds::minutes(15);

/// Such as `38 min slower`, `IR70 and IR75 do not run`, `last journey 23:09, not 23:39`.
pub(crate) fn of_pair(step: &PairStep, clock: Clock) -> Vec<String> {
    let lack = match step.after {
        _ if step.is_walkable => "no ride is faster than walking",
        DayFacts::NightOnly => "no daytime connection",
        _ => "no connection",
    };
    let parts: Vec<String> = match (step.before.service(), step.after.service()) {
        (None, None) => vec![format!("still {lack}")],
        (Some(_), None) => [lack.to_owned()].into_iter().chain(cause::closure(&step.lines)).collect(),
        (None, Some(after)) => {
            let count = format!("{}, not none", format::count(after.journeys, "journey"));
            [count].into_iter().chain(cause::new(&step.lines.new)).collect()
        }
        (Some(before), Some(after)) => of_services(before, after, &step.lines, clock),
    };
    or_same(parts, step.has_same_times, "journeys")
}

/// Lines and a count that point against the verdict are left out, since they would read as its cause or as a gain.
fn of_services(before: &Service, after: &Service, lines: &LineChanges, clock: Clock) -> Vec<String> {
    let difference = Difference::between(before, after);
    let verdict = verdict(difference, Difference::telling_delay(before, after));
    let causes = match verdict {
        Some((_, true)) => vec![cause::gain(lines)],
        Some((_, false)) => vec![cause::loss(lines)],
        None => vec![cause::gone(&lines.gone), cause::new(&lines.new), cause::altered(lines)],
    };
    let has_more = after.journeys > before.journeys;
    let agrees = verdict.as_ref().is_none_or(|&(_, is_better)| is_better == has_more);
    let count = tally(before.journeys, after.journeys, "journey");
    let is_large = before.journeys.abs_diff(after.journeys) * 3 >= before.journeys.max(after.journeys);
    let is_main = is_large
        && matches!(difference, None | Some(Difference::Fewer(_) | Difference::More(_) | Difference::EndsEarlier(_)));
    let mut parts = vec![verdict.map(|(words, _)| words)];
    parts.extend(causes);
    let place = parts.len();
    parts.push(shift("last journey", before.last, after.last, clock));
    parts.push(shift("first journey", before.first, after.first, clock));
    match (is_main, agrees) {
        (true, true) => parts.insert(0, count),
        // A few minutes are nothing beside it.
        (true, false) => parts = [count].into_iter().chain(parts.drain(place..)).collect(),
        (false, true) if is_large => parts.insert(place, count),
        (false, true) => parts.push(count),
        (false, false) => {}
    }
    parts.into_iter().flatten().collect()
}

/// The words, and whether they tell of a change for the better.
fn verdict(difference: Option<Difference>, slower: Seconds) -> Option<(String, bool)> {
    Some(match difference {
        Some(Difference::NoDirect) => ("no direct journey".to_owned(), false),
        Some(Difference::Direct) => ("a direct journey".to_owned(), true),
        Some(Difference::MostlySlower(by)) => (format!("typically {} slower", format::duration(by)), false),
        Some(Difference::MostlyFaster(by)) => (format!("typically {} faster", format::duration(by)), true),
        _ if slower >= Seconds::minutes(2) => (format!("{} slower", format::duration(slower)), false),
        _ if -slower >= Seconds::minutes(2) => (format!("{} faster", format::duration(-slower)), true),
        _ => return None,
    })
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
    let time = |time: Seconds| {
        let day = if time >= Seconds::DAY { "+1" } else { "" };
        format!("{}{day}", clock.time(NaiveTime::MIN + TimeDelta::seconds(time.0.into())).trim())
    };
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advice::season::{LineChange, Season};

    /// The step between two days, each given by its headway, its last departure and its duration in minutes.
    fn step(before: (usize, i32, i32), after: (usize, i32, i32)) -> String {
        let service = |(headway, last, duration): (usize, i32, i32)| {
            let day = |_, _| (6 * 60..=last).step_by(headway).map(|at| (at % (24 * 60), duration, 0)).collect();
            *Season::of_year(day, None, Default::default()).days[0].facts.service().unwrap()
        };
        let line = |name: &str| {
            vec![LineChange { name: name.to_owned(), stretch: None, carries_most: false, lacks_timetable: false }]
        };
        let lines = LineChanges { gone: line("S1"), new: line("S2"), ..Default::default() };
        of_services(&service(before), &service(after), &lines, Clock::default()).join("; ")
    }

    #[test]
    fn nothing_is_told_that_points_against_the_verdict() {
        assert_eq!(step((30, 1320, 48), (20, 1320, 86)), "38 min slower; S1 does not run");
        assert_eq!(step((20, 1320, 86), (30, 1320, 48)), "38 min faster; S2 runs");
    }

    #[test]
    fn a_much_thinner_service_leads_and_a_time_after_midnight_has_its_day() {
        assert_eq!(
            step((5, 1560, 40), (15, 1380, 40)),
            "69 journeys, not 241; S1 does not run; S2 runs; last journey 23:00, not 02:00+1"
        );
    }
}
