//! The direction of time in a search.

use crate::timetable::{CallTime, Footpaths, Seconds, Side, Walks};

/// A search for the latest departure is a search for the earliest arrival in the mirror image of the timetable:
/// calls and footpaths reversed, times negated. So there is one search, and this type holds all that differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    #[inline]
    pub fn sign(self) -> i32 {
        match self {
            Self::Forward => 1,
            Self::Backward => -1,
        }
    }

    /// Puts a pair from the order of travel into the order of the search, or back.
    #[inline]
    pub fn order<T>(self, first: T, second: T) -> (T, T) {
        match self {
            Self::Forward => (first, second),
            Self::Backward => (second, first),
        }
    }

    #[inline]
    pub fn time(self, time: Seconds) -> Seconds {
        Seconds(time.0 * self.sign())
    }

    #[inline]
    pub fn call_time(self, time: CallTime) -> CallTime {
        let (arrival, departure) = self.order(self.time(time.arrival), self.time(time.departure));
        CallTime { arrival, departure }
    }

    /// Returns the index of a call among `count`, in the other order.
    pub fn call_index(self, index: usize, count: usize) -> usize {
        self.order(index, count - 1 - index).0
    }

    /// Returns the footpaths along which the search leaves a stop.
    #[inline]
    pub fn footpaths(self, walks: &Walks) -> &Footpaths {
        self.order(&walks.out, &walks.into).0
    }

    /// Returns the side of a transfer on which the search gets off.
    pub fn alighting_side(self) -> Side {
        self.order(Side::Arriving, Side::Leaving).0
    }
}
