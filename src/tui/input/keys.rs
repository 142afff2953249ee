//! The one table of keys. Dispatch, the footer, the palette, the help and the manual all read it.

use crossterm::event::KeyEvent;

use super::action::Action::*;
use super::action::{Action, View};
use super::key_event;

/// Where a key acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Plan,
    Map,
    Point,
    Season,
    Board,
    Reach,
    Changes,
    Year,
    Live,
    Question,
    Disrupt,
    Clock,
    General,
    Picker,
    Find,
    Key,
    LiveOffer,
    StreetsOffer,
    Date,
    Delay,
    Options,
    Trip,
    Line,
    Filter,
    Prompt,
    Favourites,
    Alerts,
    Unsaved,
    Palette,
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
    /// For each of several actions, its own name and other words for it. A single one is named by `help`.
    named: &'static [(&'static str, &'static str)],
    /// Other words by which a user may look for any of the actions.
    found_by: &'static str,
}

/// One action of a binding, as the palette offers it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedAction {
    pub action: Action,
    pub key: &'static str,
    pub name: &'static str,
    /// Its own other words, and those of its binding.
    pub other_words: [&'static str; 2],
}

/// The bindings of one scope, the most useful first.
pub(crate) struct Section {
    pub scope: Scope,
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

const fn bind(keys: &'static [(&'static str, Action)], hint: &'static str, help: &'static str) -> Binding {
    Binding { keys, hint, help, named: &[], found_by: "" }
}

const UP_DOWN: &[(&str, Action)] = &[("↑ k", Up), ("↓ j", Down)];
const LEFT_RIGHT: &[(&str, Action)] = &[("← h", Left), ("→ l", Right)];
const PAGES: &[(&str, Action)] = &[("pgup", PageUp), ("pgdn", PageDown)];
const ENDS: &[(&str, Action)] = &[("home g", First), ("end G", Last)];
const MORE_LESS: &[(&str, Action)] = &[("+ =", More), ("-", Less)];
const SCROLL: &[(&str, Action)] = &[("K", Scroll(-1)), ("J", Scroll(1))];
const ENTER: &[(&str, Action)] = &[("enter", Accept)];
const ESC: &[(&str, Action)] = &[("esc", Back)];
const PAN: Binding =
    bind(&[("H", Pan(-1, 0)), ("J", Pan(0, -1)), ("K", Pan(0, 1)), ("L", Pan(1, 0))], "", "Pan the map").named(&[
        ("Pan west", "map left"),
        ("Pan south", "map down"),
        ("Pan north", "map up"),
        ("Pan east", "map right"),
    ]);

#[rustfmt::skip]
pub(crate) const TABLE: &[Section] = &[
    Section { scope: Scope::Question, title: "Where and when", bindings: &[
        bind(&[("f /", From)], "from", "Choose the origin").found_by("from start station stop search"),
        bind(&[("t", To)], "to", "Choose the destination").found_by("to where station stop search"),
        bind(&[("c", Calendar)], "date", "Choose the date and time").found_by("calendar when day"),
        bind(&[("[", StepDays(-1)), ("]", StepDays(1))], "day", "Previous, next day")
            .named(&[("Previous day", "yesterday"), ("Next day", "tomorrow")]),
        bind(&[("o", Options)], "options", "Options and settings").found_by("preferences configure filter"),
        bind(&[("s", Swap)], "swap", "Swap origin and destination").found_by("reverse return back opposite direction"),
        bind(&[("{", StepDays(-7)), ("}", StepDays(7))], "", "Previous, next week")
            .named(&[("Previous week", ""), ("Next week", "")]),
        bind(&[(",", StepMinutes(-30)), (".", StepMinutes(30))], "", "Half an hour earlier, later")
            .named(&[("Half an hour earlier", "time sooner"), ("Half an hour later", "time")]),
        bind(&[("n", Now)], "now", "Now: follow the real time").found_by("today current clock"),
        bind(&[("a", Timing)], "", "Leave after, arrive by, last of the day").found_by("timing"),
        bind(&[("N", NearestDay)], "", "Go to the nearest day with an answer").found_by("empty service"),
        bind(&[("r", Recent)], "", "Recent searches").found_by("history previous"),
        bind(&[("*", Favourite)], "", "Name or forget favourite places")
            .found_by("favorite bookmark star home work rename delete"),
    ] },
    Section { scope: Scope::Plan, title: "Plan", bindings: &[
        bind(UP_DOWN, "", "Select a journey; more load past the ends")
            .named(&[("Previous journey", "earlier up"), ("Next journey", "later down")]),
        bind(&[("Z", NextWalk)], "walks", "Look closely at the next walk").found_by("streets foot directions"),
        bind(&[("d", Delay)], "delay", "Delay the picked ride").found_by("late train bus miss disruption"),
        bind(&[("x", Cancel)], "cancel", "Cancel the picked ride, or restore it")
            .found_by("cancellation train bus disruption"),
        bind(LEFT_RIGHT, "ride", "Pick a ride")
            .named(&[("Pick the previous ride", "leg"), ("Pick the next ride", "leg")]),
        bind(&[("<", OtherRun(-1)), (">", OtherRun(1))], "other run", "Take an earlier, later run for the picked ride")
            .named(&[("Take an earlier run", "leg train bus"), ("Take a later run", "leg train bus")]),
        bind(&[("z", Unfold)], "all", "Show the full Pareto table, or the advice again")
            .found_by("all journeys unfold hidden slower alternatives"),
        bind(&[("enter", Accept)], "stops", "Show the stops on the way").found_by("intermediate details expand"),
        bind(&[("y", Copy)], "copy", "Copy the journey as text").found_by("clipboard share yank"),
        bind(&[("e", Export)], "export", "Save the journey as iCalendar, JSON, CSV or text")
            .found_by("export ics calendar file print"),
        bind(MORE_LESS, "", "Delay the picked ride by a minute")
            .named(&[("Delay the picked ride a minute more", ""), ("Delay the picked ride a minute less", "early")]),
        bind(&[("m", Switch)], "", "Show the map in place of the detail").found_by("route"),
        bind(SCROLL, "", "Scroll the detail").named(&[("Scroll the detail up", ""), ("Scroll the detail down", "")]),
        bind(PAGES, "", "Move a page").named(&[("Previous page of journeys", ""), ("Next page of journeys", "")]),
        bind(ENDS, "", "First, last journey")
            .named(&[("First journey listed", "top"), ("Last journey listed", "bottom")]),
    ] },
    Section { scope: Scope::Map, title: "While the map stands in place of the detail", bindings: &[
        bind(&[("+ =", Zoom(1)), ("-", Zoom(-1))], "zoom", "Zoom in, out")
            .named(&[("Zoom in", "map closer"), ("Zoom out", "map")]),
        bind(&[("0", Fit)], "fit", "Show the whole journey").found_by("map zoom centre fit"),
        PAN,
    ] },
    Section { scope: Scope::Point, title: "After a click on a map", bindings: &[
        bind(&[("f", FromHere)], "from here", "Make the point the origin"),
        bind(&[("t", ToHere)], "to here", "Make the point the destination"),
        bind(ESC, "drop", "Drop the point"),
    ] },
    Section { scope: Scope::Season, title: "Season", bindings: &[
        bind(&[("z", Hours)], "hours", "Show time of day against date, or the calendar again")
            .found_by("detail gaps first last chart"),
        bind(&[("m", Switch)], "measure", "Switch what the colours measure").found_by("colors legend"),
        bind(&[("<", Differing(-1)), (">", Differing(1))], "differing", "Previous, next day that differs")
            .named(&[
                ("Previous day that differs", "different"),
                ("Next day that differs", "different works holiday"),
            ]),
        bind(&[("p", Pin)], "pin", "Pin this day to compare others with").found_by("difference unpin"),
        bind(&[("space", Play)], "play", "Play through the days").found_by("animate pause"),
        bind(ENTER, "plan", "Plan on this day"),
        bind(MORE_LESS, "", "In the hours: a column for each day, for each week")
            .named(&[("Show the hours of each day", "zoom in"), ("Show the hours of the whole year", "zoom out")]),
        bind(LEFT_RIGHT, "", "Previous, next day").named(&[("Previous day", ""), ("Next day", "")]),
        bind(UP_DOWN, "", "Previous, next month; in the hours, earlier, later").named(&[("Previous month", ""), ("Next month", "")]),
        bind(SCROLL, "", "Scroll the day's journeys")
            .named(&[("Scroll the day's journeys up", ""), ("Scroll the day's journeys down", "")]),
        bind(PAGES, "", "Previous, next year").named(&[("Previous year", ""), ("Next year", "")]),
        bind(ENDS, "", "First, last day")
            .named(&[("First day of the timetable", "start"), ("Last day of the timetable", "end")]),
    ] },
    Section { scope: Scope::Board, title: "Board", bindings: &[
        bind(ENTER, "run", "Open the run and its days").found_by("stops details"),
        bind(&[("/", Filter)], "filter", "Filter the board as you type").found_by("search line"),
        bind(&[("b", Group)], "group", "Group by line and direction, or list by time").found_by("sort"),
        bind(&[("m", Switch)], "arrivals", "Switch departures and arrivals"),
        bind(&[("d", Delay)], "delay", "Delay the run").found_by("late train bus disruption"),
        bind(&[("x", Cancel)], "cancel", "Cancel the run, or restore it")
            .found_by("cancellation train bus disruption"),
        bind(UP_DOWN, "", "Select a run; more load past the ends")
            .named(&[("Previous run", "up"), ("Next run", "down")]),
        bind(LEFT_RIGHT, "", "Select an earlier, later run in a line's row")
            .named(&[("Earlier run of the line", "left"), ("Later run of the line", "right")]),
        bind(MORE_LESS, "", "Delay the run by a minute")
            .named(&[("Delay the run a minute more", ""), ("Delay the run a minute less", "early")]),
        bind(PAGES, "", "Move a page").named(&[("Previous page of runs", ""), ("Next page of runs", "")]),
        bind(ENDS, "", "First, last run").named(&[("First run listed", "top"), ("Last run listed", "bottom")]),
    ] },
    Section { scope: Scope::Reach, title: "Reach", bindings: &[
        bind(&[("m", Switch)], "year", "Switch the map between one day and the year").found_by("season days colors"),
        bind(MORE_LESS, "zoom", "Zoom in, out").named(&[("Zoom in", "map closer"), ("Zoom out", "map")]),
        bind(&[("<", Budget(-1)), (">", Budget(1))], "budget", "Less, more travel time")
            .named(&[("Less travel time", "budget nearer"), ("More travel time", "budget further")]),
        bind(ENTER, "go", "Make the marked place the destination"),
        bind(&[("p", Pin)], "pin", "Pin this day to compare others with").found_by("difference unpin"),
        bind(&[("space", Play)], "play", "Play through the days").found_by("animate pause"),
        bind(UP_DOWN, "", "Mark a place to the north, south")
            .named(&[("Mark a place to the north", ""), ("Mark a place to the south", "")]),
        bind(LEFT_RIGHT, "", "Mark a place to the west, east")
            .named(&[("Mark a place to the west", ""), ("Mark a place to the east", "")]),
        bind(PAGES, "", "Mark the previous, next place of the list")
            .named(&[("Mark the previous place of the list", ""), ("Mark the next place of the list", "lost gained")]),
        PAN,
        bind(&[("0", Fit)], "", "Fit what is reached, or the network").found_by("map zoom centre"),
    ] },
    Section { scope: Scope::Changes, title: "Changes", bindings: &[
        bind(&[("x del", Remove)], "remove", "Remove the selected change").found_by("delete"),
        bind(&[("R", Reset)], "reset", "Remove all changes").found_by("reset clear delete"),
        bind(LEFT_RIGHT, "list", "Previous, next list: connections, places, live data")
            .named(&[("Previous list of what a change does", ""), ("Next list of what a change does", "broken impact")]),
        bind(ENTER, "plan", "Plan on the day of the change, or along the run of a live update"),
        bind(&[("m", Switch)], "", "Switch what the change does between a list and the map"),
        bind(SCROLL, "", "Scroll what the change does")
            .named(&[("Scroll what the change does up", ""), ("Scroll what the change does down", "")]),
        bind(UP_DOWN, "", "Select a change").named(&[("Previous change", "up"), ("Next change", "down")]),
        bind(PAGES, "", "Move a page").named(&[("Previous page of changes", ""), ("Next page of changes", "")]),
        bind(ENDS, "", "First, last change").named(&[("First change", "top"), ("Last change", "bottom")]),
    ] },
    Section { scope: Scope::Year, title: "Year", bindings: &[
        bind(ENTER, "show", "Open a journey that shows the finding").found_by("example"),
        bind(LEFT_RIGHT, "list", "Previous, next list: periods, lines, places")
            .named(&[("Previous list of findings", ""), ("Next list of findings", "")]),
        bind(&[("z", Unfold)], "enlarge", "Give the list all the room, or share it again"),
        bind(UP_DOWN, "", "Select a finding").named(&[("Previous finding", "up"), ("Next finding", "down")]),
        bind(&[("<", StepYears(-1)), (">", StepYears(1))], "", "Previous, next year of a long timetable")
            .named(&[("Findings of the previous year", ""), ("Findings of the next year", "")]),
        bind(PAGES, "", "Move a page").named(&[("Previous page of findings", ""), ("Next page of findings", "")]),
        bind(ENDS, "", "First, last finding").named(&[("First finding", "top"), ("Last finding", "bottom")]),
    ] },
    Section { scope: Scope::Live, title: "Live", bindings: &[
        bind(LEFT_RIGHT, "pick", "Pick a vehicle to the west, east")
            .named(&[("Pick a vehicle to the west", ""), ("Pick a vehicle to the east", "")]),
        bind(&[("d", Delay)], "delay", "Delay the vehicle from its next stop"),
        bind(&[("x", Cancel)], "cancel", "Cancel the vehicle's run, or restore it"),
        bind(ENTER, "run", "Open the vehicle's run").found_by("stops details"),
        bind(MORE_LESS, "zoom", "Zoom in, out").named(&[("Zoom in", "map closer"), ("Zoom out", "map")]),
        bind(&[("0", Fit)], "fit", "Show the whole network, or the journey").found_by("map zoom centre fit"),
        bind(&[("<", Differing(-1)), (">", Differing(1))], "late", "Pick the previous, next vehicle that is behind time")
            .named(&[("Pick the previous vehicle behind time", ""), ("Pick the next vehicle behind time", "worst")]),
        bind(UP_DOWN, "", "Pick a vehicle to the north, south; in its run, select a stop")
            .named(&[("Pick a vehicle to the north", ""), ("Pick a vehicle to the south", "")]),
        PAN,
    ] },
    Section { scope: Scope::Disrupt, title: "Disruptions", bindings: &[
        bind(&[("u", Undo)], "undo", "Undo").found_by("revert mistake"),
        bind(&[("v", Flip)], "flip", "Flip between scheduled and changed").found_by("compare before after original"),
        bind(&[("U ctrl-r", Redo)], "redo", "Redo").found_by("again"),
        bind(&[("w", Save)], "save", "Save the changes as a scenario").found_by("write file"),
        bind(&[("W", Load)], "load", "Load a scenario").found_by("open file"),
        bind(&[("!", Simulate)], "simulate", "Start or pause simulated disruptions")
            .found_by("simulation random chaos"),
        bind(&[("C", CloseStop)], "", "Close a stop").found_by("closure station works"),
        bind(&[("S", SuspendLine)], "", "Suspend a line").found_by("strike route works"),
        bind(&[("A", AddTrip)], "", "Add a trip").found_by("extra new replacement train bus"),
        bind(&[("B", AddLine)], "", "Build a line, with new stops").found_by("add shuttle what if extra headway map"),
    ] },
    Section { scope: Scope::Clock, title: "The clock", bindings: &[
        bind(&[("space", RunClock)], "clock", "Start or pause the clock").found_by("play run animate time"),
        bind(&[("(", Speed(-1)), (")", Speed(1))], "speed", "Run the clock slower, faster")
            .named(&[("Run the clock slower", "speed"), ("Run the clock faster", "speed forward")]),
        bind(&[(";", StepClock(-1)), ("'", StepClock(1))], "minute", "Step the clock a minute back, forward")
            .named(&[("Step the clock a minute back", "rewind"), ("Step the clock a minute forward", "")]),
        bind(&[("@", Ride)], "ride", "Ride along on the selected journey, or end the ride")
            .found_by("rider follow set off track"),
    ] },
    Section { scope: Scope::General, title: "Everywhere", bindings: &[
        bind(&[(": ctrl-p", Palette)], "actions", "Find any action or option by name")
            .found_by("command palette menu"),
        bind(&[("?", Help)], "help", "Help").found_by("keys shortcuts manual"),
        bind(&[("q ctrl-c", Quit)], "quit", "Quit").found_by("exit"),
        bind(&[
            ("1", Show(View::Plan)), ("2", Show(View::Season)), ("3", Show(View::Board)),
            ("4", Show(View::Reach)), ("5", Show(View::Changes)), ("6", Show(View::Year)), ("7", Show(View::Live)),
        ], "", "Plan, Season, Board, Reach, Changes, Year, Live")
            .named(&[
                ("Plan view", "journeys connections route"),
                ("Season view", "year days when"),
                ("Board view of departures", "countdown station"),
                ("Reach view", "isochrone network map far"),
                ("Changes view", "live realtime disruptions"),
                ("Year view of the whole network", "seasonal summer winter holidays works periods explore"),
                ("Live view of the vehicles", "moving trains buses positions realtime where"),
            ]),
        bind(&[("tab", NextView(1)), ("shift-tab", NextView(-1))], "", "Next, previous view")
            .named(&[("Next view", "tab"), ("Previous view", "tab")]),
        bind(ESC, "", "Go back").found_by("escape"),
        bind(&[("i", Alerts)], "alerts", "Read the operators' alerts")
            .found_by("information notices warnings news works disruptions messages"),
        bind(&[("T", Timetables)], "", "Switch timetable, or open a new one").found_by("feed gtfs file import"),
        bind(&[("F", FindTimetable)], "", "Find a timetable for your town")
            .found_by("city operator country feed gtfs download catalogue catalog add own"),
        bind(&[("E", UpdateTimetable)], "", "Update the timetable to its newest edition")
            .found_by("refresh download expired version"),
        bind(&[("D", LiveData)], "", "Switch the timetable's live data on or off").found_by("realtime key"),
        bind(&[("M", Streets)], "", "Add streets, addresses and landmarks to the timetable")
            .found_by("openstreetmap osm extract download door"),
        bind(&[("ctrl-z", Suspend)], "", "Suspend to the shell").found_by("background"),
    ] },
    Section { scope: Scope::Picker, title: "In a list to choose from", bindings: &[
        bind(&[("↑ ctrl-p", Up), ("↓ ctrl-n", Down)], "select", "Select; type to narrow the list"),
        bind(ENTER, "choose", "Choose"),
        bind(&[("tab", Advance)], "", "Choose, and go on to the next field"),
        bind(PAGES, "", "Move a page"),
        bind(ESC, "back", "Leave things as they were"),
    ] },
    Section { scope: Scope::Find, title: "While finding a timetable", bindings: &[
        bind(&[("↑ ctrl-p", Up), ("↓ ctrl-n", Down)], "select", "Select; type a town, an operator or a position"),
        bind(ENTER, "open", "Download and open the marked feeds, or else the selected one"),
        bind(&[("tab", Advance)], "mark several", "Mark the feed to open it together with others, or unmark it"),
        bind(PAGES, "", "Move a page"),
        bind(ESC, "back", "Go back"),
    ] },
    Section { scope: Scope::Key, title: "When a publisher asks for a key", bindings: &[
        bind(ENTER, "use the key", "Keep the key, and go on"),
        bind(&[("ctrl-o", Copy)], "copy the address", "Copy the address at which to get a key"),
        bind(ESC, "back", "Go back"),
    ] },
    Section { scope: Scope::LiveOffer, title: "When live data is offered", bindings: &[
        bind(&[("y enter", Accept)], "use it", "Use it, now and whenever the timetable opens"),
        bind(&[("n", Remove)], "do without", "Do without it"),
        bind(&[("k", Reset)], "new key", "Give another key for it"),
        bind(ESC, "back", "Leave it as it is"),
    ] },
    Section { scope: Scope::StreetsOffer, title: "When streets are offered", bindings: &[
        bind(&[("y enter", Accept)], "download it", "Download the extract, while planning goes on"),
        bind(&[("esc n", Back)], "not now", "Leave the timetable as it is"),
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
        bind(&[("u", Undo)], "undo", "Undo it"),
        bind(&[("x", Cancel)], "cancel run", "Cancel the run instead"),
        bind(&[("v", Flip)], "", "Flip between scheduled and changed"),
        bind(ESC, "drop", "Drop it"),
    ] },
    Section { scope: Scope::Options, title: "In the options", bindings: &[
        bind(&[("↑ k shift-tab", Up), ("↓ j tab", Down)], "select", "Select an option"),
        bind(&[("← h -", Left), ("→ l + =", Right)], "change", "Change it"),
        bind(&[("enter space", Accept)], "choose", "Switch it, or choose from a list"),
        bind(&[("x del backspace", Remove)], "clear", "Clear it"),
        bind(&[("R", Reset)], "clear all", "Clear all options"),
        bind(ENDS, "", "First, last option"),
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
        bind(ENDS, "", "First, last stop"),
        bind(ESC, "back", "Drop the trip"),
    ] },
    Section { scope: Scope::Line, title: "While building a line", bindings: &[
        bind(&[("space", Pin)], "stop here", "Put the next stop under the cursor; a click does the same"),
        bind(ENTER, "run it", "Run the line"),
        bind(&[("a tab", Advance)], "by name", "Choose the next stop by name"),
        bind(&[("backspace x del", Remove)], "remove", "Remove the last stop"),
        bind(&[("<", Budget(-1)), (">", Budget(1))], "headway", "Run more often, less often"),
        bind(MORE_LESS, "zoom", "Zoom in, out"),
        bind(&[("t", Timing)], "hours", "Choose the hours"),
        bind(&[("c", Calendar)], "dates", "Choose the dates"),
        bind(&[("m", Switch)], "mode", "Switch the kind of vehicle"),
        bind(&[(",", StepMinutes(-1)), (".", StepMinutes(1))], "minutes", "A minute less, more for the last ride"),
        bind(UP_DOWN, "", "Move the cursor north, south"),
        bind(LEFT_RIGHT, "", "Move the cursor west, east"),
        bind(ESC, "back", "Drop the line"),
    ] },
    Section { scope: Scope::Filter, title: "While filtering the board", bindings: &[
        bind(ENTER, "keep", "Keep the filter"),
        bind(&[("↑", Up), ("↓", Down)], "select", "Select a run or a line"),
        bind(ESC, "clear", "Clear the filter"),
    ] },
    Section { scope: Scope::Prompt, title: "In a text field", bindings: &[
        bind(ENTER, "done", "Done"),
        bind(&[("tab", Advance)], "", "Complete a file name"),
        bind(ESC, "back", "Go back"),
    ] },
    Section { scope: Scope::Favourites, title: "In the favourites", bindings: &[
        bind(&[("↑ shift-tab", Up), ("↓ tab", Down)], "place", "Select a place; type to name it"),
        bind(ENTER, "save", "Save the names"),
        bind(&[("del ctrl-x", Remove)], "forget", "Forget the selected favourite"),
        bind(ESC, "back", "Go back"),
    ] },
    Section { scope: Scope::Alerts, title: "In the alerts", bindings: &[
        bind(UP_DOWN, "select", "Select an alert"),
        bind(SCROLL, "scroll", "Scroll its text"),
        bind(&[("y", Copy)], "copy", "Copy its text"),
        bind(PAGES, "", "Move a page"),
        bind(ENDS, "", "First, last alert"),
        bind(&[("esc i q", Back)], "close", "Close"),
    ] },
    Section { scope: Scope::Unsaved, title: "When changes are unsaved", bindings: &[
        bind(&[("w enter", Save)], "save", "Save them first"),
        bind(&[("d ctrl-c", Remove)], "discard", "Discard them"),
        bind(ESC, "stay", "Stay"),
    ] },
    Section { scope: Scope::Palette, title: "In the palette", bindings: &[
        bind(&[("↑ ctrl-p shift-tab", Up), ("↓ ctrl-n tab", Down)], "select", "Select; type to find an action"),
        bind(ENTER, "do it", "Do it"),
        bind(PAGES, "", "Move a page"),
        bind(ESC, "close", "Close"),
    ] },
    Section { scope: Scope::Help, title: "In the help", bindings: &[
        bind(&[("↑ ctrl-p", Up), ("↓ ctrl-n", Down)], "scroll", "Scroll; type to search"),
        bind(PAGES, "page", "Move a page"),
        bind(&[(":", Palette)], "actions", "Go on to the palette with what is typed"),
        bind(&[("esc ? enter", Back)], "close", "Close"),
    ] },
    Section { scope: Scope::Loading, title: "While a timetable loads", bindings: &[
        bind(ESC, "cancel", "Cancel"),
        bind(&[("q", Quit)], "quit", "Quit"),
    ] },
];

/// The few actions with which one can plan a journey, and find all the others.
pub(crate) const FIRST_STEPS: [Action; 7] = [From, To, Calendar, Show(View::Plan), Palette, Back, Quit];

impl Scope {
    /// Those that hold in every view.
    pub const SHARED: [Self; 4] = [Self::Question, Self::Disrupt, Self::Clock, Self::General];

    pub fn of(view: View) -> Self {
        match view {
            View::Plan => Self::Plan,
            View::Season => Self::Season,
            View::Board => Self::Board,
            View::Reach => Self::Reach,
            View::Changes => Self::Changes,
            View::Year => Self::Year,
            View::Live => Self::Live,
        }
    }

    pub fn bindings(self) -> impl Iterator<Item = &'static Binding> {
        TABLE.iter().filter(move |section| section.scope == self).flat_map(|section| section.bindings)
    }
}

impl Binding {
    const fn named(self, named: &'static [(&'static str, &'static str)]) -> Self {
        Self { named, ..self }
    }

    const fn found_by(self, found_by: &'static str) -> Self {
        Self { found_by, ..self }
    }

    pub fn actions(&self) -> impl Iterator<Item = NamedAction> {
        self.keys.iter().enumerate().map(|(index, &(keys, action))| {
            let (name, own_words) = self.named.get(index).copied().unwrap_or((self.help, ""));
            let key = keys.split(' ').next().unwrap_or(keys);
            NamedAction { action, key, name, other_words: [own_words, self.found_by] }
        })
    }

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
    let name = key_event::name(key)?;
    let mut keys = scopes.iter().flat_map(|scope| scope.bindings()).flat_map(|binding| binding.keys);
    keys.find(|(names, _)| names.split(' ').any(|bound| bound == name)).map(|&(_, action)| action)
}

/// The main key of an action, for messages that point to it.
pub(crate) fn key_for(action: Action) -> &'static str {
    let mut keys = TABLE.iter().flat_map(|section| section.bindings).flat_map(|binding| binding.keys);
    keys.find(|(_, bound)| *bound == action).and_then(|(names, _)| names.split(' ').next()).unwrap_or_default()
}
