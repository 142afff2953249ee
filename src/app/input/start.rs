//! The start of a question, from the words for its date and its time.

use chrono::NaiveDate;

use super::typed::{self, TimeOfDay, When};
use crate::advice::around::Timing;
use crate::advice::start::Start;
use crate::app::text::format::{self, Clock};
use crate::timetable::{Moment, Seconds, Timetable, Zone};

/// What `--date`, and `--at` or `--arrive-by`, say. Either may hold both a date and a time.
#[derive(Clone, Copy)]
pub(crate) struct StartWords<'a> {
    pub date: Option<&'a str>,
    pub time: Option<&'a str>,
    pub timing: Timing,
}

/// A start, with what the traveller may not have meant by it.
pub(crate) struct TypedStart {
    pub start: Start,
    /// Whether a time was given without a date, and is over for today.
    pub has_passed: bool,
}

impl StartWords<'_> {
    /// Reads them on the clocks of `zone`.
    pub fn read(self, timetable: &Timetable, zone: &Zone, now: Moment) -> Result<TypedStart, String> {
        let present = zone.local(now);
        let When { date, time } = self.when(present.date_naive(), timetable)?;
        let mut start = Start::new(timetable, zone, now, date, None);
        match time.map(|time| meant(time, self.timing)) {
            Some(_) if self.timing == Timing::LastOfDay => {
                return Err("the last journey of a day takes a date without a time".to_owned());
            }
            Some(TimeOfDay::Now) if !start.is_assumed => {}
            Some(time) => {
                let wall = time.on(start.date, present.time());
                // To arrive by the end of a day is a question about that day; to leave then is one about the next.
                let date = if self.timing == Timing::ArriveBy { start.date } else { wall.date() };
                start = Start { date, time: wall.time(), moment: zone.moment(wall), is_assumed: false, ..start };
            }
            None => {}
        }
        let has_passed = date.is_none() && time.is_some() && is_over_for_today(zone, start.moment, now);
        Ok(TypedStart { start, has_passed })
    }

    fn when(self, today: NaiveDate, timetable: &Timetable) -> Result<When, String> {
        let span = timetable.span();
        let one = self.date.map(|text| typed::date_or_both(text, today, &span)).transpose()?.unwrap_or_default();
        let other = self.time.map(|text| typed::time_or_both(text, today, &span)).transpose()?.unwrap_or_default();
        let twice = |what| {
            let [date, time] = [self.date, self.time].map(Option::unwrap_or_default);
            Err(format!("{date:?} and {time:?} both give {what}; give it once"))
        };
        if one.date.is_some() && other.date.is_some() {
            twice("a date")
        } else if one.time.is_some() && other.time.is_some() {
            twice("a time")
        } else {
            Ok(When { date: one.date.or(other.date), time: one.time.or(other.time) })
        }
    }
}

/// What a typed time means in a question with this timing.
pub(crate) fn meant(time: TimeOfDay, timing: Timing) -> TimeOfDay {
    if timing == Timing::ArriveBy { time.as_limit() } else { time }
}

/// Whether `moment` lies in a minute of today that is over.
pub(crate) fn is_over_for_today(zone: &Zone, moment: Moment, now: Moment) -> bool {
    now - moment >= Seconds::minutes(1) && zone.local(moment).date_naive() == zone.local(now).date_naive()
}

/// Tells someone who asks for 0:30 in the evening that they are looking at the past night.
pub(crate) fn has_passed(clock: Clock, zone: &Zone, moment: Moment) -> String {
    let local = zone.local(moment);
    format!("{} today, {}, has passed", clock.time(local).trim(), format::short_date(local.date_naive()))
}
