//! A season as a heat map: a row a month, with each weekday always in the same columns.

use chrono::Datelike;
use clap::builder::styling::{Ansi256Color, Style};

use crate::app::report::season::{Counted, Measure};
use crate::app::user::settings::Settings;
use crate::cli::common::output::{BOLD, CAUTION, DIM, paint};
use crate::engine::DaySummary;
use crate::timetable::Zone;

/// A taller bar is a better day, so the map reads without colour too.
const BARS: [(&str, u8); 5] = [("▁", 167), ("▂", 173), ("▄", 142), ("▆", 71), ("█", 35)];
const NO_CONNECTION: &str = "·";
const ONLY_LONG_WAITS: &str = "z";
/// Six days before the 1st, and 31.
const COLUMNS: usize = 37;

/// Ascending different values in up to five bands, split at the widest gaps and then evenly.
fn bands(values: &[i32]) -> Vec<&[i32]> {
    let mut bands = vec![values];
    while bands.len() < BARS.len() {
        let spread = |index: &usize| bands[*index].last().unwrap_or(&0) - bands[*index].first().unwrap_or(&0);
        let Some(widest) = (0..bands.len()).max_by_key(spread).filter(|index| spread(index) > 0) else { break };
        let band = bands[widest];
        let gap = |&at: &usize| (band[at] - band[at - 1], at.min(band.len() - at));
        let (low, high) = band.split_at((1..band.len()).max_by_key(gap).unwrap_or(1));
        bands.splice(widest..=widest, [low, high]);
    }
    bands
}

pub(super) fn draw(
    days: &[DaySummary],
    measure: Measure,
    is_walkable: bool,
    zone: &Zone,
    settings: &Settings,
) -> Vec<String> {
    let counted = Counted::among(days);
    let only_waits = |day: &DaySummary| day.journeys > 0 && counted.journeys(day) == 0;
    let mut values: Vec<i32> = days.iter().filter_map(|day| measure.value(day, counted, zone)).collect();
    values.sort_unstable();
    values.dedup();
    let bands = bands(&values);
    let bar = |band: usize| {
        let from_best = if measure.is_more_better() { bands.len() - 1 - band } else { band };
        let (bar, colour) = BARS[BARS.len() - 1 - from_best * (BARS.len() - 1) / (bands.len() - 1).max(1)];
        paint(Style::new().fg_color(Some(Ansi256Color(colour).into())), bar)
    };
    let cell = |day: &DaySummary| match measure.value(day, counted, zone) {
        _ if only_waits(day) => paint(CAUTION, ONLY_LONG_WAITS),
        Some(value) => bar(bands.iter().position(|band| band.contains(&value)).unwrap_or(0)),
        None => paint(DIM, NO_CONNECTION),
    };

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

    let spell = |value| measure.spell(value, settings.clock);
    let entry = |(index, band): (usize, &&[i32])| match **band {
        [low, .., high] => format!("{} {}–{}", bar(index), spell(low), spell(high)),
        _ => format!("{} {}", bar(index), band.first().copied().map_or_else(String::new, spell)),
    };
    let legend: Vec<String> = bands.iter().enumerate().map(entry).collect();
    lines.extend([String::new(), format!("{}  {}", paint(BOLD, measure.title()), legend.join("  "))]);
    let nothing = if is_walkable { "on foot only" } else { "no connection" };
    let others = [
        days.iter().any(|day| day.journeys == 0).then(|| format!("{} {nothing}", paint(DIM, NO_CONNECTION))),
        days.iter()
            .any(only_waits)
            .then(|| format!("{} only with a wait of over 4 hours", paint(CAUTION, ONLY_LONG_WAITS))),
    ];
    let others: Vec<String> = others.into_iter().flatten().collect();
    lines.extend((!others.is_empty()).then(|| format!("{}  {}", " ".repeat(measure.title().len()), others.join("  "))));
    lines
}
