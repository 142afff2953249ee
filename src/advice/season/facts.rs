//! Which journeys count, and what they make of a day.

use chrono::Timelike;

use crate::engine::{DaySummary, Journey, Outline};
use crate::timetable::{Moment, Seconds, Zone};

/// The time at which one evening ends and the next morning begins.
pub(crate) const NIGHT: Seconds = Seconds::hours(3);
/// A journey through the night that takes this much longer than the fastest is waiting for the morning.
const LEAST_WAIT: Seconds = Seconds::hours(4);
/// A day whose last journey leaves before this has no typical time.
const MIDDAY: Seconds = Seconds::minutes(12 * 60 + 59);

/// The journeys that count: all but those that only wait for another day's service.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counted {
    longest_overnight: Seconds,
    /// If nothing ever leaves by day, the small hours are the service.
    day_begins: Seconds,
}

impl Counted {
    /// What suits all these days.
    pub fn among(days: &[DaySummary]) -> Self {
        let by_day = Self::beside(days.iter().filter_map(|day| day.fastest).min().unwrap_or_default());
        let has_service = days.iter().flat_map(|day| day.outlines.iter()).any(|journey| by_day.is_by_day(journey));
        if has_service { by_day } else { Self { day_begins: Seconds::ZERO, ..by_day } }
    }

    /// What suits a pair whose fastest journey takes so long.
    pub fn beside(fastest: Seconds) -> Self {
        Self { longest_overnight: fastest + LEAST_WAIT.max(Seconds(fastest.0 / 2)), day_begins: NIGHT }
    }

    pub fn counts(self, journey: &Outline) -> bool {
        let next_night = if journey.departure < NIGHT { NIGHT } else { NIGHT + Seconds::DAY };
        journey.duration <= self.longest_overnight || journey.departure + journey.duration <= next_night
    }

    /// Whether it counts, and is not the tail of the evening before.
    pub(super) fn is_by_day(self, journey: &Outline) -> bool {
        journey.departure >= self.day_begins && self.counts(journey)
    }
}

/// The journey as a season knows it, on the day that starts at `midnight`.
pub(crate) fn outline(journey: &Journey, midnight: Moment) -> Outline {
    Outline { departure: journey.departure - midnight, duration: journey.duration(), transfers: journey.transfers }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DayFacts {
    NoJourney,
    /// Its journeys leave in the small hours, or wait for the next day's service.
    NightOnly,
    Served(Service),
}

/// The journeys of a day that count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Service {
    pub journeys: usize,
    pub fastest: Outline,
    /// The fastest of those with the fewest transfers.
    pub simplest: Outline,
    /// `None` if nothing leaves in the afternoon.
    pub typical: Option<Seconds>,
    /// The first departure of the morning, on the clock.
    pub first: Seconds,
    /// The last departure of the evening, on the clock. It may pass 24:00.
    pub last: Seconds,
}

impl DayFacts {
    /// `next` are the journeys of the day after, whose small hours end this day's evening.
    pub fn new(day: &DaySummary, next: &[Outline], counted: Counted, is_walkable: bool, zone: &Zone) -> Self {
        let by_day = || day.outlines.iter().filter(|journey| counted.is_by_day(journey));
        let (Some(first), Some(last)) = (by_day().next(), by_day().next_back()) else {
            return if day.journeys > 0 { Self::NightOnly } else { Self::NoJourney };
        };
        let midnight = zone.midnight(day.date);
        let on_the_clock = |time| Seconds(zone.local(midnight + time).num_seconds_from_midnight().cast_signed());
        let small_hours = next.iter().take_while(|journey| journey.departure < counted.day_begins);
        let after_midnight = small_hours.filter(|journey| counted.counts(journey)).last();
        let last = on_the_clock(last.departure);
        Self::Served(Service {
            journeys: day.outlines.iter().filter(|journey| counted.counts(journey)).count(),
            fastest: *by_day().min_by_key(|journey| (journey.duration, journey.transfers)).unwrap_or(first),
            simplest: *by_day().min_by_key(|journey| (journey.transfers, journey.duration)).unwrap_or(first),
            typical: day.typical.filter(|_| is_walkable || last >= MIDDAY),
            first: on_the_clock(first.departure),
            last: after_midnight.map_or(last, |journey| Seconds::DAY + journey.departure),
        })
    }

    pub fn service(&self) -> Option<&Service> {
        if let Self::Served(service) = self { Some(service) } else { None }
    }
}

impl Service {
    pub fn is_direct(&self) -> bool {
        self.simplest.transfers == 0
    }
}

#[cfg(test)]
mod tests {
    use super::super::Season;
    use super::*;

    /// The facts of the first days of a year that has nothing after them.
    fn facts(days: &[&[(i32, i32, u8)]]) -> Vec<DayFacts> {
        let day = |date: u32, _| days.get(date as usize - 101).map_or(Vec::new(), |day| day.to_vec());
        let season = Season::of_year(day, None, Default::default());
        season.days[..days.len()].iter().map(|day| day.facts).collect()
    }

    #[test]
    fn waiting_for_the_next_day_is_no_service_but_a_slow_way_by_day_is() {
        let days = facts(&[&[(20 * 60, 12 * 60, 1)], &[(9 * 60, 60, 0)], &[(9 * 60, 9 * 60, 3)], &[]]);
        assert_eq!([days[0], days[3]], [DayFacts::NightOnly, DayFacts::NoJourney]);
        assert_eq!(days[2].service().unwrap().fastest.duration, Seconds::hours(9));
    }

    #[test]
    fn the_small_hours_end_the_evening_before_unless_there_is_nothing_else() {
        let days = facts(&[&[(9 * 60, 60, 0)], &[(3, 60, 0)]]);
        assert_eq!(days[0].service().unwrap().last, Seconds::DAY + Seconds::minutes(3));
        assert_eq!(days[1], DayFacts::NightOnly);
        assert_eq!(facts(&[&[(3, 60, 0)]])[0].service().unwrap().journeys, 1);
    }

    #[test]
    fn a_journey_that_waits_overnight_gives_a_morning_no_typical_time() {
        let day = facts(&[&[(9 * 60, 60, 0), (20 * 60, 12 * 60, 1)]])[0];
        assert_eq!(day.service().map(|service| (service.journeys, service.typical)), Some((1, None)));
    }
}
