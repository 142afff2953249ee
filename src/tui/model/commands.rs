//! What the command palette offers: every action of the key table, and every option.

use super::palette::{Command, Deed};
use super::planner::Planner;
use super::setting::Setting;
use crate::advice::around::Timing;
use crate::advice::fares::Choice;
use crate::app::user::settings::Theme;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::{Binding, Scope, key_for};
use crate::tui::state::search::timing_name;

/// A row of the options panel is found by its name, and by these.
const SETTING_WORDS: &[(Setting, &str)] = &[
    (Setting::Profile, "profile prefer recommend suggest best quickest balanced fastest fewest changes least walking"),
    (Setting::MaxTransfers, "transfers direct nonstop fewer maximum"),
    (Setting::ExtraChange, "transfer buffer margin slack tight luggage"),
    (Setting::MaxWalk, "walking foot distance"),
    (Setting::Modes, "bus train rail tram metro subway ferry vehicle only"),
    (Setting::Avoid, "line operator exclude without"),
    (Setting::AvoidStops, "station exclude without never change skip bypass"),
    (Setting::EndWalk, "first last mile walking foot farther further start access egress"),
    (Setting::Via, "through stopover"),
    (Setting::Stay, "via stopover break"),
    (Setting::StepFree, "wheelchair accessible accessibility pram stroller stairs lift elevator"),
    (Setting::Bicycle, "bike cycle"),
    (Setting::Fare(Choice::Category), "price cost ticket rider category senior child student reduced concession"),
    (Setting::Fare(Choice::Medium), "fare price cost ticket medium cash card app contactless"),
    (Setting::Theme, "colours colors appearance"),
    (Setting::Clock, "12 24 hours am pm format"),
    (Setting::FirstWeekday, "monday sunday calendar"),
];

const THEMES: [(Theme, &str, &str); 3] = [
    (Theme::Dark, "Dark theme", "night black mode"),
    (Theme::Light, "Light theme", "white bright mode"),
    (Theme::Auto, "The terminal's own theme", "auto default mode"),
];

/// Every command: those of the view that is shown, the options, and then those of the other views.
pub(crate) fn all(planner: &Planner) -> Vec<Command> {
    let here = planner.view_scopes().into_iter().map(|scope| (planner.view, scope));
    let elsewhere = View::ALL.into_iter().filter(|&view| view != planner.view).map(|view| (view, Scope::of(view)));
    let of_keys = |(view, scope)| key_commands(planner.view, view, scope);
    let (mut all, moves): (Vec<_>, Vec<_>) = here.flat_map(of_keys).partition(|command| !command.only_moves());
    all.extend(option_commands(planner));
    all.extend(moves);
    for command in elsewhere.flat_map(of_keys) {
        if all.iter().all(|known| known.name != command.name) {
            all.push(command);
        }
    }
    all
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
    let settings = planner.settings_offered().into_iter().map(|setting| {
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
