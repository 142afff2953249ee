//! The scale by which a calendar shades its days.

use super::facts::DayFacts;
use super::measure::Measure;
use super::{Season, SeasonDay, median};

/// The level of a usual day, on every scale.
const USUAL: f32 = 0.6;

/// How good a day is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grade {
    /// From far worse than usual (0) to far better (1).
    Level(f32),
    /// It has journeys, but too few for a typical time.
    MorningsOnly,
    NightOnly,
    /// No ride is faster than walking all the way.
    OnFootOnly,
    NoConnection,
    /// It lies in a remnant of the timetable, where the lack of a journey means nothing.
    LeftOut,
}

/// Turns a value into a level by its distance from the usual one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    measure: Measure,
    pub usual: i32,
    pub best: i32,
    pub worst: i32,
}

impl Spread {
    pub(super) fn new(measure: Measure, usual: i32, best: i32, worst: i32) -> Self {
        Self { measure, usual, best, worst }
    }

    /// Only a large difference reaches an end of the scale. Beyond that the curve flattens, so that one freak day does
    /// not make all others look alike.
    pub fn level(&self, value: i32) -> f32 {
        let large = self.measure.large_difference(self.usual) as f32;
        let curve = |distance: f32| if distance <= large { distance / large } else { 2.0 - large / distance };
        let distance = |value: i32| value.abs_diff(self.usual) as f32;
        let is_better = (value > self.usual) == self.measure.is_more_better();
        let (furthest, end) = if is_better { (self.best, 1.0) } else { (self.worst, 0.0) };
        USUAL + (end - USUAL) * (curve(distance(value)) / curve(distance(furthest).max(large))).min(1.0)
    }
}

/// Grades the days of one season.
#[derive(Debug)]
pub(crate) struct Scale {
    pub measure: Measure,
    pub spread: Spread,
    /// The values that occur, each once, from the best to the worst.
    pub values: Vec<i32>,
    /// The grades without a level that occur.
    pub exceptions: Vec<Grade>,
    is_walkable: bool,
}

impl Scale {
    pub fn new(season: &Season, measure: Measure) -> Self {
        let mut values: Vec<i32> = season.days.iter().filter_map(|day| measure.value(day.facts.service()?)).collect();
        values.sort_unstable_by_key(|&value| if measure.is_more_better() { -value } else { value });
        values.dedup();
        let best = values.first().copied().unwrap_or(0);
        let usual = median(season.served().filter_map(|(_, service)| measure.value(service))).unwrap_or(best);
        let spread = Spread::new(measure, usual, best, values.last().copied().unwrap_or(0));
        let mut scale = Self { measure, spread, values, exceptions: Vec::new(), is_walkable: season.walk.is_some() };
        let all = [Grade::MorningsOnly, Grade::NightOnly, Grade::OnFootOnly, Grade::NoConnection, Grade::LeftOut];
        let occurs = |grade: &Grade| season.days.iter().any(|day| scale.grade(day) == *grade);
        scale.exceptions = all.into_iter().filter(occurs).collect();
        scale
    }

    pub fn grade(&self, day: &SeasonDay) -> Grade {
        match &day.facts {
            DayFacts::Served(service) => match self.measure.value(service) {
                Some(value) => Grade::Level(self.spread.level(value)),
                None => Grade::MorningsOnly,
            },
            _ if day.is_left_out => Grade::LeftOut,
            DayFacts::NightOnly => Grade::NightOnly,
            DayFacts::NoJourney if self.is_walkable => Grade::OnFootOnly,
            DayFacts::NoJourney => Grade::NoConnection,
        }
    }

    /// Up to `most` values for a legend, from the best to the worst: the usual one, and those that look least alike.
    pub fn samples(&self, most: usize) -> Vec<i32> {
        let mut chosen = vec![self.spread.usual];
        while chosen.len() < most.min(self.values.len()) {
            let level = |value| self.spread.level(value);
            let apart = |value| chosen.iter().map(|&other| (level(value) - level(other)).abs()).fold(1.0, f32::min);
            let next = self.values.iter().copied().max_by(|&one, &other| apart(one).total_cmp(&apart(other)));
            match next.filter(|&value| apart(value) >= 0.06) {
                Some(value) => chosen.push(value),
                None => break,
            }
        }
        self.values.iter().copied().filter(|value| chosen.contains(value)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The grades of 1 January, which has the `odd` journeys, and of the other days.
    fn grades(measure: Measure, odd: &[(i32, i32, u8)], usual: &[(i32, i32, u8)]) -> [Grade; 2] {
        let day = |date, _| if date == 101 { odd.to_vec() } else { usual.to_vec() };
        let season = Season::of_year(day, None, Default::default());
        let scale = Scale::new(&season, measure);
        [0, 1].map(|index| scale.grade(&season.days[index]))
    }

    fn percent(grade: Grade) -> i32 {
        let Grade::Level(level) = grade else { panic!("{grade:?} has no level") };
        (level * 100.0).round() as i32
    }

    fn every(minutes: usize, duration: i32) -> Vec<(i32, i32, u8)> {
        (6 * 60..22 * 60).step_by(minutes).map(|departure| (departure, duration, 0)).collect()
    }

    #[test]
    fn a_slower_day_looks_worse_though_it_has_more_journeys() {
        assert_eq!(grades(Measure::Typical, &every(20, 86), &every(30, 48)).map(percent), [0, 60]);
    }

    #[test]
    fn a_day_of_a_remnant_is_no_closure() {
        let runs: Vec<u32> = (0..365).map(|day| if day < 178 { 100 } else { 4 }).collect();
        let doubts = crate::advice::doubts::Doubts::of_runs("2026-01-01".parse().unwrap(), &runs);
        let season = Season::of_year(|date, _| if date < 628 { every(30, 48) } else { Vec::new() }, None, doubts);
        assert_eq!(Scale::new(&season, Measure::Typical).exceptions, [Grade::LeftOut]);
    }

    #[test]
    fn five_minutes_hardly_show() {
        assert_eq!(grades(Measure::Last, &[(915, 9, 0)], &[(920, 9, 0)]).map(percent), [58, 60]);
    }

    #[test]
    fn a_thin_day_is_not_a_day_without_a_connection() {
        assert_eq!(grades(Measure::Typical, &[(480, 48, 0)], &every(30, 48))[0], Grade::MorningsOnly);
        assert_eq!(grades(Measure::Typical, &[], &every(30, 48))[0], Grade::NoConnection);
    }
}
