//! What a feed says, row by row, with GTFS's own codes.

use std::sync::Arc;

use jiff::civil::Date;

use super::clock::{self, HOUR, Secs, ZoneName};
use super::streets::StreetMap;

/// Positions in the lists of a [`Network`].
pub type FeedIx = usize;
pub type StopIx = usize;
pub type LineIx = usize;

/// Latitude and longitude.
pub type Point = (f64, f64);

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub settings: Settings,
    /// The zone of each feed.
    pub feeds: Vec<ZoneName>,
    pub stops: Vec<Stop>,
    pub lines: Vec<Line>,
    pub trips: Vec<Trip>,
    pub pathways: Vec<Pathway>,
    pub rows: Vec<TransferRow>,
    pub links: Vec<Link>,
    pub streets: Option<Arc<StreetMap>>,
}

/// The import options.
#[derive(Clone, Debug)]
pub struct Settings {
    pub change_time: Secs,
    pub walk_radius: f64,
    pub walk_speed: f64,
    pub max_journey: Secs,
    pub blocks: bool,
    pub run_through: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            change_time: 120,
            walk_radius: 400.0,
            walk_speed: 1.0,
            max_journey: 48 * HOUR,
            blocks: false,
            run_through: true,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Stop = 0,
    Station = 1,
    Entrance = 2,
    Node = 3,
    BoardingArea = 4,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fit {
    #[default]
    Unknown = 0,
    Yes = 1,
    No = 2,
}

#[derive(Clone, Debug, Default)]
pub struct Stop {
    pub id: String,
    pub feed: FeedIx,
    pub kind: Kind,
    pub parent: Option<StopIx>,
    pub point: Option<Point>,
    pub zone: Option<ZoneName>,
    pub wheelchair: Fit,
    /// The feed lacks it, and a change adds it. That makes no difference to the model.
    pub is_added: bool,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub id: String,
    pub feed: FeedIx,
    pub operator: String,
    pub route_type: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Trip {
    pub id: String,
    pub line: LineIx,
    pub service: Service,
    pub calls: Vec<Call>,
    pub frequencies: Vec<Frequency>,
    pub block: Option<String>,
    pub wheelchair: Fit,
    pub bicycles: Fit,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Service {
    /// Monday to Sunday, and the first and last date.
    pub weekly: Option<([bool; 7], Date, Date)>,
    pub added: Vec<Date>,
    pub removed: Vec<Date>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    pub stop: StopIx,
    pub sequence: u32,
    pub arrival: Secs,
    pub departure: Secs,
    pub pickup_type: u8,
    pub drop_off_type: u8,
}

#[derive(Clone, Copy, Debug)]
pub struct Frequency {
    pub start: Secs,
    pub end: Secs,
    pub headway: Secs,
    pub exact: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Pathway {
    pub from: StopIx,
    pub to: StopIx,
    pub mode: u8,
    pub both_ways: bool,
    pub time: Option<Secs>,
    pub length: Option<f64>,
}

/// A row of `transfers.txt` of type 0 to 3.
#[derive(Clone, Debug)]
pub struct TransferRow {
    pub from: End,
    pub to: End,
    pub transfer_type: u8,
    pub time: Option<Secs>,
}

#[derive(Clone, Debug)]
pub struct End {
    pub stop: StopIx,
    pub line: Option<LineIx>,
    pub trip: Option<String>,
}

/// A row of type 4, or of type 5 if it is not `allowed`.
#[derive(Clone, Debug)]
pub struct Link {
    pub from: String,
    pub to: String,
    pub allowed: bool,
}

impl Service {
    pub fn dates(&self) -> Vec<Date> {
        let mut dates = self.added.clone();
        if let Some((weekdays, first, last)) = self.weekly {
            dates
                .extend(clock::dates(first, last).filter(|it| weekdays[it.weekday().to_monday_zero_offset() as usize]));
        }
        dates.retain(|date| !self.removed.contains(date));
        dates.sort();
        dates.dedup();
        dates
    }
}

impl Line {
    pub fn mode(&self) -> &'static str {
        match self.route_type {
            2 | 100..200 | 300..400 => "rail",
            1 | 12 | 400..700 => "metro",
            0 | 5 | 900..1000 => "tram",
            3 | 11 | 200..300 | 700..900 => "bus",
            4 | 1000..1100 | 1200..1300 => "ferry",
            6 | 7 | 1300..1500 => "cable",
            _ => "other",
        }
    }
}

impl Network {
    pub fn stops_of_kind(&self, kind: Kind) -> impl Iterator<Item = StopIx> {
        (0..self.stops.len()).filter(move |&stop| self.stops[stop].kind == kind)
    }

    /// The stops that a place stands for.
    pub fn platforms(&self, place: StopIx) -> Vec<StopIx> {
        match self.stops[place] {
            Stop { kind: Kind::Station, .. } => {
                self.stops_of_kind(Kind::Stop).filter(|&stop| self.stops[stop].parent == Some(place)).collect()
            }
            Stop { kind: Kind::Entrance, parent: Some(station), .. } => self.platforms(station),
            _ => vec![place],
        }
    }

    /// The station of a stop, or the stop itself if it has none.
    pub fn station(&self, stop: StopIx) -> StopIx {
        self.stops[stop].parent.map_or(stop, |parent| self.station(parent))
    }

    pub fn zone(&self, stop: StopIx) -> ZoneName {
        self.stops[self.station(stop)].zone.unwrap_or(self.feeds[self.stops[stop].feed])
    }

    pub fn wheelchair(&self, stop: StopIx) -> Fit {
        match self.stops[stop].wheelchair {
            Fit::Unknown => self.stops[self.station(stop)].wheelchair,
            stated => stated,
        }
    }

    pub fn point(&self, stop: StopIx) -> Option<Point> {
        self.stops[stop].point.filter(|&point| point != (0.0, 0.0))
    }

    pub fn trip(&self, id: &str) -> Option<&Trip> {
        self.trips.iter().find(|trip| trip.id == id)
    }
}

pub fn metres(one: Point, other: Point) -> f64 {
    let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let across = one.0.to_radians().cos() * other.0.to_radians().cos() * haversine(other.1 - one.1);
    2.0 * 6_371_000.0 * (haversine(other.0 - one.0) + across).sqrt().asin()
}
