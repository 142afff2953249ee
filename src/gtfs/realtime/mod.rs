//! Reads GTFS-Realtime: delays, cancellations, skipped stops, platform changes, extra trips and detours.
//!
//! [`read`] matches a message to a timetable, and [`Change::Live`](crate::Change::Live) lays the result over it.

#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "only the program shows alerts"))]
pub(crate) mod alerts;
mod calls;
mod detoured;
mod detours;
mod diagnosis;
mod error;
mod finder;
mod ids;
mod kinds;
mod limits;
mod matching;
mod message;
mod reading;
mod run_list;
mod runs;
#[cfg(feature = "cli")]
mod sources;
mod times;
mod update;
mod vehicle_wire;
mod vehicles;
mod wire;

pub use self::error::RealtimeError;
#[cfg(feature = "cli")]
pub(crate) use self::limits::MAX_MESSAGE_BYTES;
pub use self::message::Message;
use self::message::read_among;
#[cfg(feature = "cli")]
pub(crate) use self::sources::Sources;
#[cfg(feature = "cli")]
pub(crate) use self::vehicles::VehicleReport;
use crate::timetable::Timetable;

/// Decodes a message and matches its trip updates and trip modifications to `timetable`.
///
/// A trip or a call that cannot be matched is counted and skipped; the rest of the message applies. Where
/// detours and trip updates come in separate messages, join their bytes, which makes one message of them.
///
/// ```
/// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
/// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
/// use anyday::{Change, RunName, Seconds, gtfs};
///
/// // A publisher's server sends these bytes. They say that one train is 60 seconds late on 4 July 2026.
/// let bytes = b"\x0a\x05\x0a\x032.0\x12\x20\x0a\x011\x1a\x1b\x0a\x17\x0a\x0bS1-out-0810\x1a\x0820260704\x28\x3c";
/// let message = gtfs::realtime::read(engine.timetable(), bytes)?;
/// assert_eq!((message.matched, message.unmatched), (1, 0));
///
/// let live = engine.with_changes(&[Change::Live(message.updates)])?;
/// let leaves = |engine: &anyday::Engine| engine.run(&RunName::new("S1-out-0810", date)).unwrap().call(0).departure;
/// assert_eq!(leaves(&live) - leaves(&engine), Seconds(60));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// It fails with [`RealtimeError::Malformed`] if the bytes are damaged or are no binary GTFS-Realtime message, and with
/// [`RealtimeError::TooLarge`] if the message is over 128 MiB or its runs have over 10 million calls.
pub fn read(timetable: &Timetable, bytes: &[u8]) -> Result<Message, RealtimeError> {
    read_among(timetable, bytes, &[])
}
