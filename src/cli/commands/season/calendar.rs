//! A season as a heat map: a row a month, with each weekday always in the same columns.

use chrono::Datelike;
use clap::builder::styling::{Ansi256Color, Style};

use crate::advice::season::{Grade, Scale, Season, SeasonDay};
use crate::app::report::season::legend;
use crate::app::text::format::Clock;
use crate::app::user::settings::Settings;
use crate::cli::common::output::{BOLD, CAUTION, DIM, paint};

/// A taller bar is a better day, so the map reads without colour too.
const BARS: [(&str, u8); 6] = [("▁", 167), ("▂", 173), ("▃", 179), ("▅", 72), ("▆", 37), ("█", 68)];
/// Six days before the 1st, and 31.
const COLUMNS: usize = 37;

/// The index of the bar for a level.
fn bar(level: f32) -> usize {
    (level * (BARS.len() - 1) as f32).round() as usize
}

fn symbol(grade: Grade) -> String {
    match grade {
        Grade::Level(level) => {
            let (bar, colour) = BARS[bar(level)];
            paint(Style::new().fg_color(Some(Ansi256Color(colour).into())), bar)
        }
        Grade::MorningsOnly => paint(CAUTION, "m"),
        Grade::NightOnly => paint(CAUTION, "z"),
        Grade::LeftOut => paint(DIM, "?"),
        Grade::NoConnection | Grade::OnFootOnly => paint(DIM, "·"),
    }
}

pub(super) fn draw(season: &Season, scale: &Scale, settings: &Settings) -> Vec<String> {
    let cell = |day: &SeasonDay| symbol(scale.grade(day));
    let weekdays = std::iter::successors(Some(settings.first_weekday), |day| Some(day.succ())).take(COLUMNS);
    let initials: Vec<String> = weekdays.map(|day| day.to_string()[..1].to_owned()).collect();
    let mut lines = Vec::new();
    for year in season.days.chunk_by(|a, b| a.summary.date.year() == b.summary.date.year()) {
        lines.push(format!(
            "{} {}",
            paint(BOLD, year[0].summary.date.format("%Y").to_string()),
            paint(DIM, initials.join(" "))
        ));
        for month in year.chunk_by(|a, b| a.summary.date.month() == b.summary.date.month()) {
            let first = month[0].summary.date;
            let column = first.with_day(1).unwrap_or(first).weekday().days_since(settings.first_weekday) + first.day0();
            let cells: Vec<String> = month.iter().map(cell).collect();
            lines.push(format!("{}  {}{}", first.format("%b"), "  ".repeat(column as usize), cells.join(" ")));
        }
    }
    lines.push(String::new());
    lines.extend(key(scale, settings.clock));
    lines
}

/// The title, a line for the values that each bar stands for, and one for the days without a bar.
fn key(scale: &Scale, clock: Clock) -> Vec<String> {
    let spell = |value| legend::value(scale.measure, value, clock);
    let entry = |band: &[i32]| {
        let symbol = symbol(Grade::Level(scale.spread.level(band[0])));
        match *band {
            [one, .., other] => format!("{symbol} {}–{}", spell(one.min(other)), spell(one.max(other))),
            _ => format!("{symbol} {}", spell(band[0])),
        }
    };
    let bands = scale.values.chunk_by(|&one, &next| bar(scale.spread.level(one)) == bar(scale.spread.level(next)));
    let exception = |&grade| format!("{} {}", symbol(grade), legend::exception(grade));
    let rows: [Vec<String>; 2] = [bands.map(entry).collect(), scale.exceptions.iter().map(exception).collect()];
    let title = paint(BOLD, legend::title(scale.measure)) + &paint(DIM, legend::gloss(scale.measure));
    [title].into_iter().chain(rows.iter().filter(|row| !row.is_empty()).map(|row| row.join("  "))).collect()
}
