//! All journeys of one date, and how they differ from those of a pinned one.

use chrono::NaiveDate;

use super::journeys::{Row, rows_of};
use super::{Pair, Question};
use crate::advice::compare::{self, Verdict};
use crate::advice::empty::{self, Reason};
use crate::base::progress::Progress;
use crate::engine::{Journey, QueryError, Request, When};
use crate::timetable::Seconds;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DayQuestion {
    pub pair: Pair,
    pub date: NaiveDate,
    pub pinned: Option<NaiveDate>,
}

#[derive(Debug)]
pub(crate) struct Day {
    /// By time of day. A journey without a verdict is the pinned day's, and lost on this one.
    pub rows: Vec<(Row, Option<Verdict>)>,
    pub walk: Option<Seconds>,
    pub emptiness: Option<(Request, Reason)>,
    pub comparison: Option<String>,
    /// From noon on the pinned day to noon on this one.
    pub pinned_is_before: Seconds,
}

impl DayQuestion {
    fn whole_day(&self, date: NaiveDate) -> Request {
        let zone = self.pair.engine.timetable().zone_at(&self.pair.from);
        let end = zone.midnight(date.succ_opt().unwrap_or(date)) - Seconds(1);
        self.pair.request(When::DepartBetween(zone.midnight(date), end))
    }
}

impl Question for DayQuestion {
    type Answer = Result<Day, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let engine = &*self.pair.engine;
        let zone = engine.timetable().zone_at(&self.pair.from);
        let request = self.whole_day(self.date);
        let answer = engine.plan(&request)?;
        let is_empty = answer.journeys.is_empty() && answer.walk.is_none();
        let emptiness = is_empty.then(|| (request.clone(), empty::reason(engine, &request)));
        let pinned = self.pinned.filter(|&pinned| pinned != self.date);
        let pinned: Option<Vec<Journey>> =
            pinned.and_then(|date| Some(engine.plan(&self.whole_day(date)).ok()?.journeys));
        let comparison = compare::days(zone, pinned.as_ref().unwrap_or(&answer.journeys), &answer.journeys);
        let mut rows: Vec<_> =
            rows_of(answer.journeys).into_iter().zip(comparison.verdicts.iter().copied().map(Some)).collect();
        if let Some(pinned) = &pinned {
            rows.extend(comparison.lost.iter().map(|&index| (Row::new(pinned[index].clone()), None)));
            rows.sort_by_key(|(row, _)| zone.local(row.journey.departure).time());
        }
        let pinned_is_before = zone.service_start(self.date) - zone.service_start(self.pinned.unwrap_or(self.date));
        Ok(Day {
            rows,
            pinned_is_before,
            walk: answer.walk,
            emptiness,
            comparison: pinned.map(|_| comparison.summary()),
        })
    }
}
