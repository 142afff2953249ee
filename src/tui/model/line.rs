//! An extra line, while it is drawn on the map.

use std::ops::Range;

use chrono::NaiveDate;

use crate::advice::reach::PlaceRank;
use crate::timetable::{Change, ExtraCall, ExtraTrip, Frequency, Mode, NewStop, Position, Seconds};
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::geometry::network_map::NetworkMap;

pub(crate) struct LineDialog {
    pub name: String,
    pub stops: Vec<LineStop>,
    pub mode: Mode,
    pub headway: Seconds,
    /// Runs start from both ends within these times of the service day.
    pub hours: Range<Seconds>,
    pub dates: (NaiveDate, NaiveDate),
    pub extent: Extent,
    /// Where the next stop would go.
    pub cursor: Point,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LineStop {
    pub id: String,
    pub name: String,
    pub position: Position,
    /// The line brings it along.
    pub is_new: bool,
    /// The ride from the stop before.
    pub takes: Seconds,
}

impl LineDialog {
    /// The cursor moves by so many metres. A place within half of that counts as under it.
    pub fn step(&self) -> f32 {
        self.extent.width.max(self.extent.height) / 24.0
    }

    pub fn place_under_cursor(&self, network_map: &NetworkMap) -> Option<PlaceRank> {
        network_map.cheapest(|point| Some(point.metres_to(self.cursor)).filter(|&metres| metres <= self.step() / 2.0))
    }

    /// When each stop is reached, counted from the first.
    pub fn times(&self) -> impl Iterator<Item = Seconds> {
        self.stops.iter().scan(Seconds::ZERO, |time, stop| {
            *time += stop.takes;
            Some(*time)
        })
    }

    pub fn new_stops(&self) -> impl Iterator<Item = Change> {
        let new = self.stops.iter().filter(|stop| stop.is_new);
        new.map(|stop| Change::AddStop(NewStop::new(&stop.id, &stop.name, stop.position)))
    }

    /// One repeated trip for each direction.
    pub fn trips(&self) -> [Change; 2] {
        let whole = self.times().last().unwrap_or_default();
        let timed: Vec<(&LineStop, Seconds)> = self.stops.iter().zip(self.times()).collect();
        let call = |stop: &LineStop, after: Seconds| ExtraCall::new(&stop.id, self.hours.start + after);
        let out = timed.iter().map(|&(stop, time)| call(stop, time)).collect();
        let back = timed.iter().rev().map(|&(stop, time)| call(stop, whole - time)).collect();
        [("out", out), ("back", back)].map(|(way, calls)| {
            Change::AddTrip(ExtraTrip {
                until: self.dates.1,
                mode: self.mode,
                line: Some(self.name.clone()),
                frequency: Some(Frequency::new(self.headway, self.hours.end)),
                ..ExtraTrip::new(format!("{} {way}", self.name), self.dates.0, calls)
            })
        })
    }
}
