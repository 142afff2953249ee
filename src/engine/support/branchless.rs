//! A list that is filled and filtered without branching on each item: it writes the item in any case, and counts it or
//! not.

use std::ops::Deref;

/// Items past `len` are left over from earlier use.
pub struct BranchlessVec<T> {
    items: Vec<T>,
    len: usize,
}

/// Takes a known number of offers at most.
pub struct Appender<'a, T> {
    room: &'a mut [T],
    kept: usize,
    len: &'a mut usize,
}

impl<T> Default for BranchlessVec<T> {
    fn default() -> Self {
        Self { items: Vec::new(), len: 0 }
    }
}

impl<T> Deref for BranchlessVec<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

/// What fills the room in a [`BranchlessVec`]; it is never read.
pub trait Filler: Copy {
    const FILLER: Self;
}

impl<T: Filler> BranchlessVec<T> {
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    fn reserve(&mut self, count: usize) {
        if self.len + count > self.items.len() {
            self.items.resize(2 * (self.len + count), T::FILLER);
        }
    }

    /// Returns the item's index.
    #[inline]
    pub fn push(&mut self, item: T) -> usize {
        self.appender(1).offer(item, true);
        self.len - 1
    }

    #[inline]
    pub fn appender(&mut self, offers: usize) -> Appender<'_, T> {
        self.reserve(offers);
        Appender { room: &mut self.items[self.len..], kept: 0, len: &mut self.len }
    }

    /// Appends the first `count` of `source`, which has `PADDING` more, in chunks of that size.
    #[inline]
    pub fn extend_padded<const PADDING: usize, S>(&mut self, source: &[S], count: usize, convert: impl Fn(&S) -> T) {
        self.reserve(count + PADDING);
        let mut done = 0;
        loop {
            let room = &mut self.items[self.len + done..][..PADDING];
            room.iter_mut().zip(&source[done..][..PADDING]).for_each(|(item, from)| *item = convert(from));
            done += PADDING;
            if done >= count {
                break;
            }
        }
        self.len += count;
    }

    #[inline]
    pub fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        let (items, mut kept) = (&mut self.items[..self.len], 0);
        for index in 0..items.len() {
            let item = items[index];
            items[kept] = item;
            kept += usize::from(keep(&item));
        }
        self.len = kept;
    }
}

impl<T> Appender<'_, T> {
    #[inline]
    pub fn offer(&mut self, item: T, keep: bool) {
        self.room[self.kept] = item;
        self.kept += usize::from(keep);
    }
}

impl<T> Drop for Appender<'_, T> {
    #[inline]
    fn drop(&mut self) {
        *self.len += self.kept;
    }
}
