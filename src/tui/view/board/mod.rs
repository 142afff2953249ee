//! The Board view: departures or arrivals at the origin, and the selected run with its days.

mod by_line;
mod by_time;
mod columns;
mod hours;
pub(super) mod run;

use ratatui::layout::Rect;

use super::chrome::hint;
use super::{alerts, empty, sidebar};
use crate::advice::board::{Board, BoardRequest, Order};
use crate::app::report::board::BoardWords;
use crate::app::text::format;
use crate::engine::BoardKind;
use crate::timetable::Place;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::dialog::Dialog;
use crate::tui::paint::calendar::Shade;
use crate::tui::paint::text::{Words, clip, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_row, last_row, split_bottom, split_left, split_right};

/// The wall chart with one cell a day, in its frame.
const RUN_WIDTH: u16 = 46;
/// The same with two cells a day.
const WIDE_RUN_WIDTH: u16 = 86;
const LEAST_BOARD_WIDTH: u16 = 70;
/// A wider board only puts more space between its columns.
const FULL_BOARD_WIDTH: u16 = 112;
/// From this height on, the selected line's hours stand below the lines.
const LEAST_HEIGHT_FOR_HOURS: u16 = 40;
const FILTER_WIDTH: u16 = 30;

/// The panels depend on the size alone, so an empty day moves none of them.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let selected = planner.board.selected();
    if area.width >= RUN_WIDTH + LEAST_BOARD_WIDTH {
        let (left, right) =
            split_right(area, area.width.saturating_sub(FULL_BOARD_WIDTH).clamp(RUN_WIDTH, WIDE_RUN_WIDTH));
        board(painter, left, planner);
        let months = sidebar::calendar(planner, &|_| Shade::Blank).month_count().min(14);
        let (upper, lower) = split_bottom(right, (months + 3).min(right.height / 2));
        if let Some(entry) = selected {
            run::calls(painter, upper, planner, entry, planner.board.open.as_ref());
            run::days(painter, lower, planner, entry);
        } else {
            painter.panel(upper, Words::of("Run", painter.theme.dim), false);
            painter.panel(lower, Words::of("Days", painter.theme.dim), false);
        }
    } else if let (Some(entry), Some(_)) = (selected, &planner.board.open) {
        let (left, right) = split_left(area, area.width.saturating_sub(RUN_WIDTH - 3).max(area.width.min(32)));
        run::calls(painter, left, planner, entry, planner.board.open.as_ref());
        run::days(painter, right, planner, entry);
    } else {
        board(painter, area, planner);
    }
}

fn board(painter: &mut Painter, area: Rect, planner: &Planner) {
    let state = &planner.board;
    let has_hours = state.order == Order::ByLine && area.height >= LEAST_HEIGHT_FOR_HOURS;
    let (area, below) = split_bottom(area, if has_hours { area.height * 2 / 5 } else { 0 });
    let has_keys = matches!(planner.dialogs.last(), None | Some(Dialog::Filter(_))) && state.open.is_none();
    let inside = painter.panel(area, title(&painter.theme, planner, area.width.saturating_sub(4)), has_keys);
    let filter_width = filter(painter, last_row(area), planner);
    if has_hours {
        painter.panel(below, Words::new(), false);
    }
    let (request, board) = match &state.board.held {
        None => return empty::waiting(painter, inside),
        Some((_, Err(error))) => return empty::failed(painter, inside, error),
        Some((question, Ok(board))) => (&question.request, board),
    };
    let inside = alert_row(painter, inside, planner);
    if board.rows.is_empty() {
        return empty::nothing(painter, inside, planner, why_empty(request, board));
    }

    let timetable = planner.timetable();
    let date = timetable.zone_at(&request.place).local(request.at).date_naive();
    let now = if planner.clock.is_on() { request.at } else { planner.now };
    let words = BoardWords::new(timetable, planner.user.settings.clock, date, now, request, board).in_line();
    let body = from_row(inside, 1);
    let shown = state.cursor.window(state.cursor.index, board.rows.len(), body.height);
    painter.scrollbar(body, shown.start, board.rows.len());
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    for (index, area) in shown.clone().zip(body.rows()) {
        if index == state.cursor.index {
            painter.select(area);
        }
        painter.target(area, Target::Row(index));
    }
    match request.order {
        Order::ByTime => by_time::draw(painter, inside, planner, &words, &board.entries[shown]),
        Order::ByLine => {
            by_line::draw(painter, inside, planner, &words, board, shown);
            by_line::describe_selected(painter, last_row(area), filter_width, planner, &words);
            if has_hours {
                hours::draw(painter, below, planner, &words);
            }
        }
    }
}

/// Tells the selected run's alerts in the last row, or else the board's. Returns the rows above.
fn alert_row(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    let of_board = planner.alerts_of_board();
    let (above, row) = split_bottom(area, (!of_board.is_empty()).into());
    let of_run = planner.alerts_of_selection();
    alerts::banner(painter, row, planner, if of_run.is_empty() { &of_board } else { &of_run });
    above
}

/// The place's name gives way to the time, from which the countdowns count.
fn title(theme: &Theme, planner: &Planner, room: u16) -> Words {
    let search = &planner.search;
    let name = if planner.board.kind == BoardKind::Departures { "Departures" } else { "Arrivals" };
    let near = if matches!(search.from.place, Place::Position(_)) { "near " } else { "" };
    let (now, time) = (super::clock::now(planner).unwrap_or_default(), planner.user.settings.clock.time(search.time));
    let when = format!("{}, {now}{}", format::date(search.date), time.trim());
    let room = room.saturating_sub(width(name) + width(&when) + 6).max(room / 3);
    let mut title = Words::of(name, theme.strong);
    title.list(clip(&format!("{near}{}", search.from.name), room), theme.strong, theme.faint);
    title.list(when, theme.dim, theme.faint);
    title
}

/// The filter lies on the bottom border, where it moves no row. Returns the cells that it takes.
fn filter(painter: &mut Painter, border: Rect, planner: &Planner) -> u16 {
    let theme = painter.theme;
    if let Some(Dialog::Filter(input)) = planner.dialogs.last() {
        let area = columns(border, 1, (FILTER_WIDTH + 4).min(border.width.saturating_sub(2)));
        painter.clear(area);
        painter.put(area, 1, key_for(Action::Filter), theme.accent.patch(theme.strong));
        painter.field(columns(area, 3, FILTER_WIDTH), input, "line, destination or platform");
        return area.width;
    }
    if planner.board.filter.is_empty() {
        return 0;
    }
    let label = format!(" only {} ", clip(&planner.board.filter, FILTER_WIDTH));
    let mut words = Words::of(label, theme.chip(theme.warn)).and(" ", theme.dim);
    words.append(hint(&theme, Action::Back, "clears"));
    let taken = words.width();
    painter.caption(border, words);
    taken
}

fn why_empty(request: &BoardRequest, board: &Board) -> String {
    let calls = if request.kind == BoardKind::Departures { "departures" } else { "arrivals" };
    if board.site.stops.is_empty() {
        "No stop is within walking distance".to_owned()
    } else if request.filter.trim().is_empty() || board.nearest_day.is_some() {
        format!("No {calls} within a day")
    } else {
        format!("No {calls} within a day match \"{}\"", request.filter.trim())
    }
}
