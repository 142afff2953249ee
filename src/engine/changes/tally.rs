//! A sorted collection in which a value may occur several times.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

#[derive(Clone)]
pub struct Tally<T>(BTreeMap<T, usize>);

impl<T> Default for Tally<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T: Copy + Ord> Tally<T> {
    pub fn add(&mut self, value: T) {
        *self.0.entry(value).or_default() += 1;
    }

    pub fn remove(&mut self, value: T) {
        let count = self.0.get_mut(&value).expect("only what was added is removed");
        *count -= 1;
        if *count == 0 {
            self.0.remove(&value);
        }
    }

    pub fn contains(&self, value: T) -> bool {
        self.0.contains_key(&value)
    }

    /// Returns the least range that holds `range` and all the values.
    pub fn widen(&self, range: &RangeInclusive<T>) -> RangeInclusive<T> {
        let least = self.0.keys().next().map_or(range.start(), |least| least.min(range.start()));
        let greatest = self.0.keys().next_back().map_or(range.end(), |greatest| greatest.max(range.end()));
        *least..=*greatest
    }
}
