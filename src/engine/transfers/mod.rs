//! Finds the transfers from each trip, and reduces them to those that some best journey needs.

mod batch;
mod candidates;
mod day;
mod departures;
mod earliest;
mod footpaths;
mod groups;
mod outlook;
mod reduce;
mod sieve;

pub use self::batch::{Batch, BatchId, ClassMask, batch_count, batch_of};
pub use self::candidates::TransferFinder;
pub use self::day::{CHUNK_TRIPS, CallTransfers, Chunk, PADDING, RunTransfers, RunWriter, Transfer};
pub use self::departures::Departures;
pub use self::outlook::Outlooks;
pub use self::reduce::{Kept, Reduction, Workspace};
