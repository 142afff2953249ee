//! How much an import takes on. docs/feeds.md lists the limits. A timetable file may hold more, as earlier
//! releases allowed more.

/// This limits all the tables that are read, and also all the zips inside a zip.
pub(crate) const UNPACKED_BYTES: u64 = 32 << 30;
/// Timetables pack about 20 to 1. A large file that packs better than this is filler.
pub(super) const PACKING_RATIO: u64 = 300;
/// Files up to this size may pack at any ratio.
pub(super) const ANY_RATIO_BYTES: u64 = 256 << 20;
pub(super) const ZIP_DEPTH: usize = 3;
/// This also limits the number of zips inside a zip.
pub(super) const FEEDS: usize = 500;
pub(super) const ROW_BYTES: usize = 1 << 20;
/// An id is stored again for each run of a frequency trip.
pub(super) const ID_BYTES: usize = 500;
/// This limits the rows of `agency.txt`, `stops.txt`, `routes.txt` and `calendar.txt`, each by itself.
pub(super) const NAMED_ROWS: u32 = 2_000_000;
/// This limits the rows of `trips.txt`, and also the trips of all feeds with their frequency copies.
pub(super) const TRIPS: u32 = 5_000_000;
/// This limits the rows of `stop_times.txt`, and also the calls of all those trips.
pub(super) const CALLS: u32 = 200_000_000;
pub(super) const CALENDAR_DATE_ROWS: u32 = 50_000_000;
/// Beyond this the table is ignored.
pub(super) const SHAPE_ROWS: u32 = 100_000_000;
/// A shape is not cut for a trip if its points times the trip's calls are more.
pub(super) const POINTS_TIMES_CALLS: usize = 100_000_000;
pub(super) const OTHER_ROWS: u32 = 10_000_000;
/// This limits the runs, counted on each of their days, for which a `transfers.txt` row of type 4 asks for a partner.
pub(super) const LINKED_RUNS: u64 = 1_000_000_000;
pub(super) const IN_SEAT_TRANSFERS: usize = 10_000_000;
/// A stop keeps so many translations of its name.
pub(super) const OTHER_NAMES: usize = 32;
/// This limits the media, and also the rider categories, that a feed's fare products name.
pub(super) const FARE_CHOICES: usize = 1000;
/// Each row has a set of days.
pub(super) const TIMEFRAME_ROWS: usize = 10_000;
