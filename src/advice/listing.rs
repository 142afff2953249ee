//! The journeys on both sides of a chosen time, and the one that answers the question.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use chrono::NaiveDate;

use super::effect;
use super::empty::Emptiness;
use super::journeys::{self, Window, criteria};
use super::query::Query;
use super::rows::{self, Row};
use super::window::Stretch;
use crate::engine::{Answer, Journey, QueryError, When};
use crate::timetable::{Moment, Seconds};

/// What a chosen time means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Timing {
    #[default]
    LeaveAfter,
    ArriveBy,
    LastOfDay,
}

impl Timing {
    pub const ALL: [Self; 3] = [Self::LeaveAfter, Self::ArriveBy, Self::LastOfDay];
}

/// The time around which journeys are listed, and how many on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Around {
    pub timing: Timing,
    /// The earliest departure, the latest arrival, or the midnight that ends the day.
    pub at: Moment,
    pub before: Stretch,
    pub after: Stretch,
}

#[derive(Clone, Debug)]
pub(crate) struct Listing {
    /// By scheduled departure.
    pub rows: Vec<Row>,
    pub walk: Option<Seconds>,
    pub emptiness: Option<Emptiness>,
    /// The index of the row that answers the question best.
    pub best: usize,
    /// How long the searches for the rows took, without those that explain them.
    pub took: Duration,
    /// The runs that the engine had given new transfers by then.
    pub recomputed_runs: usize,
}

/// The journeys that were found, before they are judged.
struct Found {
    answer: Answer,
    /// The departures to list. The answer may hold more.
    window: RangeInclusive<Moment>,
    /// The engine's last journey of the day, if that is the question.
    last_of_day: Option<Journey>,
}

impl Around {
    /// The date that was chosen.
    pub fn date(&self, query: Query) -> NaiveDate {
        let local = match self.timing {
            Timing::LeaveAfter => query.origin_zone().local(self.at),
            Timing::ArriveBy => query.timetable().zone_at(query.to).local(self.at),
            Timing::LastOfDay => query.origin_zone().local(self.at - Seconds(1)),
        };
        local.date_naive()
    }

    /// The rows, with their marks and with what the changes in force did to them.
    pub fn list(&self, query: Query) -> Result<Listing, QueryError> {
        let started = Instant::now();
        let Found { answer, window, last_of_day } = self.search(query)?;
        let took = started.elapsed();
        let recomputed_runs = query.engine.recomputed_runs();

        let mut rows = rows::unmarked(answer.journeys);
        rows.retain(|row| window.contains(&row.journey.departure));
        let is_empty = rows.is_empty() && answer.walk.is_none();
        let emptiness = is_empty.then(|| Emptiness::of(query, self.when(query, *window.end())));
        let is_last = |row: &Row| last_of_day.as_ref().is_some_and(|last| criteria(last) == criteria(&row.journey));
        // The answer to the question is on offer, however slow it is.
        rows.iter_mut().filter(|row| is_last(row)).for_each(|row| row.is_much_slower = false);
        if !query.engine.changes().is_empty() {
            effect::compare_with_schedule(query, &mut rows, &window);
        }
        rows::mark(&mut rows);
        let best = rows.iter().position(|row| row.is_on_offer() && is_last(row)).or_else(|| self.nearest(&rows));
        Ok(Listing { rows, walk: answer.walk, emptiness, best: best.unwrap_or(0), took, recomputed_runs })
    }

    /// Searches on both sides of the chosen time.
    fn search(&self, query: Query) -> Result<Found, QueryError> {
        let last_of_day = match self.timing {
            Timing::LastOfDay => query.last_journeys(self.date(query))?.journeys.pop(),
            Timing::LeaveAfter | Timing::ArriveBy => None,
        };
        let Window { mut answer, far: first } = self.earlier(query, last_of_day.as_ref())?;
        let last = if self.after.rows > 0 {
            let later = self.later(query)?;
            answer.journeys.extend(later.answer.journeys);
            answer.walk = answer.walk.or(later.answer.walk);
            later.far
        } else {
            answer.journeys.retain(|journey| self.is_before(journey));
            match answer.journeys.last() {
                Some(latest) if self.timing == Timing::ArriveBy => latest.departure,
                _ => self.at - Seconds(1),
            }
        };
        Ok(Found { answer, window: first..=last, last_of_day })
    }

    /// The question as one request, to explain why it has no answer.
    fn when(&self, query: Query, last_departure: Moment) -> When {
        match self.timing {
            Timing::LeaveAfter => When::DepartBetween(self.at, last_departure),
            Timing::ArriveBy => When::ArriveBy(self.at),
            Timing::LastOfDay => query.whole_day(self.date(query)),
        }
    }

    fn is_before(&self, journey: &Journey) -> bool {
        match self.timing {
            Timing::ArriveBy => journey.arrival <= self.at,
            Timing::LeaveAfter | Timing::LastOfDay => journey.departure < self.at,
        }
    }

    /// The row on offer that arrives first after the chosen time, or leaves last before it.
    fn nearest(&self, rows: &[Row]) -> Option<usize> {
        let mut offered = (0..rows.len()).filter(|&index| rows[index].is_on_offer());
        let is_before = |&index: &usize| self.is_before(&rows[index].journey);
        match self.timing {
            Timing::LeaveAfter => {
                offered.filter(|index| !is_before(index)).min_by_key(|&index| rows[index].journey.arrival)
            }
            Timing::ArriveBy | Timing::LastOfDay => offered.rfind(is_before),
        }
    }

    /// The journeys that leave before the chosen time, with the first departure to list.
    fn earlier(&self, query: Query, last_of_day: Option<&Journey>) -> Result<Window, QueryError> {
        let timetable_starts = query.origin_zone().midnight(*query.timetable().span().start());
        if self.before.rows == 0 || (self.at <= timetable_starts && self.after.rows > 0) {
            return Ok(Window { answer: Answer::default(), far: self.at });
        }
        let mut look_back = self.before.length();
        if self.timing == Timing::ArriveBy {
            // A journey that arrives in time may have left days ago.
            look_back += (query.timetable().options().max_journey - Seconds::DAY).max(Seconds::ZERO);
        }
        let end = self.at - Seconds(1);
        // Journeys with a long wait may leave after the last of the day, and must not crowd it out.
        let latest = last_of_day.map_or(end, |last| last.departure);
        let counts = |journey: &Journey| self.is_before(journey) && journey.departure <= latest;
        let floor = (self.at - look_back).max(timetable_starts).min(latest);
        let mut window = journeys::window(query, end, floor, self.before.rows, counts)?;
        // Windows overshoot, and the marks should be about the journeys in sight.
        let oldest = window.answer.journeys.iter().rev().filter(|journey| counts(journey)).nth(self.before.rows - 1);
        window.far = oldest.map_or(window.far, |journey| journey.departure);
        Ok(window)
    }

    /// The journeys that leave from the chosen time on, with the last departure to list.
    fn later(&self, query: Query) -> Result<Window, QueryError> {
        let mut window = match journeys::ahead(query, self.at, self.after) {
            Err(QueryError::OutsideTimetable { .. }) if self.timing != Timing::LeaveAfter => {
                Window { answer: Answer::default(), far: self.at }
            }
            window => window?,
        };
        window.far = window.answer.journeys.get(self.after.rows - 1).map_or(window.far, |journey| journey.departure);
        Ok(window)
    }
}

#[cfg(test)]
mod tests {
    use super::super::empty::date_of;
    use super::super::sample::{DATE, Sample, at};
    use super::*;

    fn list(sample: &Sample, timing: Timing, time: &str, rows: usize) -> Listing {
        let page = Stretch { rows, days: 1 };
        let mut around = Around { timing, at: at(time), before: Stretch::default(), after: Stretch::default() };
        *(if timing == Timing::LeaveAfter { &mut around.after } else { &mut around.before }) = page;
        around.list(sample.query()).unwrap()
    }

    fn chosen(listing: &Listing) -> Moment {
        listing.rows[listing.best].journey.departure
    }

    /// The last ride of the evening only meets the first of the next morning.
    const NIGHT: [&str; 5] = [
        "noon a 12:00 c 13:00",
        "evening a 22:00 b 22:20",
        "connection b 22:30 c 23:00",
        "night a 23:50 b 24:10",
        "morning b 05:30 c 06:00",
    ];

    #[test]
    fn the_last_of_the_day_is_the_engines_however_short_the_list() {
        let sample = Sample::new(&NIGHT);
        assert_eq!(sample.query().last_journeys(DATE).unwrap().journeys.pop().unwrap().departure, at("22:00"));
        for rows in [1, 4] {
            let listing = list(&sample, Timing::LastOfDay, "24:00", rows);
            assert_eq!(chosen(&listing), at("22:00"));
            assert_eq!(listing.rows.last().unwrap().journey.departure, at("23:50"));
        }
    }

    #[test]
    fn a_day_without_a_last_journey_is_explained_for_that_day() {
        let sample = Sample::new(&["wrong c 08:00 a 09:00"]);
        let emptiness = list(&sample, Timing::LastOfDay, "24:00", 4).emptiness.unwrap();
        assert_eq!(date_of(sample.engine.timetable(), &emptiness.request), DATE);
    }

    #[test]
    fn a_journey_at_the_very_time_chosen_is_the_answer() {
        let sample = Sample::new(&NIGHT);
        assert_eq!(chosen(&list(&sample, Timing::LeaveAfter, "22:00", 4)), at("22:00"));
        assert_eq!(chosen(&list(&sample, Timing::ArriveBy, "23:00", 4)), at("22:00"));
        assert_eq!(chosen(&list(&sample, Timing::ArriveBy, "22:59", 4)), at("12:00"));
    }
}
