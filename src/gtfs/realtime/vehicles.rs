//! Reads where vehicles say they are.

use super::error::Skip;
use super::ids::IdLookup;
use super::limits::LONGEST_LABEL;
use super::update::{ScheduledRun, UpdateReader, id_of_copy};
use super::vehicle_wire::VehiclePosition;
use super::wire::{StopTimeEvent, StopTimeUpdate, TripRelationship, TripUpdate, instant, text};
use crate::timetable::{LineId, Moment, Occupancy, Position, RunName, Seconds, StopId};

/// What one vehicle has said of itself. It has a position, a stop or a run.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct VehicleReport {
    /// The publisher's id for the vehicle.
    pub id: Option<String>,
    /// What is written on it, such as a fleet number.
    pub label: Option<String>,
    /// The names that its run may have, the likeliest first. Whether there is an extra run depends on other messages.
    pub runs: Vec<RunName>,
    pub line: Option<LineId>,
    pub position: Option<Position>,
    /// The stop that it is at or goes to.
    pub stop: Option<StopId>,
    /// The `stop_sequence` of that call.
    pub sequence: Option<u32>,
    /// That number is one of a modified trip, and not the feed's.
    pub is_renumbered: bool,
    /// It stands at that stop, or is drawing in.
    pub is_at_stop: bool,
    pub occupancy: Option<Occupancy>,
    /// When it was there, if the report or its message says.
    pub made: Option<Moment>,
}

pub(super) struct MatchedReport {
    pub report: VehicleReport,
    /// How many of the trip, the line and the stop that it names the timetable lacks.
    pub misfits: usize,
}

pub(super) fn read(ids: &IdLookup, bytes: &[u8], message_time: Option<Moment>) -> Result<MatchedReport, Skip> {
    let stated = VehiclePosition::read(bytes).ok_or(Skip::Damaged)?;
    let position = stated.position.map(|it| it.position().ok_or(Skip::BadPosition)).transpose()?;
    let made = instant(stated.timestamp).or(message_time);

    let update = as_trip_update(&stated, made);
    let reader = UpdateReader { ids, update: &update, entity_id: "", message_time: made };
    let is_extra = matches!(stated.trip.relationship(), TripRelationship::New | TripRelationship::Duplicated);
    let scheduled = if is_extra { None } else { reader.find_run().ok() };
    let trip = scheduled.map(|run| run.trip).or_else(|| ids.trips(&stated.trip.trip_id).first().copied());
    let line = trip.map(|trip| ids.timetable.data.trips[trip].line).or_else(|| ids.line(&stated.trip.route_id));
    // A new stop has another id in each engine.
    let stop = ids.stop(&stated.stop_id).filter(|&stop| !ids.is_new(stop));
    let runs = scheduled.map_or_else(|| extra_names(&reader), |run| scheduled_names(ids, run));
    if position.is_none() && stop.is_none() && runs.is_empty() {
        return Err(Skip::Nowhere);
    }

    let named = [&stated.trip.trip_id, &stated.trip.route_id, &stated.stop_id];
    let found = [scheduled.is_some(), line.is_some(), stop.is_some()];
    let misfits = named.into_iter().zip(found).filter(|&(id, is_found)| !id.is_empty() && !is_found).count();
    let short = |bytes: &[u8]| text(bytes).map(|text| text.chars().take(LONGEST_LABEL).collect());
    let report = VehicleReport {
        id: short(&stated.vehicle.id),
        label: short(&stated.vehicle.label),
        runs,
        line,
        position,
        stop,
        sequence: stated.current_stop_sequence,
        is_renumbered: stated.trip.modified_trip.is_some(),
        is_at_stop: stated.is_at_stop(),
        occupancy: stated.occupancy(),
        made,
    };
    Ok(MatchedReport { report, misfits })
}

/// Puts a report as the trip update that has the vehicle at its stop then, so that both find their run alike.
fn as_trip_update(stated: &VehiclePosition, made: Option<Moment>) -> TripUpdate {
    let call = StopTimeUpdate {
        stop_sequence: stated.current_stop_sequence,
        stop_id: stated.stop_id.clone(),
        arrival: StopTimeEvent { time: made.map_or(0, |made| made.0), ..StopTimeEvent::default() },
        ..StopTimeUpdate::default()
    };
    let names_call = call.stop_sequence.is_some() || !call.stop_id.is_empty();
    TripUpdate { trip: stated.trip.clone(), stops: Vec::from_iter(names_call.then_some(call)), ..TripUpdate::default() }
}

/// A vehicle that starts at a time of its own has an extra run, or else has taken the place of the nearest.
fn scheduled_names(ids: &IdLookup, ScheduledRun { trip, day, shift }: ScheduledRun) -> Vec<RunName> {
    let date = ids.timetable.date(day);
    let own = (shift != Seconds::ZERO).then(|| RunName::new(id_of_copy(ids.timetable, trip, shift), date));
    own.into_iter().chain([ids.timetable.data.trips[trip].run_name(date)]).collect()
}

/// Names the run that a trip update may have added. Without a date it is of the report's day or the day before.
fn extra_names(reader: &UpdateReader) -> Vec<RunName> {
    let stated = &reader.update.trip;
    if stated.trip_id.is_empty() || !reader.ids.trips(&stated.trip_id).is_empty() {
        return Vec::new();
    }
    let days = match (reader.stated_day(&stated.start_date), reader.message_time) {
        (Ok(Some(day)), _) => vec![day],
        (_, Some(made)) => vec![reader.day_at(made), reader.day_at(made) + -1],
        (_, None) => Vec::new(),
    };
    days.into_iter().map(|day| RunName::new(&stated.trip_id, reader.ids.timetable.date(day))).collect()
}
