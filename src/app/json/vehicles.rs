//! A vehicle at one instant.

use chrono::NaiveDate;
use serde::Serialize;

use crate::advice::vehicles::Vehicle;
use crate::timetable::{Mode, OccupancyStatus, Seconds, Timetable};

/// What a vehicle without a run lacks is `null`.
#[derive(Serialize)]
pub(crate) struct MovingJson {
    trip: Option<String>,
    date: Option<NaiveDate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_time: Option<String>,
    latitude: f64,
    longitude: f64,
    reported: bool,
    line: Option<String>,
    line_id: Option<String>,
    mode: Option<Mode>,
    headsign: Option<String>,
    next_stop: Option<String>,
    delay_seconds: Option<Seconds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    occupancy: Option<OccupancyStatus>,
    #[serde(skip_serializing_if = "Option::is_none")]
    occupancy_percentage: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    double: bool,
}

impl MovingJson {
    pub fn new(timetable: &Timetable, vehicle: &Vehicle) -> Self {
        let run = vehicle.run.as_ref();
        let name = run.map(|run| run.name());
        let known_line = vehicle.line.map(|line| timetable.line(line));
        let line = run.map(|run| run.line()).or(known_line);
        let next = run.zip(vehicle.next_call);
        Self {
            date: name.as_ref().map(|name| name.date),
            start_time: name.as_ref().and_then(|name| name.start_time).map(Seconds::to_clock),
            trip: name.map(|name| name.trip),
            latitude: rounded(vehicle.position.latitude),
            longitude: rounded(vehicle.position.longitude),
            reported: vehicle.is_reported,
            line: line.map(|line| line.name.clone()),
            line_id: known_line.map(|line| line.id.clone()),
            mode: line.map(|line| line.mode),
            headsign: next.map(|(run, call)| run.headsign(call).to_owned()),
            next_stop: next.map(|(run, call)| timetable.stop(run.call(call).stop).id.clone()),
            delay_seconds: run.is_some().then_some(vehicle.delay),
            occupancy: vehicle.occupancy.and_then(|occupancy| occupancy.status),
            occupancy_percentage: vehicle.occupancy.and_then(|occupancy| occupancy.percentage),
            label: vehicle.label.clone(),
            double: vehicle.is_double,
        }
    }
}

/// Six decimals are a tenth of a metre.
fn rounded(degrees: f64) -> f64 {
    (degrees * 1e6).round() / 1e6
}
