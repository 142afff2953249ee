//! What the planner holds of the user's files.

use crate::app::input::place::ChosenPlace;
use crate::app::user::data::{KnownTimetable, UserData};
use crate::app::user::settings::Settings;

pub(crate) struct UserState {
    pub settings: Settings,
    pub data: UserData,
    /// The open timetable, as `data` knows it.
    pub known: KnownTimetable,
    /// The favourites that the open timetable has, with their labels.
    pub favourites: Vec<(String, ChosenPlace)>,
    /// The faults in these files that the user has been told of.
    pub reported: Vec<String>,
}
