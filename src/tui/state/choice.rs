//! The rows of a list to choose from.

use crate::app::input::place::ChosenPlace;
use crate::app::user::data::KnownTimetable;
use crate::timetable::{LineId, OperatorId};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    pub title: String,
    pub detail: String,
    /// A mark at the end of its row.
    pub tag: String,
    pub choice: Choice,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choice {
    Place(ChosenPlace),
    /// A place that is not quite what was asked for, with the words that say so.
    StandIn(ChosenPlace, String),
    /// Those that riders know as one.
    Lines(Vec<LineId>),
    Operator(OperatorId),
    Pair(ChosenPlace, ChosenPlace),
    Timetable(Box<KnownTimetable>),
    NewTimetable,
    FindTimetable,
    UpdateTimetable,
    LiveData,
    Streets,
    Extension(&'static str),
}
