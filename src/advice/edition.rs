//! When a timetable nears its end, and whether a new edition should take its place.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::doubts::{Cause, Doubts};
use crate::timetable::{Feed, Timetable};

/// A timetable nears its end when no more days than this follow today. Many feeds reach only two weeks ahead.
const NEAR_DAYS: i64 = 7;

/// A new edition has not begun while the old one has this many times its runs, or more.
const THINNEST: u32 = 5;

/// The dates of one edition of a timetable. They are stored with the user's timetables.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edition {
    pub first: NaiveDate,
    pub last: NaiveDate,
    /// The last date before only a remnant is left, or the publishers no longer vouch for it.
    pub good_until: NaiveDate,
}

/// Where an edition stands today.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    StartsOn(NaiveDate),
    Current,
    EndsSoon(NaiveDate),
    Ended(NaiveDate),
}

/// What is known of the edition after the one in use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Successor {
    Unknown,
    /// The server has another.
    Out,
    /// It is downloaded, and takes over on this date.
    Waits(NaiveDate),
}

/// All that a user may be told of a timetable's age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Standing {
    pub term: Term,
    pub successor: Successor,
}

/// What to do with an edition that has just been downloaded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Take,
    /// It is the one in use.
    Same,
    /// It would take today's service away, so it waits for this date.
    WaitUntil(NaiveDate),
    /// It has ended, and no later than the one in use.
    Ended,
    /// The mirror lags behind the one in use.
    Older,
}

impl Edition {
    pub fn of(timetable: &Timetable) -> Self {
        let (first, last) = timetable.span().into_inner();
        let doubts = Doubts::of(timetable);
        let remnant = doubts.all().find(|doubt| doubt.is_remnant() && matches!(doubt.cause, Cause::ThinEnd { .. }));
        let full_until = remnant.and_then(|doubt| doubt.dates.start().pred_opt()).unwrap_or(last);
        let vouched = |feed: &Feed| feed.end_date.unwrap_or(last).min(timetable.date(feed.last_day));
        let vouched_until = timetable.data.feeds.iter().map(vouched).max().unwrap_or(last);
        Self { first, last, good_until: full_until.min(vouched_until) }
    }

    pub fn term(&self, today: NaiveDate) -> Term {
        match (self.good_until - today).num_days() {
            ..0 => Term::Ended(self.good_until),
            _ if today < self.first => Term::StartsOn(self.first),
            0..=NEAR_DAYS => Term::EndsSoon(self.good_until),
            _ => Term::Current,
        }
    }
}

impl Standing {
    /// Tells whether the user should update. An edition that waits has seen to that.
    pub fn calls_for_update(&self) -> bool {
        match self.successor {
            Successor::Out => true,
            Successor::Waits(_) => false,
            Successor::Unknown => matches!(self.term, Term::EndsSoon(_) | Term::Ended(_)),
        }
    }
}

/// Weighs a `new` edition against the `old` one in use. If a feed `has_fallen_back` from its publisher to the mirror,
/// what is new may be older.
pub(crate) fn verdict(old: &Timetable, new: &Timetable, has_fallen_back: bool, today: NaiveDate) -> Verdict {
    let ends = |timetable: &Timetable| (*timetable.span().end(), *timetable.span().start());
    if old.data == new.data {
        Verdict::Same
    } else if *new.span().end() < today && new.span().end() <= old.span().end() {
        Verdict::Ended
    } else if has_fallen_back && ends(new) < ends(old) {
        Verdict::Older
    } else {
        takeover(old, new, today).map_or(Verdict::Take, Verdict::WaitUntil)
    }
}

/// Finds the first date after today on which `old` no longer has service that `new` lacks.
fn takeover(old: &Timetable, new: &Timetable, today: NaiveDate) -> Option<NaiveDate> {
    let of_feed = |before: &Feed| {
        let after = new.data.feeds.iter().find(|feed| feed.name == before.name)?;
        let has_begun = old.date(before.first_day) <= today;
        has_begun.then_some(new.date(after.first_day).min(old.date(before.last_day).succ_opt()?))
    };
    let of_whole = || {
        let doubts = Doubts::of(new);
        let thin_start = doubts.all().find(|doubt| matches!(doubt.cause, Cause::ThinStart { .. }));
        let start = thin_start.and_then(|doubt| doubt.dates.end().succ_opt()).unwrap_or(*new.span().start());
        let edition = Edition::of(old);
        (edition.first <= today).then_some(start.min(edition.good_until.succ_opt()?))
    };
    old.data
        .feeds
        .iter()
        .filter_map(of_feed)
        .chain(of_whole())
        .chain(first_served(old, new, today))
        .max()
        .filter(|&date| date > today)
}

/// Finds the first date from today on which `new` runs as a timetable should, or on which `old` has ended. A few stray
/// days long before an edition's real start say nothing about today.
fn first_served(old: &Timetable, new: &Timetable, today: NaiveDate) -> Option<NaiveDate> {
    let edition = Edition::of(old);
    let [before, after] = [old, new].map(|timetable| {
        let runs = timetable.runs_per_day();
        move |date| usize::try_from(timetable.day(date).0).ok().and_then(|day| runs.get(day).copied()).unwrap_or(0)
    });
    let is_served = |date: NaiveDate| date > edition.good_until || after(date) > before(date) / THINNEST;
    let first = today.iter_days().find(|&date| is_served(date))?;
    today.iter_days().take_while(|&date| date < first).any(|date| before(date) > 0).then_some(first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edition_nears_its_end_in_its_last_eight_days() {
        let june = |day| NaiveDate::from_ymd_opt(2026, 6, day).unwrap();
        let edition = Edition { first: june(2), last: june(30), good_until: june(20) };
        let soon = Term::EndsSoon(june(20));
        assert_eq!(
            [1, 2, 12, 13, 20, 21].map(|day| edition.term(june(day))),
            [Term::StartsOn(june(2)), Term::Current, Term::Current, soon, soon, Term::Ended(june(20))]
        );
    }
}
