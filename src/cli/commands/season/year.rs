//! `anyday season` without places: what is seasonal in the whole network.

use anyhow::{Result, bail};
use chrono::Datelike;
use unicode_width::UnicodeWidthStr;

use crate::advice::doubts::Doubts;
use crate::advice::start::Start;
use crate::advice::year::{self, Year};
use crate::app::input::present;
use crate::app::json::year::{FindingJson, Findings, YearJson};
use crate::app::report::doubts;
use crate::app::report::season::year::bar::{Columns, Tone};
use crate::app::report::season::year::{Finding, Overview, Wording};
use crate::app::text::format;
use crate::cli::common::flags::{FormatFlags, NetworkFlags, OptionFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, CAUTION, DIM, GOOD, PLAIN, paint};
use crate::engine::Options;

/// A bar has about a column for each week.
const BAR_COLUMNS: usize = 53;
const LABEL_COLUMNS: usize = 26;
/// So many findings of each part are printed as text.
const MOST_FINDINGS: usize = 12;

pub(super) fn run(
    wanted: Option<i32>,
    format: &FormatFlags,
    options: &OptionFlags,
    network: &NetworkFlags,
) -> Result<()> {
    if let Some((name, _)) = options.words().first() {
        bail!("--{name} is about a journey, so give an origin and a destination");
    }
    if network.changes.scenario.is_some() || !network.changes.realtime.is_empty() {
        bail!("the network's year is read from the schedule; give an origin and a destination to see changes");
    }
    Inquiry::look_up(&network.timetable, |inquiry| {
        let (timetable, zone) = (inquiry.timetable(), inquiry.timetable().clock());
        let doubts = Doubts::of(timetable);
        let span = year::full_span(timetable, &doubts);
        let years = span.start().year()..=span.end().year();
        if let Some(wanted) = wanted.filter(|wanted| !years.contains(wanted)) {
            let [first, last] = [span.start(), span.end()].map(|&date| format::date(date));
            bail!("the timetable has no full service in {wanted}, only from {first} to {last}");
        }
        let today = || Start::new(timetable, zone, present::now(zone), None, None).date.year();
        let year = Year::of(timetable, &inquiry.index, &doubts, year::window(&span, wanted.unwrap_or_else(today)));
        doubts.all().map(doubts::sentence).for_each(output::note);
        if year.dates != span && wanted.is_none() {
            output::note(format!("--year picks another year from {} to {}", years.start(), years.end()));
        }
        let wording = &Wording::new(timetable, &inquiry.index);
        if format.json || format.csv {
            let whole = json(&year, wording);
            let rows: Vec<&FindingJson> = whole.periods.iter().chain(&whole.lines).chain(&whole.places).collect();
            return format.print(&whole, FindingJson::COLUMNS, &rows).map(drop);
        }
        let overview = Overview::new(&year, wording);
        let mut lines = inquiry.heading("The network's year", &overview.span(), &Options::default());
        lines.extend(text(&overview));
        output::print(&lines)
    })
}

fn json(year: &Year, wording: &Wording) -> YearJson {
    let findings = Findings { timetable: wording.timetable, index: wording.index };
    let spells = year.lines.iter().flat_map(|line| {
        let spells = line.spells.iter().enumerate();
        spells.map(move |(index, spell)| findings.spell(line, index, format::capitalised(&wording.spell(spell))))
    });
    YearJson {
        first_date: *year.dates.start(),
        last_date: *year.dates.end(),
        periods: year.periods.iter().map(|period| findings.period(period, wording.period(period))).collect(),
        lines: spells.collect(),
        places: year.places.iter().map(|cut_off| findings.cut_off(cut_off, wording.cut_off(cut_off))).collect(),
    }
}

fn text(overview: &Overview) -> Vec<String> {
    if overview.parts.is_empty() {
        return vec![overview.nothing.to_owned()];
    }
    let columns = Columns::new(&overview.dates, BAR_COLUMNS);
    let mut lines = Vec::new();
    for part in &overview.parts {
        lines.push(format!("{} {}", paint(BOLD, fitted(part.title)), paint(DIM, columns.months())));
        for finding in part.findings.iter().take(MOST_FINDINGS) {
            lines.extend([bar(finding, &columns), paint(DIM, format!("  {}", finding.summary))]);
        }
        if let more @ 1.. = part.findings.len().saturating_sub(MOST_FINDINGS) {
            lines.push(format!("and {more} more; --csv lists all"));
        }
        lines.push(String::new());
    }
    lines.pop();
    lines
}

fn bar(finding: &Finding, columns: &Columns) -> String {
    let name = finding.line.as_ref().map(|(_, name)| format!("{name} ")).unwrap_or_default();
    let cells = finding.bar.cells(columns);
    let stretches = cells.chunk_by(|one, next| one.1 == next.1).map(|cells| {
        let style = match cells[0].1 {
            Tone::Empty => DIM,
            Tone::Service => PLAIN,
            Tone::Gain => GOOD,
            Tone::Loss => CAUTION,
        };
        paint(style, cells.iter().map(|&(sign, _)| sign).collect::<String>())
    });
    format!("{} {}", paint(PLAIN, fitted(&(name + &finding.label))), stretches.collect::<String>())
}

/// Cuts or fills a label to its columns.
fn fitted(label: &str) -> String {
    let mut fitted = label.to_owned();
    if fitted.width() > LABEL_COLUMNS {
        while fitted.width() >= LABEL_COLUMNS {
            fitted.pop();
        }
        fitted.push('…');
    }
    let padding = " ".repeat(LABEL_COLUMNS.saturating_sub(fitted.width()));
    fitted + &padding
}
