//! From what a search found to the legs of a sensible journey.

pub mod assemble;
mod later;
pub mod polish;
mod stay;

#[cfg(feature = "cli")]
pub use self::assemble::change;
