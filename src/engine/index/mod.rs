//! What preprocessing stores: the reduced transfers of all days, and lower bounds.

mod bounds;
mod codec;
mod effort;
mod graph;
mod repair;
mod stored;

pub use self::bounds::Bound;
pub use self::repair::{Removed, Repair};
pub use self::stored::Index;
#[cfg(feature = "cli")]
pub use self::stored::count;
