//! The dates that are looked at together.

use std::ops::RangeInclusive;

use chrono::{Datelike, Days, NaiveDate};

use crate::advice::doubts::{Cause, Doubts};
use crate::timetable::Timetable;

/// A timetable of up to fifteen months is shown whole.
const LONGEST_WHOLE: i64 = 458;

/// Returns the span without a thin start or end, where lines are missing only because their calendars are.
pub(crate) fn full_span(timetable: &Timetable, doubts: &Doubts) -> RangeInclusive<NaiveDate> {
    let (mut first, mut last) = timetable.span().into_inner();
    for doubt in doubts.all() {
        match doubt.cause {
            Cause::ThinStart { .. } => first = *doubt.dates.end() + Days::new(1),
            Cause::ThinEnd { .. } => last = *doubt.dates.start() - Days::new(1),
            Cause::PastEnd { .. } | Cause::NetworkEnded { .. } => {}
        }
    }
    if first <= last { first..=last } else { timetable.span() }
}

/// Returns all of a full span or, of a longer one, the twelve months in it that are nearest to a calendar year.
pub(crate) fn window(span: &RangeInclusive<NaiveDate>, year: i32) -> RangeInclusive<NaiveDate> {
    let (first, last) = (*span.start(), *span.end());
    if (last - first).num_days() < LONGEST_WHOLE {
        return first..=last;
    }
    let date = |month, day| NaiveDate::from_ymd_opt(year.clamp(first.year(), last.year()), month, day);
    let rest_of_year = Days::new(364);
    let start = date(1, 1).unwrap_or(first).clamp(first, last - rest_of_year);
    start..=date(12, 31).unwrap_or(last).clamp(start + rest_of_year, last)
}
