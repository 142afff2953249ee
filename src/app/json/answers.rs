//! Answers as JSON. Times are RFC 3339 in the zone of their stop.

use chrono::{NaiveDate, SecondsFormat};
use serde::Serialize;

use super::alerts::AlertJson;
use super::changes::RunJson;
use super::fare::FareJson;
use crate::advice::alerts::{Alerts, Bulletin};
use crate::advice::board::BoardRow;
use crate::advice::recommend::Role;
use crate::advice::walks::{MOST_STREETS, OnFoot};
use crate::app::text::format;
use crate::engine::{BoardEntry, BoardKind, DaySummary, Journey, Leg, Reached, Ride, Run, Walk};
use crate::timetable::{Access, Known, Mode, Moment, Seconds, StopId, Timetable, Zone};

pub(crate) fn time(zone: &Zone, moment: Moment) -> String {
    zone.local(moment).to_rfc3339_opts(SecondsFormat::Secs, false)
}

#[derive(Serialize)]
pub(crate) struct JourneyJson {
    pub departure: String,
    pub arrival: String,
    pub duration_seconds: Seconds,
    pub transfers: u8,
    /// These two are only part of advice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub every_seconds: Option<[Seconds; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fare: Option<FareJson>,
    pub legs: Vec<LegJson>,
}

#[derive(Serialize)]
pub(crate) struct LegJson {
    pub kind: &'static str,
    /// `None` for a position.
    pub from: Option<String>,
    pub to: Option<String>,
    pub departure: String,
    pub arrival: String,
    pub from_name: Option<String>,
    pub to_name: Option<String>,
    #[serde(flatten)]
    pub ride: Option<RideJson>,
    #[serde(flatten)]
    way: Option<WayJson>,
}

/// How a walk goes over the streets.
#[derive(Serialize)]
struct WayJson {
    metres: u32,
    streets: Vec<String>,
    steps: bool,
}

#[derive(Serialize)]
pub(crate) struct RideJson {
    #[serde(flatten)]
    pub vehicle: VehicleJson,
    from_sequence: u32,
    to_sequence: u32,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub from_platform: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub to_platform: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stay_seated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    spare_seconds: Option<Seconds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scheduled_departure: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scheduled_arrival: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pickup: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drop_off: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alerts: Vec<AlertJson>,
    /// The way on for a rider who just misses this ride, if that was asked for; `null` if there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub if_missed: Option<Option<JourneyJson>>,
}

/// A run, with what riders see of it.
#[derive(Serialize)]
pub(crate) struct VehicleJson {
    #[serde(flatten)]
    pub run: RunJson,
    pub line: String,
    line_id: Option<String>,
    pub mode: Mode,
    pub headsign: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    number: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    headway_seconds: Option<Seconds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step_free: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bicycles: Option<bool>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    extra: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    detour: bool,
}

impl JourneyJson {
    pub fn new(timetable: &Timetable, journey: &Journey, alerts: &Alerts) -> Self {
        let (origin, destination) = format::journey_zones(timetable, journey);
        let mut alerts = alerts.of_rides(journey).into_iter();
        let leg = |leg: &Leg| match leg {
            Leg::Walk(walk) => LegJson::between(timetable, walk),
            Leg::Ride(ride) => LegJson::riding(timetable, ride, alerts.next().unwrap_or_default()),
        };
        Self {
            departure: time(origin, journey.departure),
            arrival: time(destination, journey.arrival),
            duration_seconds: journey.duration(),
            transfers: journey.transfers,
            role: None,
            every_seconds: None,
            fare: None,
            legs: journey.legs.iter().map(leg).collect(),
        }
    }

    /// Adds the ways of the walks, and the names of the positions at which they start and end.
    pub fn describe_walks(&mut self, journey: &Journey, OnFoot { names, ways }: OnFoot) {
        for (written, leg) in self.legs.iter_mut().zip(&journey.legs) {
            let Leg::Walk(walk) = leg else { continue };
            written.from_name = written.from_name.take().or(names[0].map(str::to_owned));
            written.to_name = written.to_name.take().or(names[1].map(str::to_owned));
            written.way = ways.of(walk).map(|way| WayJson {
                metres: way.metres,
                streets: way.main_streets(MOST_STREETS).into_iter().map(str::to_owned).collect(),
                steps: way.has_steps,
            });
        }
    }
}

impl LegJson {
    fn between(timetable: &Timetable, walk: &Walk) -> Self {
        let id = |stop: StopId| timetable.stop(stop).id.clone();
        let name = |stop: StopId| timetable.stop(stop).name.clone();
        let (here, there) = format::walk_zones(timetable, walk);
        Self {
            kind: "walk",
            from: walk.from.map(id),
            to: walk.to.map(id),
            departure: time(here, walk.departure),
            arrival: time(there, walk.arrival),
            from_name: walk.from.map(name),
            to_name: walk.to.map(name),
            ride: None,
            way: None,
        }
    }

    fn riding(timetable: &Timetable, ride: &Ride, alerts: Vec<Bulletin>) -> Self {
        let (start, end) = (ride.start(), ride.end());
        let if_moved = |stop, scheduled, actual| (scheduled != actual).then(|| time(timetable.zone(stop), scheduled));
        let arrangement = |access| match access {
            Access::PhoneAhead => Some("phone_ahead"),
            Access::OnRequest => Some("on_request"),
            Access::Regular | Access::Barred => None,
        };
        let details = RideJson {
            vehicle: VehicleJson::new(timetable, &ride.run, ride.board),
            from_sequence: start.sequence,
            to_sequence: end.sequence,
            from_platform: timetable.stop(start.stop).platform.clone(),
            to_platform: timetable.stop(end.stop).platform.clone(),
            stay_seated: ride.stay_seated,
            spare_seconds: ride.spare,
            scheduled_departure: if_moved(start.stop, start.scheduled_departure, start.departure),
            scheduled_arrival: if_moved(end.stop, end.scheduled_arrival, end.arrival),
            pickup: arrangement(start.pickup),
            drop_off: arrangement(end.drop_off),
            alerts: alerts.into_iter().map(AlertJson::new).collect(),
            if_missed: None,
        };
        let ends =
            Walk { from: Some(start.stop), to: Some(end.stop), departure: start.departure, arrival: end.arrival };
        Self { kind: "ride", ride: Some(details), ..Self::between(timetable, &ends) }
    }
}

impl VehicleJson {
    pub fn new(timetable: &Timetable, run: &Run, call: usize) -> Self {
        let known = |known| (known != Known::Unknown).then_some(known == Known::Yes);
        Self {
            run: run.name().into(),
            line: run.line().name.clone(),
            line_id: run.line_id().map(|line| timetable.line(line).id.clone()),
            mode: run.line().mode,
            headsign: run.headsign(call).to_owned(),
            number: run.number().to_owned(),
            headway_seconds: run.approximate_headway(),
            step_free: known(run.step_free()),
            bicycles: known(run.bicycles()),
            extra: run.is_extra(),
            detour: run.is_detoured(),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct DayJson {
    date: NaiveDate,
    journeys: usize,
    fastest_seconds: Option<Seconds>,
    fewest_transfers: Option<u8>,
    first_departure: Option<String>,
    last_departure: Option<String>,
    typical_seconds: Option<Seconds>,
}

impl DayJson {
    pub const COLUMNS: &[&str] = &[
        "date",
        "journeys",
        "fastest_seconds",
        "fewest_transfers",
        "first_departure",
        "last_departure",
        "typical_seconds",
    ];

    /// `zone` is the origin's.
    pub fn new(zone: &Zone, day: &DaySummary) -> Self {
        Self {
            date: day.date,
            journeys: day.journeys,
            fastest_seconds: day.fastest,
            typical_seconds: day.typical,
            fewest_transfers: day.fewest_transfers,
            first_departure: day.first_departure.map(|moment| time(zone, moment)),
            last_departure: day.last_departure.map(|moment| time(zone, moment)),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ReachedJson {
    stop: String,
    name: String,
    latitude: Option<f64>,
    longitude: Option<f64>,
    arrival: String,
    seconds: Seconds,
    transfers: u8,
}

impl ReachedJson {
    pub const COLUMNS: &[&str] = &["stop", "name", "latitude", "longitude", "arrival", "seconds", "transfers"];

    pub fn new(timetable: &Timetable, departure: Moment, reached: &Reached) -> Self {
        let stop = timetable.stop(reached.stop);
        Self {
            stop: stop.id.clone(),
            name: stop.name.clone(),
            latitude: stop.position.map(|position| position.latitude),
            longitude: stop.position.map(|position| position.longitude),
            arrival: time(timetable.zone(reached.stop), reached.arrival),
            seconds: reached.arrival - departure,
            transfers: reached.transfers,
        }
    }
}

#[derive(Serialize)]
pub(crate) struct CallJson {
    time: String,
    scheduled_time: String,
    delay_seconds: Seconds,
    /// The run does not go, or passes without stopping.
    cancelled: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    left_out: bool,
    stop: String,
    name: String,
    platform: String,
    sequence: u32,
    /// The name of the run's first stop.
    origin: String,
    #[serde(flatten)]
    vehicle: VehicleJson,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    alerts: Vec<AlertJson>,
}

impl CallJson {
    pub const COLUMNS: &[&str] = &[
        "time",
        "scheduled_time",
        "delay_seconds",
        "cancelled",
        "line",
        "mode",
        "headsign",
        "origin",
        "stop",
        "name",
        "platform",
        "trip",
        "date",
        "start_time",
        "sequence",
    ];

    pub fn new(timetable: &Timetable, kind: BoardKind, entry: &BoardEntry, alerts: &Alerts) -> Self {
        let BoardRow { run, call, scheduled, actual, .. } = BoardRow::new(timetable, kind, entry);
        let stop = timetable.stop(call.stop);
        let zone = timetable.zone(call.stop);
        Self {
            time: time(zone, actual),
            scheduled_time: time(zone, scheduled),
            delay_seconds: actual - scheduled,
            cancelled: run.is_cancelled() || call.skipped,
            left_out: call.is_left_out,
            stop: stop.id.clone(),
            name: stop.name.clone(),
            platform: stop.platform.clone(),
            sequence: call.sequence,
            origin: timetable.stop(run.call(0).stop).name.clone(),
            vehicle: VehicleJson::new(timetable, &entry.run, entry.call),
            alerts: alerts.of_entry(kind, entry).into_iter().map(AlertJson::new).collect(),
        }
    }
}
