//! The Changes view: the user's changes, and the state of live data.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{hint, live_words};
use crate::app::text::format;
use crate::timetable::Change;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, floating, from_column, from_row, padded, row, split_bottom};

const WAYS_TO_CHANGE: [(Action, &str); 7] = [
    (Action::Delay, "delays a ride, in Plan or Board"),
    (Action::Cancel, "cancels it"),
    (Action::CloseStop, "closes a stop"),
    (Action::SuspendLine, "suspends a line"),
    (Action::AddTrip, "adds a trip"),
    (Action::Simulate, "simulates disruptions"),
    (Action::Load, "loads a scenario"),
];

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let live = live_lines(&theme, planner, area.width.saturating_sub(4));
    let (upper, lower) =
        split_bottom(area, if live.is_empty() { 0 } else { (cells(live.len()) + 2).min(area.height / 2) });
    list(painter, upper, planner);
    let title = Words::of("Live data", theme.strong)
        .and(format!(" · every {} s", planner.changes.live.interval.as_secs()), theme.dim);
    let inside = padded(painter.panel(lower, title, false));
    painter.lines(inside, &live);
}

fn live_lines(theme: &Theme, planner: &Planner, room: u16) -> Vec<Words> {
    let wrapped = |text: String, style| wrap(&text, room).into_iter().map(move |line| Words::of(line, style));
    let mut lines = Vec::new();
    for feed in &planner.changes.live.feeds {
        lines.push(Words::of(feed.source.to_string(), theme.strong));
        lines.push(live_words(theme, planner, feed));
        lines.extend(feed.fault.iter().flat_map(|fault| wrapped(format!("The last poll failed: {fault}"), theme.bad)));
        let Some((message, _)) = &feed.message else { continue };
        lines.extend(message.notes.iter().flat_map(|note| match &message.likely_cause {
            Some(cause) if cause == note => wrapped(format::capitalised(cause), theme.warn),
            _ => wrapped(format!("Skipped: {note}"), theme.dim),
        }));
    }
    lines
}

fn list(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, entries, cursor) = (painter.theme, planner.changes.history.entries(), &planner.changes.cursor);
    let mut title = Words::of(format::count(entries.len(), "change"), theme.strong);
    match &planner.changes.scenario_file {
        _ if planner.changes.history.is_unsaved() => title.list("unsaved", theme.warn, theme.faint),
        Some(path) if !entries.is_empty() => title.list(format!("saved in {}", path.display()), theme.dim, theme.faint),
        _ => {}
    }
    let inside = painter.panel(area, title, planner.dialogs.is_empty());
    if entries.is_empty() {
        let middle = floating(inside, 34, cells(WAYS_TO_CHANGE.len()) + 2);
        painter.text(row(middle, 0), "You have changed nothing yet", theme.strong);
        for ((action, what), area) in WAYS_TO_CHANGE.into_iter().zip(from_row(middle, 2).rows()) {
            painter.words(area, &hint(&theme, action, what));
            painter.target(area, Target::Key(action));
        }
        return;
    }
    let shown = cursor.window(cursor.index, entries.len(), inside.height);
    painter.scrollbar(inside, shown.start, entries.len());
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    let described: Vec<_> = entries[shown.clone()]
        .iter()
        .map(|entry| entry.words(&planner.changes.engine, planner.user.settings.clock))
        .collect();
    let kinds = described.iter().map(|words| width(&words.kind)).max().unwrap_or(0);
    let badges =
        described.iter().filter_map(|words| Some(badge(&theme, words.line.as_ref()?).width() + 1)).max().unwrap_or(0);
    for ((index, words), area) in shown.zip(&described).zip(inside.rows()) {
        if index == cursor.index {
            painter.select(area);
        }
        painter.target(area, Target::Row(index));
        let style = match entries[index].changes.first() {
            Some(Change::Delay { .. }) => theme.warn,
            Some(Change::AddTrip(_)) => theme.good,
            _ => theme.bad,
        };
        let when = Words::of(if entries[index].simulated { "simulated  " } else { "" }, theme.fresh)
            .and(&words.when, theme.dim);
        let area = from_column(painter.right(padded(area), &when), 1);
        painter.text(area, &words.kind, style.patch(theme.strong));
        words.line.iter().for_each(|line| _ = painter.words(from_column(area, kinds + 2), &badge(&theme, line)));
        painter.text(from_column(area, kinds + 2 + badges), &words.what, Style::new());
    }
}
