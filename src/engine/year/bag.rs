//! The Pareto set of one stop, for all days.

use super::mask::DayMask;
use crate::timetable::Seconds;

/// On these days a rider is there at this time, after so many rides.
#[derive(Clone, Copy, Debug)]
pub struct Label<const W: usize> {
    pub time: Seconds,
    pub rides: u8,
    /// Whether it was added in the round at hand.
    pub is_fresh: bool,
    pub days: DayMask<W>,
}

/// Its labels are in order of time.
#[derive(Clone, Debug, Default)]
pub struct Bag<const W: usize> {
    pub labels: Vec<Label<W>>,
    pub has_fresh: bool,
}

impl<const W: usize> Bag<W> {
    /// Returns those of `days` on which nobody is there as early with as few rides.
    #[inline(always)]
    pub fn unbeaten(&self, time: Seconds, rides: usize, mut days: DayMask<W>) -> DayMask<W> {
        for label in &self.labels {
            if label.time > time {
                break;
            }
            if usize::from(label.rides) <= rides {
                days -= label.days;
            }
        }
        days
    }

    /// Adds a fresh label for days that are [`unbeaten`](Self::unbeaten). Returns whether it is the bag's first.
    pub fn insert(&mut self, time: Seconds, rides: usize, days: DayMask<W>) -> bool {
        let place = self.labels.partition_point(|label| label.time < time);
        match self.labels.get_mut(place) {
            Some(label) if label.is_fresh && label.time == time => label.days |= days,
            _ => self.labels.insert(place, Label { time, rides: rides as u8, is_fresh: true, days }),
        }
        !std::mem::replace(&mut self.has_fresh, true)
    }

    /// Ends the round: takes from each label the days on which a fresh one beats it. The fresh ones that are left go to
    /// `keep`.
    pub fn settle(&mut self, rides: usize, mut keep: impl FnMut(Seconds, DayMask<W>)) {
        let mut beaten = DayMask::NONE;
        let mut kept = 0;
        for index in 0..self.labels.len() {
            let mut label = self.labels[index];
            if usize::from(label.rides) >= rides {
                label.days -= beaten;
            }
            if label.days.is_empty() {
                continue;
            }
            if label.is_fresh {
                label.is_fresh = false;
                beaten |= label.days;
                keep(label.time, label.days);
            }
            match self.labels[..kept].last_mut() {
                Some(last) if (last.time, last.rides) == (label.time, label.rides) => last.days |= label.days,
                _ => {
                    self.labels[kept] = label;
                    kept += 1;
                }
            }
        }
        self.labels.truncate(kept);
        self.has_fresh = false;
    }
}
