//! Reads a whole message, as being about the feed that it fits best.

use std::sync::Arc;

use super::alerts::{self, Alert};
use super::detours::Detours;
use super::diagnosis::Evidence;
use super::error::RealtimeError;
use super::ids::IdLookup;
use super::kinds::Kinds;
use super::limits::MAX_MESSAGE_BYTES;
use super::reading::{MAX_NOTES, Outcome, read_entities};
use super::vehicles::VehicleReport;
use super::wire::{FeedMessage, instant};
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
    /// The number of trip updates and trip modifications that apply.
    pub matched: usize,
    /// The number of entities that were skipped.
    pub unmatched: usize,
    /// The number of stop updates and replacement stops that were skipped within entities that apply.
    pub unmatched_calls: usize,
    /// If little or nothing of the message applies, a sentence on why that probably is.
    pub likely_cause: Option<String>,
    /// The likely cause, if there is one, and then the first few things skipped, each with its own cause.
    pub notes: Vec<String>,
    /// What the publisher tells riders in words.
    pub(crate) alerts: Arc<[Alert]>,
    /// Where vehicles say they are.
    pub(crate) vehicles: Arc<[VehicleReport]>,
    /// Its own, which the trip updates of other sources may be about.
    pub(crate) detours: Arc<Detours>,
    pub(crate) kinds: Kinds,
}

/// Reads a message whose runs the detours of `others` may modify.
pub(super) fn read_among(timetable: &Timetable, bytes: &[u8], others: &[&Detours]) -> Result<Message, RealtimeError> {
    if bytes.len() > MAX_MESSAGE_BYTES {
        return Err(RealtimeError::TooLarge);
    }
    // A message knows nothing of the stops that other changes add.
    let timetable = timetable.original();
    let encoded = FeedMessage::open(bytes)?;
    let mut message = read_updates(timetable, &encoded, others)?;
    message.add_alerts(alerts::read(timetable, &encoded));
    Ok(message)
}

fn read_updates(timetable: &Timetable, encoded: &FeedMessage, others: &[&Detours]) -> Result<Message, RealtimeError> {
    let timestamp = instant(encoded.header.timestamp);
    let mut ids = IdLookup::new(timetable, None);
    let (mut outcome, mut evidence) = read_entities(encoded, &mut ids, others)?;
    if ids.met_shared_id() {
        match read_as_best_feed(ids, encoded, others)? {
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
    mut ids: IdLookup,
    encoded: &FeedMessage,
    others: &[&Detours],
) -> Result<Option<(Outcome, Evidence)>, RealtimeError> {
    let misfits = |outcome: &Outcome| (outcome.unmatched, outcome.unmatched_calls, outcome.vehicle_misfits);
    let mut best: Option<(Outcome, Evidence)> = None;
    let mut is_clear = true;
    for feed in &ids.timetable.data.feeds {
        ids.restart(&feed.name);
        let (outcome, evidence) = read_entities(encoded, &mut ids, others)?;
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
        let Outcome {
            updates,
            detours,
            kinds,
            vehicles,
            vehicle_misfits: _,
            matched,
            unmatched,
            unmatched_calls,
            notes,
        } = outcome;
        let notes = likely_cause.iter().cloned().chain(notes).collect();
        Self {
            updates,
            vehicles: vehicles.into(),
            detours: Arc::new(detours),
            kinds,
            timestamp,
            matched,
            unmatched,
            unmatched_calls,
            likely_cause,
            notes,
            alerts: Arc::default(),
        }
    }

    /// Dates the reports that have no time, so that they go stale if no message follows.
    #[cfg(feature = "cli")]
    pub(crate) fn received_at(mut self, now: Moment) -> Self {
        if self.vehicles.iter().any(|report| report.made.is_none()) {
            let dated = |report: &VehicleReport| VehicleReport { made: report.made.or(Some(now)), ..report.clone() };
            self.vehicles = self.vehicles.iter().map(dated).collect();
        }
        self
    }

    fn add_alerts(&mut self, reading: alerts::Reading) {
        self.alerts = reading.alerts;
        self.unmatched += reading.skipped.len();
        let notes = reading.skipped.iter().map(|(index, fault)| format!("entity {}: {fault}", index + 1));
        self.notes.extend(notes.take(MAX_NOTES.saturating_sub(self.notes.len())));
    }
}
