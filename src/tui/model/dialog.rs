//! Whatever takes the keys for a while. Dialogs stack, and Esc closes the top one.

use std::path::PathBuf;

use chrono::{NaiveDate, NaiveTime};
use tui_input::Input;

use super::alerts::AlertsDialog;
use super::find::{FindDialog, KeyDialog};
use super::line::LineDialog;
use super::notice::Notice;
use super::palette::Palette;
use crate::app::input::place::ChosenPlace;
use crate::app::user::data::KnownTimetable;
use crate::engine::Run;
use crate::feeds::geofabrik::Offer;
use crate::timetable::{Change, LineId, Mode, Seconds, StopId};
use crate::tui::input::keys::Scope;
use crate::tui::state::choice::{Choice, Item};
use crate::tui::state::cursor::{Cursor, Scroll};
use crate::tui::state::history::UserChange;
use crate::tui::state::launch::ChosenFeeds;
use crate::tui::state::search::Search;

pub(crate) enum Dialog {
    Picker(Picker),
    Find(FindDialog),
    Key(KeyDialog),
    LiveOffer,
    /// The extract on offer or why there is none; `None` while it is looked for.
    StreetsOffer(Option<Result<Offer, String>>),
    Date(DateDialog),
    Delay(DelayDialog),
    Options(OptionsDialog),
    Trip(TripDialog),
    Line(LineDialog),
    Prompt(Prompt),
    /// The board's filter, while it is typed.
    Filter(Input),
    Favourites(FavouritesDialog),
    Alerts(AlertsDialog),
    Unsaved(Leaving),
    Palette(Palette),
    Help(Help),
}

impl Dialog {
    pub fn scope(&self) -> Scope {
        match self {
            Self::Picker(_) => Scope::Picker,
            Self::Find(_) => Scope::Find,
            Self::Key(_) => Scope::Key,
            Self::LiveOffer => Scope::LiveOffer,
            Self::StreetsOffer(_) => Scope::StreetsOffer,
            Self::Date(_) => Scope::Date,
            Self::Delay(_) => Scope::Delay,
            Self::Options(_) => Scope::Options,
            Self::Trip(_) => Scope::Trip,
            Self::Line(_) => Scope::Line,
            Self::Prompt(_) => Scope::Prompt,
            Self::Filter(_) => Scope::Filter,
            Self::Unsaved(_) => Scope::Unsaved,
            Self::Favourites(_) => Scope::Favourites,
            Self::Alerts(_) => Scope::Alerts,
            Self::Palette(_) => Scope::Palette,
            Self::Help(_) => Scope::Help,
        }
    }

    /// Its text field.
    pub fn input(&mut self) -> Option<&mut Input> {
        match self {
            Self::Picker(Picker { input, .. })
            | Self::Find(FindDialog { input, .. })
            | Self::Key(KeyDialog { input, .. })
            | Self::Date(DateDialog { input, .. })
            | Self::Palette(Palette { input, .. })
            | Self::Help(Help { input, .. })
            | Self::Filter(input)
            | Self::Prompt(Prompt { input, .. }) => Some(input),
            Self::Favourites(dialog) => dialog.rows.get_mut(dialog.cursor.index).map(|row| &mut row.input),
            _ => None,
        }
    }
}

/// A list that narrows as the user types.
pub(crate) struct Picker {
    pub purpose: PickerPurpose,
    pub input: Input,
    /// All there is to choose from; empty for places, which a worker finds.
    pub all: Vec<Item>,
    pub items: Vec<Item>,
    pub cursor: Cursor,
    /// What Esc restores, since the views follow the cursor.
    pub before: Search,
}

impl Picker {
    /// Keeps the items that hold every typed word, those with exactly that title first.
    pub fn narrow(&mut self) {
        if self.purpose.is_place() {
            return;
        }
        let plain = |text: &str| any_ascii::any_ascii(text).to_lowercase();
        let typed = plain(self.input.value().trim());
        let fits = |item: &&Item| {
            let text = plain(&format!("{} {}", item.title, item.detail));
            matches!(item.choice, Choice::NewTimetable | Choice::FindTimetable)
                || typed.split_whitespace().all(|word| text.contains(word))
        };
        self.items = self.all.iter().filter(fits).cloned().collect();
        self.items.sort_by_cached_key(|item| (plain(&item.title) != typed, !plain(&item.title).starts_with(&typed)));
        // A path or a URL is no town.
        if typed.contains(['/', '\\', '.']) {
            self.items.sort_by_key(|item| item.choice == Choice::FindTimetable);
        }
        self.cursor.index = 0;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PickerPurpose {
    From,
    To,
    Via,
    Favourite,
    StopToClose,
    TripStop,
    LineStop,
    LineToSuspend,
    Avoid,
    AvoidStop,
    Recent,
    Timetable,
    Export,
}

impl PickerPurpose {
    pub fn is_place(self) -> bool {
        matches!(
            self,
            Self::From
                | Self::To
                | Self::Via
                | Self::AvoidStop
                | Self::Favourite
                | Self::StopToClose
                | Self::TripStop
                | Self::LineStop
        )
    }

    /// Whether it is drawn in the sidebar, with the view following its cursor.
    pub fn is_endpoint(self) -> bool {
        matches!(self, Self::From | Self::To)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::From => "From",
            Self::To => "To",
            Self::Via => "Via",
            Self::Favourite => "Which place do you want to name?",
            Self::StopToClose => "Close a stop",
            Self::TripStop => "Next stop of the trip",
            Self::LineStop => "Next stop of the line",
            Self::LineToSuspend => "Suspend a line",
            Self::Avoid => "Avoid a line or an operator",
            Self::AvoidStop => "Do not get on or off at",
            Self::Recent => "Recent searches",
            Self::Timetable => "Timetables",
            Self::Export => "Save the journey as",
        }
    }
}

pub(crate) struct DateDialog {
    pub input: Input,
    /// Why the text cannot be read, once the user has tried Enter.
    pub fault: Option<String>,
    /// What holds where the text says nothing.
    pub grid: (NaiveDate, NaiveTime),
    pub before: Search,
}

/// A delay that is in force but not yet in the history.
#[derive(Clone)]
pub(crate) struct DelayDialog {
    pub run: Run,
    /// The index of the first call that moves.
    pub from: usize,
    pub by: Seconds,
    /// The digits typed since the last other key.
    pub typed: Option<i32>,
    /// The history's entries without the delay that this one replaces.
    pub others: Vec<UserChange>,
}

impl DelayDialog {
    /// The history's entries as they would be with this delay.
    pub fn entries(&self) -> Vec<UserChange> {
        let delay = match self.from {
            0 => Change::delay(self.run.name(), self.by),
            from => Change::delay_from(self.run.name(), self.by, self.run.call(from).sequence),
        };
        let own = (self.by != Seconds::ZERO).then(|| UserChange::new([delay]));
        self.others.iter().cloned().chain(own).collect()
    }
}

#[derive(Default)]
pub(crate) struct OptionsDialog {
    pub cursor: Cursor,
    /// The mode under the cursor in the row of modes.
    pub mode: usize,
}

pub(crate) struct TripDialog {
    /// With times from the start of the service day.
    pub calls: Vec<(StopId, Seconds)>,
    pub mode: Mode,
    pub dates: (NaiveDate, NaiveDate),
    pub cursor: Cursor,
}

/// Places with a field for the name of each. After them comes a row that leads to any other place.
pub(crate) struct FavouritesDialog {
    pub rows: Vec<FavouriteRow>,
    pub cursor: Cursor,
    /// Nothing has been typed since the row was selected, so typing replaces its name.
    pub is_untouched: bool,
}

pub(crate) struct FavouriteRow {
    pub chosen: ChosenPlace,
    /// The name under which it is kept, if it is a favourite.
    pub label: Option<String>,
    pub input: Input,
}

/// The keys, narrowed to those that fit the text.
#[derive(Default)]
pub(crate) struct Help {
    pub input: Input,
    pub scroll: Scroll,
}

/// One line of text to give.
pub(crate) struct Prompt {
    pub purpose: PromptPurpose,
    pub input: Input,
    /// The text is a suggestion, which typing replaces.
    pub is_suggested: bool,
    pub remark: Option<Notice>,
    /// A file that the user has been warned exists.
    pub may_replace: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PromptPurpose {
    ClosureDates(ChosenPlace),
    SuspensionDates(Vec<LineId>),
    TripDates,
    TripTime,
    LineDates,
    LineHours,
    /// The name of the line's next stop, which is new.
    StopName,
    /// With what to do once it is saved.
    SaveScenario(Option<Leaving>),
    LoadScenario,
    Export,
    Source,
}

impl PromptPurpose {
    pub fn is_path(&self) -> bool {
        matches!(self, Self::SaveScenario(_) | Self::LoadScenario | Self::Export | Self::Source)
    }
}

/// A step that would lose unsaved changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Leaving {
    Quit,
    Open(Box<KnownTimetable>),
    Add(ChosenFeeds),
    NextEdition,
    LoadScenario,
}
