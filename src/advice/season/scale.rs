//! The scale by which a calendar shades its days.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::measure::{Counted, Measure};
use crate::engine::DaySummary;
use crate::timetable::Zone;

/// The level of days that are all alike, and the one towards which small differences shrink.
const ORDINARY: f32 = 0.6;

/// How good a day is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grade {
    /// From poor (0) to the best (1).
    Level(f32),
    NoConnection,
    /// No ride is faster than walking all the way.
    OnFootOnly,
    /// Its journeys all have a long wait, and other days do better.
    OnlyLongWaits,
}

/// Grades days by where their value lies among all that occur.
pub(crate) struct Scale {
    pub measure: Measure,
    grades: BTreeMap<NaiveDate, Grade>,
    /// The values that occur, each once, from the worst to the best.
    values: Vec<i32>,
}

impl Scale {
    /// `zone` is the origin's.
    pub fn new<'a>(
        days: impl IntoIterator<Item = &'a DaySummary, IntoIter: Clone>,
        measure: Measure,
        counted: Counted,
        is_walkable: bool,
        zone: &Zone,
    ) -> Self {
        let days = days.into_iter();
        let mut values: Vec<i32> = days.clone().filter_map(|day| measure.value(day, counted, zone)).collect();
        values.sort_unstable_by_key(|&value| merit(measure, value));
        values.dedup();
        let mut scale = Self { measure, grades: BTreeMap::new(), values };
        let grade = |day: &DaySummary| match measure.value(day, counted, zone) {
            Some(value) => Grade::Level(scale.level(value)),
            None if day.journeys > 0 => Grade::OnlyLongWaits,
            None if is_walkable => Grade::OnFootOnly,
            None => Grade::NoConnection,
        };
        scale.grades = days.map(|day| (day.date, grade(day))).collect();
        scale
    }

    /// `None` for a day that is not known.
    pub fn grade(&self, date: NaiveDate) -> Option<Grade> {
        self.grades.get(&date).copied()
    }

    /// The values that occur, each once, from the worst to the best.
    pub fn values(&self) -> &[i32] {
        &self.values
    }

    /// The grades without a level that occur.
    pub fn exceptions(&self) -> impl Iterator<Item = Grade> {
        let all = [Grade::NoConnection, Grade::OnFootOnly, Grade::OnlyLongWaits];
        all.into_iter().filter(|exception| self.grades.values().any(|grade| grade == exception))
    }

    /// The level of one of the [`values`](Self::values): half by rank, so that one freak day does not flatten the rest,
    /// and half by size.
    pub fn level(&self, value: i32) -> f32 {
        let [worst, .., best] = self.values[..] else { return ORDINARY };
        let worse = self.values.partition_point(|&other| merit(self.measure, other) < merit(self.measure, value));
        let by_rank = worse as f32 / (self.values.len() - 1) as f32;
        let by_size = (value - worst) as f32 / (best - worst) as f32;
        // 79 journeys against 80 must not look like winter against summer.
        let contrast = match self.measure {
            Measure::Journeys | Measure::Fastest => {
                (3.0 * best.abs_diff(worst) as f32 / best.max(1) as f32).clamp(0.4, 1.0)
            }
            Measure::Transfers | Measure::First | Measure::Last => 1.0,
        };
        ORDINARY + (by_rank.midpoint(by_size) - ORDINARY) * contrast
    }
}

/// A number that is greater for a better value.
fn merit(measure: Measure, value: i32) -> i32 {
    if measure.is_more_better() { value } else { -value }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advice::sample::{DATE, day};

    fn grades(days: &[DaySummary], measure: Measure, is_walkable: bool) -> Vec<Grade> {
        let dated = |(day, date): (&DaySummary, _)| DaySummary { date, ..day.clone() };
        let days: Vec<_> = days.iter().zip(DATE.iter_days()).map(dated).collect();
        let scale = Scale::new(&days, measure, Counted::among(&days), is_walkable, &Zone::named("UTC").unwrap());
        days.iter().map(|day| scale.grade(day.date).unwrap()).collect()
    }

    fn percents(days: &[DaySummary], measure: Measure) -> Vec<i32> {
        let percent = |grade| if let Grade::Level(level) = grade { (level * 100.0_f32).round() as i32 } else { -1 };
        grades(days, measure, false).into_iter().map(percent).collect()
    }

    #[test]
    fn a_small_difference_gets_a_small_contrast() {
        assert_eq!(percents(&[day(4, 4, 0), day(80, 80, 0)], Measure::Journeys), [0, 100]);
        assert_eq!(percents(&[day(79, 79, 0), day(80, 80, 0)], Measure::Journeys), [36, 76]);
    }

    #[test]
    fn fewer_transfers_are_better() {
        assert_eq!(percents(&[day(9, 9, 0), day(9, 9, 1), day(9, 9, 2)], Measure::Transfers), [100, 50, 0]);
    }

    #[test]
    fn a_day_with_only_long_waits_is_not_a_day_without_a_connection() {
        let days = [day(0, 0, 0), day(1, 0, 1), day(5, 5, 1)];
        assert_eq!(grades(&days, Measure::Journeys, false)[..2], [Grade::NoConnection, Grade::OnlyLongWaits]);
        assert_eq!(grades(&days, Measure::Journeys, true)[0], Grade::OnFootOnly);
    }
}
