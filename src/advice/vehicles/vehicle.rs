//! A vehicle, as a map or a script is told of it.

use crate::engine::Run;
use crate::timetable::{LineId, Occupancy, Position, Seconds};

/// One vehicle at one instant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Vehicle {
    /// A vehicle that reports no known trip has none.
    pub run: Option<Run>,
    /// An extra trip has a line of its own, which only its run knows.
    pub line: Option<LineId>,
    pub position: Position,
    /// The position comes from a report, and not from the run's times.
    pub is_reported: bool,
    /// How late it is at its next call. It is zero without a run.
    pub delay: Seconds,
    /// The index of the run's call that it stands at or goes to.
    pub next_call: Option<usize>,
    pub occupancy: Option<Occupancy>,
    /// What is written on it, such as a fleet number.
    pub label: Option<String>,
    /// It has no report, but one without a trip is so near that the two are probably one vehicle.
    pub is_double: bool,
}

impl Vehicle {
    /// Tells whether it is a minute late or more, from which on a delay is shown anywhere.
    pub fn is_late(&self) -> bool {
        self.delay >= Seconds::minutes(1)
    }
}
