//! The command palette: every action of the key table and every option, found by name.

use tui_input::Input;

use super::options::Setting;
use super::planner::Planner;
use crate::advice::listing::Timing;
use crate::app::user::settings::Theme;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::{Binding, Scope, key_for};
use crate::tui::input::wording;
use crate::tui::state::cursor::Cursor;
use crate::tui::state::search::timing_name;

/// A row of the options panel is found by its name, and by these.
const SETTING_WORDS: &[(Setting, &str)] = &[
    (Setting::Profile, "profile prefer recommend balanced fastest fewest changes least walking"),
    (Setting::MaxTransfers, "transfers direct nonstop fewer maximum"),
    (Setting::ExtraChange, "transfer buffer margin slack tight luggage"),
    (Setting::MaxWalk, "walking foot distance"),
    (Setting::Modes, "bus train rail tram metro subway ferry vehicle only"),
    (Setting::Avoid, "line operator exclude without"),
    (Setting::AvoidStops, "station exclude without never change"),
    (Setting::EndWalk, "first last walking foot farther start"),
    (Setting::Via, "through stopover"),
    (Setting::Stay, "via stopover break"),
    (Setting::StepFree, "wheelchair accessible accessibility pram stroller stairs lift elevator"),
    (Setting::Bicycle, "bike cycle"),
    (Setting::Theme, "colours colors appearance"),
    (Setting::Clock, "12 24 hours am pm format"),
    (Setting::FirstWeekday, "monday sunday calendar"),
];

const THEMES: [(Theme, &str, &str); 3] = [
    (Theme::Dark, "Dark theme", "night black mode"),
    (Theme::Light, "Light theme", "white bright mode"),
    (Theme::Auto, "The terminal's own theme", "auto default mode"),
];

pub(crate) struct Palette {
    pub input: Input,
    all: Vec<Command>,
    /// Those that fit the text, the best first.
    pub found: Vec<Command>,
    pub cursor: Cursor,
}

/// A row of the palette.
#[derive(Clone, Debug)]
pub(crate) struct Command {
    pub name: String,
    other_words: String,
    /// The view that it switches to, or an option's present value.
    pub detail: String,
    pub key: &'static str,
    pub deed: Deed,
}

/// What choosing a command does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Deed {
    /// What its key does in that view.
    Act(View, Action),
    /// Opens the options on this row.
    Edit(Setting),
    SetTheme(Theme),
    SetTiming(Timing),
}

impl Palette {
    pub fn new(planner: &Planner) -> Self {
        let here = planner.view_scopes().map(|scope| (planner.view, scope));
        let elsewhere = View::ALL.into_iter().filter(|&view| view != planner.view).map(|view| (view, Scope::of(view)));
        let of_keys = |(view, scope)| key_commands(planner.view, view, scope);
        let (mut all, moves): (Vec<_>, Vec<_>) =
            here.into_iter().flat_map(of_keys).partition(|command| !command.only_moves());
        all.extend(option_commands(planner));
        all.extend(moves);
        for command in elsewhere.flat_map(of_keys) {
            if all.iter().all(|known| known.name != command.name) {
                all.push(command);
            }
        }
        Self { input: Input::default(), found: all.clone(), all, cursor: Cursor::default() }
    }

    pub fn narrow(&mut self) {
        let fit =
            |command: &&Command| wording::fit(self.input.value(), command.key, &command.name, &command.other_words);
        let mut found = wording::fitting(&self.all, fit);
        found.sort_by_key(|&(fit, _)| fit);
        self.found = found.into_iter().map(|(_, command)| command.clone()).collect();
        self.cursor = Cursor::default();
    }
}

impl Command {
    /// Nobody opens the palette to move a cursor, so these come late.
    fn only_moves(&self) -> bool {
        let Deed::Act(_, action) = self.deed else { return false };
        action.rows(1).is_some() || matches!(action, Action::Left | Action::Right | Action::Scroll(_))
    }
}

fn key_commands(shown: View, view: View, scope: Scope) -> impl Iterator<Item = Command> {
    let actions = scope.bindings().flat_map(Binding::actions).filter(|named| named.action != Action::Palette);
    actions.map(move |named| Command {
        name: named.name.to_owned(),
        other_words: named.other_words.join(" "),
        detail: if view == shown { String::new() } else { format!("in {}", view.name()) },
        key: named.key,
        deed: Deed::Act(view, named.action),
    })
}

fn option_commands(planner: &Planner) -> Vec<Command> {
    let timings = Timing::ALL.map(|timing| Command {
        name: timing_name(timing).to_owned(),
        other_words: match timing {
            Timing::LeaveAfter => "depart departure",
            Timing::ArriveBy => "arrival deadline",
            Timing::LastOfDay => "train bus tonight latest",
        }
        .to_owned(),
        detail: String::new(),
        key: key_for(Action::Timing),
        deed: Deed::SetTiming(timing),
    });
    let key = key_for(Action::Options);
    let settings = Setting::ALL.map(|setting| {
        let words = SETTING_WORDS.iter().find(|(known, _)| *known == setting).map_or("", |(_, words)| words);
        Command {
            name: format!("Option: {}", setting.name()),
            other_words: format!("{words} setting"),
            detail: setting.value(planner).0,
            key,
            deed: Deed::Edit(setting),
        }
    });
    let themes = THEMES.map(|(theme, name, words)| Command {
        name: name.to_owned(),
        other_words: words.to_owned(),
        detail: if planner.user.settings.theme == theme { "in use" } else { "" }.to_owned(),
        key,
        deed: Deed::SetTheme(theme),
    });
    timings.into_iter().chain(settings).chain(themes).collect()
}
