//! Labels that hold a least value for several groups of days at once, in `N` vector registers.
//!
//! The vectors are explicit, because the compiler turns loops over plain arrays into scalar code for some widths and
//! processors. Everything is inlined, so that it gets the instructions that its caller was chosen for.

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x8};

use crate::timetable::Seconds;

/// The groups of days in one vector.
pub const WIDTH: usize = 8;
/// No pass holds more groups of days.
pub const WIDEST: usize = 4 * WIDTH;

/// No label is larger. It leaves room to add [`Seconds::NEVER`] twice, as the floor does to subtract it.
const CEILING: i32 = 1 << 30;
const FLOOR: i32 = -CEILING;
const _: () = assert!(CEILING.checked_add(2 * Seconds::NEVER.0).is_some());

/// Some of the groups of a pass.
#[derive(Clone, Copy)]
pub struct Mask<S: Simd, const N: usize>([mask32x8<S>; N]);

impl<S: Simd, const N: usize> Mask<S, N> {
    #[inline(always)]
    pub fn none(simd: S) -> Self {
        Self([mask32x8::splat(simd, false); N])
    }

    #[inline(always)]
    pub fn from_bits(simd: S, bits: u32) -> Self {
        let mut mask = Self::none(simd);
        for (index, vector) in mask.0.iter_mut().enumerate() {
            *vector = mask32x8::from_bitmask(simd, u64::from((bits >> (WIDTH * index)) as u8));
        }
        mask
    }

    #[inline(always)]
    pub fn bits(self) -> u32 {
        let mut bits = 0;
        for (index, vector) in self.0.iter().enumerate() {
            bits |= (vector.to_bitmask() as u32) << (WIDTH * index);
        }
        bits
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        let mut any = self.0[0];
        for &vector in &self.0[1..] {
            any |= vector;
        }
        any.all_false()
    }

    #[inline(always)]
    pub fn with(mut self, other: Self) -> Self {
        for index in 0..N {
            self.0[index] |= other.0[index];
        }
        self
    }
}

/// A value for the groups of a mask, which beats no label in the others.
#[derive(Clone, Copy)]
pub struct Offer<S: Simd, const N: usize>([i32x8<S>; N]);

impl<S: Simd, const N: usize> Offer<S, N> {
    #[inline(always)]
    pub fn plus(mut self, time: Seconds) -> Self {
        for vector in &mut self.0 {
            *vector += time.0;
        }
        self
    }
}

/// One kind of label, for each of `count` places. Values lie between zero and `span`.
///
/// Each pass stores them lower than all of the pass before. Whatever is left over then loses to any new value, so
/// forgetting costs nothing, and the next pass can have another width.
pub struct Earliest {
    values: Vec<i32>,
    count: usize,
    zero: i32,
    span: i32,
}

/// The labels during one pass.
pub struct PassLabels<'a, S: Simd, const N: usize> {
    simd: S,
    labels: &'a mut [[[i32; WIDTH]; N]],
    zero: i32,
}

impl Earliest {
    pub fn new(count: usize, span: i32) -> Self {
        Self { values: Vec::new(), count, zero: CEILING, span }
    }

    pub fn blank<S: Simd, const N: usize>(&mut self, simd: S) -> PassLabels<'_, S, N> {
        const CACHE_LINE: usize = 64;
        self.values.resize(self.values.len().max(self.count * N * WIDTH + CACHE_LINE), CEILING);
        if self.zero < FLOOR + self.span {
            self.values.fill(CEILING);
            self.zero = CEILING;
        }
        self.zero -= self.span;
        let aligned = self.values.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        PassLabels { simd, labels: self.values[aligned..].as_chunks_mut().0.as_chunks_mut().0, zero: self.zero }
    }
}

impl<S: Simd, const N: usize> PassLabels<'_, S, N> {
    #[inline(always)]
    pub fn offer(&self, value: i32, mask: Mask<S, N>) -> Offer<S, N> {
        let mut offer = [i32x8::splat(self.simd, CEILING); N];
        for (vector, mask) in offer.iter_mut().zip(&mask.0) {
            *vector = mask.select(i32x8::splat(self.simd, self.zero + value), *vector);
        }
        Offer(offer)
    }

    /// Returns where `best` beats the label, and lowers it to `worst`, which is all that can be counted on.
    #[inline(always)]
    pub fn lower(&mut self, label: usize, best: Offer<S, N>, worst: Offer<S, N>) -> Mask<S, N> {
        let mut beaten = Mask::none(self.simd);
        for (index, stored) in self.labels[label].iter_mut().enumerate() {
            let known = i32x8::load_array_ref(self.simd, stored);
            known.min(worst.0[index]).store_array(stored);
            beaten.0[index] = best.0[index].simd_lt(known);
        }
        beaten
    }

    #[inline(always)]
    pub fn prefetch(&self, label: usize) {
        crate::engine::support::prefetch::prefetch(self.labels, label);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    fn check_pass<S: Simd, const N: usize>(simd: S, earliest: &mut Earliest, random: &mut fastrand::Rng) {
        let (span, mut labels, mut plain) = (earliest.span, earliest.blank::<S, N>(simd), [[i32::MAX; WIDEST]; 2]);
        for _ in 0..20 {
            let (label, value) = (random.usize(..2), random.i32(0..8) * (span - 1) / 7);
            let (bits, mut expected) = (random.u32(..) & random.u32(..), 0);
            for (group, best) in plain[label][..N * WIDTH].iter_mut().enumerate() {
                if bits >> group & 1 == 1 && value < *best {
                    (*best, expected) = (value, expected | 1 << group);
                }
            }
            let offer = labels.offer(value, Mask::from_bits(simd, bits));
            let beaten = labels.lower(label, offer, offer);
            assert_eq!((beaten.bits(), beaten.is_empty()), (expected, expected == 0));
        }
    }

    #[test]
    fn labels_agree_with_plain_ones_through_many_passes_of_any_width() {
        let (mut random, mut earliest) = (fastrand::Rng::with_seed(7), Earliest::new(2, 1 << 27));
        for level in [Level::baseline(), Level::new()].repeat(100) {
            dispatch!(level, simd => check_pass::<_, 1>(simd, &mut earliest, &mut random));
            dispatch!(level, simd => check_pass::<_, 4>(simd, &mut earliest, &mut random));
        }
    }
}
