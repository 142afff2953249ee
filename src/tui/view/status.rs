//! The chips that say what is in force: options, live data, the simulation, a date in doubt.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{hint, live_words};
use crate::app::input::options;
use crate::app::report::doubts;
use crate::app::text::format;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, clip, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_row, row};

const MOST_STATUS_ROWS: u16 = 3;

/// Why live updates do not match. If that takes more than `room`, it says where to read on.
fn cause_words(theme: &Theme, cause: &str, room: u16) -> Words {
    let label = Words::of(" warning ", theme.chip(theme.warn));
    let cause = format!(" {}", format::capitalised(cause));
    if label.width() + width(&cause) <= room {
        return label.and(cause, theme.warn);
    }
    let more = hint(theme, Action::Show(View::Changes), "shows it all");
    let start = clip(&cause, room.saturating_sub(label.width() + more.width() + 1));
    let mut words = label.and(start, theme.warn).and(" ", theme.dim);
    words.append(more);
    words
}

/// Whatever is in force, in as many rows as it takes. Returns the area below.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    let theme = painter.theme;
    let mut chips: Vec<(Words, Action)> = Vec::new();
    let mut state = |name: &str, style: Style, action: Action, what: &str| {
        let mut words = Words::of(format!(" {name} "), theme.chip(style)).and(" ", theme.dim);
        words.append(hint(&theme, action, what));
        chips.push((words, action));
    };
    if planner.changes.shows_schedule {
        state("as scheduled", theme.accent, Action::Flip, "shows the changes");
    }
    let simulated = planner.changes.history.entries().iter().filter(|entry| entry.simulated).count();
    if planner.changes.simulation.is_on || simulated > 0 {
        let what = if planner.changes.simulation.is_on { "pauses" } else { "resumes" };
        state(&format::count(simulated, "simulated disruption"), theme.fresh, Action::Simulate, what);
    }
    for feed in &planner.changes.live.feeds {
        let fault = feed.fault.as_ref().map(|fault| format!(" ✗ {}: {fault}", feed.source));
        let words = live_words(&theme, planner, feed).and(fault.unwrap_or_default(), theme.bad);
        chips.push((words, Action::Show(View::Changes)));
        if let Some(cause) = feed.message.as_ref().and_then(|(message, _)| message.likely_cause.as_ref()) {
            chips.push((cause_words(&theme, cause, area.width), Action::Show(View::Changes)));
        }
    }
    for doubt in planner.world.doubts.on(planner.search.date) {
        let label = Words::of(format!(" {} ", doubts::label(doubt)), theme.chip(theme.warn));
        chips.push((label, Action::Show(View::Season)));
    }
    let in_force = options::describe(planner.timetable(), &planner.search.options).into_iter();
    chips.extend(in_force.map(|option| (Words::of(format!(" {option} "), theme.chip(theme.warn)), Action::Options)));

    let (mut line, mut column) = (0, 0);
    for (words, action) in &chips {
        if column > 0 && column + words.width() > area.width && line + 1 < MOST_STATUS_ROWS {
            (line, column) = (line + 1, 0);
        }
        let area = columns(row(area, line), column, words.width());
        column += painter.words(area, words) + 1;
        painter.target(area, Target::Key(*action));
    }
    from_row(area, if chips.is_empty() { 0 } else { line + 1 })
}
