//! Connections and places that changes touch, as JSON.

use serde::Serialize;

use super::answers::{VehicleJson, time};
use crate::advice::impact::{Connection, Obstacle, Shift};
use crate::engine::BoardEntry;
use crate::places::PlaceIndex;
use crate::timetable::{Moment, Seconds, Timetable};

#[derive(Serialize)]
pub(crate) struct ConnectionJson {
    feeder: RunCallJson,
    onward: RunCallJson,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    stay_seated: bool,
    spare_seconds: Seconds,
    cause: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    missed_by_seconds: Option<Seconds>,
    next: Option<RunCallJson>,
    wait_seconds: Option<Seconds>,
}

/// A run's arrival or departure at a stop.
#[derive(Serialize)]
struct RunCallJson {
    #[serde(flatten)]
    vehicle: VehicleJson,
    stop: String,
    stop_name: String,
    sequence: u32,
    time: String,
}

impl RunCallJson {
    fn new(timetable: &Timetable, entry: &BoardEntry, is_arrival: bool) -> Self {
        let call = entry.run.call(entry.call);
        let stop = timetable.stop(call.stop);
        Self {
            vehicle: VehicleJson::new(timetable, &entry.run, entry.call),
            stop: stop.id.clone(),
            stop_name: stop.name.clone(),
            sequence: call.sequence,
            time: time(timetable.zone(call.stop), if is_arrival { call.arrival } else { call.departure }),
        }
    }
}

impl ConnectionJson {
    pub fn new(timetable: &Timetable, connection: &Connection) -> Self {
        let Connection { feeder, onward, obstacle, next, .. } = connection;
        let cause = match obstacle {
            Obstacle::Missed(_) => "missed",
            Obstacle::NoFeeder => "no_feeder",
            Obstacle::FeederPasses => "feeder_passes",
            Obstacle::NoOnward => "no_onward",
            Obstacle::OnwardPasses => "onward_passes",
            Obstacle::NoWay => "no_way",
        };
        Self {
            feeder: RunCallJson::new(timetable, feeder, true),
            onward: RunCallJson::new(timetable, onward, false),
            stay_seated: connection.stays_seated,
            spare_seconds: connection.spare,
            cause,
            missed_by_seconds: if let Obstacle::Missed(by) = *obstacle { Some(by) } else { None },
            next: next.as_ref().map(|next| RunCallJson::new(timetable, &next.entry, obstacle.is_with_feeder())),
            wait_seconds: next.as_ref().map(|next| next.wait),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ShiftJson {
    name: String,
    stops: Vec<String>,
    before: Option<String>,
    after: Option<String>,
}

impl ShiftJson {
    pub fn new(timetable: &Timetable, index: &PlaceIndex, shift: &Shift) -> Self {
        let place = shift.place.place(index);
        let written = |arrival: Option<Moment>| arrival.map(|arrival| time(timetable.zone(place.stops[0]), arrival));
        Self {
            name: place.name.clone(),
            stops: place.stops.iter().map(|&stop| timetable.stop(stop).id.clone()).collect(),
            before: written(shift.before),
            after: written(shift.after),
        }
    }
}
