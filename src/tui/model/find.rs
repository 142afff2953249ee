//! The search for a timetable, and the keys that publishers ask for.

use tui_input::Input;

use crate::base::progress::Progress;
use crate::feeds::catalogue::{Catalogue, Found, Listing, Meaning};
use crate::feeds::obtain::KeyWanted;
use crate::tui::jobs::Slot;
use crate::tui::jobs::feeds::FeedsQuestion;
use crate::tui::state::cursor::Cursor;
use crate::tui::state::launch::ChosenFeeds;
use crate::tui::state::shared::Shared;

/// The catalogue outlasts its dialog, so that it is read once.
#[derive(Default)]
pub(crate) struct CatalogueState {
    pub stage: Stage,
    pub found: Slot<FeedsQuestion>,
}

#[derive(Default)]
pub(crate) enum Stage {
    /// The user has not agreed to fetch it.
    #[default]
    Unasked,
    Loading(Progress),
    Failed(String),
    Ready(Shared<Catalogue>),
}

impl CatalogueState {
    pub fn is_loading(&self) -> bool {
        matches!(self.stage, Stage::Loading(_))
    }

    pub fn stop_loading(&mut self) {
        if let Stage::Loading(progress) = &self.stage {
            progress.cancel();
            self.stage = Stage::Unasked;
        }
    }

    fn answer(&self) -> Option<&Found> {
        self.found.answer()?.as_ref().ok()
    }

    /// The feeds that are listed: a place's own, and then the wider networks.
    pub fn listed(&self) -> Vec<&Listing> {
        self.answer().into_iter().flat_map(|found| found.feeds.iter().chain(&found.passing)).collect()
    }

    /// No feeds yet, for the place that the text was taken for.
    pub fn empty_choice(&self) -> ChosenFeeds {
        let (town, position) = match self.answer().map(|found| &found.meaning) {
            Some(Meaning::Town { town, .. }) => (Some(town.name.clone()), Some(town.position)),
            Some(Meaning::Position(position)) => (None, Some(*position)),
            _ => (None, None),
        };
        ChosenFeeds { listings: Vec::new(), town, position }
    }
}

#[derive(Default)]
pub(crate) struct FindDialog {
    pub input: Input,
    pub cursor: Cursor,
    /// Those to open together. They stay marked while the text changes.
    pub marked: Option<ChosenFeeds>,
    /// Those that were last sent for.
    pub attempt: Option<ChosenFeeds>,
    /// Why they did not open.
    pub fault: Option<String>,
}

impl FindDialog {
    pub fn new(text: String) -> Self {
        Self { input: Input::new(text), ..Self::default() }
    }

    pub fn marked(&self) -> &[Listing] {
        self.marked.as_ref().map_or(&[], |marked| &marked.listings)
    }
}

/// Takes a key, which is never drawn.
pub(crate) struct KeyDialog {
    pub wanted: KeyWanted,
    pub purpose: KeyPurpose,
    pub input: Input,
    /// Why the key was not stored.
    pub fault: Option<String>,
}

/// What goes on once the key is stored.
pub(crate) enum KeyPurpose {
    Add(ChosenFeeds),
    Update,
    Live,
}
