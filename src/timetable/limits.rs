//! How much a timetable can hold. Importers keep within these limits, and the engine relies on them.

use super::Seconds;

/// A trip's own times lie between the start of its service day and this.
pub(crate) const LATEST_TIME: Seconds = Seconds::hours(30 * 24);
/// No import may allow a longer journey.
pub(crate) const LONGEST_JOURNEY: Seconds = Seconds::hours(14 * 24);
/// The engine numbers trips in 24 bits.
pub(crate) const MAX_TRIPS: usize = 16_000_000;
/// The engine numbers the calls of a trip in 16 bits.
pub(crate) const MAX_TRIP_CALLS: usize = u16::MAX as usize;
/// This limits the calls of all trips together, with each copy of a frequency trip counted.
pub(crate) const MAX_CALLS: u32 = 500_000_000;
