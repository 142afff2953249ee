//! The stream of invented disruptions, and the demonstration that plays by itself.

use std::collections::VecDeque;

use crate::timetable::{Moment, Seconds};
use crate::tui::jobs::Slot;
use crate::tui::jobs::scene::SceneQuestion;
use crate::tui::jobs::simulate::{Disruption, DisruptionQuestion, Mishap};

#[derive(Default)]
pub(crate) struct SimulationState {
    pub is_on: bool,
    /// How many disruptions it has tried to invent.
    pub made: usize,
    /// The last step of the history is this stream's.
    pub owns_last_step: bool,
    /// When the next disruption comes; at once if `None`.
    pub due: Option<Moment>,
    /// The next one, where the demonstration has chosen it.
    pub plotted: Option<Mishap>,
    pub next: Slot<DisruptionQuestion>,
    /// The last few, the newest first.
    pub ticker: VecDeque<Bulletin>,
    /// The planner was opened for a demonstration, whose disruptions nobody wants to save.
    pub is_disposable: bool,
}

/// A disruption as the ticker tells it.
pub(crate) struct Bulletin {
    pub at: Moment,
    pub disruption: Disruption,
    pub for_rider: ForRider,
}

/// What a disruption means for the rider.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ForRider {
    NoRider,
    /// It is being worked out.
    Unknown,
    Later(Seconds),
    Broken,
}

pub(crate) struct Demonstration {
    /// How many scenes it has begun.
    pub scenes: usize,
    /// The user has named the places, and the rider goes to and fro between them.
    pub keeps_places: bool,
    pub next: Slot<SceneQuestion>,
}
