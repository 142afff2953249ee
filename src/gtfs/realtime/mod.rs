//! Reads GTFS-Realtime TripUpdates: delays, cancellations, skipped stops, platform changes and extra trips.
//!
//! [`read`] matches a message to a timetable, and [`Change::Live`](crate::Change::Live) lays the result over it.

#[allow(dead_code, unused_imports, reason = "nothing shows alerts yet")]
pub(crate) mod alerts;
mod calls;
mod diagnosis;
mod error;
mod finder;
mod ids;
mod limits;
mod matching;
mod reading;
mod run_list;
mod runs;
mod times;
mod update;
mod vehicle_wire;
mod vehicles;
mod wire;

use std::sync::Arc;

use self::alerts::Alert;
use self::diagnosis::Evidence;
pub use self::error::RealtimeError;
use self::ids::IdLookup;
pub(crate) use self::limits::MAX_MESSAGE_BYTES;
use self::reading::{MAX_NOTES, Outcome, read_entities};
pub(crate) use self::vehicles::VehicleReport;
use self::wire::{FeedMessage, instant};
use crate::timetable::{LiveUpdates, Moment, Timetable};

const SEVERAL_FEEDS: &str = "the message fits several feeds equally, so the ids they share are skipped";

/// One message, matched to a timetable.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// What the message says, ready for [`Change::Live`](crate::Change::Live).
    pub updates: LiveUpdates,
    /// The instant at which the message was made, if it says.
    pub timestamp: Option<Moment>,
    /// The number of trip updates that apply.
    pub matched: usize,
    /// The number of trip updates that were skipped.
    pub unmatched: usize,
    /// The number of stop updates that were skipped within trip updates that apply.
    pub unmatched_calls: usize,
    /// If little or nothing of the message applies, a sentence on why that probably is.
    pub likely_cause: Option<String>,
    /// The likely cause, if there is one, and then the first few things skipped, each with its own cause.
    pub notes: Vec<String>,
    /// What the publisher tells riders in words.
    pub(crate) alerts: Arc<[Alert]>,
    /// Where vehicles say they are.
    pub(crate) vehicles: Arc<[VehicleReport]>,
}

/// Decodes a message and matches its trip updates to `timetable`.
///
/// A trip or a call that cannot be matched is counted and skipped; the rest of the message applies.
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
    if bytes.len() > MAX_MESSAGE_BYTES {
        return Err(RealtimeError::TooLarge);
    }
    // A message knows nothing of the stops that other changes add.
    let timetable = timetable.original();
    let encoded = FeedMessage::open(bytes)?;
    let mut message = read_updates(timetable, &encoded)?;
    message.add_alerts(alerts::read(timetable, &encoded));
    Ok(message)
}

fn read_updates(timetable: &Timetable, encoded: &FeedMessage) -> Result<Message, RealtimeError> {
    let timestamp = instant(encoded.header.timestamp);
    let ids = IdLookup::new(timetable, None);
    let (mut outcome, mut evidence) = read_entities(encoded, &ids)?;
    if ids.met_shared_id() {
        match read_as_best_feed(timetable, encoded)? {
            Some(best) => (outcome, evidence) = best,
            None if evidence.is_match_poor() => {
                return Ok(Message::new(outcome, timestamp, Some(SEVERAL_FEEDS.to_owned())));
            }
            None => outcome.notes.insert(0, SEVERAL_FEEDS.to_owned()),
        }
    }
    Ok(Message::new(outcome, timestamp, evidence.likely_cause(timetable, timestamp)))
}

/// Reads a message with ids that several feeds have. It is about the feed that it fits best, if one does.
fn read_as_best_feed(
    timetable: &Timetable,
    encoded: &FeedMessage,
) -> Result<Option<(Outcome, Evidence)>, RealtimeError> {
    let misfits = |outcome: &Outcome| (outcome.unmatched, outcome.unmatched_calls, outcome.vehicle_misfits);
    let mut best: Option<(Outcome, Evidence)> = None;
    let mut is_clear = true;
    for feed in &timetable.data.feeds {
        let (outcome, evidence) = read_entities(encoded, &IdLookup::new(timetable, Some(&feed.name)))?;
        match &best {
            Some((best, _)) if misfits(best) < misfits(&outcome) => {}
            Some((best, _)) if misfits(best) == misfits(&outcome) => is_clear &= *best == outcome,
            _ => {
                best = Some((outcome, evidence));
                is_clear = true;
            }
        }
    }
    Ok(if is_clear { best } else { None })
}

impl Message {
    fn new(outcome: Outcome, timestamp: Option<Moment>, likely_cause: Option<String>) -> Self {
        let Outcome { runs, vehicles, vehicle_misfits: _, matched, unmatched, unmatched_calls, notes } = outcome;
        let notes = likely_cause.iter().cloned().chain(notes).collect();
        let updates = LiveUpdates::new(runs);
        Self {
            updates,
            vehicles: vehicles.into(),
            timestamp,
            matched,
            unmatched,
            unmatched_calls,
            likely_cause,
            notes,
            alerts: Arc::default(),
        }
    }

    fn add_alerts(&mut self, reading: alerts::Reading) {
        self.alerts = reading.alerts;
        self.unmatched += reading.skipped.len();
        let notes = reading.skipped.iter().map(|(index, fault)| format!("entity {}: {fault}", index + 1));
        self.notes.extend(notes.take(MAX_NOTES.saturating_sub(self.notes.len())));
    }
}
