//! All that the planner knows. Only `update` changes it, and views only draw it.

pub(super) mod cursor;
pub(super) mod dialog;
pub(super) mod history;
pub(super) mod live;
pub(super) mod options;
pub(super) mod search;
pub(super) mod season;
pub(super) mod views;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use chrono::NaiveDate;
use ratatui::layout::Size;

use self::cursor::Cursor;
use self::dialog::Dialog;
use self::history::History;
use self::live::Live;
use self::search::Search;
use self::season::SeasonState;
use self::views::{BoardState, PlanState, ReachState};
use super::Launch;
use super::action::View;
use super::keys::Scope;
use super::message::{Effect, Event, Timer};
use super::paint::theme::Display;
use super::work::changes::ChangesQuestion;
use super::work::places::PlacesQuestion;
use super::work::season::NearestDayQuestion;
use super::work::{Pair, Shared, Slot, World};
use crate::app::input::spot::{Finder, Spot};
use crate::app::user::memory::{Memory, Used};
use crate::app::user::settings::{Settings, Theme};
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::feeds::Opened;
use crate::timetable::{Moment, Timetable};

/// Counts the timetables opened, so that late news of one never reaches the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edition(pub u32);

pub(crate) struct App {
    pub display: Display,
    /// The theme until a planner is open.
    pub theme: Theme,
    pub size: Size,
    pub edition: Edition,
    /// It covers the planner, which is still there if the loading fails.
    pub loading: Option<Loading>,
    pub planner: Option<Box<Planner>>,
}

pub(crate) struct Loading {
    pub what: String,
    pub progress: Progress,
}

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

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Notice {
    pub text: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tone {
    Done,
    Remark,
    Fault,
}

impl App {
    /// Where keys are looked up, in order.
    pub fn scopes(&self) -> Vec<Scope> {
        match &self.planner {
            Some(planner) if self.loading.is_none() => planner.scopes(),
            _ => vec![Scope::Loading],
        }
    }

    /// The timers that should run. With none, the planner sleeps until a key comes.
    pub fn timers(&self) -> Vec<Timer> {
        let often = Timer::Redraw(Duration::from_millis(100));
        let Some(planner) = self.planner.as_ref().filter(|_| self.loading.is_none()) else { return vec![often] };
        let wanted = [
            (often, planner.preparing.is_some()),
            (Timer::Redraw(Duration::from_secs(1)), !planner.live.feeds.is_empty()),
            (Timer::Play, planner.is_playing),
            (Timer::Simulate, planner.simulation.is_on),
        ];
        wanted.into_iter().filter_map(|(timer, is_wanted)| is_wanted.then_some(timer)).collect()
    }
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
