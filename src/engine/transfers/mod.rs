//! Finds the transfers from each trip, and reduces them to those that some best journey needs.

mod block;
mod candidates;
mod departures;
mod earliest;
mod groups;
mod hops;
mod lanes;
mod reduce;

pub use self::block::{Block, CallTransfers, PADDING, PART, Part, RunTransfers, RunWriter, Transfer};
pub use self::candidates::Surroundings;
pub use self::departures::Departures;
pub use self::lanes::{Batch, BatchId, Lanes, batch_count, lane_of};
pub use self::reduce::{Kept, Reduction, Workspace};
