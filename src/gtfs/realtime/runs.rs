//! Works out what a trip update makes of its run.

use std::sync::Arc;

use super::calls::{self, Calls};
use super::detoured;
use super::detours::Detours;
use super::error::Skip;
use super::limits::LATEST_TIME;
use super::update::{ScheduledRun, UpdateReader, id_of_copy};
use super::wire::{ModifiedTripSelector, TripRelationship, text};
use crate::timetable::{Day, LiveDetails, LiveRun, LiveState, LiveTrip, Moment, Seconds};

/// A run as one update has it.
pub(super) struct UpdatedRun {
    pub run: LiveRun,
    /// This tells apart the vehicles that give one trip id. It is how much later than its copy a vehicle of a headway
    /// trip starts, or the `start_time` of a new trip.
    pub start: Seconds,
}

impl UpdateReader<'_> {
    /// Works out the run that the update describes. Stop updates that cannot be used are added to `skipped`.
    pub fn run(&self, detours: &Detours, skipped: &mut Vec<Skip>) -> Result<UpdatedRun, Skip> {
        use TripRelationship as Is;
        let trip = &self.update.trip;
        match Is::try_from(trip.relationship).map_err(|_| Skip::UnknownRelationship)? {
            Is::Scheduled | Is::Unscheduled => self.scheduled(detours, skipped),
            Is::Canceled => self.not_running(LiveState::Cancelled),
            Is::Deleted => self.not_running(LiveState::Deleted),
            Is::Replacement => self.replacement(detours, skipped),
            Is::Duplicated => {
                let copy = &self.update.properties;
                self.duplicate(&copy.trip_id, &copy.start_date, &copy.start_time, skipped)
            }
            // Before there was DUPLICATED, a copy was an ADDED trip with its original's id.
            Is::Added if self.update.stops.len() < 2 && !self.ids.trips(&trip.trip_id).is_empty() => {
                self.duplicate("", &trip.start_date, &trip.start_time, skipped)
            }
            Is::Added | Is::New => self.new_trip(skipped),
        }
    }

    fn scheduled(&self, detours: &Detours, skipped: &mut Vec<Skip>) -> Result<UpdatedRun, Skip> {
        let run = self.find_run()?;
        let modified = detours.runs.get(&(run.trip, run.day));
        if let Some(ModifiedTripSelector { modifications_id: id, .. }) = &self.update.trip.modified_trip
            && modified.is_none_or(|modified| !id.is_empty() && *modified.modifications_id != **id)
        {
            return Err(Skip::UnknownModifications);
        }
        let (calls, detour) = match modified {
            Some(modified) => detoured::updated(self, run, modified, skipped).map(|(calls, it)| (calls, Some(it)))?,
            None => (calls::updated(self, run, skipped)?, None),
        };
        let mut live = self.running(LiveTrip::Scheduled(run.trip), run.day, calls);
        Arc::make_mut(&mut live.details).detour = detour;
        Ok(UpdatedRun { run: live, start: run.shift })
    }

    fn running(&self, trip: LiveTrip, day: Day, calls: Calls) -> LiveRun {
        let signs = calls
            .iter()
            .enumerate()
            .filter_map(|(index, &(_, update))| Some((index, text(&update?.properties.stop_headsign)?)));
        let loads = calls.iter().enumerate().filter_map(|(index, &(_, update))| Some((index, update?.occupancy()?)));
        let details = LiveDetails {
            headsign: text(&self.update.properties.trip_headsign),
            call_headsigns: signs.collect(),
            number: text(&self.update.properties.trip_short_name),
            step_free: self.update.vehicle.step_free(),
            occupancy: loads.collect(),
            detour: None,
        };
        let state = LiveState::Running(calls.into_iter().map(|(call, _)| call).collect());
        LiveRun { trip, day, state, details: Arc::new(details) }
    }

    fn not_running(&self, state: LiveState) -> Result<UpdatedRun, Skip> {
        let ScheduledRun { trip, day, shift } = self.find_run()?;
        let run = LiveRun { trip: LiveTrip::Scheduled(trip), day, state, details: Arc::default() };
        Ok(UpdatedRun { run, start: shift })
    }

    fn replacement(&self, detours: &Detours, skipped: &mut Vec<Skip>) -> Result<UpdatedRun, Skip> {
        let timetable = self.ids.timetable;
        let replaced = self.find_run()?;
        let line = timetable.data.trips[replaced.trip].line;
        let calls = calls::listed(self, replaced.day, Some(line), Some(replaced), skipped)?;
        let end = calls[calls.len() - 1].0.stop;
        let mut run = self.running(LiveTrip::Scheduled(replaced.trip), replaced.day, calls);
        // The feed's signs name a place to which the run no longer goes.
        if timetable.trip_calls(replaced.trip).last().is_some_and(|last| !self.ids.share_station(last.stop, end)) {
            Arc::make_mut(&mut run.details)
                .headsign
                .get_or_insert_with(|| detours.stop_name(timetable, end).to_owned());
        }
        Ok(UpdatedRun { run, start: replaced.shift })
    }

    fn duplicate(&self, id: &str, date: &str, start: &str, skipped: &mut Vec<Skip>) -> Result<UpdatedRun, Skip> {
        let timetable = self.ids.timetable;
        let day = self.stated_day(date)?.or(self.message_time.map(|moment| self.day_at(moment)));
        let day = self.in_span(day.ok_or(Skip::NoDay)?)?;
        let start = Seconds::parse_clock(start).filter(|&it| it <= LATEST_TIME).ok_or(Skip::NoSuchStart)?;
        let originals = self.named_trips(Some(day), Seconds::parse_clock(&self.update.trip.start_time))?;
        let trip = originals.into_iter().min_by_key(|&trip| !timetable.trip_days(trip).contains(day));
        let trip = trip.ok_or(Skip::UnknownTrip)?;
        let original = &timetable.data.trips[trip];
        let shift = start + original.zone_shift - original.start;
        let calls = calls::updated(self, ScheduledRun { trip, day, shift }, skipped)?;
        let id = if id.is_empty() { id_of_copy(timetable, trip, shift) } else { id.to_owned() };
        let extra = LiveTrip::Extra { id, line: Some(original.line), copy_of: Some(trip) };
        Ok(UpdatedRun { run: self.running(extra, day, calls), start })
    }

    fn new_trip(&self, skipped: &mut Vec<Skip>) -> Result<UpdatedRun, Skip> {
        let timetable = self.ids.timetable;
        let stated = &self.update.trip;
        let day = match self.stated_day(&stated.start_date)? {
            Some(day) => day,
            None => {
                let events = self.update.stops.iter().flat_map(|stop| [stop.arrival, stop.departure]);
                let first = events.flat_map(|event| [event.time, event.scheduled_time]).find(|&time| time != 0);
                let day = self.day_at(Moment(first.ok_or(Skip::TooFewCalls)?));
                // The small hours after the last service day belong to it.
                if day.0 == timetable.data.day_count as i32 { day + -1 } else { day }
            }
        };
        let namesake = self.ids.trips(&stated.trip_id).first().map(|&trip| timetable.data.trips[trip].line);
        let line = self.ids.line(&stated.route_id).or(namesake);
        let calls = calls::listed(self, self.in_span(day)?, line, None, skipped)?;
        let id = [stated.trip_id.as_str(), self.entity_id].into_iter().find(|id| !id.is_empty()).unwrap_or("+");
        let run = self.running(LiveTrip::Extra { id: id.to_owned(), line, copy_of: None }, day, calls);
        Ok(UpdatedRun { run, start: Seconds::parse_clock(&stated.start_time).unwrap_or(Seconds::ZERO) })
    }

    fn in_span(&self, day: Day) -> Result<Day, Skip> {
        let is_inside = (0..self.ids.timetable.data.day_count as i32).contains(&day.0);
        if is_inside { Ok(day) } else { Err(Skip::OutsideSpan) }
    }
}
