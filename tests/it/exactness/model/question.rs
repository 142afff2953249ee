//! What can be asked, and what an answer comes down to.

use jiff::civil::Date;

use super::clock::{Instant, Secs, ZoneName};
use super::network::{Fit, LineIx, Network, Point, StopIx, metres};

#[derive(Clone, Debug)]
pub enum Question {
    Plan { from: Place, to: Place, when: When, wishes: Wishes },
    Season { from: Place, to: Place, wishes: Wishes },
    Reach { from: Place, at: Instant, budget: Secs, wishes: Wishes },
    Board { place: Place, arrivals: bool, from: Instant, until: Instant },
}

#[derive(Clone, Copy, Debug)]
pub enum When {
    DepartAt(Instant),
    Window(Instant, Instant),
    ArriveBy(Instant),
}

#[derive(Clone, Debug)]
pub enum Place {
    Stops(Vec<StopIx>),
    Point(Point),
}

impl Place {
    pub fn platforms(&self, network: &Network) -> Vec<StopIx> {
        match self {
            Self::Stops(stops) => stops.iter().flat_map(|&stop| network.platforms(stop)).collect(),
            Self::Point(_) => Vec::new(),
        }
    }

    pub fn shares_a_stop(&self, other: &Self, network: &Network) -> bool {
        self.platforms(network).iter().any(|stop| other.platforms(network).contains(stop))
    }

    pub fn zone(&self, network: &Network) -> ZoneName {
        match *self {
            Self::Stops(ref stops) => network.zone(stops[0]),
            Self::Point(here) => {
                let away = (0..network.stops.len()).filter_map(|stop| Some((metres(here, network.point(stop)?), stop)));
                away.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(network.feeds[0], |it| network.zone(it.1))
            }
        }
    }
}

/// The options of a request.
#[derive(Clone, Debug, Default)]
pub struct Wishes {
    pub max_transfers: Option<u8>,
    pub extra_change: Secs,
    pub modes: Option<Vec<&'static str>>,
    pub avoid_lines: Vec<LineIx>,
    pub avoid_operators: Vec<String>,
    /// With the least stay.
    pub via: Option<(Place, Secs)>,
    pub step_free: Need,
    pub bicycle: Need,
    pub max_walk: Option<Secs>,
    pub end_walk: Option<Secs>,
    pub avoid_stops: Vec<Place>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Need {
    #[default]
    No,
    UnlessRuledOut,
    Confirmed,
}

impl Need {
    pub fn accepts(self, fit: Fit) -> bool {
        matches!((self, fit), (Self::No, _) | (_, Fit::Yes) | (Self::UnlessRuledOut, Fit::Unknown))
    }
}

/// The criteria of a journey.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outline {
    pub departure: Instant,
    pub arrival: Instant,
    pub transfers: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Day {
    pub date: Date,
    pub journeys: usize,
    pub fastest: Option<Secs>,
    pub typical: Option<Secs>,
    pub fewest_transfers: Option<u8>,
    pub first_departure: Option<Instant>,
    pub last_departure: Option<Instant>,
}
