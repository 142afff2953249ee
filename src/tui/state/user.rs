//! What the planner holds of the user's files.

use super::launch::Launch;
use crate::app::input::place::ChosenPlace;
use crate::app::session::source::DEMO;
use crate::app::user::data::{KnownTimetable, UserData};
use crate::app::user::settings::Settings;
use crate::app::user::shelf::{Entry, Shelf};

pub(crate) struct UserState {
    pub settings: Settings,
    pub data: UserData,
    /// The open timetable, as `data` knows it.
    pub known: KnownTimetable,
    /// The user's timetables with their short names and editions.
    pub shelf: Shelf,
    /// What opens this timetable again, with the same keys and live data.
    pub reopening: Launch,
    /// The favourites that the open timetable has, with their labels.
    pub favourites: Vec<(String, ChosenPlace)>,
    /// The faults in these files that the user has been told of.
    pub reported: Vec<String>,
}

impl UserState {
    pub fn is_on_demo(&self) -> bool {
        self.known.sources == [DEMO]
    }

    /// The open timetable, as `shelf` knows it. The demo is not there.
    pub fn entry(&self) -> Option<&Entry> {
        self.shelf.of(&self.known.sources)
    }

    /// Takes in what a job has learnt of one of the timetables.
    pub fn note(&mut self, entry: Entry) {
        if let Some(known) = self.shelf.of_mut(&entry.sources) {
            *known = entry;
        }
    }
}
