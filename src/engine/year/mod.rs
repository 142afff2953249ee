//! One search for all days: a round-based search whose labels each hold a set of days.
//!
//! Time counts from the start of each day's own window, so days with the same runs share their labels. Every step works
//! bit by bit, and one bit alone is the ordinary search on that day. It reads no precomputed transfers.
//! docs/architecture.md explains it; start reading at `rounds.rs`.

mod aboard;
mod bag;
mod boarding;
mod bounds;
mod ends;
mod goals;
mod layers;
mod mask;
mod parts;
mod profile;
mod quickest;
mod reach;
mod rounds;
mod state;
mod tables;
mod views;
mod windows;

pub use self::parts::Scale;
pub use self::profile::outlines_by_group;
pub use self::reach::arrivals_by_group;
pub use self::tables::suits;
pub use self::windows::{Window, alike};
