//! The number by which a calendar shades a day.

use super::Season;
use super::facts::Service;
use crate::timetable::Seconds;

/// What is compared from day to day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The median time to get there by day, waiting included.
    Typical,
    /// The shortest duration.
    Fastest,
    /// The number of journeys.
    Journeys,
    /// The fewest transfers.
    Transfers,
    /// The first departure.
    First,
    /// The last departure.
    Last,
}

impl Measure {
    pub const ALL: [Self; 6] = [Self::Typical, Self::Fastest, Self::Journeys, Self::Transfers, Self::First, Self::Last];

    /// The typical time, unless no day has one.
    pub fn most_telling(season: &Season) -> Self {
        let mut served = season.served().peekable();
        let is_thin = served.peek().is_some() && served.all(|(_, service)| service.typical.is_none());
        if is_thin { Self::Fastest } else { Self::Typical }
    }

    pub(super) fn is_more_better(self) -> bool {
        matches!(self, Self::Journeys | Self::Last)
    }

    /// A count, or whole minutes.
    pub fn value(self, service: &Service) -> Option<i32> {
        let minutes = |length: Seconds| (length.0 + 30) / 60;
        Some(match self {
            Self::Typical => minutes(service.typical?),
            Self::Fastest => minutes(service.fastest.duration),
            Self::Journeys => service.journeys as i32,
            Self::Transfers => service.simplest.transfers.into(),
            Self::First => service.first.0 / 60,
            Self::Last => service.last.0 / 60,
        })
    }

    /// The least difference from the `usual` value that deserves an end of the scale.
    pub(super) fn large_difference(self, usual: i32) -> i32 {
        match self {
            Self::Typical | Self::Fastest => (usual / 2).max(20),
            Self::Journeys => (usual * 2 / 3).max(3),
            Self::Transfers => 2,
            Self::First | Self::Last => 180,
        }
    }
}
