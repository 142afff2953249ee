//! A season's hours: time of day against date, coloured by the time it takes from then.

use chrono::{Datelike, NaiveDate, NaiveTime, TimeDelta, Timelike};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::hint;
use super::{season, sidebar};
use crate::advice::season::{LONGEST_WAIT, Season, Spread, TravelTimes};
use crate::app::text::format;
use crate::timetable::Seconds;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::calendar::{Shade, swatch};
use crate::tui::paint::text::{Words, cells};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_column, from_row, last_row, padded, row, split_bottom};

const DAY_MINUTES: i64 = 24 * 60;
/// The minutes that a row may stand for. Each divides the day.
const ROW_MINUTES: [i64; 10] = [20, 30, 40, 60, 80, 90, 120, 180, 240, 360];
/// The most cells that one date takes.
const WIDEST_COLUMN: u16 = 4;

/// Which date and time each cell stands for.
struct Grid {
    dates: Vec<NaiveDate>,
    /// The cells that all dates share.
    width: u16,
    row_minutes: i64,
}

impl Grid {
    /// As many dates around the chosen one as fit in `area`.
    fn new(planner: &Planner, area: Rect) -> Self {
        let (span, cursor) = (planner.timetable().span(), planner.search.date);
        let step = if planner.season.is_by_week { 7 } else { 1 };
        let before = (cursor - *span.start()).num_days() / step;
        let total = before + 1 + (*span.end() - cursor).num_days() / step;
        let count = total.min(area.width.into()).max(1);
        // It turns by quarters of a page, so that the picture holds still while the cursor moves.
        let quarter = (count / 4).max(1);
        let skipped = ((before - count * 3 / 8) / quarter * quarter).clamp(0, total - count);
        let date = |index: i64| cursor + TimeDelta::days((skipped + index - before) * step);
        let fits = |minutes: &i64| DAY_MINUTES / minutes <= area.height.into();
        Self {
            dates: (0..count).map(date).collect(),
            width: area.width.min((count as u16).saturating_mul(WIDEST_COLUMN)),
            row_minutes: ROW_MINUTES.into_iter().find(fits).unwrap_or(DAY_MINUTES),
        }
    }

    /// The cell at which the date with this index starts.
    fn edge(&self, index: usize) -> u16 {
        (index * usize::from(self.width) / self.dates.len()) as u16
    }

    fn row_starts(&self) -> impl Iterator<Item = NaiveTime> {
        (0..DAY_MINUTES / self.row_minutes).map(|index| NaiveTime::MIN + TimeDelta::minutes(index * self.row_minutes))
    }

    fn row_of(&self, time: NaiveTime) -> u16 {
        (i64::from(time.num_seconds_from_midnight()) / 60 / self.row_minutes) as u16
    }
}

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let title = sidebar::pair_title(&theme, planner, area.width.saturating_sub(4));
    let taken = title.width();
    let inside = padded(painter.panel(area, title, planner.dialogs.is_empty()));
    let note = match season::note(&theme, planner) {
        note if note.width() > 0 => note,
        _ if planner.season.is_by_week => {
            let mut note = Words::of(planner.search.date.format("%As · ").to_string(), theme.strong);
            note.append(hint(&theme, Action::More, "all days"));
            note
        }
        _ => hint(&theme, Action::Less, "whole year"),
    };
    painter.corner(row(area, 0), taken, note);
    let Some(survey) = planner.season.survey() else {
        return painter.lines(inside, &season::pattern_lines(&theme, planner, inside.width, inside.height));
    };
    let (chart, below) = split_bottom(inside, 2);
    let margin = cells(planner.user.settings.clock.width()) + 1;
    let plot = from_column(from_row(chart, 1), margin);
    let grid = Grid::new(planner, plot);
    let spread = TravelTimes::spread(&survey.season);
    painter.target(chart, Target::Wheel(Action::Left, Action::Right));
    date_axis(painter, from_column(row(chart, 0), margin), &grid);
    time_axis(painter, columns(from_row(chart, 1), 0, margin), planner, &grid);
    times(painter, plot, planner, &grid, &survey.season, &spread);
    painter.words(row(below, 0), &legend(&theme, &spread, below.width));
    painter.words(last_row(below), &reading(&theme, planner, &survey.season));
}

/// Names each month where it begins, with the year at the first and at January.
fn date_axis(painter: &mut Painter, area: Rect, grid: &Grid) {
    let theme = painter.theme;
    let mut index = 0;
    let mut has_year = false;
    for month in grid.dates.chunk_by(|one, next| one.month() == next.month()) {
        let (first, start) = (month[0], grid.edge(index));
        index += month.len();
        let is_january = first.month() == 1;
        let (label, style) = match grid.edge(index) - start {
            ..4 => continue,
            9.. if is_january || !has_year => (first.format("▏%b %Y"), theme.strong),
            4 if is_january => (first.format("▏’%y"), theme.strong),
            _ if is_january => (first.format("▏%Y"), theme.strong),
            _ => (first.format("▏%b"), theme.dim),
        };
        has_year |= style == theme.strong;
        painter.put(area, start, &label.to_string(), style);
    }
}

/// The whole hours, and the chosen time.
fn time_axis(painter: &mut Painter, area: Rect, planner: &Planner, grid: &Grid) {
    let (theme, clock, chosen) = (painter.theme, planner.user.settings.clock, planner.search.time);
    let is_round = |time: &NaiveTime| time.minute() == 0 && (grid.row_minutes != 60 || time.hour().is_multiple_of(2));
    for time in grid.row_starts().filter(is_round) {
        painter.text(row(area, grid.row_of(time)), &clock.time(time), theme.dim);
    }
    painter.text(row(area, grid.row_of(chosen)), &clock.time(chosen), theme.accent.patch(theme.strong));
}

/// Each cell shows two stretches of time, one above the other.
fn times(painter: &mut Painter, area: Rect, planner: &Planner, grid: &Grid, season: &Season, spread: &Spread) {
    let (theme, search) = (painter.theme, &planner.search);
    let zone = planner.timetable().zone_at(&search.from.place);
    let half = TimeDelta::minutes(grid.row_minutes / 2);
    for (index, &date) in grid.dates.iter().enumerate() {
        let times = TravelTimes::new(season, date, zone);
        let level = |start| times.during(start, half).map(|time| spread.level((time.0 + 30) / 60));
        let column = columns(area, grid.edge(index), grid.edge(index + 1) - grid.edge(index));
        for (start, cell) in grid.row_starts().zip(column.rows()) {
            let (block, style) = halves(&theme, level(start), level(start + half));
            painter.put(cell, 0, &block.repeat(cell.width.into()), style);
            painter.target(cell, Target::Minute(date.and_time(start)));
        }
        if date == search.date {
            let cursor = row(column, grid.row_of(search.time));
            painter.clear(cursor);
            painter.centre(cursor, &Words::of("◆", theme.strong));
        }
    }
}

fn halves(theme: &Theme, upper: Option<f32>, lower: Option<f32>) -> (String, Style) {
    let colour = |level: Option<f32>| theme.on(theme.heat(level?)).bg;
    match (upper, lower) {
        (None, None) => (" ".to_owned(), Style::new()),
        (Some(level), _) | (_, Some(level)) if theme.is_plain() => swatch(theme, Shade::Level(level), 1),
        (None, _) => ("▄".to_owned(), Style { fg: colour(lower), ..Style::new() }),
        _ => ("▀".to_owned(), Style { fg: colour(upper), bg: colour(lower), ..Style::new() }),
    }
}

fn legend(theme: &Theme, spread: &Spread, room: u16) -> Words {
    let Spread { best, usual, worst, .. } = *spread;
    let mut values = vec![best, usual, usual + (worst - usual) / 4, worst];
    values.dedup();
    let entry = |words: Words, &minutes: &i32| {
        let (block, style) = swatch(theme, Shade::Level(spread.level(minutes)), 1);
        let name = format::duration(Seconds::minutes(minutes));
        words.and("  ", Style::new()).and(block, style).and(format!(" {name}"), theme.dim)
    };
    let title = if room < 100 { "Wait + ride" } else { "Takes, with the wait" };
    let words = values.iter().fold(Words::of(title, theme.strong), entry);
    words.and(format!("  blank: nothing for {}", format::exact_duration(LONGEST_WAIT)), theme.dim)
}

/// What the cursor is on.
fn reading(theme: &Theme, planner: &Planner, season: &Season) -> Words {
    let search = &planner.search;
    let times = TravelTimes::new(season, search.date, planner.timetable().zone_at(&search.from.place));
    let outcome = match times.at(search.time) {
        Some(time) => format!("there in {}", format::duration(time)),
        None => format!("nothing leaves for {}", format::exact_duration(LONGEST_WAIT)),
    };
    let time = planner.user.settings.clock.time(search.time);
    let mut words = Words::of(format!("◆ {} {}", format::date(search.date), time.trim()), theme.strong);
    words.push(format!(": {outcome}  "), Style::new());
    words.append(hint(theme, Action::Accept, "plans it"));
    words
}
