//! What the days of a season say, in words.

pub(super) mod cause;
mod days;
pub(crate) mod legend;
pub(crate) mod reach;
mod words;
pub(crate) mod year;

pub(crate) use self::words::{Sentence, in_words, sentences};
