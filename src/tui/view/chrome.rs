//! The lines above and below every view: tabs, key hints and notices.

use chrono::Datelike;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::clock::{self, RIDER_MARK};
use crate::app::report::live::contents;
use crate::app::text::format;
use crate::app::user::shelf::Entry;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::{Binding, Scope, key_for};
use crate::tui::input::pointer::Target;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::traffic::Pick;
use crate::tui::model::views::MapFocus;
use crate::tui::model::{Planner, Tone};
use crate::tui::paint::text::{Words, cells, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_column, padded, split_bottom};
use crate::tui::state::live::Feed;

const MOST_NOTICE_ROWS: u16 = 4;
/// The most columns that they take. The logo gives way to the timetable's name.
const LOGO_AND_TABS: u16 = 76;
/// Less of the timetable's name is not worth showing beside the clock.
const LEAST_NAME: u16 = 8;

pub(super) fn logo(theme: &Theme) -> Words {
    Words::of(" anyday ", theme.chip(theme.accent))
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.0}%", share * 100.0)
}

/// A key and what it does.
pub(super) fn hint(theme: &Theme, action: Action, what: &str) -> Words {
    Words::of(key_for(action), theme.accent.patch(theme.strong)).and(format!(" {what}"), theme.dim)
}

pub(super) fn header(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let tabs = View::ALL.map(|view| {
        let count = planner.changes.history.entries().len() + planner.changes.live.run_count();
        let count = if view == View::Changes && count > 0 { format!(" ({count})") } else { String::new() };
        let (key, name) = (format!(" {} ", key_for(Action::Show(view))), format!("{}{count} ", view.name()));
        let is_tight = area.width < 100 && view as usize + 1 != planner.view as usize;
        match view == planner.view {
            true if theme.is_plain() => Words::of(key + &name, theme.chip(theme.strong)),
            true => Words::of(key, theme.selected.patch(theme.accent)).and(name, theme.selected.patch(theme.strong)),
            false if area.width < 76 => Words::of(key, theme.dim),
            false => Words::of(key, theme.dim).and(
                if is_tight { name.trim_end() } else { &name },
                if count.is_empty() { Style::new() } else { theme.warn },
            ),
        }
    });
    let start = area.width.saturating_sub(tabs.iter().map(Words::width).sum());
    let mut column = start;
    for (view, tab) in View::ALL.into_iter().zip(&tabs) {
        let area = columns(area, column, tab.width());
        column += painter.words(area, tab);
        painter.target(area, Target::Key(Action::Show(view)));
    }

    // The clock comes before the timetable's name and the logo.
    let face = clock::face(&theme, planner, start);
    let has_logo = width(planner.timetable().name()) + face.width() + LOGO_AND_TABS <= area.width;
    let face_area = columns(area, start.saturating_sub(face.width()), face.width());
    painter.clear(face_area);
    painter.words(face_area, &face);
    painter.target(face_area, Target::Key(Action::RunClock));
    let room = start.saturating_sub(face.width() + 1);
    if face.width() > 0 && room < LEAST_NAME {
        return;
    }
    let area = columns(area, 0, room);
    let name = format!(" {}", planner.timetable().name());
    let mut title = if has_logo { logo(&theme) } else { Words::new() }.and(name, theme.strong);
    let span = planner.timetable().span();
    let years = match (span.start().year(), span.end().year()) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}–{last}"),
    };
    let span = [format::span(planner.timetable()), years]
        .into_iter()
        .find(|span| title.width() + width(span) + 3 <= area.width);
    span.into_iter().for_each(|span| title.list(span, theme.dim, theme.faint));
    painter.words(area, &title);
    painter.target(area, Target::Key(Action::Timetables));
}

/// The age of a source's data and how much of it matched.
pub(super) fn live_words(theme: &Theme, planner: &Planner, feed: &Feed) -> Words {
    let age = feed.message.as_ref().map(|&(_, made)| planner.now - made);
    let (name, style) = match age {
        Some(age) if planner.changes.live.is_stale(age) => (" stale ", theme.warn),
        Some(_) => (" live ", theme.good),
        None if feed.fault.is_some() => (" no live data ", theme.bad),
        None => (" live ", theme.dim),
    };
    let mut words = Words::of(name, theme.chip(style));
    match feed.message.as_ref().zip(age) {
        Some(((message, _), age)) => {
            let age = match age.0 {
                // Clocks differ a little.
                -120..=0 => "0 s old".to_owned(),
                ..-120 => format!("dated {} ahead", format::duration(-age)),
                _ => format!("{} old", format::duration(age)),
            };
            words.push(format!(" {age} · {}", contents(message)), theme.dim);
        }
        None if feed.fault.is_none() => words.push(format!(" waiting for {}", feed.source), theme.dim),
        None => {}
    }
    words
}

pub(super) fn footer(painter: &mut Painter, screen: Rect, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    if let Some(notice) = &planner.notice {
        let (symbol, style) = tone(&theme, notice.tone);
        let text = format!("{symbol} {}", format::printable(&notice.text));
        let lines = wrap(&text, screen.width - 6);
        // One line lies on the bottom border like a caption; more stand above it.
        let rows_below = if lines.len() > 1 { 2 } else { 1 };
        let above = split_bottom(split_bottom(screen, rows_below).0, cells(lines.len()).min(MOST_NOTICE_ROWS)).1;
        let toast = columns(above, 2, lines.iter().map(|line| width(line)).max().unwrap_or(0) + 2);
        painter.clear(toast);
        painter.tint(toast, theme.chip(style));
        painter.paragraph(padded(toast), &text, Style::new());
    }
    if planner.demonstration.is_some() {
        let words = Words::of(" demonstration ", theme.chip(theme.fresh));
        let words = words.and(format!(" {RIDER_MARK} is a rider; the delays are invented.  "), theme.dim);
        painter
            .words(padded(area), &words.and("Any key", theme.accent.patch(theme.strong)).and(" takes over", theme.dim));
        return;
    }
    let mut area = area;
    if let Some((_, progress)) = planner.preparing.as_ref().filter(|(_, progress)| !progress.stage().is_empty()) {
        let share = progress.fraction().map(percent).unwrap_or_default();
        let words = Words::of(format!("speeding up {share:>4} "), theme.dim);
        area = painter.right(area, &words);
    }
    let has_changes = !planner.changes.history.entries().is_empty();
    let is_in_plan = planner.view == View::Plan && planner.dialogs.is_empty();
    let is_in_live = planner.view == View::Live && planner.dialogs.is_empty();
    let is_in_find = planner.scopes() == [Scope::Find];
    let is_in_live_offer = planner.scopes() == [Scope::LiveOffer];
    let rides = planner.plan.selected().map_or(0, |row| row.journey.rides().count());
    hints(painter, area, &planner.scopes(), |action| match action {
        Action::Up | Action::Accept | Action::Advance if is_in_find => !planner.catalogue.listed().is_empty(),
        Action::Accept if planner.scopes() == [Scope::StreetsOffer] => {
            matches!(planner.dialogs.last(), Some(Dialog::StreetsOffer(Some(Ok(_)))))
        }
        Action::Reset if is_in_live_offer => planner.user.entry().is_some_and(has_live_key),
        Action::Delay | Action::Cancel | Action::OtherRun(_) | Action::Accept if is_in_plan => rides > 0,
        Action::Delay | Action::Cancel | Action::Accept if is_in_live => {
            matches!(planner.traffic.picked, Some(Pick::Run(_)))
        }
        Action::Left if is_in_live => planner.traffic.picked.is_none(),
        Action::Differing(_) if is_in_live => planner.traffic.vehicles.iter().any(|(_, vehicle)| vehicle.is_late()),
        Action::Left if is_in_plan => rides > 1,
        Action::Flip if planner.dialogs.is_empty() => has_changes || planner.changes.live.run_count() > 0,
        Action::Undo | Action::Save if planner.dialogs.is_empty() => has_changes,
        Action::Remove | Action::Reset if planner.dialogs.is_empty() && planner.view == View::Changes => has_changes,
        Action::Accept | Action::Left if planner.dialogs.is_empty() && planner.view == View::Changes => {
            !planner.changes.list.rows.is_empty()
        }
        Action::Switch if planner.dialogs.is_empty() && planner.view == View::Reach => !planner.reach.shows_year,
        Action::RunClock => planner.view_follows_clock() && (planner.clock.is_played() || planner.view == View::Live),
        Action::From | Action::To => planner.picked_point().is_none(),
        Action::NextWalk => planner.walks_over_streets(),
        Action::Fit if is_in_plan => planner.plan.map.focus != MapFocus::Journey,
        Action::Alerts => !planner.alerts.is_empty(),
        Action::Speed(_) | Action::StepClock(_) | Action::Ride => {
            planner.clock.is_played() || planner.view == View::Live
        }
        Action::Redo => planner.view == View::Changes,
        Action::Load | Action::Simulate => planner.view == View::Changes,
        _ => true,
    });
}

pub(super) fn has_live_key(entry: &Entry) -> bool {
    entry.added.iter().flat_map(|added| &added.live).any(|live| live.key.is_some())
}

pub(super) fn tone(theme: &Theme, tone: Tone) -> (&'static str, Style) {
    match tone {
        Tone::Done => ("✓", theme.good),
        Tone::Remark => ("!", theme.warn),
        Tone::Fault => ("✗", theme.bad),
    }
}

/// As many hints as fit, taken from each scope in turn so that all have their most useful ones shown.
pub(super) fn hints(painter: &mut Painter, area: Rect, scopes: &[Scope], is_useful: impl Fn(Action) -> bool) {
    let theme = painter.theme;
    let area = padded(area);
    let label = |binding: &Binding| {
        Words::of(binding.short_label(), theme.accent.patch(theme.strong)).and(format!(" {}", binding.hint), theme.dim)
    };
    let mut ranked: Vec<(usize, usize, &Binding)> = Vec::new();
    for (order, &scope) in scopes.iter().enumerate() {
        let bindings = scope.bindings().filter(|binding| !binding.hint.is_empty() && is_useful(binding.keys[0].1));
        let urgency = |rank: usize, binding: &Binding| match binding.keys[0].1 {
            _ if matches!(scope, Scope::General | Scope::Point) => 0,
            Action::Back => 0,
            // While there is nothing to undo or flip, the question matters more than the rest of the view's keys.
            Action::Calendar | Action::Options if scopes[0] == Scope::Plan && !is_useful(Action::Flip) => 2,
            _ => rank + 1,
        };
        ranked
            .extend(bindings.enumerate().map(|(rank, binding)| (urgency(rank, binding), order * 100 + rank, binding)));
    }
    ranked.sort_by_key(|&(rank, order, _)| (rank, order));
    let mut room = area.width + 2;
    ranked.retain(|(_, _, binding)| room.checked_sub(label(binding).width() + 2).map(|left| room = left).is_some());
    ranked.sort_by_key(|&(_, order, _)| order);
    let mut column = 0;
    for (_, _, binding) in ranked {
        let (start, words) = (column, label(binding));
        column += painter.words(from_column(area, column), &words) + 2;
        painter.target(columns(area, start, words.width()), Target::Key(binding.keys[binding.keys.len() - 1].1));
        painter.target(columns(area, start, 1), Target::Key(binding.keys[0].1));
    }
}

/// Clears an area for a dialog, and returns its inside.
pub(super) fn dialog_frame(painter: &mut Painter, area: Rect, title: &str) -> Rect {
    painter.clear(area);
    painter.target(area, Target::Dialog);
    painter.caret = None;
    painter.panel(area, Words::of(title, painter.theme.accent.patch(painter.theme.strong)), true)
}
