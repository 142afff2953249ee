//! All journeys of one date, and how they differ from those of a pinned one.

use chrono::NaiveDate;

use super::compare::{self, Comparison, Verdict};
use super::empty::Emptiness;
use super::marks;
use super::query::Query;
use super::rows::{self, Row};
use crate::engine::{Journey, QueryError};
use crate::timetable::Seconds;

#[derive(Debug)]
pub(crate) struct DayListing {
    /// By time of day. A journey without a verdict is the pinned day's, and lost on this one.
    pub rows: Vec<(Row, Option<Verdict>)>,
    pub walk: Option<Seconds>,
    pub emptiness: Option<Emptiness>,
    /// `None` unless another day is pinned.
    pub comparison: Option<Comparison>,
    /// From noon on the pinned day to noon on this one.
    pub pinned_is_before: Seconds,
}

/// The journeys that a day offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tally {
    pub counted: usize,
    /// Those that are not counted, since the day has others without a long wait.
    pub with_long_wait: usize,
}

impl DayListing {
    pub fn new(query: Query, date: NaiveDate, pinned: Option<NaiveDate>) -> Result<Self, QueryError> {
        let zone = query.origin_zone();
        let answer = query.plan(query.whole_day(date))?;
        let is_empty = answer.journeys.is_empty() && answer.walk.is_none();
        let mut day = Self {
            rows: rows::marked(answer.journeys.clone()).into_iter().map(|row| (row, Some(Verdict::Same))).collect(),
            walk: answer.walk,
            emptiness: is_empty.then(|| Emptiness::of(query, query.whole_day(date))),
            comparison: None,
            pinned_is_before: zone.service_start(date) - zone.service_start(pinned.unwrap_or(date)),
        };
        if let Some(pinned) = pinned.filter(|&pinned| pinned != date)
            && let Ok(pinned) = query.plan(query.whole_day(pinned))
        {
            let comparison = compare::days(zone, &pinned.journeys, &answer.journeys);
            for ((_, slot), &verdict) in day.rows.iter_mut().zip(&comparison.verdicts) {
                *slot = Some(verdict);
            }
            day.rows.extend(comparison.lost.iter().map(|&index| (Row::new(pinned.journeys[index].clone()), None)));
            day.rows.sort_by_key(|(row, _)| zone.local(row.journey.departure).time());
            day.comparison = Some(comparison);
        }
        Ok(day)
    }

    pub fn tally(&self) -> Tally {
        let own = self.rows.iter().filter(|(row, verdict)| verdict.is_some() && row.is_on_offer());
        let journeys: Vec<&Journey> = own.map(|(row, _)| &row.journey).collect();
        let counted = marks::without_long_waits(&journeys).into_iter().filter(|&counts| counts).count();
        Tally { counted, with_long_wait: journeys.len() - counted }
    }
}

#[cfg(test)]
mod tests {
    use super::super::sample::{DATE, Sample};
    use super::*;

    #[test]
    fn a_lost_journey_is_listed_in_its_place_and_not_counted() {
        let trips = ["early a 06:00 c 07:00", "noon a 12:00 c 13:00", "in a 17:00 b 17:10", "out b 22:00 c 22:10"];
        let sample = Sample::new(&trips).with(&[Sample::cancel("early")]);
        let day = DayListing::new(sample.query(), DATE, DATE.succ_opt()).unwrap();
        let verdicts: Vec<_> = day.rows.iter().map(|(_, verdict)| *verdict).collect();
        assert_eq!(verdicts, [None, Some(Verdict::Same), Some(Verdict::Same)]);
        assert_eq!(day.tally(), Tally { counted: 1, with_long_wait: 1 });
    }
}
