//! Goes through the entities of a message, and counts what becomes of each.

use std::collections::HashSet;

use super::detours::{self, Detours, Verdict};
use super::diagnosis::Evidence;
use super::error::{RealtimeError, Skip};
use super::ids::IdLookup;
use super::kinds::Kinds;
use super::limits::{MAX_CALLS, MAX_ENTITY_BYTES, MAX_VEHICLES};
use super::run_list::RunList;
use super::update::UpdateReader;
use super::vehicles::{self, MatchedReport, VehicleReport};
use super::wire::{FeedEntity, FeedMessage, TripRelationship, TripUpdate, instant};
use crate::timetable::{LiveUpdates, Moment};

pub(super) const MAX_NOTES: usize = 5;

/// What a reading comes to.
#[derive(Default, PartialEq)]
pub(super) struct Outcome {
    pub updates: LiveUpdates,
    pub detours: Detours,
    pub kinds: Kinds,
    pub vehicles: Vec<VehicleReport>,
    /// The trips, lines and stops that vehicles name and the timetable lacks.
    pub vehicle_misfits: usize,
    pub matched: usize,
    pub unmatched: usize,
    pub unmatched_calls: usize,
    pub notes: Vec<String>,
}

struct Reading<'a> {
    ids: &'a IdLookup<'a>,
    /// Those of all sources.
    detours: &'a Detours,
    message_time: Option<Moment>,
    runs: RunList,
    call_count: usize,
    /// The trip ids in the `DUPLICATED` and `NEW` updates that apply.
    twin_ids: HashSet<String>,
    outcome: Outcome,
    evidence: Evidence,
}

/// Reads a message, whose trip updates may be for runs that the detours of `others` modify.
pub(super) fn read_entities(
    message: &FeedMessage,
    ids: &mut IdLookup,
    others: &[&Detours],
) -> Result<(Outcome, Evidence), RealtimeError> {
    let (own_detours, verdicts) = detours::read(message, ids)?;
    let mut detours = own_detours.clone();
    others.iter().for_each(|other| detours.join(ids.timetable, other));
    ids.add_stops(&detours.stops);
    let mut reading = Reading {
        ids,
        detours: &detours,
        message_time: instant(message.header.timestamp),
        runs: RunList::default(),
        call_count: 0,
        twin_ids: HashSet::new(),
        outcome: Outcome::default(),
        evidence: Evidence::default(),
    };
    verdicts.into_iter().for_each(|(index, verdict)| reading.count(index, verdict));
    // A publisher that is giving up ADDED sends each such trip in both forms. So those wait until the rest is known.
    let mut added = Vec::new();
    for (index, bytes) in message.entities().enumerate() {
        let entity = if bytes.len() <= MAX_ENTITY_BYTES { FeedEntity::read(bytes) } else { None };
        let Some(entity) = entity else {
            reading.skip(index, None, Skip::Damaged);
            continue;
        };
        reading.outcome.kinds.add(&entity);
        if entity.is_deleted {
            continue;
        }
        if let Some(vehicle) = &entity.vehicle {
            reading.add_vehicle(index, vehicle);
        }
        match &entity.trip_update {
            None => {}
            Some(update) if update.trip.relationship() == TripRelationship::Added => added.push((index, bytes)),
            Some(update) => reading.apply(index, &entity.id, update)?,
        }
    }
    for (index, bytes) in added {
        if let Some(FeedEntity { id, trip_update: Some(update), .. }) = FeedEntity::read(bytes)
            && !reading.twin_ids.contains(&update.trip.trip_id)
        {
            reading.apply(index, &id, &update)?;
        }
    }
    let runs = reading.runs.finish(ids.timetable, &own_detours);
    let updates = detours::updates(ids.timetable, runs, &detours.stops);
    Ok((Outcome { updates, detours: own_detours, ..reading.outcome }, reading.evidence))
}

impl Reading<'_> {
    fn apply(&mut self, index: usize, entity_id: &str, update: &TripUpdate) -> Result<(), RealtimeError> {
        let mut skipped_calls = Vec::new();
        let reader = UpdateReader { ids: self.ids, update, entity_id, message_time: self.message_time };
        let run = reader.run(self.detours, &mut skipped_calls);
        self.call_count += run.as_ref().map_or(0, |updated| updated.run.calls().len());
        if self.call_count > MAX_CALLS {
            return Err(RealtimeError::TooLarge);
        }
        if let Err(cause) = run.and_then(|run| self.runs.add(run, update.trip.modified_trip.is_some())) {
            self.skip(index, Some(update), cause);
            return Ok(());
        }

        self.outcome.matched += 1;
        self.outcome.unmatched_calls += skipped_calls.len();
        self.evidence.matched(update, &skipped_calls);
        if let Some(&cause) = skipped_calls.first() {
            self.note(index, Some(update), cause);
        }
        if matches!(update.trip.relationship(), TripRelationship::Duplicated | TripRelationship::New) {
            let ids = [&update.trip.trip_id, &update.properties.trip_id];
            self.twin_ids.extend(ids.into_iter().filter(|id| !id.is_empty()).cloned());
        }
        Ok(())
    }

    fn count(&mut self, index: usize, verdict: Verdict) {
        match verdict {
            Verdict::Applies { unknown_stops, first_fault } => {
                self.outcome.matched += 1;
                self.outcome.unmatched_calls += unknown_stops;
                self.evidence.matched_modifications();
                first_fault.into_iter().for_each(|cause| self.note(index, None, cause));
            }
            Verdict::ModificationsSkipped(cause) => self.skip(index, None, cause),
            Verdict::StopSkipped(cause) => self.skip_other(index, cause),
        }
    }

    fn add_vehicle(&mut self, index: usize, bytes: &[u8]) {
        let is_full = self.outcome.vehicles.len() == MAX_VEHICLES;
        match if is_full { Err(Skip::TooMany) } else { vehicles::read(self.ids, bytes, self.message_time) } {
            Ok(MatchedReport { report, misfits }) => {
                self.outcome.vehicles.push(report);
                self.outcome.vehicle_misfits += misfits;
            }
            Err(cause) => self.skip_other(index, cause),
        }
    }

    /// Skips an entity that says nothing of how well the message's trips match.
    fn skip_other(&mut self, index: usize, cause: Skip) {
        self.outcome.unmatched += 1;
        self.note(index, None, cause);
    }

    fn skip(&mut self, index: usize, update: Option<&TripUpdate>, cause: Skip) {
        self.outcome.unmatched += 1;
        self.evidence.skipped(self.ids, update, cause);
        self.note(index, update, cause);
    }

    fn note(&mut self, index: usize, update: Option<&TripUpdate>, cause: Skip) {
        if self.outcome.notes.len() < MAX_NOTES {
            let id: String = update.map_or("", |update| &update.trip.trip_id).chars().take(80).collect();
            let subject = if id.is_empty() { format!("entity {}", index + 1) } else { format!("trip {id:?}") };
            self.outcome.notes.push(format!("{subject}: {cause}"));
        }
    }
}
