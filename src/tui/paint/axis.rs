//! The stretch of time that the rows of a table share.

use std::cell::RefCell;

use crate::engine::Journey;
use crate::timetable::{Moment, Seconds};

/// The lengths that an axis may have, in minutes. Beyond them it grows by half days.
const LENGTHS: [i32; 20] =
    [15, 20, 30, 40, 50, 60, 80, 100, 120, 150, 180, 210, 240, 300, 360, 420, 480, 600, 720, 960];
/// An axis starts on a multiple of this.
const GRAIN: Seconds = Seconds::minutes(5);
/// A journey that takes more than so many times the usual does not stretch the axis.
const MOST_TIMES_THE_USUAL: i32 = 3;
/// A pause in the service may be left off the axis if it is this long.
const LONG_PAUSE: Seconds = Seconds::hours(3);

/// A journey, and how far it is moved along the axis.
pub(crate) type Placed<'a> = (&'a Journey, Seconds);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis {
    pub start: Moment,
    pub length: Seconds,
}

/// From the first departure to the last arrival of some journeys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Period {
    first: Moment,
    last: Moment,
}

impl Period {
    /// It leaves out the journeys that would squash the others: those with a long wait, or far slower than the usual,
    /// and those that a long pause parts from the departure in `focus`.
    pub fn of(journeys: &[Placed], focus: Moment) -> Option<Self> {
        let mut counted = journeys.to_vec();
        if counted.iter().any(|(journey, _)| journey.long_wait().is_none()) {
            counted.retain(|(journey, _)| journey.long_wait().is_none());
        }
        counted.sort_by_key(|(journey, _)| journey.duration());
        let usual = counted.get(counted.len() / 2)?.0.duration();
        let longest = Seconds(usual.0.saturating_mul(MOST_TIMES_THE_USUAL)).max(Seconds::hours(1));
        counted.retain(|(journey, _)| journey.duration() <= longest);
        let period =
            |&(journey, moved): &Placed| Self { first: journey.departure + moved, last: journey.arrival + moved };
        let mut periods: Vec<Self> = counted.iter().map(period).collect();
        periods.sort_by_key(|period| period.first);
        Self::without_long_pauses(&periods, focus)
    }

    /// Joins sorted periods. Where one pause would take most of the axis, only the side nearer to `focus` counts.
    fn without_long_pauses(periods: &[Self], focus: Moment) -> Option<Self> {
        let whole = Self::joining(periods)?;
        let pause_before = |index: usize| {
            Some((index, Self { first: Self::joining(&periods[..index])?.last, last: periods[index].first }))
        };
        match (1..periods.len()).filter_map(pause_before).max_by_key(|(_, pause)| pause.length()) {
            Some((index, pause)) if pause.length() >= LONG_PAUSE && pause.length().0 > whole.length().0 / 2 => {
                let (before, after) = periods.split_at(index);
                let side = if focus - pause.first < pause.last - focus { before } else { after };
                Self::without_long_pauses(side, focus)
            }
            _ => Some(whole),
        }
    }

    fn joining(periods: &[Self]) -> Option<Self> {
        periods
            .iter()
            .copied()
            .reduce(|one, other| Self { first: one.first.min(other.first), last: one.last.max(other.last) })
    }

    fn length(self) -> Seconds {
        self.last - self.first
    }
}

impl Axis {
    /// The shortest that covers the period. It starts at the time `asked` for if that costs little, since every day
    /// has that time in common.
    fn covering(period: Period, asked: Moment) -> Self {
        let is_near = (0..=period.length().0 / 4).contains(&(period.first - asked).0);
        let first = if is_near { asked } else { period.first };
        let start = Moment(first.0 - first.0.rem_euclid(GRAIN.0.into()));
        let half_days = (2..).map(|count| Seconds::hours(12 * count));
        let mut lengths = LENGTHS.map(Seconds::minutes).into_iter().chain(half_days);
        Self { start, length: lengths.find(|&length| start + length >= period.last).unwrap_or(Seconds::DAY) }
    }

    /// The same times of day, for as long as they show the period well; else the same scale, if that does.
    fn following(self, period: Period, asked: Moment) -> Self {
        let fresh = Self::covering(period, asked);
        if fresh.length.0 < self.length.0 / 2 {
            return fresh;
        }
        let days = (period.first - self.start).0.div_euclid(Seconds::DAY.0);
        let start = self.start + Seconds(days * Seconds::DAY.0);
        // The last bar may run a little over the edge.
        if period.last <= start + self.length + Seconds(self.length.0 / 8) {
            Self { start, ..self }
        } else {
            Self { length: fresh.length.max(self.length), ..fresh }
        }
    }
}

/// The axis last drawn, and the subject of its table. Only drawing knows which rows are in sight, so it keeps this.
pub(crate) struct HeldAxis<Subject>(RefCell<Option<(Subject, Axis)>>);

impl<Subject> Default for HeldAxis<Subject> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<Subject: PartialEq> HeldAxis<Subject> {
    /// The axis for this period, which moves as little as it can while the subject stays the same.
    pub fn follow(&self, subject: Subject, period: Period, asked: Moment) -> Axis {
        let axis = match self.0.take() {
            Some((last, held)) if last == subject => held.following(period, asked),
            _ => Axis::covering(period, asked),
        };
        self.0.replace(Some((subject, axis)));
        axis
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(minutes: i32) -> Moment {
        Moment(0) + Seconds::minutes(minutes)
    }

    fn axis(start: i32, length: i32) -> Axis {
        Axis { start: at(start), length: Seconds::minutes(length) }
    }

    #[test]
    fn an_axis_stays_until_the_journeys_leave_it_or_fill_little_of_it() {
        let held = HeldAxis::default();
        let follow = |subject, first, last| held.follow(subject, Period { first: at(first), last: at(last) }, at(480));
        assert_eq!(follow('a', 497, 650), axis(480, 180));
        assert_eq!(follow('a', 483, 670), axis(480, 180));
        assert_eq!(follow('a', 1440 + 520, 1440 + 630), axis(1440 + 480, 180));
        assert_eq!(follow('a', 602, 720), axis(600, 180));
        assert_eq!(follow('b', 602, 720), axis(600, 120));
        assert_eq!(follow('b', 602, 890), axis(600, 300));
        assert_eq!(follow('b', 602, 650), axis(600, 50));
    }

    /// The first and the last minute of the period of these journeys.
    fn period(journeys: &[[i32; 2]], focus: i32) -> [i32; 2] {
        let journey =
            |&[first, last]: &[i32; 2]| Journey { departure: at(first), arrival: at(last), transfers: 0, legs: vec![] };
        let journeys: Vec<Journey> = journeys.iter().map(journey).collect();
        let placed: Vec<Placed> = journeys.iter().map(|journey| (journey, Seconds::ZERO)).collect();
        let Period { first, last } = Period::of(&placed, at(focus)).unwrap();
        [first, last].map(|moment| (moment - at(0)).0 / 60)
    }

    #[test]
    fn one_journey_through_the_night_does_not_stretch_the_period() {
        assert_eq!(period(&[[0, 500], [460, 520], [490, 555]], 0), [460, 555]);
    }

    #[test]
    fn the_period_lies_on_the_side_of_the_night_that_is_in_focus() {
        let journeys = [[0, 30], [20, 50], [360, 390], [380, 410]];
        assert_eq!(period(&journeys, 20), [0, 50]);
        assert_eq!(period(&journeys, 360), [360, 410]);
    }

    #[test]
    fn a_sparse_but_even_service_keeps_one_period() {
        assert_eq!(period(&[[0, 30], [240, 270], [480, 510]], 0), [0, 510]);
    }
}
