//! One search for every question. It takes precomputed transfers where they are right, and finds the others on demand.

mod aboard;
mod boarding;
pub mod endpoints;
mod filter;
mod goal;
pub mod horizon;
mod labels;
pub mod limits;
pub mod on_demand;
mod place;
pub mod queue;
mod rounds;
mod shortcuts;
mod state;
mod stored;
mod trail;
#[cfg(feature = "cli")]
mod under_way;

pub use self::filter::Filter;
#[cfg(feature = "cli")]
pub use self::place::position_radius;
pub use self::place::stops_of;
pub use self::state::{Scratch, Search};
