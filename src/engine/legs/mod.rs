//! From what a search found to the legs of a sensible journey.

pub mod assemble;
mod later;
pub mod path;
pub mod refine;
mod stay;

pub use self::assemble::transfer;
