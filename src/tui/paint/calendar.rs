//! Two calendars: the usual grid of one month, and a wall chart with a row for each month.

use std::ops::RangeInclusive;

use chrono::{Datelike, Months, NaiveDate, Weekday};
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::text::{Words, width};
use super::theme::Theme;
use super::{Painter, columns, from_row, row};
use crate::advice::season::Grade;
use crate::tui::input::pointer::Target;

/// A month starts in one of seven columns and has up to 31 days.
const CHART_COLUMNS: u16 = 37;
const SHADES: [&str; 4] = ["░", "▒", "▓", "█"];

/// How a day looks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shade {
    /// Not known yet, or nothing to measure.
    Blank,
    /// Nothing goes.
    Empty,
    /// All that goes leaves in the small hours, or waits for the morning.
    NightOnly,
    /// Too little goes for a level.
    Thin,
    /// From far worse than usual (0) to far better (1).
    Level(f32),
}

impl From<Option<Grade>> for Shade {
    fn from(grade: Option<Grade>) -> Self {
        match grade {
            None | Some(Grade::OnFootOnly | Grade::LeftOut) => Self::Blank,
            Some(Grade::NoConnection) => Self::Empty,
            Some(Grade::NightOnly) => Self::NightOnly,
            Some(Grade::MorningsOnly) => Self::Thin,
            Some(Grade::Level(level)) => Self::Level(level),
        }
    }
}

pub(crate) struct Calendar<'a> {
    pub span: RangeInclusive<NaiveDate>,
    pub cursor: NaiveDate,
    pub pinned: Option<NaiveDate>,
    pub week_start: Weekday,
    pub shade: &'a dyn Fn(NaiveDate) -> Shade,
}

pub(crate) fn first_of_month(date: NaiveDate) -> NaiveDate {
    date.with_day(1).unwrap_or(date)
}

/// Keeps the day of the month where it can.
pub(crate) fn add_months(date: NaiveDate, months: i32) -> NaiveDate {
    let distance = Months::new(months.unsigned_abs());
    if months < 0 { date.checked_sub_months(distance) } else { date.checked_add_months(distance) }.unwrap_or(date)
}

/// A date's distance from the start of its month's first week.
pub(crate) fn chart_column(date: NaiveDate, week_start: Weekday) -> u16 {
    (first_of_month(date).weekday().days_since(week_start) + date.day0()) as u16
}

fn months_between(from: NaiveDate, to: NaiveDate) -> i32 {
    (to.year() - from.year()) * 12 + to.month() as i32 - from.month() as i32
}

/// A level without colour.
fn plain_shade(level: f32) -> &'static str {
    SHADES[(level * 3.0).round() as usize % SHADES.len()]
}

/// The [`swatch`] of a day in the grid of a month.
pub(crate) fn quiet_swatch(theme: &Theme, shade: Shade) -> (String, Style) {
    let block = |ground| ("▇".to_owned(), Style { fg: theme.tinted(ground).bg, ..Style::new() });
    match shade {
        _ if theme.is_plain() => swatch(theme, shade, 1),
        Shade::Level(level) => block(theme.heat(level)),
        Shade::Thin => block(theme.thin()),
        Shade::Empty => ("31".to_owned(), theme.dim.add_modifier(Modifier::CROSSED_OUT)),
        Shade::Blank => ("31".to_owned(), Style::new()),
        Shade::NightOnly => swatch(theme, shade, 1),
    }
}

/// A day's colour as a block of `width` cells, for legends and narrow charts.
pub(crate) fn swatch(theme: &Theme, shade: Shade, width: u16) -> (String, Style) {
    let width = usize::from(width);
    match shade {
        Shade::Blank => (format!("{:^width$}", "·"), theme.faint),
        Shade::Empty => (format!("{:^width$}", "×"), theme.dim),
        Shade::NightOnly => (format!("{:^width$}", "z"), theme.warn),
        Shade::Thin => ("▂".repeat(width), Style { fg: theme.on(theme.thin()).bg, ..Style::new() }),
        Shade::Level(level) if theme.is_plain() => (plain_shade(level).repeat(width), Style::new()),
        Shade::Level(level) => ("▇".repeat(width), Style { fg: theme.on(theme.heat(level)).bg, ..Style::new() }),
    }
}

impl Calendar<'_> {
    /// The days of a month, each with its [`chart_column`].
    fn days(&self, month: NaiveDate) -> impl Iterator<Item = (NaiveDate, u16)> + use<> {
        let first = first_of_month(month);
        let start = chart_column(first, self.week_start);
        first.iter_days().take_while(move |date| date.month() == first.month()).zip(start..)
    }

    fn weekday(&self, column: u16) -> Weekday {
        (0..column % 7).fold(self.week_start, |day, _| day.succ())
    }

    /// The rows that [`month`](Self::month) needs.
    pub fn month_height(&self, month: NaiveDate) -> u16 {
        self.days(month).last().map_or(0, |(_, place)| place / 7 + 2)
    }

    /// The names of the weekdays, then the weeks.
    pub fn month(&self, painter: &mut Painter, area: Rect, month: NaiveDate) {
        let pitch = (area.width / 7).clamp(3, 4);
        let area = columns(area, area.width.saturating_sub(pitch * 7).div_ceil(2), pitch * 7);
        for column in 0..7 {
            let name = self.weekday(column).to_string();
            painter.put(row(area, 0), column * pitch + 1, &name[..2], painter.theme.dim);
        }
        for (date, place) in self.days(month) {
            self.numbered_day(painter, columns(row(area, 1 + place / 7), place % 7 * pitch, pitch), date, true);
        }
    }

    fn numbered_day(&self, painter: &mut Painter, area: Rect, date: NaiveDate, is_quiet: bool) {
        let theme = painter.theme;
        let inside = self.span.contains(&date);
        let (lead, style) = match inside.then(|| (self.shade)(date)) {
            None => (" ", theme.faint),
            Some(Shade::Blank) => (" ", Style::new()),
            Some(Shade::NightOnly) => ("z", theme.dim),
            Some(Shade::Empty) => (" ", theme.dim.add_modifier(Modifier::CROSSED_OUT)),
            Some(Shade::Thin) if theme.is_plain() => ("▂", Style::new()),
            Some(Shade::Thin) if is_quiet => (" ", theme.tinted(theme.thin())),
            Some(Shade::Thin) => (" ", theme.on(theme.thin())),
            Some(Shade::Level(level)) if theme.is_plain() => (plain_shade(level), Style::new()),
            Some(Shade::Level(level)) if is_quiet => (" ", theme.tinted(theme.heat(level))),
            Some(Shade::Level(level)) => (" ", theme.on(theme.heat(level))),
        };
        let (lead, style) = if date == self.cursor {
            ("▸", theme.chip(theme.strong))
        } else if Some(date) == self.pinned {
            ("◇", theme.chip(theme.fresh))
        } else {
            (lead, style)
        };
        let ground = style.remove_modifier(Modifier::CROSSED_OUT);
        let is_struck = style.add_modifier.contains(Modifier::CROSSED_OUT);
        // Not every terminal strikes text out, and without colour nothing else would tell.
        let (number, style) =
            if theme.is_plain() && is_struck { ("×".to_owned(), ground) } else { (date.day().to_string(), style) };
        let start = area.width.div_ceil(2) + 1 - width(&number).min(area.width);
        painter.tint(area, ground);
        painter.put(area, start.saturating_sub(1), lead, ground);
        painter.put(area, start, &number, style);
        if inside {
            painter.target(area, Target::Date(date));
        }
    }

    /// The months of the span.
    pub fn month_count(&self) -> u16 {
        (months_between(*self.span.start(), *self.span.end()) + 1).clamp(1, 10_000) as u16
    }

    /// Weekdays line up in columns, so weeks show as stripes and seasons as bands. It scrolls to the cursor, and
    /// returns the first month shown.
    pub fn chart(&self, painter: &mut Painter, area: Rect) -> usize {
        let theme = painter.theme;
        let pitch = (area.width.saturating_sub(4) / CHART_COLUMNS).clamp(1, 4);
        let spare = area.width.saturating_sub(pitch * CHART_COLUMNS);
        let margin = if spare >= 9 {
            9
        } else if spare >= 7 {
            7
        } else {
            spare.clamp(4, 5)
        };
        let area = columns(area, spare.saturating_sub(margin) / 2, margin + pitch * CHART_COLUMNS);
        for column in 0..CHART_COLUMNS {
            let day = self.weekday(column);
            let style = if matches!(day, Weekday::Sat | Weekday::Sun) { theme.strong } else { theme.dim };
            let (indent, letters) = if pitch >= 3 { (1, 2) } else { (0, 1) };
            painter.put(row(area, 0), margin + column * pitch + indent, &day.to_string()[..letters], style);
        }
        let rows = from_row(area, 1);
        let hidden = i32::from(self.month_count().saturating_sub(rows.height));
        let top = (months_between(*self.span.start(), self.cursor) - i32::from(rows.height / 2)).clamp(0, hidden);
        if margin < 7 {
            painter.put(row(area, 0), 0, &add_months(*self.span.start(), top).year().to_string(), theme.strong);
        }
        for (area, index) in rows.rows().zip(top..self.month_count().into()) {
            let month = add_months(first_of_month(*self.span.start()), index);
            let style = if month == first_of_month(self.cursor) { theme.accent.patch(theme.strong) } else { theme.dim };
            let year = match margin {
                _ if index != top && month.month() != 1 => String::new(),
                9 => month.format(" %Y").to_string(),
                7 => month.format("’%y").to_string(),
                _ => String::new(),
            };
            let label = match margin {
                // Where only one of them fits, the first year stands above its months and later ones for January.
                ..7 if index != top && month.month() == 1 => Words::of(month.year().to_string(), theme.strong),
                _ => Words::of(month.format("%b").to_string(), style).and(year, theme.strong),
            };
            painter.words(area, &label);
            for (date, column) in self.days(month).filter(|(date, _)| self.span.contains(date)) {
                self.chart_day(painter, columns(area, margin + column * pitch, pitch), date);
            }
        }
        top as usize
    }

    fn chart_day(&self, painter: &mut Painter, area: Rect, date: NaiveDate) {
        let theme = painter.theme;
        let shade = (self.shade)(date);
        let special = date == self.cursor || Some(date) == self.pinned;
        if area.width >= 3 && !theme.is_plain() && (special || matches!(shade, Shade::Level(_) | Shade::Thin)) {
            return self.numbered_day(painter, area, date, false);
        }
        let (text, style) = match area.width {
            _ if !special => swatch(&theme, shade, area.width),
            _ if date != self.cursor => ("◇".to_owned(), theme.fresh.patch(theme.strong)),
            1 => ("◆".to_owned(), theme.strong),
            // Among blocks of the text's own colour, a hole stands out and a block does not.
            _ if theme.is_plain() => (format!("{:2}", date.day()), theme.strong),
            _ => (format!("{:2}", date.day()), theme.chip(theme.strong)),
        };
        painter.put(
            area,
            if area.width == 3 && matches!(shade, Shade::Empty | Shade::NightOnly) { 1 } else { 0 },
            &text,
            style,
        );
        painter.target(area, Target::Date(date));
    }
}
