//! Labels that hold a least value for several groups of days at once, in vector registers.

use crate::timetable::Seconds;

/// No pass holds more groups of days.
pub const WIDEST: usize = 32;

/// No label is larger. It leaves room to add [`Seconds::NEVER`] twice, as the floor does to subtract it.
const CEILING: i32 = 1 << 30;
const FLOOR: i32 = -CEILING;
const _: () = assert!(CEILING.checked_add(2 * Seconds::NEVER.0).is_some());

/// Unlike `array::from_fn`, it is always inlined, and so becomes vector instructions.
#[inline(always)]
fn each<const N: usize>(value: impl Fn(usize) -> i32) -> [i32; N] {
    let mut values = [0; N];
    for (group, slot) in values.iter_mut().enumerate() {
        *slot = value(group);
    }
    values
}

/// Some of the `N` groups of a pass, each as all ones or all zeros.
#[derive(Clone, Copy)]
pub struct Mask<const N: usize>([i32; N]);

impl<const N: usize> Mask<N> {
    pub const NONE: Self = Self([0; N]);

    #[inline(always)]
    pub fn from_bits(bits: u32) -> Self {
        Self(each(|group| -i32::from(bits & 1 << group != 0)))
    }

    #[inline(always)]
    pub fn bits(self) -> u32 {
        (0..N).fold(0, |bits, group| bits | self.0[group].cast_unsigned() & 1 << group)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(true, |is_empty, &group| is_empty & (group >= 0))
    }

    #[inline(always)]
    pub fn with(self, other: Self) -> Self {
        Self(each(|group| self.0[group] | other.0[group]))
    }
}

/// A value for the groups of a mask, which beats no label in the others.
#[derive(Clone, Copy)]
pub struct Offer<const N: usize>([i32; N]);

impl<const N: usize> Offer<N> {
    #[inline(always)]
    pub fn plus(self, time: Seconds) -> Self {
        Self(each(|group| self.0[group] + time.0))
    }
}

/// Values lie between zero and `span`. Each pass stores them lower than all of the pass before, so that forgetting
/// them costs nothing, and the next pass can have another width.
pub struct Earliest {
    values: Vec<i32>,
    count: usize,
    zero: i32,
    span: i32,
}

/// The labels during one pass.
pub struct Labels<'a, const N: usize> {
    labels: &'a mut [[i32; N]],
    zero: i32,
}

impl Earliest {
    pub fn new(count: usize, span: i32) -> Self {
        Self { values: Vec::new(), count, zero: CEILING, span }
    }

    pub fn blank<const N: usize>(&mut self) -> Labels<'_, N> {
        const CACHE_LINE: usize = 64;
        self.values.resize(self.values.len().max(self.count * N + CACHE_LINE), CEILING);
        if self.zero < FLOOR + self.span {
            self.values.fill(CEILING);
            self.zero = CEILING;
        }
        self.zero -= self.span;
        let aligned = self.values.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        Labels { labels: self.values[aligned..].as_chunks_mut().0, zero: self.zero }
    }
}

impl<const N: usize> Labels<'_, N> {
    #[inline(always)]
    pub fn offer(&self, value: i32, mask: Mask<N>) -> Offer<N> {
        Offer(each(|group| if mask.0[group] < 0 { self.zero + value } else { CEILING }))
    }

    /// Returns where `best` beats the label, and lowers it to `worst`, which is all that can be counted on.
    #[inline(always)]
    pub fn lower(&mut self, label: usize, best: Offer<N>, worst: Offer<N>) -> Mask<N> {
        let known = self.labels[label];
        self.labels[label] = each(|group| known[group].min(worst.0[group]));
        Mask(each(|group| -i32::from(best.0[group] < known[group])))
    }

    #[inline(always)]
    pub fn prefetch(&self, label: usize) {
        crate::engine::prefetch::prefetch(self.labels, label);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check_pass<const N: usize>(earliest: &mut Earliest, random: &mut fastrand::Rng) {
        let (span, mut labels, mut plain) = (earliest.span, earliest.blank::<N>(), [[i32::MAX; N]; 2]);
        for _ in 0..20 {
            let (label, value) = (random.usize(..2), random.i32(0..8) * (span - 1) / 7);
            let (bits, mut expected) = (random.u32(..) & random.u32(..), 0);
            for (group, best) in plain[label].iter_mut().enumerate() {
                if bits >> group & 1 == 1 && value < *best {
                    (*best, expected) = (value, expected | 1 << group);
                }
            }
            let offer = labels.offer(value, Mask::from_bits(bits));
            assert_eq!(labels.lower(label, offer, offer).bits(), expected);
        }
    }

    #[test]
    fn labels_agree_with_plain_ones_through_many_passes_of_any_width() {
        let (mut random, mut earliest) = (fastrand::Rng::with_seed(7), Earliest::new(2, 1 << 27));
        for _ in 0..200 {
            check_pass::<8>(&mut earliest, &mut random);
            check_pass::<WIDEST>(&mut earliest, &mut random);
        }
    }
}
