//! The list of changes: all of them, the user's, and the live updates.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::advice::impact::Rating;
use crate::app::report::changes::{Description, Gravity};
use crate::app::report::impact;
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::jobs::impact::Listed;
use crate::tui::model::Planner;
use crate::tui::model::change_list::ChangeRow;
use crate::tui::paint::text::{Words, cells, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, floating, from_column, from_row, padded, row};
use crate::tui::view::chrome::hint;

const WAYS_TO_CHANGE: [(Action, &str); 8] = [
    (Action::Delay, "delays a ride, in Plan or Board"),
    (Action::Cancel, "cancels it"),
    (Action::CloseStop, "closes a stop"),
    (Action::SuspendLine, "suspends a line"),
    (Action::AddTrip, "adds a trip"),
    (Action::AddLine, "builds a line"),
    (Action::Simulate, "simulates disruptions"),
    (Action::Load, "loads a scenario"),
];

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, entries, list) = (painter.theme, planner.changes.history.entries(), &planner.changes.list);
    let (updates, length) = (list.count().saturating_sub(entries.len()), list.rows.len());
    let mut title = Words::new();
    if updates > 0 {
        title.push(format::count(updates, "live update"), theme.strong);
    }
    if updates == 0 || !entries.is_empty() {
        let whose = if updates > 0 { " of yours" } else { "" };
        title.list(format::count(entries.len(), "change") + whose, theme.strong, theme.faint);
    }
    match &planner.changes.scenario_file {
        _ if planner.changes.history.is_unsaved() => title.list("unsaved", theme.warn, theme.faint),
        Some(path) if !entries.is_empty() => title.list(format!("saved in {}", path.display()), theme.dim, theme.faint),
        _ => {}
    }
    let inside = painter.panel(area, title, planner.dialogs.is_empty());
    if length == 0 {
        let middle = floating(inside, 34, cells(WAYS_TO_CHANGE.len()) + 2);
        painter.text(row(middle, 0), "You have changed nothing yet", theme.strong);
        for ((action, what), area) in WAYS_TO_CHANGE.into_iter().zip(from_row(middle, 2).rows()) {
            painter.words(area, &hint(&theme, action, what));
            painter.target(area, Target::Key(action));
        }
        return;
    }
    let shown = list.cursor.window(list.cursor.index, length, inside.height);
    painter.scrollbar(inside, shown.start, length);
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    let rows: Vec<_> = list.rows[shown.clone()].iter().map(|row| (row, describe(planner, row))).collect();
    let described = || rows.iter().filter_map(|(_, words)| words.as_ref());
    let kinds = described().map(|words| width(&words.kind)).max().unwrap_or(0);
    let badges =
        described().filter_map(|words| Some(badge(&theme, words.line.as_ref()?).width() + 1)).max().unwrap_or(0);
    for ((index, (row, words)), area) in shown.zip(&rows).zip(inside.rows()) {
        if index == list.cursor.index {
            painter.select(area);
        }
        painter.target(area, Target::Row(index));
        let Some(words) = words else {
            let all = Words::of("All of them", theme.strong).and(", against the schedule", theme.dim);
            painter.words(from_column(padded(area), 1), &all);
            continue;
        };
        let area = from_column(painter.right(padded(area), &remarks(&theme, planner, row, words)), 1);
        painter.text(area, &words.kind, kind_style(&theme, row, words.gravity));
        words.line.iter().for_each(|line| _ = painter.words(from_column(area, kinds + 2), &badge(&theme, line)));
        painter.text(from_column(area, kinds + 2 + badges), &words.what, Style::new());
    }
}

/// The row for all changes has no description.
fn describe(planner: &Planner, row: &ChangeRow) -> Option<Description> {
    let (engine, clock) = (&planner.changes.engine, planner.user.settings.clock);
    match &row.listed {
        Listed::All => None,
        Listed::Own(entry) => Some(entry.words(engine, clock)),
        Listed::Live(_) => Some(Description::of(row.subject.as_ref()?, engine, clock)),
    }
}

fn kind_style(theme: &Theme, row: &ChangeRow, gravity: Gravity) -> Style {
    let style = match gravity {
        Gravity::Gain => theme.good,
        Gravity::None => theme.dim,
        Gravity::Delay => theme.warn,
        Gravity::Loss => theme.bad,
    };
    if matches!(row.listed, Listed::Own(_)) { style.patch(theme.strong) } else { style }
}

/// What it breaks, whose it is, and its days unless that is the chosen one.
fn remarks(theme: &Theme, planner: &Planner, row: &ChangeRow, words: &Description) -> Words {
    let mut remarks = Words::new();
    if words.when != format::short_date(planner.search.date) {
        remarks.push(format!(" {}", words.when), theme.dim);
    }
    if let Some(rating) = &row.rating {
        let style = match rating {
            Rating { long_waits: 1.., .. } => theme.bad,
            Rating { broken: 1.., .. } => Style::new(),
            _ => theme.good,
        };
        let tally = impact::tally(rating);
        remarks.push(if tally.is_empty() { tally } else { format!("  {tally}") }, style);
    }
    match &row.listed {
        Listed::Own(entry) if entry.simulated => remarks.push("  simulated", theme.fresh),
        Listed::Own(_) if !planner.changes.live.feeds.is_empty() => remarks.push("  yours", theme.accent),
        Listed::Live(_) => remarks.push("   live", theme.fresh),
        Listed::Own(_) | Listed::All => {}
    }
    remarks
}
