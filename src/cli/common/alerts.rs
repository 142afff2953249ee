//! Alerts as painted lines.

use clap::builder::styling::Style;

use super::output::{BAD, CAUTION, DIM, PLAIN, paint};
use crate::advice::alerts::Bulletin;
use crate::app::report::alerts::{self, ALERT_MARK};
use crate::app::text::cells::{clip, wrap};
use crate::gtfs::realtime::alerts::Severity;
use crate::timetable::Timetable;

/// A publisher's prose is wrapped to this many columns, so that with its indent it fits 80.
pub(crate) const TEXT_WIDTH: u16 = 76;
/// So many alerts are told below a table, and the rest counted.
const MOST_BELOW_TABLE: usize = 3;
/// Some headers are whole paragraphs, which only the list of alerts gives in full.
const MOST_LINES: u16 = 5;

pub(crate) fn style(severity: Severity) -> Style {
    match severity {
        Severity::Severe => BAD,
        Severity::Warning => CAUTION,
        Severity::Info => DIM,
    }
}

/// The remark on a row that an alert concerns.
pub(crate) fn remark(severity: Severity) -> String {
    paint(style(severity), format!("{ALERT_MARK} alert"))
}

/// An alert's mark and the start of `text`, in lines of `room` columns.
pub(crate) fn brief(severity: Severity, text: &str, room: u16) -> Vec<String> {
    marked(severity, PLAIN, &clip(text, MOST_LINES * room), room)
}

/// An alert's mark and all of `text`, in lines of `room` columns.
pub(crate) fn marked(severity: Severity, ink: Style, text: &str, room: u16) -> Vec<String> {
    let margins = [paint(style(severity), alerts::mark(severity))].into_iter().chain(std::iter::repeat(" ".into()));
    margins.zip(wrap(text, room)).map(|(margin, line)| format!("{margin} {}", paint(ink, line))).collect()
}

/// The first few alerts of a table, each with whom it is for.
pub(crate) fn below_table(timetable: &Timetable, bulletins: &[Bulletin]) -> Vec<String> {
    let mut lines = Vec::new();
    for &bulletin in bulletins.iter().take(MOST_BELOW_TABLE) {
        let text = format!("{}: {}", alerts::subject(timetable, bulletin.alert), alerts::headline(bulletin));
        lines.extend(brief(bulletin.severity(), &text, TEXT_WIDTH));
    }
    if bulletins.len() > MOST_BELOW_TABLE {
        lines.push(format!("  {}", more(bulletins.len() - MOST_BELOW_TABLE)));
    }
    lines
}

pub(crate) fn more(count: usize) -> String {
    paint(DIM, format!("and {}, which `anyday alerts` lists", alerts::more(count)))
}
