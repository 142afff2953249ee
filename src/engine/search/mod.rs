//! One search for every question. It takes precomputed transfers where they are right, and finds the others on demand.

mod boarding;
mod ends;
mod filter;
mod frame;
mod key;
mod labels;
mod later;
mod legs;
mod limits;
mod polish;
mod query;
mod reach;
mod rounds;
mod sieve;
mod stay;

#[cfg(feature = "cli")]
pub use ends::position_radius;
pub use ends::stops_of;
pub use filter::Filter;
pub use key::RunKey;
#[cfg(feature = "cli")]
pub use legs::change;
pub use query::{Outline, Query};
pub use reach::Reached;
pub use rounds::Scratch;

/// The most rides in a journey.
pub const MAX_RIDES: usize = 16;
