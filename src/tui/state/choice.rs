//! The rows of a list to choose from.

use crate::app::input::spot::Spot;
use crate::app::user::memory::Used;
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
    Spot(Spot),
    /// Those that riders know as one.
    Lines(Vec<LineId>),
    Operator(OperatorId),
    Pair(Spot, Spot),
    Timetable(Box<Used>),
    NewTimetable,
    Extension(&'static str),
}
