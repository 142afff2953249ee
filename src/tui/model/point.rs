//! A point that was picked on a map, and the way back once it has become an end of the search.

use crate::advice::empty::JourneyEnd;
use crate::app::input::place::ChosenPlace;
use crate::timetable::Place;
use crate::tui::state::history::UserChange;

#[derive(Default)]
pub(crate) struct PointState {
    /// It waits for the user to say which end it is.
    pub picked: Option<ChosenPlace>,
    pub replaced: Option<Replaced>,
}

/// An end of the search that a point has taken the place of.
pub(crate) struct Replaced {
    pub end: JourneyEnd,
    pub before: ChosenPlace,
    pub by: Place,
    /// The changes that were in force. Any later one is undone first.
    pub changes: Vec<UserChange>,
}
