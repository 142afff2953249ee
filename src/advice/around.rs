//! The exact journeys on both sides of a chosen time.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::journeys::{self, Window};
use super::query::Query;
use super::window::Stretch;
use crate::engine::{Answer, Journey, QueryError, When};
use crate::timetable::{Moment, Seconds};

/// For travellers a day ends with the gap in the service, which may come up to so long after midnight.
pub(super) const NIGHT: Seconds = Seconds::hours(6);
/// With no gap as long as this, the service runs all night.
pub(super) const SHORTEST_GAP: Seconds = Seconds::minutes(100);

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
    /// The earliest departure, the latest arrival, or the end of the day.
    pub at: Moment,
    pub before: Stretch,
    pub after: Stretch,
}

/// The journeys that were found, before they are judged.
pub(super) struct Found {
    /// By departure.
    pub answer: Answer,
    /// The departures that were searched. Windows overshoot, so they may hold more journeys than were asked for.
    pub searched: RangeInclusive<Moment>,
}

impl Around {
    /// So many journeys on the side of `at` that the timing asks about, within a day.
    pub fn new(timing: Timing, at: Moment, rows: usize) -> Self {
        let (page, none) = (Stretch { rows, days: 1 }, Stretch::default());
        let (before, after) = if timing == Timing::LeaveAfter { (none, page) } else { (page, none) };
        Self { timing, at, before, after }
    }

    /// The date that was chosen.
    pub fn date(&self, query: Query) -> NaiveDate {
        let local = match self.timing {
            Timing::LeaveAfter => query.origin_zone().local(self.at),
            Timing::ArriveBy => query.timetable().zone_at(query.to).local(self.at),
            Timing::LastOfDay => query.origin_zone().local(self.at - NIGHT - Seconds(1)),
        };
        local.date_naive()
    }

    /// The question as one request, to explain why it has no answer.
    pub fn when(&self, query: Query, last_departure: Moment) -> When {
        match self.timing {
            Timing::LeaveAfter => When::DepartBetween(self.at, last_departure),
            Timing::ArriveBy => When::ArriveBy(self.at),
            Timing::LastOfDay => query.whole_day(self.date(query)),
        }
    }

    pub(super) fn is_before(&self, journey: &Journey) -> bool {
        match self.timing {
            Timing::ArriveBy => journey.arrival <= self.at,
            Timing::LeaveAfter | Timing::LastOfDay => journey.departure < self.at,
        }
    }

    /// Whether a journey is on the side of the chosen time that was asked about.
    pub fn is_answered_by(&self, journey: &Journey) -> bool {
        self.is_before(journey) != (self.timing == Timing::LeaveAfter)
    }

    /// Searches on both sides of the chosen time. If the question is the `last_of_day`, the list leads up to it.
    pub(super) fn search(&self, query: Query, last_of_day: Option<&Journey>) -> Result<Found, QueryError> {
        let Window { mut answer, far: first } = self.earlier(query, last_of_day)?;
        let last = if self.after.rows > 0 {
            let later = self.later(query)?;
            answer.journeys.extend(later.answer.journeys);
            answer.walk = answer.walk.or(later.answer.walk);
            later.far
        } else {
            answer.journeys.retain(|journey| self.is_before(journey));
            self.at - Seconds(1)
        };
        Ok(Found { answer, searched: first..=last })
    }

    /// Narrows `searched` to the departures that hold as many of `journeys` as were asked for. They are in order.
    pub(super) fn narrow(
        &self,
        searched: &RangeInclusive<Moment>,
        journeys: &[&Journey],
        last_of_day: Option<&Journey>,
    ) -> RangeInclusive<Moment> {
        let mut earlier = journeys.iter().rev().filter(|journey| self.counts_before(journey, last_of_day));
        let first = self.before.rows.checked_sub(1).and_then(|rank| earlier.nth(rank));
        let last = match self.after.rows.checked_sub(1) {
            Some(rank) => journeys.iter().filter(|journey| journey.departure >= self.at).nth(rank),
            None if self.timing == Timing::ArriveBy => journeys.last(),
            None => None,
        };
        let departure_or = |journey: Option<&&Journey>, end: Moment| journey.map_or(end, |journey| journey.departure);
        departure_or(first, *searched.start())..=departure_or(last, *searched.end())
    }

    /// Journeys with a long wait may leave after the last of the day, and must not crowd it out.
    fn counts_before(&self, journey: &Journey, last_of_day: Option<&Journey>) -> bool {
        self.is_before(journey) && last_of_day.is_none_or(|last| journey.departure <= last.departure)
    }

    /// The journeys that leave before the chosen time.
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
        let floor = (self.at - look_back).max(timetable_starts).min(last_of_day.map_or(end, |last| last.departure));
        match journeys::window(query, end, floor, self.before.rows, |it| self.counts_before(it, last_of_day)) {
            // The time is within the timetable at the destination, and outside it at the origin.
            Err(QueryError::OutsideTimetable { .. })
                if self.timing == Timing::ArriveBy && query.plan(When::ArriveBy(self.at)).is_ok() =>
            {
                Ok(Window { answer: query.plan_within_timetable(When::DepartBetween(floor, end))?, far: floor })
            }
            window => window,
        }
    }

    /// The journeys that leave from the chosen time on.
    fn later(&self, query: Query) -> Result<Window, QueryError> {
        match journeys::ahead(query, self.at, self.after) {
            Err(QueryError::OutsideTimetable { .. }) if self.timing != Timing::LeaveAfter => {
                Ok(Window { answer: Answer::default(), far: self.at })
            }
            window => window,
        }
    }
}
