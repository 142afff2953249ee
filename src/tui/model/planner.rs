//! The planner on one timetable.

use std::collections::VecDeque;
use std::path::PathBuf;

use chrono::NaiveDate;
use ratatui::layout::Size;

use super::dialog::Dialog;
use super::notice::Notice;
use super::season::SeasonState;
use super::views::{BoardState, PlanState, ReachState};
use crate::app::input::spot::{Finder, Spot};
use crate::app::user::memory::{Memory, Used};
use crate::app::user::settings::Settings;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::feeds::Opened;
use crate::timetable::{Moment, Timetable};
use crate::tui::input::action::View;
use crate::tui::input::keys::Scope;
use crate::tui::jobs::changes::ChangesQuestion;
use crate::tui::jobs::places::PlacesQuestion;
use crate::tui::jobs::season::NearestDayQuestion;
use crate::tui::jobs::{Pair, Slot};
use crate::tui::message::{Edition, Effect, Event};
use crate::tui::state::cursor::Cursor;
use crate::tui::state::history::History;
use crate::tui::state::launch::Launch;
use crate::tui::state::live::Live;
use crate::tui::state::search::Search;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

/// The planner on one timetable.
pub(crate) struct Planner {
    pub edition: Edition,
    pub world: Shared<World>,
    /// How the timetable is known to the memory.
    pub used: Used,
    pub memory: Memory,
    pub favourites: Vec<(String, Spot)>,
    pub settings: Settings,
    pub now: Moment,
    pub size: Size,
    /// Preprocessing, while it goes on.
    pub preparing: Option<(Opened, Progress)>,

    pub search: Search,
    /// The planner chose the date, because today is outside the timetable.
    pub date_is_guessed: bool,
    pub pinned: Option<NaiveDate>,
    pub is_playing: bool,

    pub history: History,
    /// The scenario last saved or loaded.
    pub scenario_file: Option<PathBuf>,
    pub live: Live,
    /// With live data, the user's changes and any delay that is being set. It follows them once a worker answers.
    pub changed: Shared<Engine>,
    pub changing: Slot<ChangesQuestion>,
    pub shows_schedule: bool,
    pub simulation: Simulating,

    pub view: View,
    pub plan: PlanState,
    pub season: SeasonState,
    pub board: BoardState,
    pub reach: ReachState,
    pub change_cursor: Cursor,
    pub nearest_day: Slot<NearestDayQuestion>,
    pub places: Slot<PlacesQuestion>,
    /// The last has the keys.
    pub dialogs: Vec<Dialog>,
    /// A key that chooses from a list of places that is not there yet, and what was typed after it.
    pub typed_ahead: VecDeque<Event>,
    /// Shown until the next key.
    pub notice: Option<Notice>,
    /// The faults in settings and favourites that the user has been told of.
    pub reported: Vec<String>,
    /// This and the next are filled and emptied within one update.
    pub effects: Vec<Effect>,
    pub next_timetable: Option<Launch>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Simulating {
    pub is_on: bool,
    pub made: usize,
    /// The last step of the history is this stream's.
    pub owns_last_step: bool,
}

impl Planner {
    pub fn timetable(&self) -> &Timetable {
        self.world.timetable()
    }

    /// The engine whose answers are on screen.
    pub fn engine(&self) -> &Shared<Engine> {
        if self.shows_schedule { &self.world.scheduled } else { &self.changed }
    }

    pub fn pair(&self) -> Pair {
        let Search { from, to, options, .. } = &self.search;
        Pair { engine: self.engine().clone(), from: from.place.clone(), to: to.place.clone(), options: options.clone() }
    }

    /// The day that views compare with, unless it is the chosen one.
    pub fn compared_day(&self) -> Option<NaiveDate> {
        self.pinned.filter(|&pinned| pinned != self.search.date)
    }

    pub fn finder(&self) -> Finder<'_> {
        let favourites = self.memory.of(&self.used.sources).map_or(&[][..], |used| &used.favourites);
        Finder { timetable: self.timetable(), index: &self.world.places, favourites }
    }

    /// The nearest day with an answer, while the view has none: `None` until it is known.
    pub fn day_with_answer(&self) -> Option<Option<NaiveDate>> {
        match self.view {
            View::Plan | View::Season | View::Changes => self.nearest_day.current().copied(),
            View::Board => Some(self.board.board.answer()?.as_ref().ok()?.nearest_day),
            View::Reach => Some(self.reach.reach.answer()?.as_ref().ok()?.nearest_day),
        }
    }

    pub fn scopes(&self) -> Vec<Scope> {
        self.dialogs.last().map_or(self.view_scopes().into(), |dialog| vec![dialog.scope()])
    }

    pub fn view_scopes(&self) -> [Scope; 4] {
        let own = match self.view {
            View::Plan => Scope::Plan,
            View::Season => Scope::Season,
            View::Board => Scope::Board,
            View::Reach => Scope::Reach,
            View::Changes => return [Scope::Changes, Scope::Disrupt, Scope::Question, Scope::General],
        };
        [own, Scope::Question, Scope::Disrupt, Scope::General]
    }
}
