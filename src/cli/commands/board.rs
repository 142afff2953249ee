//! `anyday board`: the departures or arrivals at a place.

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use chrono::NaiveDate;

use super::batch::BoardReply;
use crate::advice::board::{BoardRow, NoService};
use crate::advice::empty::JourneyEnd;
use crate::app::input::typed::{self, TimeOfDay};
use crate::app::json::answers::CallJson;
use crate::app::report::explain;
use crate::app::text::format;
use crate::app::text::time::TimeWriter;
use crate::cli::common::flags::{self, FormatFlags, NetworkFlags, TimeFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BAD, BOLD, CAUTION, PLAIN, badge, paint};
use crate::engine::{BoardEntry, BoardKind, Options};
use crate::timetable::{Place, Seconds};

const EXAMPLES: &str = "Examples:
  anyday board 'aurach hbf' -t demo
  anyday board zug -t swiss.zip --date '1 oct' --at 17:00 --until 18:00 --arrivals --csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A stop's name or id, or a favourite
    place: String,
    #[command(flatten)]
    time: TimeFlags,
    /// List every call until this time of day
    #[arg(long, value_name = "TIME", value_parser = typed::time, conflicts_with = "count")]
    until: Option<TimeOfDay>,
    /// How many calls of the next 24 hours to list
    #[arg(short = 'n', long, value_name = "N", default_value = "20", value_parser = flags::count)]
    count: NonZeroUsize,
    /// List arrivals, not departures
    #[arg(long)]
    arrivals: bool,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    network: NetworkFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| {
        let timetable = inquiry.timetable();
        let chosen = inquiry.finder().find(&args.place)?;
        ensure!(matches!(chosen.place, Place::Stops(_)), "a board needs a stop, not a position");
        let kind = if args.arrivals { BoardKind::Arrivals } else { BoardKind::Departures };
        let title = if args.arrivals { "Arrivals at" } else { "Departures from" };
        let mut start = inquiry.start(args.time.words(), &chosen.place)?;
        if args.until.is_some() {
            start = start.of_window(timetable.zone_at(&chosen.place));
        }
        let until = args.until.map_or(start.moment + Seconds::DAY, |time| inquiry.end(&start, time, &chosen.place));
        let mut entries = inquiry.engine.board(&chosen.place, kind, start.moment, until)?;
        entries.truncate(if args.until.is_some() { usize::MAX } else { args.count.get() });
        inquiry.remember(|_| {});
        let reply = BoardReply::new(timetable, kind, &entries);
        if args.format.print(&reply, CallJson::COLUMNS, &reply.calls)? {
            return Ok(());
        }
        let [first, last] = [start.moment, until].map(|moment| inquiry.time(start.date, &chosen.place, moment));
        let when = format!("{}, from {first}", format::date(start.date));
        let mut lines = inquiry.heading(&format!("{title} {}", chosen.name), &when, &Options::default());
        if entries.is_empty() {
            let cause = explain::nothing_at(timetable, &chosen.place, JourneyEnd::of_board(kind), start.date);
            lines.push(paint(PLAIN, cause.unwrap_or_else(|| format!("Nothing until {last}")) + "."));
        } else {
            lines.extend(table(inquiry, kind, start.date, &entries));
        }
        output::print(&lines)
    })
}

fn table(inquiry: &Inquiry, kind: BoardKind, date: NaiveDate, entries: &[BoardEntry]) -> Vec<String> {
    let timetable = inquiry.timetable();
    let row = |entry: &BoardEntry| {
        let run = &entry.run;
        let row = BoardRow::new(timetable, kind, entry);
        let writer = TimeWriter::of_calls(timetable, inquiry.settings.clock, date, []);
        let shown = writer.call(run, &row.call, (row.scheduled, row.scheduled + row.delay()));
        let remarks = [
            row.no_service.map(|cause| match cause {
                NoService::Cancelled => paint(BAD, "cancelled"),
                NoService::Skipped => paint(BAD, "does not stop"),
            }),
            row.has_changed_platform().then(|| paint(CAUTION, "platform changed")),
            run.is_extra().then(|| paint(CAUTION, "extra trip")),
            run.approximate_headway().map(|every| format!("about every {}", format::duration(every))),
        ];
        vec![
            output::time(if row.no_service.is_some() { PLAIN.strikethrough() } else { BOLD }, &shown),
            badge(run.line()),
            paint(PLAIN, row.other_end),
            paint(PLAIN, &timetable.stop(row.call.stop).platform),
            remarks.into_iter().flatten().collect::<Vec<_>>().join(", "),
        ]
    };
    let mut rows: Vec<Vec<String>> = entries.iter().map(row).collect();
    let platform = if rows.iter().any(|row| !row[3].is_empty()) { "Platform" } else { "" };
    rows.insert(
        0,
        output::headings(&["Time", "Line", if kind == BoardKind::Arrivals { "From" } else { "To" }, platform]),
    );
    output::table(&rows, &[])
}
