//! What preprocessing stores: the reduced transfers of all days, and lower bounds.

mod bounds;
mod codec;
mod effort;
mod extract;
mod graph;
mod pieces;
mod stale;
mod stored;

pub use self::bounds::Bound;
pub use self::extract::DayTransfers;
pub use self::pieces::{IndexBytes, IndexFile};
pub use self::stale::{Removed, StaleCalls};
pub use self::stored::Index;
#[cfg(feature = "cli")]
pub use self::stored::count;
