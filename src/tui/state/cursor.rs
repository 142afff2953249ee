//! The selected row of a list.

use std::cell::Cell;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub(crate) struct Cursor {
    pub index: usize,
    /// Only drawing knows how many rows fit, so it keeps the scroll position here.
    top: Cell<usize>,
    page: Cell<usize>,
}

impl Cursor {
    pub fn page(&self) -> usize {
        self.page.get().max(1)
    }

    /// Stops at the ends.
    pub fn step(&mut self, rows: isize, length: usize) {
        self.index = self.index.saturating_add_signed(rows).min(length.saturating_sub(1));
    }

    /// Follows its row to a new index, keeping it where it is on the screen.
    pub fn follow(&mut self, index: usize) {
        let top = self.top.get();
        if top > 0 || index >= self.page() {
            self.top.set((top + index).saturating_sub(self.index));
        }
        self.index = index;
    }

    /// The rows to draw, scrolled as little as it takes to show `line` with a neighbour on each side.
    pub fn window(&self, line: usize, length: usize, height: u16) -> Range<usize> {
        let height = usize::from(height);
        let margin = usize::from(height > 4);
        let top = self.top.get().min(line.saturating_sub(margin)).max((line + margin + 1).saturating_sub(height));
        let top = top.min(length.saturating_sub(height));
        self.top.set(top);
        self.page.set(height);
        top..length.min(top + height)
    }
}

/// How far the user has scrolled a text from where it would be by itself.
#[derive(Debug, Default)]
pub(crate) struct Scroll(Cell<isize>);

impl Scroll {
    pub fn by(&mut self, rows: isize) {
        self.0.set(self.0.get().saturating_add(rows));
    }

    /// The first row to draw. Scrolling past the ends is forgotten.
    pub fn top(&self, home: usize, length: usize, height: u16) -> usize {
        let last = length.saturating_sub(height.into());
        let (home, top) = (home.min(last), home.min(last).saturating_add_signed(self.0.get()).min(last));
        self.0.set(top.cast_signed() - home.cast_signed());
        top
    }
}
