//! The days of a season as they come in, and the scale that shades them.

use std::collections::BTreeMap;

use chrono::{NaiveDate, NaiveTime, Timelike};

use super::cursor::Scroll;
use crate::app::format::{self, Clock};
use crate::engine::{DaySummary, QueryError};
use crate::progress::Progress;
use crate::timetable::{Moment, Seconds, Zone};
use crate::tui::paint::calendar::Shade;
use crate::tui::work::day::DayQuestion;
use crate::tui::work::{Pair, Slot};

/// What the colours stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Journeys,
    Fastest,
    FewestChanges,
    FirstDeparture,
    LastDeparture,
}

impl Measure {
    pub const ALL: [Self; 5] =
        [Self::Journeys, Self::Fastest, Self::FewestChanges, Self::FirstDeparture, Self::LastDeparture];

    pub fn name(self) -> &'static str {
        match self {
            Self::Journeys => "journeys",
            Self::Fastest => "fastest",
            Self::FewestChanges => "fewest changes",
            Self::FirstDeparture => "first departure",
            Self::LastDeparture => "last departure",
        }
    }

    /// A number that is larger on a better day. Times count in minutes.
    fn merit(self, day: &DaySummary, journeys: usize, zone: &Zone) -> Option<i32> {
        let minute = |moment: Moment| (zone.local(moment).num_seconds_from_midnight() / 60) as i32;
        match self {
            _ if journeys == 0 => None,
            Self::Journeys => Some(journeys as i32),
            Self::Fastest => day.fastest.map(|fastest| -((fastest.0 + 30) / 60)),
            Self::FewestChanges => day.fewest_transfers.map(|transfers| -i32::from(transfers)),
            Self::FirstDeparture => day.first_departure.map(|first| -minute(first)),
            Self::LastDeparture => day.last_departure.map(minute),
        }
    }

    pub fn spell(self, merit: i32, clock: Clock) -> String {
        match self {
            Self::Journeys => merit.to_string(),
            Self::Fastest => format::duration(Seconds::minutes(-merit)),
            Self::FewestChanges => format::changes(-merit as u8),
            Self::FirstDeparture | Self::LastDeparture => {
                let time = NaiveTime::from_num_seconds_from_midnight_opt(merit.unsigned_abs() * 60, 0);
                clock.time(time.unwrap_or_default()).trim().to_owned()
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct SeasonState {
    /// What is being worked out or has been, with the means to stop it.
    pub asked: Option<(Pair, Progress)>,
    /// Those of an earlier list of changes stay until they are replaced.
    pub days: BTreeMap<NaiveDate, DaySummary>,
    /// How many of them answer what was asked.
    pub fresh: usize,
    pub pattern: Option<Result<String, QueryError>>,
    /// `None` until the user chooses one.
    pub measure: Option<Measure>,
    pub day: Slot<DayQuestion>,
    pub scroll: Scroll,
}

/// Shades days by where their value lies among all that occur.
pub(crate) struct Scale {
    pub measure: Measure,
    /// `None` for a day without a connection.
    merits: BTreeMap<NaiveDate, Option<i32>>,
    /// Sorted, each once.
    values: Vec<i32>,
}

impl SeasonState {
    /// The user's choice. Failing that, the changes if a direct service comes and goes, which says most about a season.
    pub fn measure(&self) -> Measure {
        let served = || self.days.values().filter(|day| day.without_long_wait > 0);
        let direct = served().filter(|day| day.fewest_transfers == Some(0)).count();
        let comes_and_goes =
            self.pattern.is_some() && direct * 10 > served().count() && direct * 10 < served().count() * 7;
        self.measure.unwrap_or(if comes_and_goes { Measure::FewestChanges } else { Measure::Journeys })
    }

    pub fn scale(&self, zone: &Zone) -> Scale {
        // A journey that waits overnight for another day's service does not make its own day a day with service.
        let needs_long_wait = self.pattern.is_some() && self.days.values().all(|day| day.without_long_wait == 0);
        let journeys = |day: &DaySummary| if needs_long_wait { day.journeys } else { day.without_long_wait };
        let measure = self.measure();
        let merits: BTreeMap<_, _> =
            self.days.iter().map(|(&date, day)| (date, measure.merit(day, journeys(day), zone))).collect();
        let mut values: Vec<i32> = merits.values().flatten().copied().collect();
        values.sort_unstable();
        values.dedup();
        Scale { measure, merits, values }
    }
}

impl Scale {
    pub fn shade(&self, date: NaiveDate) -> Shade {
        match self.merits.get(&date) {
            None => Shade::Pending,
            Some(None) => Shade::Empty,
            Some(&Some(merit)) => self.level(merit),
        }
    }

    /// Half by rank, so that one freak day does not flatten the rest, and half by size.
    fn level(&self, merit: i32) -> Shade {
        let [worst, .., best] = self.values[..] else { return Shade::Level(0.6) };
        let rank = self.values.partition_point(|&value| value < merit) as f32 / (self.values.len() - 1) as f32;
        let level = rank.midpoint((merit - worst) as f32 / (best - worst) as f32);
        // 79 journeys against 80 must not look like winter against summer.
        let contrast = match self.measure {
            Measure::Journeys | Measure::Fastest => {
                (3.0 * (best - worst) as f32 / best.abs().max(1) as f32).clamp(0.4, 1.0)
            }
            _ => 1.0,
        };
        Shade::Level(0.6 + (level - 0.6) * contrast)
    }

    /// Up to `most` values from the worst to the best.
    pub fn samples(&self, most: usize) -> impl Iterator<Item = (i32, Shade)> {
        let count = most.min(self.values.len());
        let picked = (0..count).map(move |index| self.values[index * (self.values.len() - 1) / (count - 1).max(1)]);
        picked.map(|merit| (merit, self.level(merit)))
    }

    pub fn has_empty_days(&self) -> bool {
        self.merits.values().any(Option::is_none)
    }
}
