//! Alerts: their marks, a line about the most serious, and the list with the selected one in full.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{dialog_frame, hint};
use crate::advice::alerts::Bulletin;
use crate::app::report::alerts::{self, ALERT_MARK};
use crate::app::text::format;
use crate::gtfs::realtime::alerts::Severity;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::alerts::{AlertsDialog, Relevance};
use crate::tui::paint::text::{Words, cells, clip, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, floating, from_column, from_row, last_row, padded, row, split_top};

const WIDTH: u16 = 104;
const MOST_LIST_ROWS: u16 = 16;
const TEXT_ROWS: u16 = 17;
const MOST_SUBJECT_WIDTH: u16 = 22;

pub(super) fn style(theme: &Theme, severity: Severity) -> Style {
    match severity {
        Severity::Severe => theme.bad,
        Severity::Warning => theme.warn,
        Severity::Info => theme.dim,
    }
}

/// The mark of a row, with a space after it, since some fonts draw it wider than a cell.
pub(super) fn mark(theme: &Theme, severity: Option<Severity>) -> Words {
    severity.map_or_else(Words::new, |it| Words::of(format!("{} ", alerts::mark(it)), style(theme, it)))
}

/// An alert's `text` in at most so many `rows` of `room` cells, with the number of those left unsaid at its end.
pub(super) fn lines(
    theme: &Theme,
    severity: Severity,
    text: &str,
    others: usize,
    room: u16,
    rows: usize,
) -> Vec<Words> {
    let others = if others > 0 { format!(" +{others} more") } else { String::new() };
    let mark = mark(theme, Some(severity));
    let room = room.saturating_sub(mark.width());
    let mut texts = wrap(text, room);
    let rest = texts.split_off(texts.len().min(rows).saturating_sub(1)).join(" ");
    texts.push(clip(&rest, room.saturating_sub(width(&others))));
    let margins = [mark.clone()].into_iter().chain(std::iter::repeat(Words::new().fitted(mark.width())));
    let mut lines: Vec<_> = margins.zip(texts).map(|(margin, text)| margin.and(text, style(theme, severity))).collect();
    if let Some(last) = lines.last_mut() {
        last.push(others, theme.dim);
    }
    lines
}

/// Tells the first of some alerts in one row, with whom it is for if there is room. A click opens the list.
pub(super) fn banner(painter: &mut Painter, area: Rect, planner: &Planner, bulletins: &[Bulletin]) {
    let Some((&first, others)) = bulletins.split_first() else { return };
    let area = padded(area);
    let (subject, headline) = (alerts::subject(planner.timetable(), first.alert), alerts::headline(first));
    let text = if width(&subject) <= area.width / 3 { format!("{subject}: {headline}") } else { headline.to_owned() };
    let lines = lines(&painter.theme, first.severity(), &text, others.len(), area.width, 1);
    painter.lines(area, &lines);
    painter.target(area, Target::Key(Action::Alerts));
}

/// Counts the alerts that concern the journeys listed, if any does. A board has its [`banner`] for that.
pub(super) fn chip(theme: &Theme, planner: &Planner) -> Option<Words> {
    if planner.view != View::Plan {
        return None;
    }
    let bulletins = planner.alerts_on_screen();
    let label = format!(" {ALERT_MARK} {} ", format::count(bulletins.len(), "alert"));
    let mut words = Words::of(label, theme.chip(style(theme, bulletins.first()?.severity()))).and(" ", theme.dim);
    words.append(hint(theme, Action::Alerts, "to read "));
    Some(words)
}

pub(super) fn dialog(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &AlertsDialog) {
    let lines = list_lines(dialog);
    let list_rows = cells(lines.len()).min(MOST_LIST_ROWS).min(area.height.saturating_sub(3) * 2 / 5).max(1);
    let frame = floating(area, WIDTH, list_rows + TEXT_ROWS + 3);
    let title = format!("Alerts · {} of {}", dialog.cursor.index + 1, dialog.rows.len());
    let (upper, lower) = split_top(dialog_frame(painter, frame, &title), list_rows);
    list(painter, upper, planner, dialog, &lines);
    let Some(bulletin) = dialog.selected() else { return };
    if lower.height > 1 {
        painter.divider(row(frame, 1 + list_rows), Words::new());
    }

    let lower = from_row(lower, 1);
    let text = text_lines(&painter.theme, planner, bulletin, dialog, padded(lower).width);
    let top = dialog.scroll.top(0, text.len(), lower.height);
    painter.target(lower, Target::Wheel(Action::Scroll(-1), Action::Scroll(1)));
    painter.scrollbar(lower, top, text.len());
    painter.lines(padded(lower), &text[top..]);
    if top + usize::from(lower.height) < text.len() {
        painter.corner(last_row(frame), 0, hint(&painter.theme, Action::Scroll(1), "more"));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum ListLine {
    Heading(Relevance),
    /// The index of one of the dialog's rows.
    Alert(usize),
}

fn list_lines(dialog: &AlertsDialog) -> Vec<ListLine> {
    let mut lines = Vec::new();
    for (index, &(relevance, _)) in dialog.rows.iter().enumerate() {
        if index == 0 || dialog.rows[index - 1].0 != relevance {
            lines.push(ListLine::Heading(relevance));
        }
        lines.push(ListLine::Alert(index));
    }
    lines
}

fn heading(relevance: Relevance, view: View, is_first: bool) -> &'static str {
    match relevance {
        Relevance::Selected if view == View::Plan => "For the selected journey",
        Relevance::Selected => "For the selected run",
        Relevance::OnScreen if view == View::Plan => "For other journeys listed",
        Relevance::OnScreen => "For this board",
        Relevance::InForce if is_first => "In force",
        Relevance::InForce => "Elsewhere",
        Relevance::Later => "Later",
        Relevance::Over => "Over",
    }
}

fn list(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &AlertsDialog, lines: &[ListLine]) {
    let theme = painter.theme;
    let selected = lines.iter().position(|&line| line == ListLine::Alert(dialog.cursor.index)).unwrap_or(0);
    let shown = dialog.cursor.window(selected, lines.len(), area.height);
    painter.target(area, Target::Wheel(Action::Up, Action::Down));
    painter.scrollbar(area, shown.start, lines.len());
    let subject_width = MOST_SUBJECT_WIDTH.min(area.width / 5);
    for (number, area) in shown.zip(area.rows()) {
        let index = match lines[number] {
            ListLine::Alert(index) => index,
            ListLine::Heading(relevance) => {
                painter.text(padded(area), heading(relevance, planner.view, number == 0), theme.dim);
                continue;
            }
        };
        if number == selected {
            painter.select(area);
        }
        painter.target(area, Target::Choice(index));
        let bulletin = dialog.alerts.ranked(dialog.rows[index].1);
        let subject_style = if bulletin.alert.selectors.is_empty() { theme.dim } else { theme.strong };
        let mut words = mark(&theme, Some(bulletin.severity()));
        words.append(
            Words::of(alerts::subject(planner.timetable(), bulletin.alert), subject_style).fitted(subject_width),
        );
        words.push(format!("  {}", alerts::headline(bulletin)), Style::new());
        painter.words(from_column(padded(area), 1), &words);
    }
}

fn text_lines(theme: &Theme, planner: &Planner, bulletin: Bulletin, dialog: &AlertsDialog, room: u16) -> Vec<Words> {
    let facts = alerts::facts(planner.timetable(), bulletin, dialog.at, planner.user.settings.clock);
    let body = alerts::body(bulletin);
    let parts = [
        (alerts::headline(bulletin), theme.strong),
        (facts.as_str(), theme.dim),
        (if body.is_empty() { "" } else { "\n" }, theme.dim),
        (body, Style::new()),
        (bulletin.url().unwrap_or_default(), theme.accent),
    ];
    parts
        .into_iter()
        .flat_map(|(text, style)| wrap(text, room).into_iter().map(move |it| Words::of(it, style)))
        .collect()
}
