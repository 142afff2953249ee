//! The planner on one timetable.

use std::collections::VecDeque;

use chrono::NaiveDate;
use ratatui::layout::Size;

use super::board::BoardState;
use super::changes::ChangesState;
use super::clock::{ClockState, Pace};
use super::dialog::Dialog;
use super::edition::EditionState;
use super::find::{CatalogueState, FindDialog};
use super::notice::{Notice, Tone};
use super::point::PointState;
use super::reach::ReachState;
use super::ride::Riding;
use super::season::SeasonState;
use super::simulation::Demonstration;
use super::traffic::TrafficState;
use super::views::PlanState;
use super::year::YearState;
use crate::advice::alerts::Alerts;
use crate::app::input::place::{ChosenPlace, Finder};
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::feeds::Opened;
use crate::timetable::{Moment, Timetable};
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::Scope;
use crate::tui::jobs::load::Loaded;
use crate::tui::jobs::places::PlacesQuestion;
use crate::tui::jobs::season::NearestDayQuestion;
use crate::tui::jobs::step::StepQuestion;
use crate::tui::jobs::{Pair, Slot};
use crate::tui::message::{Effect, Event, Generation};
use crate::tui::state::launch::Launch;
use crate::tui::state::search::Search;
use crate::tui::state::shared::Shared;
use crate::tui::state::user::UserState;
use crate::tui::state::world::World;

/// All that the planner knows about one timetable, and what the user is doing with it.
pub(crate) struct Planner {
    pub generation: Generation,
    pub world: Shared<World>,
    /// Preprocessing, while it goes on.
    pub preparing: Option<(Opened, Progress)>,
    /// Whether the user has been told that the timetable file is damaged.
    pub knows_of_damage: bool,
    /// The timetable is new, and the user has not yet been told that it can have streets.
    pub owes_word_on_streets: bool,
    /// The real time.
    pub now: Moment,
    pub clock: ClockState,
    pub riding: Option<Riding>,
    pub demonstration: Option<Demonstration>,
    pub size: Size,
    pub user: UserState,
    pub catalogue: CatalogueState,
    pub edition: EditionState,

    pub search: Search,
    pub days: DaysState,
    pub changes: ChangesState,
    /// Those of all sources of live data.
    pub alerts: Alerts,

    pub view: View,
    pub plan: PlanState,
    pub season: SeasonState,
    pub board: BoardState,
    pub reach: ReachState,
    pub year: YearState,
    pub traffic: TrafficState,
    pub point: PointState,

    /// The last has the keys.
    pub dialogs: Vec<Dialog>,
    pub places: PlacesState,
    /// An action from the palette, until the view that it switched to has its answer.
    pub deferred: Option<Action>,
    /// Shown until the next key.
    pub notice: Option<Notice>,
    pub outbox: Outbox,
}

/// How the search's date was chosen, and the other days that matter to it.
#[derive(Default)]
pub(crate) struct DaysState {
    /// The planner chose the date, because today is outside the timetable.
    pub is_guessed: bool,
    /// The date moves on by itself.
    pub is_playing: bool,
    /// The day to compare others with.
    pub pinned: Option<NaiveDate>,
    /// The nearest day with a journey, while the chosen one has none.
    pub nearest: Slot<NearestDayQuestion>,
    /// The day that the last key has left, if it moved the date.
    pub left: Option<NaiveDate>,
    pub step: Slot<StepQuestion>,
}

/// The search for places behind the open picker.
#[derive(Default)]
pub(crate) struct PlacesState {
    pub matches: Slot<PlacesQuestion>,
    /// A key that chooses from matches that are not there yet, and what was typed after it.
    pub typed_ahead: VecDeque<Event>,
}

/// What the planner wants done. It is filled and emptied within one update.
#[derive(Default)]
pub(crate) struct Outbox {
    pub effects: Vec<Effect>,
    pub next_timetable: Option<Launch>,
    pub next_edition: Option<Box<Loaded>>,
}

impl Planner {
    pub fn new(generation: Generation, loaded: Loaded) -> Self {
        let pace = if loaded.follows_real_time { Pace::RealTime } else { Pace::Off };
        let has_live_data = loaded.user.entry().is_some_and(|entry| entry.uses_live() == Some(false));
        let live_offer = (loaded.is_new && has_live_data).then_some(Dialog::LiveOffer);
        let find = loaded.find.map(|words| Dialog::Find(FindDialog::new(words)));
        Self {
            generation,
            preparing: Some((loaded.opened, Progress::new())),
            knows_of_damage: false,
            owes_word_on_streets: loaded.is_new,
            now: loaded.now,
            clock: ClockState::new(pace, loaded.now, loaded.search.wall()),
            riding: None,
            demonstration: loaded.play.map(|play| Demonstration {
                scenes: 0,
                keeps_places: play.keeps_places,
                next: Slot::default(),
            }),
            size: Size::default(),
            user: loaded.user,
            catalogue: CatalogueState::default(),
            edition: EditionState::default(),
            search: loaded.search,
            days: DaysState { is_guessed: loaded.date_is_guessed, ..DaysState::default() },
            changes: ChangesState::new(loaded.history, loaded.scenario_file, loaded.live, loaded.changed),
            alerts: Alerts::default(),
            view: View::default(),
            plan: PlanState::default(),
            season: SeasonState::default(),
            board: BoardState::default(),
            reach: ReachState::new(loaded.world.network_map.fitting_budget()),
            year: YearState::default(),
            traffic: TrafficState::default(),
            point: PointState::default(),
            dialogs: find.or(live_offer).into_iter().collect(),
            places: PlacesState::default(),
            deferred: None,
            notice: loaded.remark.map(|text| Notice { text, tone: Tone::Remark }),
            outbox: Outbox::default(),
            world: loaded.world,
        }
    }

    pub fn timetable(&self) -> &Timetable {
        self.world.timetable()
    }

    /// The engine whose answers are on screen.
    pub fn engine(&self) -> &Shared<Engine> {
        if self.changes.shows_schedule { &self.world.scheduled } else { &self.changes.engine }
    }

    pub fn pair(&self) -> Pair {
        let Search { from, to, options, .. } = &self.search;
        Pair { engine: self.engine().clone(), from: from.place.clone(), to: to.place.clone(), options: options.clone() }
    }

    /// The day that views compare with, unless it is the chosen one.
    pub fn compared_day(&self) -> Option<NaiveDate> {
        self.days.pinned.filter(|&pinned| pinned != self.search.date)
    }

    /// The real date where the timetable is.
    pub fn today(&self) -> NaiveDate {
        self.timetable().clock().local(self.now).date_naive()
    }

    pub fn finder(&self) -> Finder<'_> {
        let favourites = self.user.data.of(&self.user.known.sources).map_or(&[][..], |known| &known.favourites);
        Finder { timetable: self.timetable(), index: &self.world.places, favourites, say: &drop }
    }

    /// The nearest day with an answer, while the view has none: `None` until it is known.
    pub fn day_with_answer(&self) -> Option<Option<NaiveDate>> {
        match self.view {
            View::Plan | View::Season | View::Changes => self.days.nearest.current().copied(),
            View::Year | View::Live => Some(None),
            View::Board => Some(self.board.board.answer()?.as_ref().ok()?.nearest_day),
            View::Reach => Some(self.reach.reach.answer()?.as_ref().ok()?.nearest_day),
        }
    }

    pub fn scopes(&self) -> Vec<Scope> {
        self.dialogs.last().map_or_else(|| self.view_scopes(), |dialog| vec![dialog.scope()])
    }

    pub fn view_scopes(&self) -> Vec<Scope> {
        let point = self.picked_point().map(|_| Scope::Point);
        let map = (self.view == View::Plan && self.plan.shows_map).then_some(Scope::Map);
        let usual = match self.view {
            View::Changes => [Scope::Changes, Scope::Disrupt, Scope::Question, Scope::Clock, Scope::General],
            view => [Scope::of(view), Scope::Question, Scope::Disrupt, Scope::Clock, Scope::General],
        };
        point.into_iter().chain(map).chain(usual).collect()
    }

    pub fn picked_point(&self) -> Option<&ChosenPlace> {
        self.point.picked.as_ref()
    }
}
