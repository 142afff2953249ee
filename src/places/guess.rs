//! What the user is told when a text may not mean what they think.

use std::fmt;

/// A text, and what it was taken to mean.
#[derive(Debug)]
pub(crate) struct Guess {
    pub typed: String,
    /// In a few words.
    pub meant: String,
    /// What follows where there is room, with its punctuation: the parts of the place, or how to ask for another.
    pub(super) detail: String,
}

#[cfg(feature = "cli")]
impl Guess {
    /// Says that a stop stands for a place that is none, at the end of a `walk` such as `3 min`.
    pub fn of_nearest_stop(place: &str, stop: &str, walk: &str) -> Self {
        Self { typed: place.to_owned(), meant: stop.to_owned(), detail: format!(", the nearest stop, {walk} on foot") }
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "taking {:?} as {}{}", self.typed, self.meant, self.detail)
    }
}
