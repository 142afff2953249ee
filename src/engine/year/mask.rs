//! Sets of days, as the search holds them.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

/// More groups of days than this are searched in parts.
pub const MOST_GROUPS: usize = 384;

/// A bit for each group of alike days, in `W` words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DayMask<const W: usize>([u64; W]);

/// Calls a function with the narrowest `W` that holds so many groups.
macro_rules! with_width {
    ($groups:expr, $function:ident($($argument:expr),*)) => {
        match $groups {
            ..=64 => $function::<1>($($argument),*),
            65..=128 => $function::<2>($($argument),*),
            _ => $function::<{ $crate::engine::year::mask::MOST_GROUPS / 64 }>($($argument),*),
        }
    };
}
pub(super) use with_width;

impl<const W: usize> DayMask<W> {
    pub const NONE: Self = Self([0; W]);
    pub const ALL: Self = Self([u64::MAX; W]);

    pub fn only(group: usize) -> Self {
        let mut mask = Self::NONE;
        mask.add_bits(group, 1);
        mask
    }

    /// Adds groups from `first` on, a bit for each. They must lie within one word.
    #[inline(always)]
    pub fn add_bits(&mut self, first: usize, bits: u64) {
        self.0[first / 64] |= bits << (first % 64);
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        let mut any = 0;
        for word in self.0 {
            any |= word;
        }
        any == 0
    }

    pub fn groups(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().enumerate().flat_map(|(index, word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| index * 64 + rest.trailing_zeros() as usize)
        })
    }
}

macro_rules! operator {
    ($operator:ident $method:ident, $assigning:ident $assign:ident, |$own:ident, $other:ident| $word:expr) => {
        impl<const W: usize> $assigning for DayMask<W> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                for index in 0..W {
                    let ($own, $other) = (self.0[index], other.0[index]);
                    self.0[index] = $word;
                }
            }
        }

        impl<const W: usize> $operator for DayMask<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                self.$assign(other);
                self
            }
        }
    };
}

operator!(BitAnd bitand, BitAndAssign bitand_assign, |own, other| own & other);
operator!(BitOr bitor, BitOrAssign bitor_assign, |own, other| own | other);
operator!(Sub sub, SubAssign sub_assign, |own, other| own & !other);

/// Sorts by key, and joins the days of equal keys.
pub fn merged<K: Ord + Copy, const W: usize>(mut entries: Vec<(K, DayMask<W>)>) -> Vec<(K, DayMask<W>)> {
    entries.sort_unstable_by_key(|&(key, _)| key);
    entries.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        if is_same {
            kept.1 |= next.1;
        }
        is_same
    });
    entries
}
