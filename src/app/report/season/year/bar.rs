//! A finding as a bar across the year, and the months above it.

use std::ops::{Range, RangeInclusive};

use chrono::{Datelike, Days, NaiveDate};

use crate::advice::year::{CutOff, Daily, Effect, Period, PeriodKind, SeasonalLine};

/// The tallest leaves a gap to the row above.
const HEIGHTS: [&str; 6] = ["▁", "▂", "▃", "▄", "▅", "▆"];
const LEAST_SOLID_DAYS: usize = 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    /// Nothing runs, nothing is known, or the period does not hold.
    Empty,
    /// A line runs, or a period brings both more and less.
    Service,
    /// A period that brings more.
    Gain,
    /// Some service is missing.
    Loss,
}

impl Tone {
    /// A period has the colour of a gain or a loss only if its weightiest line and most of the others agree.
    fn of_period(kind: Option<PeriodKind>, effects: &[Effect]) -> Self {
        let Some(lead) = effects.first() else { return Self::Loss };
        let alike = effects.iter().filter(|effect| effect.shift.is_loss() == lead.shift.is_loss()).count();
        match lead.shift.is_loss() {
            _ if kind.is_some_and(PeriodKind::is_unknown) => Self::Empty,
            _ if kind == Some(PeriodKind::Works) => Self::Loss,
            _ if alike * 2 <= effects.len() => Self::Service,
            true => Self::Loss,
            false => Self::Gain,
        }
    }
}

/// Shares out the days among columns. A day has several if there is room.
pub(crate) struct Columns {
    first: NaiveDate,
    days: usize,
    pub count: usize,
}

impl Columns {
    pub fn new(dates: &RangeInclusive<NaiveDate>, count: usize) -> Self {
        Self { first: *dates.start(), days: (*dates.end() - *dates.start()).num_days() as usize + 1, count }
    }

    fn days(&self, column: usize) -> Range<usize> {
        let start = column * self.days / self.count;
        start..((column + 1) * self.days / self.count).max(start + 1)
    }

    /// Returns the first date in a column.
    pub fn date(&self, column: usize) -> NaiveDate {
        self.first + Days::new(self.days(column).start as u64)
    }

    pub fn of(&self, date: NaiveDate) -> Option<usize> {
        let day = usize::try_from((date - self.first).num_days()).ok()?;
        (0..self.count).find(|&column| self.days(column).contains(&day))
    }

    /// Names each month where it starts, by its first letter if there is no room for three.
    pub fn months(&self) -> String {
        let letters = if self.count * 31 >= self.days * 4 { 3 } else { 1 };
        let dates = self.first.iter_days().take(self.days).filter(|date| date.day() == 1 || *date == self.first);
        let starts: Vec<(usize, NaiveDate)> = dates.filter_map(|date| Some((self.of(date)?, date))).collect();
        let mut text = String::new();
        for (index, &(column, date)) in starts.iter().enumerate() {
            let end = starts.get(index + 1).map_or(self.count, |&(next, _)| next.saturating_sub(1));
            if column + letters <= end {
                text = format!("{text:column$}{}", &date.format("%b").to_string()[..letters]);
            }
        }
        text
    }
}

pub(crate) struct Bar {
    /// The height on each day, where 1 is the ordinary; `None` where the day tells nothing.
    levels: Vec<Option<f32>>,
    tones: Vec<Tone>,
    /// Whether a column is full as soon as one of its days is.
    is_period: bool,
}

impl Bar {
    pub(super) fn of_period(period: &Period) -> Self {
        let days: Vec<usize> = period.days.days().map(|day| (day.0 - period.days.first().0) as usize).collect();
        let mut levels = vec![Some(0.0); period.days.values().len()];
        for days in days.chunk_by(|day, next| next - day <= 7) {
            // Many weeks of the same weekdays are one bar, where columns would make a ragged comb of them.
            if days[days.len() - 1] - days[0] >= LEAST_SOLID_DAYS {
                levels[days[0]..days[days.len() - 1]].fill(Some(1.0));
            }
            days.iter().for_each(|&day| levels[day] = Some(1.0));
        }
        Self { tones: vec![Tone::of_period(period.kind, &period.effects); levels.len()], levels, is_period: true }
    }

    pub(super) fn of_line(line: &SeasonalLine) -> Self {
        let losses = || line.spells.iter().filter(|spell| spell.shift.is_loss());
        Self::of_service(&line.levels, line.levels.map(|day, _| losses().any(|spell| spell.days[day] == Some(true))))
    }

    pub(super) fn of_places(cut_off: &CutOff) -> Self {
        Self::of_service(&cut_off.levels, cut_off.days.map(|_, &mark| !cut_off.is_occasional && mark == Some(true)))
    }

    fn of_service(levels: &Daily<Option<f32>>, is_loss: Daily<bool>) -> Self {
        let tones = is_loss.values().iter().map(|&is_loss| if is_loss { Tone::Loss } else { Tone::Service }).collect();
        Self { levels: levels.values().to_vec(), tones, is_period: false }
    }

    /// Returns a sign for each column.
    pub fn cells(&self, columns: &Columns) -> Vec<(&'static str, Tone)> {
        let heights: Vec<Option<f32>> = (0..columns.count).map(|column| self.height(columns.days(column))).collect();
        let tallest = heights.iter().flatten().fold(1.0, |tallest: f32, &height| tallest.max(height));
        let cell = |(column, height): (usize, Option<f32>)| {
            let tones = &self.tones[columns.days(column)];
            let tone = if tones.contains(&Tone::Loss) { Tone::Loss } else { tones[0] };
            // A loss is never full, so that it shows without colour.
            let most = HEIGHTS.len() - usize::from(tone == Tone::Loss && !self.is_period);
            match height {
                None => (" ", Tone::Empty),
                Some(0.0) if self.is_period || tone != Tone::Loss => ("·", Tone::Empty),
                Some(0.0) => ("·", Tone::Loss),
                Some(height) => {
                    (HEIGHTS[((height / tallest * HEIGHTS.len() as f32).round() as usize).clamp(1, most) - 1], tone)
                }
            }
        };
        heights.into_iter().enumerate().map(cell).collect()
    }

    fn height(&self, days: Range<usize>) -> Option<f32> {
        let levels: Vec<f32> = self.levels[days.clone()].iter().flatten().copied().collect();
        match levels.len() {
            // A weekday on which the line never runs takes after its neighbours.
            0 => {
                let before = self.levels[..days.start].iter().rev().take(6).flatten().next();
                let after = self.levels[days.end..].iter().take(6).flatten().next();
                before.into_iter().chain(after).copied().reduce(f32::min)
            }
            _ if self.is_period => levels.into_iter().reduce(f32::max),
            count => Some(levels.iter().sum::<f32>() / count as f32),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advice::year::Shift;
    use crate::timetable::Mode;

    #[test]
    fn a_period_that_brings_both_more_and_less_has_the_colour_of_neither() {
        let effect = |shift| Effect { name: "1".into(), ids: Vec::new(), mode: Mode::Bus, shift, replaces: Vec::new() };
        let tone = |shifts: [Shift; 3]| Tone::of_period(Some(PeriodKind::Summer), &shifts.map(effect));
        assert_eq!(tone([Shift::Runs, Shift::Off, Shift::Fewer]), Tone::Service);
        assert_eq!(tone([Shift::Runs, Shift::More, Shift::Fewer]), Tone::Gain);
        assert_eq!(tone([Shift::Off, Shift::Fewer, Shift::Runs]), Tone::Loss);
    }
}
