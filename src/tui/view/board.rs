//! The Board view: departures or arrivals at the origin, and the selected run with its days.

use chrono::NaiveDate;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::chrome::hint;
use super::time;
use super::track::{self, TrackLine};
use super::{empty, sidebar};
use crate::advice::board::{self, BoardRow, NoService};
use crate::app::text::format;
use crate::app::text::time::TimeWriter;
use crate::engine::{BoardEntry, BoardKind, Call};
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::calendar::{Calendar, Shade};
use crate::tui::paint::text::{Words, cells, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, columns, from_row, last_row, row, split_bottom, split_left, split_right};
use crate::tui::state::cursor::Cursor;

/// The wall chart with one cell a day, in its frame.
const RUN_WIDTH: u16 = 46;
const LEAST_BOARD_WIDTH: u16 = 42;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let state = &planner.board;
    let Some(entry) = state.selected() else { return list(painter, area, planner) };
    if area.width >= RUN_WIDTH + LEAST_BOARD_WIDTH {
        let (left, right) = split_right(
            area,
            if area.width >= 150 {
                2 * RUN_WIDTH - 6
            } else {
                RUN_WIDTH + (area.width - RUN_WIDTH - LEAST_BOARD_WIDTH).min(12) / 2
            },
        );
        list(painter, left, planner);
        let months = sidebar::calendar(planner, &|_| Shade::Blank).month_count().min(14);
        let (upper, lower) = split_bottom(right, (months + 3).min(right.height / 2));
        run(painter, upper, planner, entry);
        days(painter, lower, planner, entry);
    } else if state.open.is_some() {
        let (left, right) = split_left(area, area.width.saturating_sub(RUN_WIDTH - 3).max(area.width.min(32)));
        run(painter, left, planner, entry);
        days(painter, right, planner, entry);
    } else {
        list(painter, area, planner);
    }
}

/// The time, the line, where it goes or comes from, and the platform.
fn cells_of(theme: &Theme, planner: &Planner, kind: BoardKind, entry: &BoardEntry) -> [Words; 4] {
    let (timetable, run) = (planner.timetable(), &entry.run);
    let row = BoardRow::new(timetable, kind, entry);
    let fault = match row.no_service {
        Some(NoService::Cancelled) => "cancelled ",
        Some(NoService::Skipped) => "no stop ",
        None => "",
    };
    let plain = if fault.is_empty() { Style::new() } else { theme.dim.add_modifier(Modifier::CROSSED_OUT) };
    let writer = TimeWriter::of_calls(timetable, planner.user.settings.clock, planner.search.date, []);
    let shown = writer.call(run, &row.call, (row.scheduled, row.scheduled + row.delay()));
    let time = time::brief(theme, &shown, plain.patch(theme.strong));
    let every = run.approximate_headway().map(|every| format!(" about every {}", format::duration(every)));
    let place = Words::of(fault, theme.bad.patch(theme.strong))
        .and(row.other_end, plain)
        .and(if run.is_extra() { " extra" } else { "" }, theme.fresh)
        .and(every.unwrap_or_default(), theme.dim);
    let platform = &timetable.stop(row.call.stop).platform;
    let platform = if row.has_changed_platform() {
        Words::of(format!("now {platform}"), theme.warn)
    } else {
        Words::of(platform, plain)
    };
    [time, badge(theme, run.line()), place, platform]
}

fn list(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, state) = (painter.theme, &planner.board);
    let names = |kind| if kind == BoardKind::Departures { ("Departures", "To") } else { ("Arrivals", "From") };
    let mut title = Words::of(names(state.kind).0, theme.strong);
    title.list(&planner.search.from.name, theme.strong, theme.faint);
    if area.x == 0 {
        title.list(format::date(planner.search.date), theme.dim, theme.faint);
    }
    let inside = painter.panel(area, title, planner.dialogs.is_empty() && state.open.is_none());
    let (kind, entries) = match &state.board.held {
        None => return empty::waiting(painter, inside),
        Some((_, Err(error))) => return empty::failed(painter, inside, error),
        Some((question, Ok(board))) => (question.kind, &board.entries),
    };
    if entries.is_empty() {
        return empty::nothing(painter, inside, planner, format!("No {} within a day", names(kind).0.to_lowercase()));
    }
    let body = from_row(inside, 1);
    let shown = state.cursor.window(state.cursor.index, entries.len(), body.height);
    painter.scrollbar(body, shown.start, entries.len());
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    let rows: Vec<[Words; 4]> =
        entries[shown.clone()].iter().map(|entry| cells_of(&theme, planner, kind, entry)).collect();
    let has_platforms = rows.iter().any(|cells| cells[3].width() > 0);
    let headings = ["Time", "Line", names(kind).1, if has_platforms { "Pl." } else { "" }];
    let widest = |column: usize| rows.iter().map(|cells| cells[column].width()).fold(width(headings[column]), u16::max);
    let (gap, widths) = (if inside.width >= 60 { 2 } else { 1 }, [widest(0), widest(1)]);
    let put = |painter: &mut Painter, area: Rect, cells: &[Words; 4]| {
        let area = painter.right(columns(area, gap, area.width.saturating_sub(gap + 1)), &cells[3]);
        painter.words(area, &cells[0]);
        painter.words(columns(area, widths[0] + gap, area.width), &cells[1]);
        painter.words(columns(area, widths[0] + widths[1] + 2 * gap, area.width), &cells[2]);
    };
    put(painter, row(inside, 0), &headings.map(|heading| Words::of(heading, theme.dim)));
    for ((index, cells), area) in shown.zip(&rows).zip(body.rows()) {
        if index == state.cursor.index {
            painter.select(area);
        }
        painter.target(area, Target::Row(index));
        put(painter, area, cells);
    }
}

fn run(painter: &mut Painter, area: Rect, planner: &Planner, entry: &BoardEntry) {
    let (theme, run, open) = (painter.theme, &entry.run, planner.board.open.as_ref());
    let number = if run.number().is_empty() || run.number() == run.line().name {
        String::new()
    } else {
        format!(" {}", run.number())
    };
    let title =
        badge(&theme, run.line()).and(number, theme.dim).and(format!(" to {}", run.headsign(entry.call)), theme.strong);
    let inside = painter.panel(area, title, planner.dialogs.is_empty() && open.is_some());
    let track = if run.is_cancelled() { theme.dim } else { theme.track(run.line()) };
    let last = run.calls().len() - 1;
    let calls = run.calls().map(|call| (run, call));
    let writer = TimeWriter::of_calls(planner.timetable(), planner.user.settings.clock, planner.search.date, calls);
    let line = |(index, call): (usize, Call)| {
        let kind = if index == last { BoardKind::Arrivals } else { BoardKind::Departures };
        let line =
            TrackLine::call(&theme, planner.timetable(), &call, &writer.call(run, &call, board::times(kind, &call)));
        let style = if index < entry.call || run.is_cancelled() { theme.dim } else { Style::new() };
        match index {
            _ if index == entry.call => TrackLine { track: ("◉", track), ..line },
            _ => {
                let symbol = if index == 0 || index == last { "●" } else { "┣" };
                TrackLine {
                    track: (symbol, track),
                    time: line.time.softened(style),
                    words: line.words.softened(style),
                    ..line
                }
            }
        }
    };
    let lines: Vec<TrackLine> = run.calls().enumerate().map(line).collect();
    let time_width = track::time_width(&lines);
    let shown = match open {
        Some(cursor) => cursor.window(cursor.index, lines.len(), inside.height),
        None => Cursor::default().window(
            (entry.call + usize::from(inside.height)).saturating_sub(4).min(last),
            lines.len(),
            inside.height,
        ),
    };
    painter.scrollbar(inside, shown.start, lines.len());
    if open.is_some() {
        painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    } else {
        painter.target(inside, Target::Key(Action::Accept));
    }
    for (place, index) in shown.enumerate() {
        if open.is_some_and(|cursor| cursor.index == index) {
            painter.select(row(inside, cells(place)));
        }
        lines[index].draw(painter, row(inside, cells(place)), time_width);
    }
    if run.is_cancelled() {
        painter.corner(last_row(area), 0, Words::of("cancelled", theme.bad.patch(theme.strong)));
    } else if open.is_some() {
        painter.corner(last_row(area), 0, hint(&theme, Action::Delay, "delays from here"));
    }
}

fn days(painter: &mut Painter, area: Rect, planner: &Planner, entry: &BoardEntry) {
    let theme = painter.theme;
    let dates: Option<&Vec<NaiveDate>> = planner.board.dates.answer();
    let title = dates.map_or("Days".to_owned(), |dates| format!("Runs on {}", format::count(dates.len(), "day")));
    let inside = painter.panel(area, Words::of(title, theme.strong), false);
    let shade = |date| match dates {
        Some(dates) if dates.binary_search(&date).is_ok() => Shade::Level(if theme.is_plain() { 1.0 } else { 0.55 }),
        _ => Shade::Blank,
    };
    let calendar = Calendar { cursor: entry.run.name().date, pinned: None, ..sidebar::calendar(planner, &shade) };
    let top = calendar.chart(painter, inside);
    painter.scrollbar(from_row(inside, 1), top, calendar.month_count().into());
}
