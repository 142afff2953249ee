//! What the days of a season say: as a number for each, and as a pattern in words.

mod days;
mod measure;
mod words;

pub(crate) use self::measure::{Counted, Measure};
pub(crate) use self::words::{Clause, clauses, in_words};
