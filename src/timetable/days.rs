//! Sets of service days.

use std::hash::{Hash, Hasher};

use bitvec::vec::BitVec;
use serde::{Deserialize, Serialize};

use super::Day;

/// The days on which something runs: bit `i` is [`Day`] `i`. Equal sets compare and hash equal.
#[derive(Clone, Debug, Default, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<u64>", into = "Vec<u64>")]
pub(crate) struct DaySet(BitVec<u64>);

impl DaySet {
    /// Adds a day. Days before the timetable's first are ignored.
    pub fn insert(&mut self, day: Day) {
        let Ok(index) = usize::try_from(day.0) else { return };
        if index >= self.0.len() {
            self.0.resize(index + 1, false);
        }
        self.0.set(index, true);
    }

    #[inline]
    pub fn contains(&self, day: Day) -> bool {
        usize::try_from(day.0).is_ok_and(|index| self.0.get(index).is_some_and(|bit| *bit))
    }

    /// Returns a bit for each of the 64 days from `first` on, which is not before the timetable's first.
    #[inline]
    pub fn word_from(&self, first: Day) -> u64 {
        let word = |index: usize| u128::from(self.0.as_raw_slice().get(index).copied().unwrap_or(0));
        let (index, shift) = (first.0 as usize / 64, first.0 % 64);
        ((word(index) | word(index + 1) << 64) >> shift) as u64
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.count_ones()
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.0.as_raw_slice().iter().zip(other.0.as_raw_slice()).any(|(mine, theirs)| mine & theirs != 0)
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), false);
        self.0.as_raw_mut_slice().iter_mut().zip(other.0.as_raw_slice()).for_each(|(mine, theirs)| *mine |= theirs);
    }

    /// Removes the days that `other` has too, and returns them.
    pub fn take_shared(&mut self, other: &Self) -> Self {
        if !self.meets(other) {
            return Self::default();
        }
        let mut kept = Vec::from(std::mem::take(self));
        let shared: Vec<u64> = kept.iter().zip(other.0.as_raw_slice()).map(|(mine, theirs)| mine & theirs).collect();
        kept.iter_mut().zip(&shared).for_each(|(mine, shared)| *mine &= !shared);
        *self = kept.into();
        shared.into()
    }

    pub fn last(&self) -> Option<Day> {
        self.0.len().checked_sub(1).map(|index| Day(index as i32))
    }

    pub fn iter(&self) -> impl Iterator<Item = Day> + '_ {
        self.0.iter_ones().map(|index| Day(index as i32))
    }
}

/// Compares whole words, which is far quicker than `BitVec`'s own way. See `Hash` for why that is sound.
impl PartialEq for DaySet {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_raw_slice() == other.0.as_raw_slice()
    }
}

/// Hashes by the word, where `BitVec` hashes by the bit. The last bit is always set and those after it are clear.
impl Hash for DaySet {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_raw_slice().hash(hasher);
    }
}

impl FromIterator<Day> for DaySet {
    fn from_iter<D: IntoIterator<Item = Day>>(days: D) -> Self {
        let mut set = Self::default();
        days.into_iter().for_each(|day| set.insert(day));
        set
    }
}

impl From<Vec<u64>> for DaySet {
    fn from(words: Vec<u64>) -> Self {
        let mut bits: BitVec<u64> = BitVec::from_vec(words);
        bits.truncate(bits.last_one().map_or(0, |last| last + 1));
        Self(bits)
    }
}

impl From<DaySet> for Vec<u64> {
    fn from(mut set: DaySet) -> Self {
        set.0.set_uninitialized(false);
        set.0.into_vec()
    }
}
