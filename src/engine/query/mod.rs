//! The questions that an engine answers, one to a file.

pub mod board;
mod fallback;
#[cfg(feature = "cli")]
pub mod inspect;
mod last;
pub mod pair;
pub mod reach;
#[cfg(feature = "cli")]
pub mod replay;
pub mod season;
