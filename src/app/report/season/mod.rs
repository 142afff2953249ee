//! What the days of a season say, in words.

mod days;
pub(crate) mod legend;
mod words;

pub(crate) use self::words::{Clause, clauses, in_words};
