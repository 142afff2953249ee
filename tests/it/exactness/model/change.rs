//! The changes that can lie over a network.

use std::fmt;

use jiff::civil::Date;

use super::clock::{Instant, Secs, gtfs_time};
use super::network::{Fit, LineIx, StopIx};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct RunId {
    pub trip: String,
    pub date: Date,
    /// Only for a frequency trip.
    pub start: Option<Secs>,
}

impl fmt::Debug for RunId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = self.start.map(|start| format!("/{}", gtfs_time(start))).unwrap_or_default();
        write!(formatter, "{}/{}{start}", self.trip, self.date)
    }
}

#[derive(Clone, Debug)]
pub enum Change {
    Delay {
        run: RunId,
        by: Secs,
        from_sequence: Option<u32>,
    },
    Cancel {
        run: RunId,
    },
    AddTrip {
        trip: String,
        first: Date,
        last: Date,
        mode: &'static str,
        calls: Vec<ExtraCall>,
    },
    CloseStop {
        stop: StopIx,
        first: Date,
        last: Date,
    },
    SuspendLine {
        line: LineIx,
        first: Date,
        last: Date,
    },
    /// A realtime message.
    Live(Vec<LiveUpdate>),
}

#[derive(Clone, Copy, Debug)]
pub struct ExtraCall {
    pub stop: StopIx,
    pub arrival: Secs,
    pub departure: Secs,
}

#[derive(Clone, Debug)]
pub enum LiveUpdate {
    Cancelled(RunId),
    /// States every call of the run, and perhaps whether the vehicle takes a wheelchair.
    Running(RunId, Vec<LiveCall>, Option<Fit>),
    /// The run makes only these of its calls.
    Replaced(RunId, Vec<LiveCall>),
    New(RunId, Vec<LiveCall>),
}

#[derive(Clone, Copy, Debug)]
pub struct LiveCall {
    pub stop: StopIx,
    pub sequence: u32,
    pub arrival: Instant,
    pub departure: Instant,
    pub skipped: bool,
    pub pickup: Option<bool>,
    pub drop_off: Option<bool>,
}
