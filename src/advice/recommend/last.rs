//! The last journey of a day as people mean it: the last good one before the night's gap, even if it leaves after
//! midnight.

use chrono::NaiveDate;

use crate::advice::around::{NIGHT, SHORTEST_GAP};
use crate::advice::query::Query;
use crate::engine::{Journey, QueryError, When};
use crate::timetable::{Moment, Seconds};

/// A good journey takes at most twice as long as the day's fastest, and this.
const ALLOWANCE: Seconds = Seconds::minutes(30);

pub(super) struct LastJourney {
    /// The last good one among the exact journeys.
    pub journey: Option<Journey>,
    pub day_starts: Moment,
    /// Midnight, or an instant in the gap after it.
    pub day_ends: Moment,
    pub runs_all_night: bool,
    longest_good: Seconds,
}

impl LastJourney {
    pub fn of(query: Query, date: NaiveDate) -> Result<Self, QueryError> {
        let zone = query.origin_zone();
        let (day_starts, midnight) = (zone.midnight(date), zone.end_of_day(date) + Seconds(1));
        let mut journeys = query.plan(When::DepartBetween(day_starts, midnight + NIGHT))?.journeys;
        let of_the_day = journeys.iter().filter(|journey| journey.departure < midnight);
        let longest_good = of_the_day.map(Journey::duration).min().map_or(Seconds::NEVER, |it| it + it + ALLOWANCE);
        let mut last = Self { journey: None, day_starts, day_ends: midnight, runs_all_night: false, longest_good };
        journeys.retain(|journey| last.is_good(journey));

        let departures: Vec<Moment> = journeys.iter().map(|it| it.departure).chain([midnight + NIGHT]).collect();
        let gaps = departures.windows(2).filter(|pair| pair[1] >= midnight).map(|pair| (pair[1] - pair[0], pair[0]));
        let has_a_journey = departures[0] < midnight;
        match gaps.max() {
            Some((gap, starts)) if has_a_journey && gap >= SHORTEST_GAP => {
                last.day_ends = midnight.max(starts + Seconds(SHORTEST_GAP.0 / 2));
            }
            _ => last.runs_all_night = has_a_journey,
        }
        last.journey = journeys.into_iter().rfind(|journey| journey.departure < last.day_ends);
        Ok(last)
    }

    pub fn is_good(&self, journey: &Journey) -> bool {
        journey.duration() <= self.longest_good && journey.long_wait().is_none()
    }
}
