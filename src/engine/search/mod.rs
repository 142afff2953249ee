//! One search for every question. It takes precomputed transfers where they are right, and finds the others on demand.

pub mod boarding;
pub mod ends;
mod filter;
pub mod frame;
mod labels;
pub mod limits;
pub mod rounds;

#[cfg(feature = "cli")]
pub use self::ends::position_radius;
pub use self::ends::stops_of;
pub use self::filter::Filter;
pub use self::rounds::Scratch;
