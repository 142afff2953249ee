//! Finds the runs that each `TripModifications` entity is about.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use prost::Message;

use super::modify::{self, Modification, Replacement, Selector};
use super::wire::{self, DetourEntity, TripModifications};
use super::{Detours, ModifiedTrip, stops};
use crate::gtfs::realtime::error::{RealtimeError, Skip};
use crate::gtfs::realtime::ids::IdLookup;
use crate::gtfs::realtime::limits::{
    LONGEST_DEVIATION, MAX_CALLS, MAX_ENTITY_BYTES, MAX_MODIFICATION_PARTS, MAX_NEW_STOPS,
};
use crate::gtfs::realtime::wire::{FeedMessage, parse_date};
use crate::gtfs::text::clean;
use crate::timetable::{Day, Seconds, StopId, TripId};

/// What has become of an entity.
pub(in crate::gtfs::realtime) enum Verdict {
    /// It modifies some run. `unknown_stops` of its replacements are passed over.
    Applies {
        unknown_stops: usize,
        first_fault: Option<Skip>,
    },
    ModificationsSkipped(Skip),
    StopSkipped(Skip),
}

/// Reads a message's detours, with a verdict for the index of each entity that there is something to say about.
pub(in crate::gtfs::realtime) fn read(
    message: &FeedMessage,
    ids: &IdLookup,
) -> Result<(Detours, Vec<(usize, Verdict)>), RealtimeError> {
    let entities = || {
        let sized = message.entities().enumerate().filter(|(_, bytes)| bytes.len() <= MAX_ENTITY_BYTES);
        sized
            .filter_map(|(index, bytes)| Some((index, DetourEntity::decode(bytes).ok()?)))
            .filter(|(_, it)| !it.is_deleted)
    };
    let mut reader = Reader { ids, detours: Detours::default(), new_stops: BTreeMap::new(), work: 0 };
    let mut verdicts = Vec::new();
    // A stop may come after the modifications that name it.
    for (index, entity) in entities() {
        if let Some(Err(cause)) = entity.stop.map(|bytes| reader.add_stop(&bytes)) {
            verdicts.push((index, Verdict::StopSkipped(cause)));
        }
    }
    for (index, entity) in entities() {
        let Some(bytes) = entity.modifications else { continue };
        let verdict = reader.add_modifications(&clean(&entity.id), &bytes);
        if reader.work > MAX_CALLS {
            return Err(RealtimeError::TooLarge);
        }
        verdicts.push((index, verdict.unwrap_or_else(Verdict::ModificationsSkipped)));
    }
    Ok((reader.detours, verdicts))
}

struct Reader<'a> {
    ids: &'a IdLookup<'a>,
    detours: Detours,
    new_stops: BTreeMap<String, StopId>,
    /// The calls made and the runs looked at so far. A few bytes can select many long trips on many days.
    work: usize,
}

/// What one entity says, apart from its trips.
struct Selection {
    id: Arc<str>,
    days: BTreeSet<Day>,
    starts: BTreeSet<Seconds>,
    modifications: Vec<Modification>,
    part_count: usize,
}

impl Reader<'_> {
    fn add_stop(&mut self, bytes: &[u8]) -> Result<(), Skip> {
        let Some(stop) = stops::read(self.ids, bytes)? else { return Ok(()) };
        if self.detours.stops.len() == MAX_NEW_STOPS {
            return Err(Skip::TooMany);
        }
        let Entry::Vacant(free) = self.new_stops.entry(stop.id.clone()) else { return Err(Skip::RepeatedStop) };
        free.insert(self.ids.timetable.new_stop_id(self.detours.stops.len()));
        self.detours.stops.push(stop);
        Ok(())
    }

    fn add_modifications(&mut self, id: &str, bytes: &[u8]) -> Result<Verdict, Skip> {
        let stated = TripModifications::decode(bytes).map_err(|_| Skip::Damaged)?;
        let selection = self.selection(id, &stated)?;
        let unknown_stops = part_count(&stated) - selection.part_count;
        let trip_ids: BTreeSet<_> =
            stated.selected_trips.iter().flat_map(|it| &it.trip_ids).map(|id| clean(id)).collect();
        let runs_before = self.detours.runs.len();
        let mut faults = Vec::new();
        for id in trip_ids {
            match self.selected_trips(&id, &selection.starts) {
                Ok(trips) => faults.extend(trips.into_iter().filter_map(|trip| self.modify(trip, &selection).err())),
                Err(cause) => faults.push(cause),
            }
        }
        // Publishers list the trips of all the days together, so one that runs on none of them is hardly a fault.
        let first_fault = faults.iter().copied().find(|&cause| cause != Skip::NotThatDay);
        if self.detours.runs.len() == runs_before {
            return Err(first_fault.or(faults.pop()).unwrap_or(Skip::UnknownTrip));
        }
        let first_fault = first_fault.or((unknown_stops > 0).then_some(Skip::UnknownReplacement));
        Ok(Verdict::Applies { unknown_stops, first_fault })
    }

    fn selection(&self, id: &str, stated: &TripModifications) -> Result<Selection, Skip> {
        if part_count(stated) > MAX_MODIFICATION_PARTS {
            return Err(Skip::TooManyCalls);
        }
        let dates = stated.service_dates.iter().filter_map(|date| parse_date(date.trim()));
        let days: BTreeSet<Day> = dates.map(|date| self.ids.timetable.day(date)).collect();
        if days.is_empty() {
            return Err(Skip::NoServiceDate);
        }
        let starts = stated.start_times.iter().map(|time| Seconds::parse_clock(time.trim()).ok_or(Skip::NoSuchStart));
        let modifications =
            stated.modifications.iter().map(|it| self.modification(it)).collect::<Result<Vec<_>, _>>()?;
        let part_count = modifications.iter().map(|it| 1 + it.replacements.len()).sum();
        Ok(Selection { id: id.into(), days, starts: starts.collect::<Result<_, _>>()?, modifications, part_count })
    }

    fn modification(&self, stated: &wire::Modification) -> Result<Modification, Skip> {
        let travel_times = stated.replacement_stops.iter().filter_map(|stop| stop.travel_time);
        if travel_times
            .chain([stated.propagated_delay])
            .any(|time| time.unsigned_abs() > LONGEST_DEVIATION.0.unsigned_abs())
        {
            return Err(Skip::ImplausibleTime);
        }
        let selector = |stated: &wire::StopSelector| {
            let id = clean(&stated.stop_id);
            let is_given = stated.stop_sequence.is_some() || !id.is_empty();
            is_given.then(|| Selector { sequence: stated.stop_sequence, stop: self.ids.stop(&id) })
        };
        let replacement = |stated: &wire::ReplacementStop| {
            let id = clean(&stated.stop_id);
            let stop =
                self.new_stops.get(&*id).copied().or_else(|| self.ids.calling_point(self.ids.stop(&id)?, None))?;
            Some(Replacement { stop, travel_time: stated.travel_time.map(Seconds) })
        };
        Ok(Modification {
            start: selector(&stated.start).ok_or(Skip::UnknownSelector)?,
            end: selector(&stated.end),
            propagated_delay: Seconds(stated.propagated_delay),
            replacements: stated.replacement_stops.iter().filter_map(replacement).collect(),
        })
    }

    /// Finds the trips with an id. Of a frequency trip they are the copies with these starts, if any are given.
    fn selected_trips(&mut self, id: &str, starts: &BTreeSet<Seconds>) -> Result<Vec<TripId>, Skip> {
        let named = self.ids.trips(id);
        self.work += named.len();
        let is_selected = |&trip: &TripId| {
            let trip = &self.ids.timetable.data.trips[trip];
            let start = trip.start - trip.zone_shift;
            match trip.headway {
                Some(headway) if !starts.is_empty() && !headway.exact => {
                    // A vehicle may start at any time, and stands for the nearest copy.
                    let half = Seconds(headway.interval.0 / 2);
                    starts.range(start - half..=start + half).any(|&it| it > start - half || it == start)
                }
                Some(_) => starts.is_empty() || starts.contains(&start),
                None => true,
            }
        };
        let trips: Vec<TripId> = named.iter().copied().filter(is_selected).collect();
        match (named, &trips[..]) {
            ([], _) => Err(Skip::UnknownTrip),
            (_, []) => Err(Skip::NoSuchStart),
            _ => Ok(trips),
        }
    }

    /// Of two entities for one run the first counts.
    fn modify(&mut self, trip: TripId, selection: &Selection) -> Result<(), Skip> {
        let timetable = self.ids.timetable;
        if self.work > MAX_CALLS {
            return Err(Skip::TooManyCalls);
        }
        let days: Vec<Day> =
            selection.days.iter().copied().filter(|&day| timetable.trip_days(trip).contains(day)).collect();
        self.work += selection.days.len() + days.len() * (timetable.trip_calls(trip).len() + selection.part_count);
        if days.is_empty() {
            return Err(Skip::NotThatDay);
        }
        let calls = modify::apply(self.ids, trip, &selection.modifications)?.into();
        let modified = ModifiedTrip { modifications_id: selection.id.clone(), calls };
        let runs_before = self.detours.runs.len();
        for &day in &days {
            self.detours.runs.entry((trip, day)).or_insert_with(|| modified.clone());
        }
        if self.detours.runs.len() == runs_before + days.len() { Ok(()) } else { Err(Skip::RepeatedRun) }
    }
}

fn part_count(stated: &TripModifications) -> usize {
    stated.modifications.iter().map(|it| 1 + it.replacement_stops.len()).sum()
}
