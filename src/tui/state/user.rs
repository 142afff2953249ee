//! What the planner holds of the user's files.

use crate::app::input::spot::Spot;
use crate::app::user::memory::{Memory, Used};
use crate::app::user::settings::Settings;

pub(crate) struct UserState {
    pub settings: Settings,
    pub memory: Memory,
    /// How the open timetable is known to the memory.
    pub used: Used,
    /// The favourites that the open timetable has, with their labels.
    pub favourites: Vec<(String, Spot)>,
    /// The faults in these files that the user has been told of.
    pub reported: Vec<String>,
}
