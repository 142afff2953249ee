//! Reads GTFS-Realtime TripUpdates.

use crate::timetable::{LiveUpdates, Moment, Timetable};

/// The size of the largest message that is read.
pub(crate) const MAX_MESSAGE_BYTES: usize = 128 << 20;

/// One message, matched to a timetable.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// What it says, for [`Change::Live`](crate::Change::Live).
    pub updates: LiveUpdates,
    /// When it was made, if it says.
    pub timestamp: Option<Moment>,
    /// The trip updates that apply.
    pub matched: usize,
    /// The trip updates that were skipped.
    pub unmatched: usize,
    /// The stop updates that were skipped within trip updates that apply.
    pub unmatched_calls: usize,
    /// The first few things skipped, each with its cause.
    pub notes: Vec<String>,
}

/// Why a message cannot be used at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RealtimeError {
    /// It is over the size limit.
    #[error("the realtime message is larger than the limit of {} MiB", MAX_MESSAGE_BYTES >> 20)]
    TooLarge,
    /// It is something else, or damaged.
    #[error("not a GTFS-Realtime message: {0}")]
    Malformed(String),
}

/// Decodes a message and matches its trip updates to `timetable`.
pub fn read(timetable: &Timetable, bytes: &[u8]) -> Result<Message, RealtimeError> {
    todo!("{} {}", timetable.name(), bytes.len())
}
