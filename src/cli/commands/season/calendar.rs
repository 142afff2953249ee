//! A season as a heat map: a row a month, with each weekday always in the same columns.

use chrono::Datelike;
use clap::builder::styling::{Ansi256Color, Style};

use crate::advice::season::{Grade, Scale};
use crate::app::report::season::legend;
use crate::app::text::format::Clock;
use crate::app::user::settings::Settings;
use crate::cli::common::output::{BOLD, CAUTION, DIM, paint};
use crate::engine::DaySummary;

/// A taller bar is a better day, so the map reads without colour too.
const BARS: [(&str, u8); 5] = [("▁", 167), ("▂", 173), ("▄", 142), ("▆", 71), ("█", 35)];
/// Six days before the 1st, and 31.
const COLUMNS: usize = 37;

/// The index of the bar for a level. The best day has the tallest.
fn bar(scale: &Scale, level: f32) -> usize {
    let best = scale.values().last().map_or(1.0, |&value| scale.level(value));
    (level / best * (BARS.len() - 1) as f32).round() as usize
}

fn symbol(scale: &Scale, grade: Grade) -> String {
    match grade {
        Grade::Level(level) => {
            let (bar, colour) = BARS[bar(scale, level)];
            paint(Style::new().fg_color(Some(Ansi256Color(colour).into())), bar)
        }
        Grade::NoConnection | Grade::OnFootOnly => paint(DIM, "·"),
        Grade::OnlyLongWaits => paint(CAUTION, "z"),
    }
}

pub(super) fn draw(days: &[DaySummary], scale: &Scale, settings: &Settings) -> Vec<String> {
    let cell = |day: &DaySummary| scale.grade(day.date).map_or_else(|| " ".to_owned(), |grade| symbol(scale, grade));
    let weekdays = std::iter::successors(Some(settings.first_weekday), |day| Some(day.succ())).take(COLUMNS);
    let initials: Vec<String> = weekdays.map(|day| day.to_string()[..1].to_owned()).collect();
    let mut lines = Vec::new();
    for year in days.chunk_by(|a, b| a.date.year() == b.date.year()) {
        lines.push(format!(
            "{} {}",
            paint(BOLD, year[0].date.format("%Y").to_string()),
            paint(DIM, initials.join(" "))
        ));
        for month in year.chunk_by(|a, b| a.date.month() == b.date.month()) {
            let first = month[0].date;
            let column = first.with_day(1).unwrap_or(first).weekday().days_since(settings.first_weekday) + first.day0();
            let cells: Vec<String> = month.iter().map(cell).collect();
            lines.push(format!("{}  {}{}", first.format("%b"), "  ".repeat(column as usize), cells.join(" ")));
        }
    }
    lines.push(String::new());
    lines.extend(key(scale, settings.clock));
    lines
}

/// A line for the values that each bar stands for, and one for the days without a bar.
fn key(scale: &Scale, clock: Clock) -> Vec<String> {
    let mut values = scale.values().to_vec();
    values.sort_unstable();
    let spell = |value| legend::value(scale.measure, value, clock);
    let entry = |band: &[i32]| {
        let symbol = symbol(scale, Grade::Level(scale.level(band[0])));
        match *band {
            [low, .., high] => format!("{symbol} {}–{}", spell(low), spell(high)),
            _ => format!("{symbol} {}", spell(band[0])),
        }
    };
    let bands = values.chunk_by(|&one, &next| bar(scale, scale.level(one)) == bar(scale, scale.level(next)));
    let title = legend::title(scale.measure);
    let mut lines = vec![format!("{}  {}", paint(BOLD, title), bands.map(entry).collect::<Vec<_>>().join("  "))];
    let exception = |grade| format!("{} {}", symbol(scale, grade), legend::exception(grade));
    let exceptions: Vec<String> = scale.exceptions().map(exception).collect();
    if !exceptions.is_empty() {
        lines.push(format!("{}  {}", " ".repeat(title.len()), exceptions.join("  ")));
    }
    lines
}
