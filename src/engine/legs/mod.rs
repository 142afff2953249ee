//! From what a search found to the legs of a sensible journey: trace the path, refine it, and assemble the legs.

mod assemble;
mod ends;
mod later;
mod meetings;
mod path;
mod refine;
mod stay;
mod via;

pub use self::assemble::{join, journey, rides, transfer};
pub use self::path::trace;
pub use self::refine::{Departure, Refiner};
