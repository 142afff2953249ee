//! All journeys of one date, and how they differ from those of a pinned one.

use chrono::NaiveDate;

use super::compare::{self, Comparison, Verdict};
use super::empty::Emptiness;
use super::query::Query;
use super::rows::{self, Row};
use super::season::{Counted, Season, outline};
use crate::engine::{Outline, QueryError};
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
    /// The day's own journeys.
    outlines: Vec<Outline>,
}

/// The journeys that a day offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tally {
    pub counted: usize,
    /// Those that only wait for another day's service, and are not counted.
    pub overnight: usize,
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
            outlines: answer.journeys.iter().map(|journey| outline(journey, zone.midnight(date))).collect(),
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

    /// Counts as the `season` does. Until that is known, the day's fastest journey stands in for the season's.
    pub fn tally(&self, season: Option<&Season>) -> Tally {
        let fastest = self.outlines.iter().map(|journey| journey.duration).min().unwrap_or_default();
        let rule = season.map_or(Counted::beside(fastest), |season| season.counted);
        let counted = self.outlines.iter().filter(|journey| rule.counts(journey)).count();
        Tally { counted, overnight: self.outlines.len() - counted }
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
        assert_eq!(day.tally(None), Tally { counted: 2, overnight: 0 });
    }

    #[test]
    fn a_day_counts_its_journeys_as_its_season_does() {
        let by_day = ["fast a 06:00 c 07:00", "in a 09:00 b 09:10", "out b 15:00 c 15:10"];
        let sample = Sample::new(&[&by_day[..], &["slow a 20:00 c 29:00"]].concat());
        let sample = sample.with(&[Sample::cancel("fast")]);
        let season = Season::search(sample.query(), &Default::default()).unwrap();
        let tally = DayListing::new(sample.query(), DATE, None).unwrap().tally(Some(&season));
        assert_eq!(tally, Tally { counted: 1, overnight: 1 });
        assert_eq!(season.day(DATE).unwrap().facts.service().unwrap().journeys, tally.counted);
    }
}
