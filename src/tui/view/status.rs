//! The chips that say what is in force: options, live data, the simulation, a date in doubt.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{hint, live_words};
use super::{alerts, edition};
use crate::app::input::options;
use crate::app::report::fare;
use crate::app::report::live::contents;
use crate::app::report::{doubts, recommendation};
use crate::app::text::format;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells, clip, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, padded, split_top};
use crate::tui::state::live::Feed;

const MOST_LIVE_ROWS: u16 = 3;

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

/// The sources that come with a timetable share one row, with the age of the oldest and the first fault.
fn all_live_words(theme: &Theme, planner: &Planner) -> Option<Words> {
    let feeds = &planner.changes.live.feeds;
    if planner.user.entry()?.uses_live() != Some(true) {
        return None;
    }
    let is_silent = |feed: &Feed| feed.fault.is_some() && feed.message.is_none();
    let oldest = feeds.iter().min_by_key(|feed| (is_silent(feed), feed.message.as_ref().map(|&(_, made)| made)))?;
    let mut words = live_words(theme, planner, oldest);
    let faults: Vec<&String> = feeds.iter().flat_map(|feed| &feed.fault).collect();
    match faults[..] {
        [] => {}
        [first, ..] if faults.len() == feeds.len() => {
            words.push(format!(" ✗ {first}  "), theme.bad);
            words.append(hint(theme, Action::LiveData, "switches it off"));
        }
        _ => words.list(format!("✗ {} of {} sources failed", faults.len(), feeds.len()), theme.bad, theme.dim),
    }
    let others = feeds.iter().filter(|feed| !std::ptr::eq(*feed, oldest));
    for (message, _) in others.flat_map(|feed| &feed.message) {
        words.list(contents(message), theme.dim, theme.dim);
    }
    Some(words)
}

/// A row for each source of live data. Returns the area below.
pub(super) fn live_rows(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    let (theme, feeds) = (painter.theme, &planner.changes.live.feeds);
    if let Some(words) = all_live_words(&theme, planner) {
        let (row, below) = split_top(area, 1);
        painter.words(row, &words);
        painter.target(row, Target::Key(Action::Show(View::Changes)));
        return below;
    }
    let (rows, below) = split_top(area, cells(feeds.len()).min(MOST_LIVE_ROWS));
    for (feed, area) in feeds.iter().zip(rows.rows()) {
        let fault = feed.fault.as_ref().map(|fault| format!(" ✗ {}: {fault}", feed.source));
        painter.words(area, &live_words(&theme, planner, feed).and(fault.unwrap_or_default(), theme.bad));
        painter.target(area, Target::Key(Action::Show(View::Changes)));
    }
    below
}

/// Whatever else is in force, on the panels' bottom border, where it takes no row from them. Chips for which there is
/// no room are counted. Returns whether there is any.
pub(super) fn chips(painter: &mut Painter, border: Rect, planner: &Planner) -> bool {
    let theme = painter.theme;
    let area = padded(padded(border));
    let chips = in_force(&theme, planner, area.width);
    let more = |count: usize| Words::of(format!(" +{count} more "), theme.chip(theme.warn));
    let mut column = 0;
    for (index, (words, action)) in chips.iter().enumerate() {
        let left = chips.len() - index;
        let needed = words.width() + if left > 1 { more(left - 1).width() + 1 } else { 0 };
        let fits = index == 0 || column + needed <= area.width;
        let words = if fits { words } else { &more(left) };
        let chip = columns(area, column, words.width());
        painter.clear(chip);
        column += painter.words(chip, words) + 1;
        painter.target(chip, Target::Key(*action));
        if !fits {
            break;
        }
    }
    !chips.is_empty()
}

/// Each chip with what a click on it does. The warnings about live data come last, and are cut to what is left of
/// `room`.
fn in_force(theme: &Theme, planner: &Planner, room: u16) -> Vec<(Words, Action)> {
    let mut chips: Vec<(Words, Action)> = Vec::new();
    let mut state = |name: &str, style: Style, action: Action, what: &str| {
        let mut words = Words::of(format!(" {name} "), theme.chip(style)).and(" ", theme.dim);
        words.append(hint(theme, action, what));
        chips.push((words, action));
    };
    if planner.changes.shows_schedule {
        state("as scheduled", theme.accent, Action::Flip, "shows the changes");
    }
    let simulated = planner.changes.history.entries().iter().filter(|entry| entry.simulated).count();
    if planner.demonstration.is_none() && (planner.changes.simulation.is_on || simulated > 0) {
        let what = if planner.changes.simulation.is_on { "pauses" } else { "resumes" };
        state(&format::count(simulated, "simulated disruption"), theme.fresh, Action::Simulate, what);
    }
    chips.extend(edition::chip(theme, planner).map(|words| (words, Action::UpdateTimetable)));
    chips.extend(alerts::chip(theme, planner).map(|words| (words, Action::Alerts)));
    for doubt in planner.world.doubts.on(planner.search.date) {
        let label = Words::of(format!(" {} ", doubts::label(doubt)), theme.chip(theme.warn));
        chips.push((label, Action::Show(View::Season)));
    }
    if planner.view == View::Plan
        && !planner.plan.shows_all
        && let Some(profile) = recommendation::profile_in_force(planner.user.settings.profile)
    {
        chips.push((Words::of(format!(" {profile} "), theme.chip(theme.accent)), Action::Options));
    }
    if matches!(planner.view, View::Plan | View::Season)
        && let Some(payer) = fare::payer_in_force(planner.timetable(), &planner.user.settings.payer)
    {
        chips.push((Words::of(format!(" {payer} "), theme.chip(theme.accent)), Action::Options));
    }
    let in_force = options::describe(planner.timetable(), &planner.search.options).into_iter();
    chips.extend(in_force.map(|option| (Words::of(format!(" {option} "), theme.chip(theme.warn)), Action::Options)));
    let messages = planner.changes.live.feeds.iter().filter_map(|feed| feed.message.as_ref());
    for cause in messages.filter_map(|(message, _)| message.likely_cause.as_ref()) {
        let taken: u16 = chips.iter().map(|(words, _)| words.width() + 1).sum();
        chips.push((cause_words(theme, cause, room.saturating_sub(taken)), Action::Show(View::Changes)));
    }
    chips
}
