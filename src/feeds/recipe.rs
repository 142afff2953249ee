//! How the user wants a timetable made from its sources.

use serde::{Deserialize, Serialize};

use crate::osm::StreetOptions;
use crate::timetable::ImportOptions;

/// The import options and the streets.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Recipe {
    pub options: ImportOptions,
    pub streets: StreetSource,
    /// Whether the extract was named on an earlier day, so that it is no error if it has gone since.
    pub is_remembered: bool,
}

/// Which streets a timetable has. It is stored with the favourites and the user's timetables.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StreetSource {
    /// The path or the URL of an `.osm.pbf`; `None` for no streets.
    pub extract: Option<String>,
    /// What `--walk-speed` said. The import options cannot tell 1 m/s that was asked for from their default.
    pub walk_speed: Option<f64>,
}

impl Recipe {
    /// Takes the `remembered` options if this sets none, and the remembered extract if this names none.
    pub fn or(&self, remembered: &Self) -> Self {
        let sets_options = self.options != ImportOptions::default() || self.streets.walk_speed.is_some();
        let mut recipe = if sets_options { self } else { remembered }.clone();
        let with_extract = if self.streets.extract.is_some() { self } else { remembered };
        recipe.streets.extract.clone_from(&with_extract.streets.extract);
        recipe.is_remembered = with_extract.is_remembered;
        recipe
    }

    /// Whether it asks for options that a timetable with the `stored` ones lacks. New streets can take a new speed.
    pub fn contradicts(&self, stored: &ImportOptions) -> bool {
        let walk_speed = if self.streets.extract.is_some() { stored.walk_speed } else { self.options.walk_speed };
        ImportOptions { walk_speed, ..self.options.clone() }.contradict(stored)
    }
}

impl StreetSource {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Returns the options for the streets of a timetable with these import options.
    pub fn options(&self, import: &ImportOptions) -> StreetOptions {
        let is_chosen = import.walk_speed != ImportOptions::default().walk_speed;
        let usual = if is_chosen { import.walk_speed } else { StreetOptions::default().walk_speed };
        StreetOptions { walk_speed: self.walk_speed.unwrap_or(usual) }
    }
}
