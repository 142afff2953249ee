//! `anyday changes`: the changes in force, and what they do.

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use clap::builder::styling::Style;

use super::batch::{Findings, Inquest, Pick, Traveller};
use crate::advice::impact::{Connection, Rating, Shift, Subject, USUAL_BUDGET, ahead_first};
use crate::app::input::options;
use crate::app::report::changes::{self, Description, Gravity};
use crate::app::report::impact::{self as words, ConnectionWords, RowWriter};
use crate::app::text::format;
use crate::cli::common::flags::{self, NetworkFlags, OptionFlags, TimeFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BAD, BOLD, CAUTION, DIM, GOOD, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::timetable::{Moment, Place, Seconds};

const EXAMPLES: &str = "Examples:
  anyday changes -t city.zip --realtime https://example.org/trip-updates.pb
  anyday changes 'aurach hbf' -t demo --scenario strike.jsonl --at 8:00
  anyday changes 'aurach hbf' -t demo --scenario strike.jsonl --number 2 --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("via", |via| via.hide(true)), mut_arg("stay", |stay| stay.hide(true)))]
pub(crate) struct Args {
    /// Also list the places that are reached later from this stop, favourite or position
    origin: Option<String>,
    #[command(flatten)]
    time: TimeFlags,
    /// Show only the change with this number in the list, against all the others
    #[arg(short, long, value_name = "N", value_parser = flags::count)]
    number: Option<NonZeroUsize>,
    /// Compare the places within this time of the origin, in minutes or as 1h30 [default: 3h]
    #[arg(short, long, value_name = "MINUTES", requires = "origin", value_parser = options::minutes)]
    within: Option<Seconds>,
    /// Print at most so many rows of each list
    #[arg(long, value_name = "N", default_value = "15", value_parser = flags::count, conflicts_with = "json")]
    limit: NonZeroUsize,
    /// Print JSON, as `anyday batch` replies
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    network: NetworkFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| {
        let from = args.origin.as_deref().map(|name| inquiry.finder().find(name)).transpose()?;
        let options = inquiry.options(&args.options)?;
        ensure!(options.via.is_none(), "`anyday changes` has no via; `anyday plan` and `anyday season` take one");
        let anywhere = Place::Stops(Vec::new());
        let start = inquiry.start(args.time.words(), from.as_ref().map_or(&anywhere, |from| &from.place))?;
        inquiry.remember(|_| {});

        let Inquiry { engine, index, settings, .. } = &*inquiry;
        let budget = args.within.unwrap_or(USUAL_BUDGET);
        let traveller = from.map(|from| Traveller { from, at: start.moment, budget, options: options.clone() });
        let groups = changes::groups(engine.timetable(), index, engine.changes());
        let own = groups.into_iter().map(Subject::Changes).filter(|it| !it.changes(engine)[0].is_live()).collect();
        let inquest = Inquest { engine, index, clock: settings.clock, own, date: start.date, traveller };
        let pick = args.number.map_or(Pick::All, |number| Pick::Number(number.get()));
        let findings = with_progress(|progress| inquest.findings(pick, progress))?;
        if args.json {
            return output::print_json(&inquest.reply(&findings));
        }
        let mut lines = inquiry.heading("Changes", &format::date(findings.date), &options);
        if findings.listed.is_empty() {
            lines.push("No change is in force; --scenario and --realtime bring some.".to_owned());
        } else {
            lines.extend(text(&inquest, &findings, start.moment, args.limit.get()));
        }
        output::print(&lines)
    })
}

fn text(inquest: &Inquest, findings: &Findings, now: Moment, limit: usize) -> Vec<String> {
    let Inquest { engine, index, clock, .. } = *inquest;
    let writer = RowWriter { timetable: engine.timetable(), index, clock, date: findings.date };
    let mut lines = table(&findings.listed, limit, &[0], |(number, rating)| change_row(inquest, *number, rating));
    lines.extend([String::new(), paint(BOLD, &findings.summary)]);
    let mut section = |title: &str, rows: Vec<String>| {
        if !rows.is_empty() {
            lines.extend([String::new(), paint(BOLD, title)].into_iter().chain(rows));
        }
    };
    let broken = |it: &&Connection| connection_row(it, writer.broken(it), if it.has_long_wait() { BAD } else { PLAIN });
    section(words::BROKEN, table(&ahead_first(&findings.connections.broken, now), limit, &[], broken));
    section(
        words::MADE,
        table(&ahead_first(&findings.connections.made, now), limit, &[], |it| {
            connection_row(it, writer.made(it), GOOD)
        }),
    );
    if let Some(shifts) = &findings.shifts {
        for (title, list, style) in [(words::LATER, &shifts.later, CAUTION), (words::SOONER, &shifts.sooner, GOOD)] {
            let row = |shift: &Shift| {
                let words = writer.shift(shift);
                vec![paint(style, words.difference), words.arrivals, paint(PLAIN, words.place)]
            };
            section(title, table(list, limit, &[0], row));
        }
    }
    lines
}

/// The first rows of a list, and how many follow.
fn table<T>(items: &[T], limit: usize, right_aligned: &[usize], row: impl Fn(&T) -> Vec<String>) -> Vec<String> {
    if items.is_empty() {
        return Vec::new();
    }
    let mut lines = output::table(&items.iter().take(limit).map(row).collect::<Vec<_>>(), right_aligned);
    if items.len() > limit {
        lines.push(paint(DIM, format!("and {} more; --limit shows them", items.len() - limit)));
    }
    lines
}

fn change_row(inquest: &Inquest, number: usize, rating: &Rating) -> Vec<String> {
    let words = Description::of(&rating.subject, inquest.engine, inquest.clock);
    let style = match words.gravity {
        Gravity::Gain => GOOD,
        Gravity::None => DIM,
        Gravity::Delay => CAUTION,
        Gravity::Loss => BAD,
    };
    let source = if rating.subject.update(inquest.engine).is_some() { "live" } else { "" };
    vec![
        paint(DIM, number.to_string()),
        paint(style, words.kind),
        words.line.as_ref().map(output::badge).unwrap_or_default(),
        paint(PLAIN, words.what),
        paint(if rating.long_waits > 0 { BAD } else { PLAIN }, words::tally(rating)),
        paint(DIM, source),
        paint(DIM, words.when),
    ]
}

fn connection_row(connection: &Connection, words: ConnectionWords, style: Style) -> Vec<String> {
    vec![
        paint(PLAIN, words.place),
        output::badge(connection.feeder.run.line()),
        words.arrival + " →",
        output::badge(connection.onward.run.line()),
        paint(PLAIN, format!("{} {}", words.departure, words.towards)),
        paint(PLAIN, words.state),
        paint(style, words.cost),
    ]
}
