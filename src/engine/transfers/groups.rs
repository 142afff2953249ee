//! Splits a trip's days into groups on which it has the same transfers to choose from.
//!
//! Few of the trips that differ between days run near any one trip, so there are far fewer groups than day classes.

use rustc_hash::FxHashMap;

use super::earliest::WIDEST;
use super::lanes::Lanes;
use crate::timetable::{Table, id_types};

id_types! {
    /// One of the different sets of lanes among a trip's candidates.
    pub SetId;
}

#[derive(Default)]
pub struct Groups {
    sets: Table<SetId, Lanes>,
    known: FxHashMap<Lanes, SetId>,
    /// Each set is a union of these. The two halves of a split stay side by side, so that a set spans few passes.
    groups: Vec<Lanes>,
}

impl Groups {
    /// All the trip's lanes.
    pub const ALL: SetId = SetId(0);

    pub fn reset(&mut self, lanes: Lanes) {
        self.known.clear();
        self.sets.refill(1, lanes);
        self.groups.clear();
        self.groups.push(lanes);
    }

    #[inline]
    pub fn add(&mut self, lanes: Lanes) -> SetId {
        if lanes == self.sets[Self::ALL] {
            return Self::ALL;
        }
        *self.known.entry(lanes).or_insert_with(|| {
            for index in (0..self.groups.len()).rev() {
                let (inside, outside) = (self.groups[index] & lanes, self.groups[index] & !lanes);
                if inside != 0 && outside != 0 {
                    self.groups[index] = inside;
                    self.groups.insert(index + 1, outside);
                }
            }
            self.sets.push(lanes)
        })
    }

    pub fn lanes(&self, set: SetId) -> Lanes {
        self.sets[set]
    }

    pub fn passes(&self) -> impl Iterator<Item = Pass<'_>> {
        self.groups.chunks(WIDEST).map(|groups| Pass { sets: &self.sets, groups })
    }
}

/// The groups that are reduced together, each as one bit.
pub struct Pass<'a> {
    sets: &'a Table<SetId, Lanes>,
    groups: &'a [Lanes],
}

impl Pass<'_> {
    pub fn bits_of_sets(&self) -> Table<SetId, u32> {
        let bits = |set: &Lanes| self.groups.iter().rfold(0, |bits, group| bits << 1 | u32::from(group & set != 0));
        self.sets.iter().map(bits).collect()
    }

    pub fn width(&self) -> usize {
        self.groups.len()
    }

    pub fn lanes(&self, mut bits: u32) -> Lanes {
        let mut lanes = 0;
        while bits != 0 {
            lanes |= self.groups[bits.trailing_zeros() as usize];
            bits &= bits - 1;
        }
        lanes
    }
}
