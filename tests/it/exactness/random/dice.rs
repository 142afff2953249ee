//! Seeded chance.

use std::ops::RangeInclusive;

use crate::exactness::model::network::Fit;

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn number(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.0.i64(range)
    }

    /// A position in a list of this length.
    pub fn index(&mut self, length: usize) -> usize {
        self.0.u32(..length as u32) as usize
    }

    pub fn chance(&mut self, percent: i64) -> bool {
        self.number(0..=99) < percent
    }

    /// How often an oddity occurs in one network: never in about half of them, else up to `most` percent.
    pub fn rate(&mut self, most: i64) -> i64 {
        self.number(-most..=most).max(0)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.index(choices.len())].clone()
    }

    pub fn pick_from<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices: Vec<T> = choices.into_iter().collect();
        (!choices.is_empty()).then(|| choices.swap_remove(self.index(choices.len())))
    }

    pub fn fit(&mut self, mostly_yes: bool) -> Fit {
        if mostly_yes && self.chance(80) {
            Fit::Yes
        } else {
            self.pick(&[Fit::Unknown, Fit::Unknown, Fit::Yes, Fit::No])
        }
    }
}
