//! Text for a terminal: colour where it is wanted, and columns that line up.

use std::fmt::Display;
use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use anyhow::Result;
use clap::builder::styling::{Ansi256Color, AnsiColor, Color, RgbColor, Style};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::advice::vehicles::Load;
use crate::app::report::live;
use crate::app::text::colour::{self, Rgb};
use crate::app::text::format::printable;
use crate::app::text::time::ShownTime;
use crate::timetable::Line;

pub(crate) const PLAIN: Style = Style::new();
pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default();
pub(crate) const CAUTION: Style = AnsiColor::Yellow.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default();

/// All text from a feed passes through here, so none of it can command the terminal.
pub(crate) fn paint(style: Style, text: impl AsRef<str>) -> String {
    match printable(text.as_ref()) {
        text if text.is_empty() => text,
        text => format!("{style}{text}{style:#}"),
    }
}

/// The scheduled time in `style`, then any delay and the real time.
pub(crate) fn time(style: Style, time: &ShownTime) -> String {
    let scheduled = paint(style, time.scheduled.to_string());
    if time.actual.is_some() { format!("{scheduled} {}", paint(BAD, time.change_words())) } else { scheduled }
}

/// A line's name on its colour.
pub(crate) fn badge(line: &Line) -> String {
    let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
    match line.colour {
        Some(ground) if has_colour => {
            let ink = if colour::takes_white_text(ground) { [255; 3] } else { [0; 3] };
            paint(BOLD.fg_color(Some(showable(ink))).bg_color(Some(showable(ground))), format!(" {} ", line.name))
        }
        _ => paint(BOLD, &line.name),
    }
}

/// The colour, or the nearest of the 256 that every terminal has.
fn showable(rgb @ [red, green, blue]: Rgb) -> Color {
    if colour::has_true_colour() {
        RgbColor(red, green, blue).into()
    } else {
        Ansi256Color(colour::nearest_of_256(rgb)).into()
    }
}

/// The columns that painted text takes.
pub(crate) fn width(painted: &str) -> usize {
    anstream::adapter::strip_str(painted).map(UnicodeWidthStr::width).sum()
}

/// A line for each row of painted cells. Columns in `right_aligned` align right; empty columns take no room.
pub(crate) fn table(rows: &[Vec<String>], right_aligned: &[usize]) -> Vec<String> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max().unwrap_or(0);
    let widths: Vec<usize> = (0..columns).map(widest).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().filter(|&(column, _)| widths[column] > 0).map(|(column, cell)| {
            let padding = " ".repeat(widths[column] - width(cell));
            if right_aligned.contains(&column) { padding + cell } else { format!("{cell}{padding}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// The head of a [`table`].
pub(crate) fn headings(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| paint(DIM, name)).collect()
}

/// Writes painted lines to standard output; the paint comes off for a pipe or `NO_COLOR`.
pub(crate) fn print(lines: &[String]) -> Result<()> {
    let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    Ok(anstream::stdout().lock().write_all(text.as_bytes())?)
}

pub(crate) fn print_data(text: &str) -> Result<()> {
    Ok(io::stdout().lock().write_all(text.as_bytes())?)
}

/// On one line, as a batch reply is.
pub(crate) fn print_json(value: &impl Serialize) -> Result<()> {
    print_data(&(serde_json::to_string(value)? + "\n"))
}

/// Tells the user something on standard error.
pub(crate) fn note(text: impl Display) {
    tell(BOLD, "note:", &text);
}

pub(crate) fn warn(error: &anyhow::Error) {
    tell(CAUTION.bold(), "warning:", &format_args!("{error:#}"));
}

pub(crate) fn fail(error: &anyhow::Error) {
    tell(BAD.bold(), "error:", &format_args!("{error:#}"));
}

fn tell(style: Style, kind: &str, text: &dyn Display) {
    let lines: Vec<String> = text.to_string().lines().map(printable).collect();
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{} {}", paint(style, kind), lines.join("\n"));
}

/// How full a vehicle is. It stands out only if a rider may have to stand.
pub(crate) fn load(load: Load) -> String {
    paint(if load.is_crowded() { CAUTION } else { DIM }, live::load(load))
}
