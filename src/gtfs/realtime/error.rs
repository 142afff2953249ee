//! Why a message, or a part of one, is not used.

use super::limits::{MAX_CALLS, MAX_MESSAGE_BYTES};

/// Why a message cannot be used at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RealtimeError {
    /// It is over the size limit.
    #[error("the realtime message is over the limit of {} MiB or {} million calls", MAX_MESSAGE_BYTES >> 20, MAX_CALLS / 1_000_000)]
    TooLarge,
    /// It is something else, or damaged.
    #[error("not a GTFS-Realtime message: {0}")]
    Malformed(String),
}

/// Why an entity, or a stop update within one, is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub(super) enum Skip {
    #[error("it is damaged or over 1 MiB")]
    Damaged,
    #[error("its schedule_relationship is unknown")]
    UnknownRelationship,
    #[error("the timetable has no such trip")]
    UnknownTrip,
    #[error("its trip_id is missing or unknown, and several trips fit the rest")]
    SeveralTrips,
    #[error("its start_date is no date")]
    BadDate,
    #[error("it has no start_date, and no time to tell the day by")]
    NoDay,
    #[error("it does not run on that day")]
    NotThatDay,
    #[error("its date is outside the timetable")]
    OutsideSpan,
    #[error("its start_time is missing or names no run")]
    NoSuchStart,
    #[error("it has fewer than two calls with a known stop and a time")]
    TooFewCalls,
    #[error("the message has another update for the same run")]
    RepeatedRun,
    #[error("a time is implausibly far from the schedule")]
    ImplausibleTime,
    #[error("an update names no call of the trip")]
    UnknownCall,
    #[error("a call is updated twice")]
    RepeatedCall,
    #[error("a call has no time")]
    UntimedCall,
    #[error("a call moves to an unknown stop")]
    UnknownPlatform,
    #[error("its position is missing, 0, 0 or not on the earth")]
    BadPosition,
    #[error("it has no position, and no known stop or trip")]
    Nowhere,
    #[error("the message has too many of its kind")]
    TooMany,
    #[error("its stop has no stop_id")]
    NamelessStop,
    #[error("the message has another stop with the same id")]
    RepeatedStop,
    #[error("it has no valid service date")]
    NoServiceDate,
    #[error("a stop selector names no call of the trip")]
    UnknownSelector,
    #[error("its modifications overlap, or one ends before it starts")]
    BadSpan,
    #[error("it has too many modifications or stops")]
    TooManyCalls,
    #[error("a replacement stop is unknown")]
    UnknownReplacement,
    #[error("it names trip modifications that no source has for its run")]
    UnknownModifications,
}
