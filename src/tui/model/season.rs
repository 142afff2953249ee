//! The days of a season as they come in, and the scale that shades them.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::app::report::season::{Clause, Counted, Measure};
use crate::base::progress::Progress;
use crate::engine::{DaySummary, QueryError};
use crate::timetable::{Seconds, Zone};
use crate::tui::jobs::day::DayQuestion;
use crate::tui::jobs::{Pair, Slot};
use crate::tui::paint::calendar::Shade;
use crate::tui::state::cursor::Scroll;

#[derive(Default)]
pub(crate) struct SeasonState {
    /// What is being worked out or has been, with the means to stop it.
    pub asked: Option<(Pair, Progress)>,
    /// Those of an earlier list of changes stay until they are replaced.
    pub days: BTreeMap<NaiveDate, DaySummary>,
    /// How many of them answer what was asked.
    pub fresh: usize,
    /// The time on foot, if the two places are one walk apart.
    pub walk: Option<Seconds>,
    pub pattern: Option<Result<Vec<Clause>, QueryError>>,
    /// `None` until the user chooses one.
    pub measure: Option<Measure>,
    pub day: Slot<DayQuestion>,
    pub scroll: Scroll,
}

/// Shades days by where their value lies among all that occur.
pub(crate) struct Scale {
    pub measure: Measure,
    is_walkable: bool,
    /// The measure's value, negated where less is better. `None` for a day without a journey.
    merits: BTreeMap<NaiveDate, Option<i32>>,
    /// Sorted, each once.
    values: Vec<i32>,
}

impl SeasonState {
    /// The user's choice, or else what suits the season once all of it is known.
    pub fn measure(&self) -> Measure {
        let fitting = || self.pattern.as_ref().map(|_| Measure::most_telling(self.days.values()));
        self.measure.or_else(fitting).unwrap_or(Measure::Journeys)
    }

    pub fn scale(&self, zone: &Zone) -> Scale {
        let counted = self.pattern.as_ref().map(|_| Counted::among(self.days.values())).unwrap_or_default();
        let measure = self.measure();
        let sign = if measure.is_more_better() { 1 } else { -1 };
        let merit = |day| Some(sign * measure.value(day, counted, zone)?);
        let merits: BTreeMap<_, _> = self.days.iter().map(|(&date, day)| (date, merit(day))).collect();
        let mut values: Vec<i32> = merits.values().flatten().copied().collect();
        values.sort_unstable();
        values.dedup();
        Scale { measure, is_walkable: self.walk.is_some(), merits, values }
    }
}

impl Scale {
    pub fn shade(&self, date: NaiveDate) -> Shade {
        match self.merits.get(&date) {
            None => Shade::Blank,
            Some(None) => self.without_journeys().0,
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
        picked.map(|merit| (merit.abs(), self.level(merit)))
    }

    fn without_journeys(&self) -> (Shade, &'static str) {
        if self.is_walkable { (Shade::Blank, "on foot only") } else { (Shade::Empty, "no connection") }
    }

    /// The look and the name of the days without a journey, if there are any.
    pub fn empty_days(&self) -> Option<(Shade, &'static str)> {
        self.merits.values().any(Option::is_none).then(|| self.without_journeys())
    }
}
