//! Reads GTFS-Realtime TripUpdates: delays, cancellations, skipped stops, platform changes and extra trips.
//!
//! [`read`] matches a message to a timetable, and [`Change::Live`](crate::Change::Live) lays the result over it.

mod calls;
mod error;
mod ids;
mod limits;
mod runs;
mod update;
mod wire;

use std::collections::hash_map::{Entry, HashMap};
use std::sync::Arc;

use prost::Message as _;

pub use self::error::RealtimeError;
use self::error::Skip;
use self::ids::IdLookup;
pub(crate) use self::limits::MAX_MESSAGE_BYTES;
use self::limits::{MAX_CALLS, MAX_ENTITY_BYTES};
use self::update::UpdateReader;
use self::wire::{FeedEntity, FeedMessage, instant};
use crate::timetable::{Day, LiveCall, LiveRun, LiveTrip, LiveUpdates, Moment, Timetable, TripId};

const MAX_NOTES: usize = 5;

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
    /// The first few things skipped, each with its cause.
    pub notes: Vec<String>,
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
    let encoded = FeedMessage::open(bytes)?;
    let ids = IdLookup::new(timetable, None);
    let mut undecided = match_entities(&encoded, &ids)?;
    if !ids.met_shared_id() {
        return Ok(undecided);
    }

    // The message uses ids that several feeds have. It is about the feed that it fits best.
    let misfits = |message: &Message| (message.unmatched, message.unmatched_calls);
    let mut best: Option<(Message, bool)> = None;
    for feed in &timetable.data.feeds {
        let message = match_entities(&encoded, &IdLookup::new(timetable, Some(&feed.name)))?;
        match &mut best {
            Some((best, _)) if misfits(best) < misfits(&message) => {}
            Some((best, is_clear)) if misfits(best) == misfits(&message) => *is_clear &= *best == message,
            _ => best = Some((message, true)),
        }
    }
    if let Some((message, true)) = best {
        return Ok(message);
    }
    undecided.notes.insert(0, "the message fits several feeds equally, so the ids they share are skipped".to_owned());
    Ok(undecided)
}

#[derive(PartialEq, Eq, Hash)]
enum UpdatedRun {
    Scheduled(TripId, Day),
    Extra(String, Day),
}

fn match_entities(encoded: &FeedMessage, ids: &IdLookup) -> Result<Message, RealtimeError> {
    let mut message = Message { timestamp: instant(encoded.header.timestamp), ..Message::default() };
    let mut runs: Vec<LiveRun> = Vec::new();
    let mut positions: HashMap<UpdatedRun, usize> = HashMap::new();
    let mut call_count = 0;
    let mut other_entities = 0;
    for (index, bytes) in encoded.entities().enumerate() {
        let decoded = if bytes.len() <= MAX_ENTITY_BYTES { FeedEntity::decode(bytes).ok() } else { None };
        let Some(entity) = decoded else {
            message.unmatched += 1;
            message.note(index, "", Skip::Damaged);
            continue;
        };
        if entity.is_deleted {
            continue;
        }
        let Some(update) = &entity.trip_update else {
            other_entities += 1;
            continue;
        };
        let mut skipped_calls = Vec::new();
        let reader = UpdateReader { ids, update, entity_id: &entity.id, message_time: message.timestamp };
        let outcome = reader.run(&mut skipped_calls).and_then(|run| {
            call_count += run.calls.as_ref().map_or(0, Vec::len);
            keep(run, &mut runs, &mut positions)
        });
        if call_count > MAX_CALLS {
            return Err(RealtimeError::TooLarge);
        }
        match outcome {
            Ok(()) => {
                message.matched += 1;
                message.unmatched_calls += skipped_calls.len();
            }
            Err(_) => message.unmatched += 1,
        }
        if let Some(cause) = outcome.err().or(skipped_calls.first().copied()) {
            message.note(index, &update.trip.trip_id, cause);
        }
    }
    if other_entities > 0 && message.matched + message.unmatched == 0 {
        message.notes.push("the message has no trip updates; is this the feed of vehicle positions or alerts?".into());
    }
    runs.retain(|run| !is_as_scheduled(ids.timetable, run));
    message.updates = LiveUpdates(Arc::new(runs));
    Ok(message)
}

/// Adds a run to the list. Of two updates for one run the later counts, unless the earlier cancels it.
fn keep(run: LiveRun, runs: &mut Vec<LiveRun>, positions: &mut HashMap<UpdatedRun, usize>) -> Result<(), Skip> {
    let key = match &run.trip {
        LiveTrip::Scheduled(trip) => UpdatedRun::Scheduled(*trip, run.day),
        LiveTrip::Extra { id, .. } => UpdatedRun::Extra(id.clone(), run.day),
    };
    match positions.entry(key) {
        Entry::Vacant(free) => {
            free.insert(runs.len());
            runs.push(run);
            Ok(())
        }
        Entry::Occupied(taken) => {
            let earlier = &mut runs[*taken.get()];
            if earlier.calls.is_some() {
                *earlier = run;
            }
            Err(Skip::RepeatedRun)
        }
    }
}

/// Tells whether an update changes nothing. Most runs of a message are on time, and need cost the engine nothing.
fn is_as_scheduled(timetable: &Timetable, run: &LiveRun) -> bool {
    let (&LiveTrip::Scheduled(trip), Some(calls)) = (&run.trip, &run.calls) else { return false };
    let planned = timetable.trip_calls(trip).iter().enumerate().map(|(index, call)| LiveCall {
        stop: call.stop,
        sequence: call.sequence,
        scheduled: Some(index),
        time: timetable.trip_time(trip, index),
        skipped: false,
    });
    planned.eq(calls.iter().copied())
}

impl Message {
    fn note(&mut self, entity: usize, trip: &str, cause: Skip) {
        if self.notes.len() < MAX_NOTES {
            let id: String = trip.chars().take(80).collect();
            let subject = if id.is_empty() { format!("entity {}", entity + 1) } else { format!("trip {id:?}") };
            self.notes.push(format!("{subject}: {cause}"));
        }
    }
}
