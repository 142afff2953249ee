//! The board with a row for each line and direction.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::columns::{self, Column, TimeColumn};
use crate::advice::board::{self, Board};
use crate::app::report::board::{BoardWords, OTHER_END_MARK, no_service};
use crate::app::text::names;
use crate::engine::{BoardEntry, BoardKind};
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, clip, width};
use crate::tui::paint::{Painter, from_row, row};
use crate::tui::view::{alerts, time};

/// Times are added while this much is left for the other end, or three tenths of the table if that is more.
const LEAST_END_WIDTH: u16 = 20;
const LEAST_WIDTH_FOR_TWO_TIMES: u16 = 76;

pub(super) fn draw<'a>(
    painter: &mut Painter,
    area: Rect,
    planner: &'a Planner,
    words: &BoardWords<'a>,
    board: &'a Board,
    shown: Range<usize>,
) {
    let (theme, state) = (painter.theme, &planner.board);
    let whereabouts = Column::whereabouts(planner, words, area.width);
    let platform_width = whereabouts[2].width;
    let mut table = vec![Column::line(&theme, planner, words, area.width)];
    table.extend(whereabouts);
    table.push(Column::countdown(planner, words));

    let gap = columns::gap(area.width);
    let slot = 1 + TimeColumn::new(planner, false).width;
    let spare = columns::left_over(area.width, &table).saturating_sub(LEAST_END_WIDTH.max(area.width * 3 / 10) + gap);
    let times_width = (spare / slot).max(if area.width >= LEAST_WIDTH_FOR_TWO_TIMES { 2 } else { 1 }) * slot;
    table.push(Column::left(" Times", times_width));
    let end_width = columns::left_over(area.width, &table);
    table.insert(1, Column::left(words.end_heading(), end_width));

    let mut has_other_ends = false;
    for (index, area) in shown.zip(from_row(area, 1).rows()) {
        let group = board.row(index);
        let end = board::usual_end(planner.timetable(), words.kind, group);
        let picked = (index == state.cursor.index).then_some(state.nth);
        let cell = |nth: usize| {
            let row = words.row(&group[nth]);
            let mut style = columns::plain(&theme, &row).patch(if nth == 0 { theme.strong } else { Style::new() });
            if picked == Some(nth) {
                style = style.add_modifier(Modifier::REVERSED);
            }
            columns::indented(time::brief(&theme, &words.time(&row), style))
                .and(BoardWords::mark(&row, end), theme.warn)
        };
        let (times, runs) = strip(cell, group.len(), picked.unwrap_or(0), slot, times_width);
        let runs: &[BoardEntry] = &group[runs];
        let first = words.row(&runs[0]);
        let platforms = Words::of(words.platforms(runs), Style::new());
        let others = words.other_ends(runs, end);
        has_other_ends |= !others.is_empty();
        let mark = alerts::mark(&theme, planner.alerts.mark_of_entries(words.kind, runs));
        let fits = !others.is_empty() && mark.width() + width(end) + 2 + width(&others) <= end_width;
        let end = mark.and(end, Style::new()).and(if fits { format!("  {others}") } else { String::new() }, theme.dim);
        let mut cells = vec![columns::line(&theme, first.run.line()), end];
        cells.extend(columns::whereabouts(&theme, words, &first, platforms, platform_width));
        cells.extend([Words::of(words.next_countdown(group), theme.accent), times]);
        columns::draw_row(painter, area, &table, &cells);
    }
    if has_other_ends && let Some(times) = table.last_mut() {
        let place = if words.kind == BoardKind::Departures { "destination" } else { "origin" };
        let headings = [place, "end"].map(|place| format!(" Times  {OTHER_END_MARK} other {place}"));
        if let Some(heading) = headings.into_iter().find(|heading| width(heading) <= times.width) {
            times.heading = heading;
        }
    }
    columns::draw_headings(painter, row(area, 0), &table);
}

/// As many cells as fit in `room`, from the first or else up to the `picked` one, and which they are. Each takes one
/// `slot` or more, so a long one shifts only its own row.
fn strip(cell: impl Fn(usize) -> Words, count: usize, picked: usize, slot: u16, room: u16) -> (Words, Range<usize>) {
    let from = |first: usize| {
        let mut strip = cell(first);
        let mut end = first + 1;
        while end < count {
            let (next, start) = (cell(end), strip.width().max((end - first) as u16 * slot));
            if start + next.width() > room {
                break;
            }
            strip.push(" ".repeat((start - strip.width()).into()), Style::new());
            strip.append(next);
            end += 1;
        }
        (strip, first..end)
    };
    let earliest = (picked + 1).saturating_sub((room / slot).into());
    (earliest..picked).map(from).find(|(_, runs)| runs.contains(&picked)).unwrap_or_else(|| from(picked))
}

/// Says on the border what a line's row has no room for about the selected run.
pub(super) fn describe_selected<'a>(
    painter: &mut Painter,
    border: Rect,
    taken: u16,
    planner: &'a Planner,
    words: &BoardWords<'a>,
) {
    let theme = painter.theme;
    let Some(entry) = planner.board.selected() else { return };
    let row = words.row(entry);
    let number = names::train_number(row.run).map(|number| format!(" no. {number}")).unwrap_or_default();
    let run = format!("{number} {}", words.direction(row.other_end));
    let mut remarks = Vec::from_iter(row.no_service.map(|cause| no_service(cause).to_owned()));
    remarks.extend(words.remarks(&row));
    match words.platform(&row) {
        "" => {}
        name if name.contains(' ') => remarks.push(name.to_owned()),
        code => remarks.push(format!("pl. {code}")),
    }
    let text = [vec![run], remarks].concat().join(" · ");
    let time = time::full(&theme, &words.time(&row), theme.strong);
    let room = border.width.saturating_sub(taken + time.width() + 8);
    painter.corner(border, taken, time.and(clip(&text, room), theme.dim));
}
