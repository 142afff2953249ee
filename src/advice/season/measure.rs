//! The number by which a calendar shades a day.

use chrono::Timelike;

use crate::engine::DaySummary;
use crate::timetable::{Moment, Zone};

/// The journeys that count. One that waits overnight for another day's service does not make its own day a day with
/// service, unless no day has anything better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Counted {
    #[default]
    WithoutLongWait,
    All,
}

impl Counted {
    /// What suits a whole season.
    pub fn among<'a>(days: impl IntoIterator<Item = &'a DaySummary>) -> Self {
        if days.into_iter().any(|day| day.without_long_wait > 0) { Self::WithoutLongWait } else { Self::All }
    }

    pub fn journeys(self, day: &DaySummary) -> usize {
        match self {
            Self::WithoutLongWait => day.without_long_wait,
            Self::All => day.journeys,
        }
    }
}

/// What is compared from day to day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The number of journeys.
    Journeys,
    /// The shortest duration.
    Fastest,
    /// The fewest transfers.
    Transfers,
    /// The first departure.
    First,
    /// The last departure.
    Last,
}

impl Measure {
    pub const ALL: [Self; 5] = [Self::Journeys, Self::Fastest, Self::Transfers, Self::First, Self::Last];

    /// The changes if a direct service comes and goes, which says most about a season; else the journeys.
    pub fn most_telling<'a>(days: impl IntoIterator<Item = &'a DaySummary, IntoIter: Clone>) -> Self {
        let days = days.into_iter();
        let counted = Counted::among(days.clone());
        let served = days.filter(|day| counted.journeys(day) > 0);
        let direct = served.clone().filter(|day| day.fewest_transfers == Some(0)).count();
        let served = served.count();
        if direct.min(served - direct) * 10 > served { Self::Transfers } else { Self::Journeys }
    }

    pub fn is_more_better(self) -> bool {
        matches!(self, Self::Journeys | Self::Last)
    }

    /// A count, or whole minutes; `None` for a day without a journey that counts.
    pub fn value(self, day: &DaySummary, counted: Counted, zone: &Zone) -> Option<i32> {
        let minute = |moment: Moment| (zone.local(moment).num_seconds_from_midnight() / 60).cast_signed();
        match (self, counted.journeys(day)) {
            (_, 0) => None,
            (Self::Journeys, journeys) => Some(journeys as i32),
            (Self::Fastest, _) => day.fastest.map(|length| (length.0 + 30) / 60),
            (Self::Transfers, _) => day.fewest_transfers.map(i32::from),
            (Self::First, _) => day.first_departure.map(minute),
            (Self::Last, _) => day.last_departure.map(minute),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advice::sample::day;

    #[test]
    fn long_waits_count_only_if_there_is_nothing_else() {
        let zone = Zone::named("UTC").unwrap();
        let values = |days: &[DaySummary]| -> Vec<_> {
            days.iter().map(|day| Measure::Journeys.value(day, Counted::among(days), &zone)).collect()
        };
        assert_eq!(values(&[day(1, 0, 1), day(5, 4, 1)]), [None, Some(4)]);
        assert_eq!(values(&[day(1, 0, 1), day(5, 0, 1)]), [Some(1), Some(5)]);
    }

    #[test]
    fn the_changes_are_shown_if_a_direct_service_comes_and_goes() {
        let direct_on = |count| {
            let days: Vec<_> = (0..365).map(|index| day(9, 9, u8::from(index >= count))).collect();
            Measure::most_telling(&days)
        };
        assert_eq!([0, 5, 360, 365].map(direct_on), [Measure::Journeys; 4]);
        assert_eq!([60, 300].map(direct_on), [Measure::Transfers; 2]);
    }
}
