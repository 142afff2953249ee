//! Splits a trip's days into groups on which it has the same transfers to choose from.
//!
//! Few of the trips that differ between days run near any one trip, so there are far fewer groups than day classes.

use rustc_hash::FxHashMap;

use super::batch::ClassMask;
use super::earliest::WIDEST;
use crate::timetable::{Table, id_types};

id_types! {
    /// One of the different sets of classes among a trip's candidates.
    pub SetId;
}

#[derive(Default)]
pub struct Groups {
    sets: Table<SetId, ClassMask>,
    known: FxHashMap<ClassMask, SetId>,
    /// Each set is a union of these. The two halves of a split stay side by side, so that a set spans few passes.
    groups: Vec<ClassMask>,
}

impl Groups {
    /// All the trip's classes.
    pub const ALL: SetId = SetId(0);

    pub fn reset(&mut self, classes: ClassMask) {
        self.known.clear();
        self.sets.refill(1, classes);
        self.groups.clear();
        self.groups.push(classes);
    }

    #[inline]
    pub fn add(&mut self, classes: ClassMask) -> SetId {
        if classes == self.sets[Self::ALL] {
            return Self::ALL;
        }
        *self.known.entry(classes).or_insert_with(|| {
            for index in (0..self.groups.len()).rev() {
                let (inside, outside) = (self.groups[index] & classes, self.groups[index] & !classes);
                if inside != 0 && outside != 0 {
                    self.groups[index] = inside;
                    self.groups.insert(index + 1, outside);
                }
            }
            self.sets.push(classes)
        })
    }

    pub fn classes(&self, set: SetId) -> ClassMask {
        self.sets[set]
    }

    pub fn passes(&self) -> impl Iterator<Item = Pass<'_>> {
        self.groups.chunks(WIDEST).map(|groups| Pass { sets: &self.sets, groups })
    }
}

/// The groups that are reduced together, each as one bit.
pub struct Pass<'a> {
    sets: &'a Table<SetId, ClassMask>,
    groups: &'a [ClassMask],
}

impl Pass<'_> {
    pub fn bits_of_sets(&self) -> Table<SetId, u32> {
        let bits = |set: &ClassMask| self.groups.iter().rfold(0, |bits, group| bits << 1 | u32::from(group & set != 0));
        self.sets.iter().map(bits).collect()
    }

    pub fn width(&self) -> usize {
        self.groups.len()
    }

    pub fn classes(&self, mut bits: u32) -> ClassMask {
        let mut classes = 0;
        while bits != 0 {
            classes |= self.groups[bits.trailing_zeros() as usize];
            bits &= bits - 1;
        }
        classes
    }
}
