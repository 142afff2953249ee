//! A set of OpenStreetMap ids.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

/// Things that lie together were mostly drawn together and have ids in a row, so 64 ids share a word.
#[derive(Default)]
pub(super) struct IdSet {
    words: FxHashMap<i64, u64>,
}

fn word(id: i64) -> i64 {
    id >> 6
}

fn bit(id: i64) -> u64 {
    1 << (id & 63)
}

impl IdSet {
    pub fn contains(&self, id: i64) -> bool {
        self.words.get(&word(id)).is_some_and(|bits| bits & bit(id) != 0)
    }

    /// Returns whether the id is new.
    pub fn insert(&mut self, id: i64) -> bool {
        let bits = self.words.entry(word(id)).or_default();
        let is_new = *bits & bit(id) == 0;
        *bits |= bit(id);
        is_new
    }

    /// Makes a test that fails only for ranges without a member.
    pub fn range_test(&self) -> impl Fn(&RangeInclusive<i64>) -> bool {
        let mut words: Vec<i64> = self.words.keys().copied().collect();
        words.sort_unstable();
        move |ids| {
            let first = words.partition_point(|&other| other < word(*ids.start()));
            words.get(first).is_some_and(|&first| first <= word(*ids.end()))
        }
    }
}

impl Extend<i64> for IdSet {
    fn extend<T: IntoIterator<Item = i64>>(&mut self, ids: T) {
        ids.into_iter().for_each(|id| _ = self.insert(id));
    }
}
