//! The one table of keys. Dispatch, the footer, the help and the manual all read it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::Action::*;
use super::action::{Action, View};

/// Where a key acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Plan,
    Season,
    Board,
    Reach,
    Changes,
    Question,
    Disrupt,
    General,
    Picker,
    Date,
    Delay,
    Options,
    Trip,
    Prompt,
    Unsaved,
    Help,
    Loading,
}

/// Keys that belong together, such as the two that step a day.
pub(crate) struct Binding {
    /// For each action, its keys with spaces between them. The footer shows the first.
    pub keys: &'static [(&'static str, Action)],
    /// The word in the footer; empty to stay out of it.
    pub hint: &'static str,
    pub help: &'static str,
}

/// The bindings of one scope, the most useful first.
pub(crate) struct Section {
    pub scope: Scope,
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

const fn bind(keys: &'static [(&'static str, Action)], hint: &'static str, help: &'static str) -> Binding {
    Binding { keys, hint, help }
}

const UP_DOWN: &[(&str, Action)] = &[("↑ k", Up), ("↓ j", Down)];
const LEFT_RIGHT: &[(&str, Action)] = &[("← h", Left), ("→ l", Right)];
const PAGES: &[(&str, Action)] = &[("pgup", PageUp), ("pgdn", PageDown)];
const ENDS: &[(&str, Action)] = &[("home g", First), ("end G", Last)];
const MORE_LESS: &[(&str, Action)] = &[("+ =", More), ("-", Less)];
const SCROLL: &[(&str, Action)] = &[("K", Scroll(-1)), ("J", Scroll(1))];
const ENTER: &[(&str, Action)] = &[("enter", Accept)];
const ESC: &[(&str, Action)] = &[("esc", Back)];

#[rustfmt::skip]
pub(crate) const TABLE: &[Section] = &[
    Section { scope: Scope::Question, title: "Where and when", bindings: &[
        bind(&[("f /", From)], "from", "Choose the origin"),
        bind(&[("t", To)], "to", "Choose the destination"),
        bind(&[("c", Calendar)], "date", "Choose the date and time"),
        bind(&[("[", StepDays(-1)), ("]", StepDays(1))], "day", "Previous, next day"),
        bind(&[("o", Options)], "options", "Options and settings"),
        bind(&[("s", Swap)], "swap", "Swap origin and destination"),
        bind(&[("{", StepDays(-7)), ("}", StepDays(7))], "", "Previous, next week"),
        bind(&[(",", StepMinutes(-30)), (".", StepMinutes(30))], "", "Half an hour earlier, later"),
        bind(&[("n", Now)], "now", "Now"),
        bind(&[("a", Timing)], "", "Leave after, arrive by, last of the day"),
        bind(&[("N", NearestDay)], "", "Go to the nearest day with an answer"),
        bind(&[("r", Recent)], "", "Recent searches"),
        bind(&[("*", Favourite)], "", "Name or forget a favourite place"),
    ] },
    Section { scope: Scope::Plan, title: "Plan", bindings: &[
        bind(UP_DOWN, "", "Select a journey; more load past the ends"),
        bind(&[("d", Delay)], "delay", "Delay the picked ride"),
        bind(&[("x", Cancel)], "cancel", "Cancel the picked ride, or restore it"),
        bind(LEFT_RIGHT, "ride", "Pick a ride"),
        bind(&[("<", OtherRun(-1)), (">", OtherRun(1))], "other run", "Take an earlier, later run for the picked ride"),
        bind(&[("z", Unfold)], "all", "Show the full Pareto table, or the advice again"),
        bind(&[("enter", Accept)], "stops", "Show the stops on the way"),
        bind(&[("y", Copy)], "copy", "Copy the journey as text"),
        bind(&[("e", Export)], "export", "Save it as iCalendar, JSON, CSV or text"),
        bind(MORE_LESS, "", "Delay the picked ride by a minute"),
        bind(&[("m", Switch)], "", "Show the map in place of the detail"),
        bind(SCROLL, "", "Scroll the detail"),
        bind(PAGES, "", "Move a page"),
        bind(ENDS, "", "First, last journey"),
    ] },
    Section { scope: Scope::Season, title: "Season", bindings: &[
        bind(&[("m", Switch)], "measure", "Switch what the colours measure"),
        bind(&[("<", Differing(-1)), (">", Differing(1))], "differing", "Previous, next day that differs"),
        bind(&[("p", Pin)], "pin", "Pin this day to compare others with"),
        bind(&[("space", Play)], "play", "Play through the days"),
        bind(ENTER, "plan", "Plan on this day"),
        bind(LEFT_RIGHT, "", "Previous, next day"),
        bind(UP_DOWN, "", "Previous, next month"),
        bind(SCROLL, "", "Scroll the day's journeys"),
        bind(PAGES, "", "Previous, next year"),
        bind(ENDS, "", "First, last day"),
    ] },
    Section { scope: Scope::Board, title: "Board", bindings: &[
        bind(ENTER, "run", "Open the run and its days"),
        bind(&[("/", Filter)], "filter", "Filter the board as you type"),
        bind(&[("b", Group)], "group", "Group by line and direction, or list by time"),
        bind(&[("m", Switch)], "arrivals", "Switch departures and arrivals"),
        bind(&[("d", Delay)], "delay", "Delay the run"),
        bind(&[("x", Cancel)], "cancel", "Cancel the run, or restore it"),
        bind(UP_DOWN, "", "Select a run; more load past the ends"),
        bind(MORE_LESS, "", "Delay the run by a minute"),
        bind(PAGES, "", "Move a page"),
        bind(ENDS, "", "First, last run"),
    ] },
    Section { scope: Scope::Reach, title: "Reach", bindings: &[
        bind(MORE_LESS, "zoom", "Zoom in, out"),
        bind(&[("<", Budget(-1)), (">", Budget(1))], "budget", "Less, more travel time"),
        bind(ENTER, "go", "Make the marked place the destination"),
        bind(&[("p", Pin)], "pin", "Pin this day to compare others with"),
        bind(&[("space", Play)], "play", "Play through the days"),
        bind(UP_DOWN, "", "Mark a place to the north, south"),
        bind(LEFT_RIGHT, "", "Mark a place to the west, east"),
        bind(&[("H", Pan(-1, 0)), ("J", Pan(0, -1)), ("K", Pan(0, 1)), ("L", Pan(1, 0))], "", "Pan the map"),
        bind(&[("0", Fit)], "", "Fit what is reached, or the network"),
    ] },
    Section { scope: Scope::Changes, title: "Changes", bindings: &[
        bind(&[("x del", Remove)], "remove", "Remove the selected change"),
        bind(&[("R", Reset)], "reset", "Remove all changes"),
        bind(ENTER, "show", "Plan on the day of the change"),
        bind(UP_DOWN, "", "Select a change"),
        bind(PAGES, "", "Move a page"),
        bind(ENDS, "", "First, last change"),
    ] },
    Section { scope: Scope::Disrupt, title: "Disruptions", bindings: &[
        bind(&[("u", Undo)], "undo", "Undo"),
        bind(&[("v", Flip)], "flip", "Flip between scheduled and changed"),
        bind(&[("U ctrl-r", Redo)], "redo", "Redo"),
        bind(&[("w", Save)], "save", "Save the changes as a scenario"),
        bind(&[("W", Load)], "load", "Load a scenario"),
        bind(&[("!", Simulate)], "simulate", "Start or pause simulated disruptions"),
        bind(&[("C", CloseStop)], "", "Close a stop"),
        bind(&[("S", SuspendLine)], "", "Suspend a line"),
        bind(&[("A", AddTrip)], "", "Add a trip"),
    ] },
    Section { scope: Scope::General, title: "Everywhere", bindings: &[
        bind(&[("?", Help)], "help", "Help"),
        bind(&[("q ctrl-c", Quit)], "quit", "Quit"),
        bind(&[
            ("1", Show(View::Plan)), ("2", Show(View::Season)), ("3", Show(View::Board)),
            ("4", Show(View::Reach)), ("5", Show(View::Changes)),
        ], "", "Plan, Season, Board, Reach, Changes"),
        bind(&[("tab", NextView(1)), ("shift-tab", NextView(-1))], "", "Next, previous view"),
        bind(ESC, "", "Go back"),
        bind(&[("T", Timetables)], "", "Switch timetable, or open a new one"),
        bind(&[("ctrl-z", Suspend)], "", "Suspend to the shell"),
    ] },
    Section { scope: Scope::Picker, title: "In a list to choose from", bindings: &[
        bind(&[("↑ ctrl-p", Up), ("↓ ctrl-n", Down)], "select", "Select; type to narrow the list"),
        bind(ENTER, "choose", "Choose"),
        bind(&[("tab", Advance)], "", "Choose, and go on to the next field"),
        bind(PAGES, "", "Move a page"),
        bind(ESC, "back", "Leave things as they were"),
    ] },
    Section { scope: Scope::Date, title: "In the date picker", bindings: &[
        bind(LEFT_RIGHT, "day", "Previous, next day"),
        bind(UP_DOWN, "week", "Previous, next week"),
        bind(PAGES, "month", "Previous, next month"),
        bind(&[("[", StepDays(-1)), ("]", StepDays(1))], "", "Previous, next day"),
        bind(&[("enter tab", Accept)], "choose", "Choose; or type fri 8:30, +3, now"),
        bind(ESC, "back", "Leave the date as it was"),
    ] },
    Section { scope: Scope::Delay, title: "While setting a delay", bindings: &[
        bind(&[("+ = ↑ k", More), ("- ↓ j", Less)], "minute", "A minute more, less; or type the minutes"),
        bind(LEFT_RIGHT, "from stop", "Start at an earlier, later stop"),
        bind(&[("enter d", Accept)], "keep", "Keep the delay"),
        bind(&[("v", Flip)], "", "Flip between scheduled and changed"),
        bind(ESC, "drop", "Drop it"),
    ] },
    Section { scope: Scope::Options, title: "In the options", bindings: &[
        bind(UP_DOWN, "select", "Select an option"),
        bind(LEFT_RIGHT, "change", "Change it"),
        bind(&[("enter space", Accept)], "choose", "Switch it, or choose from a list"),
        bind(&[("x del backspace", Remove)], "clear", "Clear it"),
        bind(&[("R", Reset)], "clear all", "Clear all options"),
        bind(&[("esc o q", Back)], "close", "Close"),
    ] },
    Section { scope: Scope::Trip, title: "While adding a trip", bindings: &[
        bind(ENTER, "add trip", "Add the trip"),
        bind(&[("a", Advance)], "stop", "Add a stop after the selected one"),
        bind(&[("t", Timing)], "time", "Type the selected stop's time"),
        bind(MORE_LESS, "minute", "A minute later, earlier from there on"),
        bind(&[("x del", Remove)], "remove", "Remove the selected stop"),
        bind(&[("m", Switch)], "mode", "Switch the kind of vehicle"),
        bind(&[("c", Calendar)], "dates", "Choose the dates"),
        bind(UP_DOWN, "", "Select a stop"),
        bind(ESC, "back", "Drop the trip"),
    ] },
    Section { scope: Scope::Prompt, title: "In a text field", bindings: &[
        bind(ENTER, "done", "Done"),
        bind(&[("tab", Advance)], "", "Complete a file name"),
        bind(ESC, "back", "Go back"),
    ] },
    Section { scope: Scope::Unsaved, title: "When changes are unsaved", bindings: &[
        bind(&[("w enter", Save)], "save", "Save them first"),
        bind(&[("d ctrl-c", Remove)], "discard", "Discard them"),
        bind(ESC, "stay", "Stay"),
    ] },
    Section { scope: Scope::Help, title: "In the help", bindings: &[
        bind(UP_DOWN, "scroll", "Scroll"),
        bind(&[("pgup", PageUp), ("pgdn space", PageDown)], "page", "Move a page"),
        bind(&[("esc ? q enter", Back)], "close", "Close"),
    ] },
    Section { scope: Scope::Loading, title: "While a timetable loads", bindings: &[
        bind(ESC, "cancel", "Cancel"),
        bind(&[("q", Quit)], "quit", "Quit"),
    ] },
];

impl Scope {
    pub fn bindings(self) -> impl Iterator<Item = &'static Binding> {
        TABLE.iter().filter(move |section| section.scope == self).flat_map(|section| section.bindings)
    }
}

impl Binding {
    /// The first key of each action, as the footer shows them.
    pub fn short_label(&self) -> String {
        let firsts: Vec<_> = self.keys.iter().filter_map(|(names, _)| names.split(' ').next()).collect();
        firsts.join(if firsts.iter().all(|name| !name.is_ascii()) { "" } else { " " })
    }

    /// Every key: first the main ones, then their alternatives.
    pub fn names(&self) -> Vec<&'static str> {
        let nth = |rank| self.keys.iter().filter_map(move |(names, _)| names.split(' ').nth(rank));
        (0..4).flat_map(nth).collect()
    }
}

/// What a key does in the first of `scopes` that binds it.
pub(crate) fn action(scopes: &[Scope], key: KeyEvent) -> Option<Action> {
    let name = name(key)?;
    let mut keys = scopes.iter().flat_map(|scope| scope.bindings()).flat_map(|binding| binding.keys);
    keys.find(|(names, _)| names.split(' ').any(|bound| bound == name)).map(|&(_, action)| action)
}

/// The main key of an action, for messages that point to it.
pub(crate) fn key_for(action: Action) -> &'static str {
    let mut keys = TABLE.iter().flat_map(|section| section.bindings).flat_map(|binding| binding.keys);
    keys.find(|(_, bound)| *bound == action).and_then(|(names, _)| names.split(' ').next()).unwrap_or_default()
}

/// The keys that have names, as the table spells them.
pub(crate) const NAMED: &[(&str, KeyCode)] = &[
    ("↑", KeyCode::Up),
    ("↓", KeyCode::Down),
    ("←", KeyCode::Left),
    ("→", KeyCode::Right),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("shift-tab", KeyCode::BackTab),
    ("space", KeyCode::Char(' ')),
    ("pgup", KeyCode::PageUp),
    ("pgdn", KeyCode::PageDown),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("del", KeyCode::Delete),
    ("backspace", KeyCode::Backspace),
];

/// The character that a key types. Windows reports AltGr as Ctrl with Alt.
pub(crate) fn typed(key: KeyEvent) -> Option<char> {
    let plain = key.modifiers.contains(KeyModifiers::CONTROL) == key.modifiers.contains(KeyModifiers::ALT);
    key.code.as_char().filter(|letter| plain && !letter.is_control())
}

pub(crate) fn name(key: KeyEvent) -> Option<String> {
    let named = NAMED.iter().find(|(_, code)| *code == key.code).map(|(name, _)| (*name).to_owned());
    let base = named.or_else(|| key.code.as_char().filter(char::is_ascii).map(String::from))?;
    Some(match (key.modifiers.contains(KeyModifiers::CONTROL), key.modifiers.contains(KeyModifiers::ALT)) {
        (true, false) => format!("ctrl-{base}"),
        (false, true) => format!("alt-{base}"),
        _ => base,
    })
}
