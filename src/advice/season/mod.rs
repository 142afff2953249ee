//! How the days of a season compare.

mod cause;
mod difference;
mod facts;
mod findings;
mod gain;
mod measure;
mod scale;
mod times;
mod week;

use std::sync::{Mutex, PoisonError};

use chrono::NaiveDate;

pub(crate) use self::cause::{Alteration, LineChange, LineChanges, PlannedDay};
pub(crate) use self::difference::Difference;
pub(crate) use self::facts::{Counted, DayFacts, NIGHT, Service, outline};
pub(crate) use self::findings::{Exception, Findings};
pub(crate) use self::gain::{Gain, Shift};
pub(crate) use self::measure::Measure;
pub(crate) use self::scale::{Grade, Scale, Spread};
pub(crate) use self::times::{LONGEST_WAIT, TravelTimes};
pub(crate) use self::week::Norm;
use super::doubts::Doubts;
use super::query::Query;
use crate::base::progress::Progress;
use crate::engine::{DaySummary, Outline, QueryError};
use crate::timetable::{Seconds, Zone};

/// Every day of a timetable for one pair of places, as a traveller counts it.
#[derive(Clone, Debug)]
pub(crate) struct Season {
    /// One for each date of the span, in order.
    pub days: Vec<SeasonDay>,
    /// The time on foot, if the two places are one walk apart. The days then hold only faster journeys.
    pub walk: Option<Seconds>,
    pub doubts: Doubts,
    pub counted: Counted,
}

#[derive(Clone, Debug)]
pub(crate) struct SeasonDay {
    pub summary: DaySummary,
    pub facts: DayFacts,
    /// It lies in a remnant at either end of the timetable, and so says nothing of the usual service.
    pub is_left_out: bool,
}

impl Season {
    pub fn search(query: Query, progress: &Progress) -> Result<Self, QueryError> {
        let days = Mutex::new(Vec::new());
        let first = *query.timetable().span().start();
        let keep = |day| days.lock().unwrap_or_else(PoisonError::into_inner).push(day);
        query.engine.season_streamed(query.from, query.to, query.options, first, progress, &keep)?;
        let mut days = days.into_inner().unwrap_or_else(PoisonError::into_inner);
        days.sort_by_key(|day| day.date);
        Ok(Self::new(&days, query.walk()?, query.origin_zone(), Doubts::of(query.timetable())))
    }

    /// `days` are consecutive, and `zone` is the origin's.
    pub fn new(days: &[DaySummary], walk: Option<Seconds>, zone: &Zone, doubts: Doubts) -> Self {
        let counted = Counted::among(days);
        let usual = doubts.usual_days(days);
        let is_usual = |date| usual.first().zip(usual.last()).is_some_and(|(a, b)| (a.date..=b.date).contains(&date));
        let day = |(index, summary): (usize, &DaySummary)| SeasonDay {
            summary: summary.clone(),
            facts: DayFacts::new(summary, outlines_of(days.get(index + 1)), counted, walk.is_some(), zone),
            is_left_out: !is_usual(summary.date),
        };
        Self { days: days.iter().enumerate().map(day).collect(), walk, doubts, counted }
    }

    pub fn day(&self, date: NaiveDate) -> Option<&SeasonDay> {
        self.days.get(usize::try_from((date - self.days.first()?.summary.date).num_days()).ok()?)
    }

    /// The days with service that are not left out.
    pub fn served(&self) -> impl Iterator<Item = (NaiveDate, &Service)> + Clone {
        let days = self.days.iter().filter(|day| !day.is_left_out);
        days.filter_map(|day| Some((day.summary.date, day.facts.service()?)))
    }
}

fn outlines_of(day: Option<&DaySummary>) -> &[Outline] {
    day.map_or(&[], |day| &day.outlines)
}

fn median<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut values: Vec<T> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable(middle).1)
}

#[cfg(test)]
impl Season {
    /// The year 2026, given each day's month and day (as `1225`) and weekday (Monday is 0). A journey is its departure
    /// and its duration in minutes, and its changes.
    pub fn of_year(day: impl Fn(u32, u32) -> Vec<(i32, i32, u8)>, walk: Option<Seconds>, doubts: Doubts) -> Self {
        use chrono::Datelike;
        let zone = Zone::named("UTC").unwrap();
        let outline = |(departure, duration, transfers)| Outline {
            departure: Seconds::minutes(departure),
            duration: Seconds::minutes(duration),
            transfers,
        };
        let summary = |date: NaiveDate| {
            let mut journeys = day(date.month() * 100 + date.day(), date.weekday().num_days_from_monday());
            journeys.sort_unstable();
            DaySummary::new(date, &zone, journeys.into_iter().map(outline).collect(), walk)
        };
        let days: Vec<_> = NaiveDate::from_yo_opt(2026, 1).unwrap().iter_days().take(365).map(summary).collect();
        Self::new(&days, walk, &zone, doubts)
    }
}
