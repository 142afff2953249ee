//! Describes a timetable.

mod fares;
pub(super) mod figures;
mod service;
pub(super) mod streets;

use anyhow::Result;
use serde_json::json;

use self::figures::{Sizes, counted};
use crate::advice::doubts::Doubts;
use crate::app::input::present;
use crate::app::report::doubts;
use crate::app::session::source;
use crate::app::text::format;
use crate::app::user::data::UserData;
use crate::cli::common::flags::SourceFlags;
use crate::cli::common::import_flags::ImportFlags;
use crate::cli::common::output::{self, BOLD, CAUTION, DIM, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::feeds::REPORT_HINT;
use crate::timetable::{Feed, Finding, ImportOptions, Timetable};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  anyday info city.zip
  anyday info city.anyday --json")]
pub(crate) struct Args {
    /// A timetable file, GTFS zips, folders or URLs, or `demo` [default: the timetable last used]
    #[arg(value_name = "SOURCE")]
    sources: Vec<String>,
    #[command(flatten)]
    more_sources: SourceFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ImportFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let sources = args.more_sources.after(&args.sources);
    let user_data = if sources.is_empty() { UserData::load()? } else { UserData::load().unwrap_or_default() };
    let keys = args.flags.keys(&[]);
    let opened =
        with_progress(|progress| source::open(&sources, &keys, &args.flags.recipe(), None, &user_data, progress))?
            .opened;
    let notes = opened.notes.iter().filter(|note| !note.ends_with(REPORT_HINT));
    notes.chain(&opened.keep_timetable()).for_each(output::note);
    opened.engine.check_index();
    source::damage(&opened.engine).iter().for_each(output::note);
    let timetable = opened.engine.timetable();
    if args.json {
        return output::print_json(&as_json(timetable));
    }
    output::print(&[facts(timetable), service(timetable), report(timetable.report())].join(&String::new()))
}

/// A finding without its examples.
pub(super) fn headline(finding: &Finding) -> String {
    let colon = if finding.file.is_empty() { "" } else { ": " };
    format!("{}{colon}{} ({})", finding.file, finding.message, figures::times(finding.count))
}

fn facts(timetable: &Timetable) -> Vec<String> {
    let data = &timetable.data;
    let sizes = Sizes::of(timetable);
    let those_with_any = |counts: &[(usize, &str)]| {
        let parts: Vec<String> =
            counts.iter().filter(|count| count.0 > 0).map(|&(count, noun)| counted(count, noun)).collect();
        parts.join(", ")
    };
    let mut facts = vec![
        ("Span", format!("{} ({})", format::span(timetable), counted(data.day_count as usize, "day"))),
        ("Time zone", data.zones.join(", ")),
        (
            "Network",
            those_with_any(&[
                (sizes.stops, "stop"),
                (sizes.stations, "station"),
                (sizes.lines, "line"),
                (sizes.operators, "operator"),
            ]),
        ),
        ("Service", those_with_any(&[(sizes.trips, "trip"), (sizes.calls, "call")])),
        (
            "Changes",
            those_with_any(&[
                (sizes.transfer_rules, "transfer rule"),
                (sizes.pathways, "pathway"),
                (sizes.continuations, "stay-aboard link"),
            ]),
        ),
    ];
    facts.extend(fares::facts(timetable));
    facts.extend(streets::facts(timetable));
    facts.push(("Options", as_flags(timetable)));
    for feed in &data.feeds {
        if data.feeds.len() > 1 {
            let [first, last] = [feed.first_day, feed.last_day].map(|day| timetable.date(day).format("%-d %b %Y"));
            facts.push(("Feed", format!("{}: {first} to {last}, {}", feed.name, data.zones[feed.zone])));
        }
        facts.push(("Version", feed.version.clone()));
        facts.extend(feed.attributions.iter().map(|line| ("Data by", line.clone())));
    }
    facts.retain(|(_, fact)| !fact.is_empty());
    let rows: Vec<_> = facts.iter().map(|(label, fact)| vec![paint(DIM, label), paint(PLAIN, fact)]).collect();
    section(timetable.name(), output::table(&rows, &[]))
}

fn section(heading: &str, lines: impl IntoIterator<Item = String>) -> Vec<String> {
    [paint(BOLD, heading)].into_iter().chain(lines.into_iter().map(|line| format!("  {line}"))).collect()
}

fn as_flags(timetable: &Timetable) -> String {
    let ImportOptions { change_time, walk_radius, walk_speed, max_journey, blocks, run_through, encoding } =
        timetable.options();
    let walking = streets::as_flags(timetable).unwrap_or_else(|| format!(" --walk-speed {walk_speed}"));
    format!(
        "--change-time {} --walk-radius {walk_radius}{walking} --max-journey {}{}{}{}",
        change_time.0,
        format::exact_duration(*max_journey).replace(' ', ""),
        if *blocks { " --blocks" } else { "" },
        if *run_through { "" } else { " --no-run-through" },
        encoding.as_ref().map(|name| format!(" --encoding {name}")).unwrap_or_default(),
    )
}

fn service(timetable: &Timetable) -> Vec<String> {
    let (heading, rows) = service::chart(*timetable.span().start(), &timetable.runs_per_day());
    let warnings = warnings(timetable).into_iter().map(|warning| paint(CAUTION, format!("Warning: {warning}.")));
    section(heading, rows.into_iter().chain(warnings))
}

fn warnings(timetable: &Timetable) -> Vec<String> {
    let (first, last) = timetable.span().into_inner();
    let today = present::today();
    let over = (last < today).then(|| format!("the timetable ended on {}", format::date(last)));
    let ahead = (first > today).then(|| format!("the timetable starts only on {}", format::date(first)));
    Doubts::of(timetable).all().map(doubts::sentence).chain(over).chain(ahead).collect()
}

fn report(findings: &[Finding]) -> Vec<String> {
    let mut lines = Vec::from_iter(findings.is_empty().then(|| "Nothing was skipped or repaired.".to_owned()));
    for finding in findings {
        lines.push(paint(PLAIN, headline(finding)));
        lines.extend(finding.examples.iter().map(|example| paint(DIM, format!("    {example}"))));
    }
    section("Import report", lines)
}

fn as_json(timetable: &Timetable) -> serde_json::Value {
    let feed = |feed: &Feed| {
        json!({
            "name": feed.name,
            "time_zone": timetable.data.zones[feed.zone],
            "first_date": timetable.date(feed.first_day),
            "last_date": timetable.date(feed.last_day),
            "end_date": feed.end_date,
            "version": feed.version,
            "attributions": feed.attributions,
        })
    };
    json!({
        "name": timetable.name(),
        "fingerprint": timetable.fingerprint(),
        "first_date": timetable.span().start(),
        "last_date": timetable.span().end(),
        "sizes": Sizes::of(timetable),
        "options": timetable.options(),
        "fares": fares::as_json(timetable),
        "streets": streets::Figures::of(timetable),
        "feeds": timetable.data.feeds.iter().map(feed).collect::<Vec<_>>(),
        "runs_per_day": timetable.runs_per_day(),
        "warnings": warnings(timetable),
        "report": timetable.report(),
    })
}
