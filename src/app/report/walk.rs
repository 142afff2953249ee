//! A walk over the streets in words, and whom the streets are owed to.

use crate::advice::walks::{MOST_STREETS, WalkWay};
use crate::app::text::format;
use crate::timetable::Timetable;

/// `450 m` or `1.2 km`. The streets are not known well enough for single metres.
pub(crate) fn distance(metres: f64) -> String {
    if metres < 995.0 { format!("{} m", (metres / 10.0).round() * 10.0) } else { format!("{:.1} km", metres / 1000.0) }
}

/// What may follow `walk 6 min`, from the fullest to the shortest. Steps are the last thing to be left out.
pub(super) fn way_words(way: &WalkWay) -> Vec<String> {
    let length = if way.metres < 5 { String::new() } else { format!(", {}", distance(way.metres.into())) };
    let steps = if way.has_steps { ", with steps" } else { "" };
    let by = |most| match way.main_streets(most)[..] {
        [] => String::new(),
        ref names => format!(", by {}", format::list(names, "and")),
    };
    let mut all: Vec<String> = (1..=MOST_STREETS).rev().map(|most| format!("{length}{}{steps}", by(most))).collect();
    all.extend((!by(1).is_empty()).then(|| format!("{}{steps}", by(1))));
    all.extend([format!("{length}{steps}"), steps.to_owned()]);
    all.dedup();
    all
}

/// `450 m, by Clevedon Road`, in the fullest wording that `fits`.
pub(crate) fn summary(way: &WalkWay, fits: impl Fn(&str) -> bool) -> String {
    let all = way_words(way);
    all.iter().map(|words| words.trim_start_matches(", ")).find(|words| fits(words)).unwrap_or_default().to_owned()
}

/// Such as `© OpenStreetMap`. There is none without streets, or for the demo's.
pub(crate) fn short_credit(timetable: &Timetable) -> Option<&str> {
    let credit = &timetable.streets()?.about().credit;
    credit.split(" contributors").next().filter(|short| !short.is_empty())
}
