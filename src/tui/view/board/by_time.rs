//! The board with a row for each call.

use ratatui::layout::Rect;

use super::columns::{self, Column, TimeColumn};
use crate::advice::board::BoardRow;
use crate::advice::vehicles::Crowding;
use crate::app::report::board::{BoardWords, no_service};
use crate::app::report::live;
use crate::app::text::names;
use crate::engine::BoardEntry;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, clip};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, from_row, row};
use crate::tui::view::alerts;

const NUMBER_WIDTH: u16 = 6;
/// From this width on, there is room for the real time too.
const LEAST_WIDTH_FOR_REAL_TIMES: u16 = 100;
/// In a wide column of other ends, the stops on the way start here.
const VIA_START: u16 = 26;
const LEAST_VIA_WIDTH: u16 = 24;
const LEAST_WIDTH_FOR_NUMBERS: u16 = 66;
const LEAST_WIDTH_FOR_COUNTDOWNS: u16 = 40;

pub(super) fn draw<'a>(
    painter: &mut Painter,
    area: Rect,
    planner: &Planner,
    words: &BoardWords<'a>,
    entries: &'a [BoardEntry],
) {
    let theme = painter.theme;
    let rows: Vec<BoardRow> = entries.iter().map(|entry| words.row(entry)).collect();
    let times = TimeColumn::new(planner, area.width >= LEAST_WIDTH_FOR_REAL_TIMES);
    let time = |row: &BoardRow| {
        columns::indented(times.spell(&theme, &words.time(row), columns::plain(&theme, row).patch(theme.strong)))
    };
    let shows_numbers = words.site.has_train_numbers
        && area.width >= LEAST_WIDTH_FOR_NUMBERS + if words.site.names_stops() { 36 } else { 0 };

    let mut table = vec![
        if area.width >= LEAST_WIDTH_FOR_COUNTDOWNS { Column::countdown(planner, words) } else { Column::right("", 0) },
        Column::left(" Time", rows.iter().map(|row| time(row).width()).fold(1 + times.width, u16::max)),
        Column::line(&theme, planner, words, area.width),
        Column::left("No.", if shows_numbers { NUMBER_WIDTH } else { 0 }),
    ];
    let whereabouts = Column::whereabouts(planner, words, area.width);
    let platform_width = whereabouts[2].width;
    let end_column = table.len();
    table.extend(whereabouts);
    let end_width = columns::left_over(area.width, &table);
    table.insert(end_column, Column::left(words.end_heading(), end_width));

    columns::draw_headings(painter, row(area, 0), &table);
    let crowding = planner.crowding();
    for ((entry, row), area) in entries.iter().zip(&rows).zip(from_row(area, 1).rows()) {
        let plain = columns::plain(&theme, row);
        let platform = Words::of(words.platform(row), if row.has_changed_platform() { theme.warn } else { plain });
        let mut end = alerts::mark(&theme, planner.alerts.mark_of_entries(words.kind, std::slice::from_ref(entry)));
        end.append(other_end(&theme, words, &crowding, row, end_width.saturating_sub(end.width())));
        let mut cells = vec![
            Words::of(words.countdown(row), theme.accent),
            time(row),
            columns::line(&theme, row.run.line()),
            Words::of(names::train_number(row.run).unwrap_or_default(), theme.dim),
            with_onward(&theme, end, onward(words, entry), end_width),
        ];
        cells.extend(columns::whereabouts(&theme, words, row, platform, platform_width));
        columns::draw_row(painter, area, &table, &cells);
    }
}

/// The place's own stations that are still to come, or else the stops on the way.
fn onward(words: &BoardWords, entry: &BoardEntry) -> Option<String> {
    let via = words.via(entry);
    words.later_stations(entry).or_else(|| (!via.is_empty()).then(|| format!("via {}", via.join(" · "))))
}

fn with_onward(theme: &Theme, end: Words, onward: Option<String>, room: u16) -> Words {
    let start = VIA_START.max(end.width() + 2);
    let Some(onward) = onward else { return end };
    if start + LEAST_VIA_WIDTH > room {
        return end;
    }
    let gap = " ".repeat((start - end.width()).into());
    end.and(gap + &onward, theme.dim)
}

/// The name gives way to what has gone wrong.
fn other_end(theme: &Theme, words: &BoardWords, crowding: &Crowding, row: &BoardRow, room: u16) -> Words {
    let mut remarks = Words::new();
    if let Some(cause) = row.no_service {
        remarks.push(format!(" {}", no_service(cause)), theme.bad.patch(theme.strong));
    }
    let is_urgent = row.no_service.is_some() || row.is_cut_short || row.has_changed_platform();
    let others = words.remarks(row);
    if !others.is_empty() {
        remarks.push(
            format!(" {}", others.join(", ")),
            if is_urgent || row.run.is_extra() { theme.warn } else { theme.dim },
        );
    }
    if let Some(load) = crowding.at(row.run, row.index).filter(|load| load.is_crowded()) {
        remarks.push(format!(" {}", live::load(load)), theme.warn);
    }
    let room = if is_urgent { room.saturating_sub(remarks.width()).max(room / 2) } else { room };
    let mut cell = Words::of(clip(row.other_end, room), columns::plain(theme, row));
    cell.append(remarks);
    cell
}
