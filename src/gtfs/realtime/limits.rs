//! How much of a message is believed. docs/live.md lists these limits.

use crate::timetable::Seconds;

/// The size of the largest message that is read.
pub(crate) const MAX_MESSAGE_BYTES: usize = 128 << 20;
/// A decoded entity can be a hundred times its size on the wire.
pub(super) const MAX_ENTITY_BYTES: usize = 1 << 20;
/// The most calls that all the runs of a message may have; a few bytes can copy a long trip.
pub(super) const MAX_CALLS: usize = 10_000_000;
/// A time further than this from the schedule is taken for a mistake.
pub(super) const LONGEST_DEVIATION: Seconds = Seconds::DAY;
/// The latest time of a call that has no schedule, from the start of its service day.
pub(super) const LATEST_TIME: Seconds = Seconds::hours(7 * 24);
/// The most vehicles that a message may report. The largest cities have some 20,000.
pub(super) const MAX_VEHICLES: usize = 100_000;
/// The characters of a vehicle's id or label, or of a new stop's name, that are kept.
pub(super) const LONGEST_LABEL: usize = 80;
/// The most stops that a message may bring.
pub(super) const MAX_NEW_STOPS: usize = 10_000;
/// The most modifications and replacement stops that one `TripModifications` entity may have.
pub(super) const MAX_MODIFICATION_PARTS: usize = 1000;
