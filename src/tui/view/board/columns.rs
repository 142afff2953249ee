//! The columns of a board. Their widths follow from the place and the screen, never from the day or the changes.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use crate::advice::board::BoardRow;
use crate::app::report::board::BoardWords;
use crate::app::text::names::{self, StopName};
use crate::app::text::time::{ESTIMATE_MARK, ShownTime};
use crate::timetable::Line;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, columns};
use crate::tui::view::{time, track};

/// `59 min`.
const COUNTDOWN_WIDTH: u16 = 6;
const WALK_WIDTH: u16 = 6;
/// The selection's mark and a space.
const INDENT: u16 = 2;
const LEAST_LINE_WIDTH: u16 = 5;
/// A narrower table has less space between its columns.
const ROOMY: u16 = 90;

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Right,
}

pub(super) struct Column {
    pub heading: String,
    /// A column of no width is left out.
    pub width: u16,
    pub align: Align,
}

impl Column {
    pub fn left(heading: &str, width: u16) -> Self {
        Self { heading: heading.to_owned(), width, align: Align::Left }
    }

    pub fn right(heading: &str, width: u16) -> Self {
        Self { heading: heading.to_owned(), width, align: Align::Right }
    }

    /// It has room for the time from which it counts, whether it names that or not.
    pub fn countdown(planner: &Planner, words: &BoardWords) -> Self {
        let room = COUNTDOWN_WIDTH.max(cells(planner.user.settings.clock.width()) + 1);
        Self::right(words.countdown_heading().longest_that(|heading| width(heading) <= room), room)
    }

    pub fn line(theme: &Theme, planner: &Planner, words: &BoardWords, table_width: u16) -> Self {
        let badges = words.site.lines.iter().map(|&id| line(theme, planner.timetable().line(id)).width());
        Self::left("Line", badges.max().unwrap_or(0).min(table_width / 5).max(LEAST_LINE_WIDTH))
    }

    /// The stop, the walk to it and the platform, as far as the place has them and `table_width` leaves room.
    pub fn whereabouts(planner: &Planner, words: &BoardWords, table_width: u16) -> [Self; 3] {
        let is_around = words.site.is_around_a_position();
        let stops = words.site.stops.iter().map(|&stop| width(StopName::of(planner.timetable(), stop).station));
        let most = table_width / if is_around { 5 } else { 4 };
        let stop = if words.site.names_stops() {
            stops.max().unwrap_or(0).min(most).max(width(words.stop_heading()))
        } else {
            0
        };
        let longest = words.all_platforms().map(width).max().unwrap_or(0);
        let room = if words.site.names_stops() {
            table_width / 16
        } else {
            table_width / if table_width >= ROOMY { 4 } else { 6 }
        };
        let platform = match longest {
            0 => 0,
            // A few letters of a name tell nothing, whereas a code needs no more.
            _ if longest > room.max(6) && room < 12 => 0,
            _ => longest.min(room).max(4),
        };
        [
            Self::left(words.stop_heading(), stop),
            Self::right("Walk", if is_around { WALK_WIDTH } else { 0 }),
            Self::left(if platform >= 8 { "Platform" } else { "Pl." }, platform),
        ]
    }
}

/// A column of times that keeps room for a delay, so that one moves nothing.
pub(super) struct TimeColumn {
    has_real_times: bool,
    pub width: u16,
}

impl TimeColumn {
    pub fn new(planner: &Planner, has_real_times: bool) -> Self {
        let clock = cells(planner.user.settings.clock.width());
        Self { has_real_times, width: clock + width(" +12") + if has_real_times { clock + width(" ()") } else { 0 } }
    }

    pub fn spell(&self, theme: &Theme, shown: &ShownTime, style: Style) -> Words {
        if self.has_real_times { time::full(theme, shown, style) } else { time::brief(theme, shown, style) }
    }
}

/// A line's badge, with its long name if that is what riders say.
pub(super) fn line(theme: &Theme, line: &Line) -> Words {
    badge(theme, line).and(names::long_name(line).map(|name| format!(" {name}")).unwrap_or_default(), Style::new())
}

pub(super) fn gap(table_width: u16) -> u16 {
    if table_width >= ROOMY { 2 } else { 1 }
}

/// The cells that these columns leave for one more.
pub(super) fn left_over(table_width: u16, taken: &[Column]) -> u16 {
    let used = taken.iter().filter(|column| column.width > 0).map(|column| column.width + gap(table_width));
    table_width.saturating_sub(INDENT + used.sum::<u16>() + 1)
}

pub(super) fn draw_headings(painter: &mut Painter, area: Rect, table: &[Column]) {
    let headings: Vec<Words> = table.iter().map(|column| Words::of(&column.heading, painter.theme.dim)).collect();
    draw_row(painter, area, table, &headings);
}

pub(super) fn draw_row(painter: &mut Painter, area: Rect, table: &[Column], cells: &[Words]) {
    let mut start = INDENT;
    for (column, words) in table.iter().zip(cells).filter(|(column, _)| column.width > 0) {
        let cell = columns(area, start, column.width);
        match column.align {
            Align::Left => _ = painter.words(cell, words),
            Align::Right => _ = painter.right(cell, words),
        }
        start += column.width + gap(area.width);
    }
}

/// The cells of [`Column::whereabouts`].
pub(super) fn whereabouts(theme: &Theme, words: &BoardWords, row: &BoardRow, platform: Words, room: u16) -> [Words; 3] {
    let ending = track::last_words(&platform, room);
    [
        Words::of(words.stop(row), Style::new()),
        Words::of(words.walk(row), theme.dim),
        if ending.width() > 0 { ending } else { platform },
    ]
}

/// The time after one cell, which holds the mark of an estimate, so that the digits of all rows line up.
pub(super) fn indented(time: Words) -> Words {
    let is_estimate = time.pieces().next().is_some_and(|(text, _)| text.contains(ESTIMATE_MARK));
    let mut cell = Words::of(if is_estimate { "" } else { " " }, Style::new());
    cell.append(time);
    cell
}

/// Ordinary text, struck out for a call that is not served.
pub(super) fn plain(theme: &Theme, row: &BoardRow) -> Style {
    if row.no_service.is_some() { theme.dim.add_modifier(Modifier::CROSSED_OUT) } else { Style::new() }
}
