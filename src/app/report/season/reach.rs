//! Reach across the days, in words.

use indexmap::IndexSet;

use super::days::Pattern;
use crate::advice::reach::{Band, Difference, MissingLines, NOTABLE, ReachYear, Turnover};
use crate::app::text::format;
use crate::timetable::{Day, DaySet, Timetable};

/// More lines than this are counted.
const MOST_LINES: usize = 4;
/// Days that take more letters than this are outlined.
const MOST_LETTERS: usize = 72;

/// When something is in reach: `from 16 June to 15 September`.
pub(crate) fn days(timetable: &Timetable, year: &ReachYear, days: &DaySet) -> String {
    let mark = |day| (days.contains(day) || year.usual.contains(&day)).then(|| days.contains(day));
    let last = timetable.day(*timetable.span().end());
    let marks = (0..=last.0).map(Day).map(mark).collect();
    let words = Pattern::new(*timetable.span().start(), marks).words(MOST_LETTERS);
    // A bare "on most days" would not tell one group of places from the next.
    let is_vague = words.ends_with(" days") && !words.contains(|letter: char| letter.is_ascii_digit());
    if is_vague { format!("on {} of {} days", days.len(), last.0 + 1) } else { words }
}

/// `92 days`, unless the words from [`days`] give that number themselves.
pub(crate) fn day_count(words: &str, count: usize) -> Option<String> {
    let is_told = ["of", "days"].iter().any(|next| words.to_lowercase().starts_with(&format!("on {count} {next} ")));
    (!is_told).then(|| format::count(count, "day"))
}

/// The numbers of days in a band, as `37–181`. A short timetable leaves some bands without any.
pub(crate) fn band(year: &ReachYear, band: Band) -> Option<String> {
    let least = year.least_days(band);
    let Some(next) = Band::ALL.into_iter().find(|&other| other > band) else { return Some(format!("all {least}")) };
    match year.least_days(next) - 1 {
        most if most < least => None,
        most if most == least => Some(least.to_string()),
        most => Some(format!("{least}–{most}")),
    }
}

/// `412 every day, 30 nearly every day, 66 on some days only`.
pub(crate) fn year_in_brief(year: &ReachYear) -> String {
    let count = |band| year.groups.iter().filter(|group| group.band == band).map(|it| it.places.len()).sum::<usize>();
    let [always, nearly] = [Band::Always, Band::NearlyAlways].map(count);
    let fewer = year.place_count() - always - nearly;
    let parts = [(always, "every day"), (nearly, "nearly every day"), (fewer, "on some days only")];
    let parts: Vec<_> =
        parts.iter().filter(|(count, _)| *count > 0).map(|(count, when)| format!("{count} {when}")).collect();
    match year.part_time_count() {
        _ if parts.is_empty() => "nothing is in reach on any day".to_owned(),
        0 => "the same places are in reach every day".to_owned(),
        _ => parts.join(", "),
    }
}

/// Why places are lost, where that is plain.
pub(crate) fn cause_of_loss(lost: &Turnover) -> Option<String> {
    let MissingLines { all_day, at_this_time } = &lost.cause;
    let do_not_run = |names: &IndexSet<String>| {
        format!("{} {} not run there", lines(names, "Line"), if names.len() == 1 { "does" } else { "do" })
    };
    match (all_day.is_empty(), at_this_time.is_empty()) {
        (true, true) => None,
        (false, true) => Some(do_not_run(all_day)),
        (true, false) => Some(format!("{} at this time", do_not_run(at_this_time))),
        (false, false) => Some(format!("{}, nor {} at this time", do_not_run(all_day), lines(at_this_time, "line"))),
    }
}

/// Why places are gained, where that is plain.
pub(crate) fn cause_of_gain(gained: &Turnover) -> Option<String> {
    let names = &gained.cause.all_day | &gained.cause.at_this_time;
    let verb = if names.len() == 1 { "runs" } else { "run" };
    (!names.is_empty()).then(|| format!("{} now {verb} there", lines(&names, "Line")))
}

/// What there is to say beside the places gained and lost.
pub(crate) fn remarks(difference: &Difference) -> Vec<String> {
    let mut remarks = Vec::new();
    if difference.has_same_places() {
        remarks.push("The same places are in reach".to_owned());
    }
    let changed = match (difference.slower, difference.faster) {
        (0, 0) => return remarks,
        (slower, 0) => format!("{} slower", format::count(slower, "place")),
        (0, faster) => format!("{} faster", format::count(faster, "place")),
        (slower, faster) => format!("{} slower and {faster} faster", format::count(slower, "place")),
    };
    remarks.push(format!("{changed} by {} or more", format::duration(NOTABLE)));
    remarks
}

/// `IR70 and IR75`. Numbers get the `noun` before them, since a bare one would be read as a count.
fn lines(names: &IndexSet<String>, noun: &str) -> String {
    let mut items: Vec<String> = names.iter().cloned().collect();
    if items.len() > MOST_LINES {
        items.truncate(MOST_LINES - 1);
        items.push(format!("{} more", names.len() - items.len()));
    }
    let list = format::list(&items, "and");
    match names.len() {
        _ if !list.starts_with(|letter: char| letter.is_ascii_digit()) => list,
        1 => format!("{noun} {list}"),
        _ => format!("{noun}s {list}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_counted_once() {
        assert_eq!(day_count("On 300 of 364 days", 300), None);
        assert_eq!(day_count("on 12 days between 5 March and 31 December", 12), None);
        assert_eq!(day_count("on 1 May", 1).unwrap(), "1 day");
    }
}
