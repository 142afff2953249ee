//! `anyday board`: the departures or arrivals at a place.

use std::num::NonZeroUsize;

use anyhow::Result;

use super::batch::BoardReply;
use crate::advice::board::{self, Board, BoardRequest, BoardRow, Order};
use crate::advice::empty::JourneyEnd;
use crate::advice::vehicles::Crowding;
use crate::app::input::present;
use crate::app::input::typed::{self, TimeOfDay};
use crate::app::json::answers::CallJson;
use crate::app::report::alerts::ALERT_MARK;
use crate::app::report::board::{BoardWords, NO_SERVICE_MARK, no_service};
use crate::app::report::explain;
use crate::app::text::{format, names};
use crate::cli::common::alerts;
use crate::cli::common::flags::{self, FormatFlags, NetworkFlags, TimeFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BAD, BOLD, CAUTION, DIM, PLAIN, badge, paint};
use crate::engine::{BoardEntry, BoardKind, Options};
use crate::timetable::{Place, Seconds};

const CALLS: usize = 20;
const CALLS_OF_A_LINE: usize = 4;

const EXAMPLES: &str = "Examples:
  anyday board 'aurach hbf' -t demo
  anyday board 'times sq' -t subway.zip --group --filter 'n q'
  anyday board 47.17,8.52 -t swiss.zip
  anyday board zug -t swiss.zip --date '1 oct' --at 17:00 --until 18:00 --arrivals --csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A stop's name or id, an address, a landmark, a favourite, or a position for all the stops near it
    place: String,
    #[command(flatten)]
    time: TimeFlags,
    /// List every call until this time of day
    #[arg(long, value_name = "TIME", value_parser = typed::time, conflicts_with = "count")]
    until: Option<TimeOfDay>,
    /// How many calls of the next 24 hours to list [default: 20, or 4 of each line with --group]
    #[arg(short = 'n', long, value_name = "N", value_parser = flags::count)]
    count: Option<NonZeroUsize>,
    /// List arrivals, not departures
    #[arg(long)]
    arrivals: bool,
    /// Give each line and direction one row, with its next times
    #[arg(long, conflicts_with = "format")]
    group: bool,
    /// Keep only the calls with these words in their line, destination or platform
    #[arg(long, value_name = "WORDS")]
    filter: Option<String>,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    network: NetworkFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| {
        let timetable = inquiry.timetable();
        let chosen = inquiry.finder().find(&args.place)?;
        let mut start = inquiry.start(args.time.words(), &chosen.place)?;
        if args.until.is_some() {
            start = start.of_window(timetable.zone_at(&chosen.place));
        }
        let until = args.until.map_or(start.moment + Seconds::DAY, |time| inquiry.end(&start, time, &chosen.place));
        let request = BoardRequest {
            place: chosen.place.clone(),
            kind: if args.arrivals { BoardKind::Arrivals } else { BoardKind::Departures },
            at: start.moment,
            order: if args.group { Order::ByLine } else { Order::ByTime },
            filter: args.filter.clone().unwrap_or_default(),
        };
        if args.format.json || args.format.csv {
            let mut entries = request.calls_until(&inquiry.engine, until)?;
            entries.truncate(args.most_calls());
            inquiry.remember(|_| {});
            let reply = BoardReply::new(timetable, request.kind, &entries, &inquiry.alerts);
            return args.format.print(&reply, CallJson::COLUMNS, &reply.calls).map(drop);
        }
        let board = request.until(&inquiry.engine, until)?;
        inquiry.remember(|_| {});

        let [first, last] = [start.moment, until].map(|moment| inquiry.time(start.date, &chosen.place, moment));
        let title = format!("{} {}", title(&request), chosen.name);
        let filter = args.filter.as_ref().map(|words| format!(" · only \"{words}\"")).unwrap_or_default();
        let when = format!("{}, from {first}{filter}", format::date(start.date));
        let mut lines = inquiry.heading(&title, &when, &Options::default());
        let now = present::now(timetable.zone_at(&chosen.place));
        let words = BoardWords::new(timetable, inquiry.settings.clock, start.date, now, &request, &board);
        let mut listed = Vec::new();
        if board.rows.is_empty() {
            let cause = explain::nothing_at(timetable, &chosen.place, JourneyEnd::of_board(request.kind), start.date);
            let nothing = if args.filter.is_some() { "Nothing that matches" } else { "Nothing" };
            let verb = if args.arrivals { "arrives" } else { "leaves" };
            let window = match args.until {
                Some(_) => format!("between {first} and {last}"),
                None => "in the next 24 hours".to_owned(),
            };
            lines.push(paint(PLAIN, cause.unwrap_or_else(|| format!("{nothing} {verb} {window}")) + "."));
        } else if args.group {
            listed.extend((0..board.rows.len()).flat_map(|row| board.row(row).iter().take(args.most_calls())).cloned());
            lines.extend(by_line(inquiry, &words, &board, args.most_calls()));
        } else {
            let entries = &board.entries[..board.entries.len().min(args.most_calls())];
            listed.extend_from_slice(entries);
            lines.extend(by_time(inquiry, &words, &inquiry.crowding(start.moment), entries));
        }
        let bulletins = inquiry.alerts.of_board(&board.site, request.at, &listed);
        if !bulletins.is_empty() {
            lines.push(String::new());
            lines.extend(alerts::below_table(timetable, &bulletins));
        }
        output::print(&lines)
    })
}

impl Args {
    /// In all, or with `--group` of each line.
    fn most_calls(&self) -> usize {
        match self.count {
            Some(count) => count.get(),
            None if self.until.is_some() => usize::MAX,
            None if self.group => CALLS_OF_A_LINE,
            None => CALLS,
        }
    }
}

fn title(request: &BoardRequest) -> &'static str {
    match (request.kind, &request.place) {
        (BoardKind::Departures, Place::Stops(_)) => "Departures from",
        (BoardKind::Departures, Place::Position(_)) => "Departures near",
        (BoardKind::Arrivals, Place::Stops(_)) => "Arrivals at",
        (BoardKind::Arrivals, Place::Position(_)) => "Arrivals near",
    }
}

fn by_time<'a>(
    inquiry: &Inquiry,
    words: &BoardWords<'a>,
    crowding: &Crowding,
    entries: &'a [BoardEntry],
) -> Vec<String> {
    let cells = |entry| {
        let row = words.row(entry);
        let fault = row.no_service.map(|cause| paint(BAD, no_service(cause)));
        let remarks = fault
            .into_iter()
            .chain(inquiry.alerts.mark_of_entries(words.kind, std::slice::from_ref(entry)).map(alerts::remark))
            .chain(words.remarks(&row).iter().map(|remark| paint(CAUTION, remark)))
            .chain(crowding.at(row.run, row.index).map(output::load))
            .chain(words.later_stations(entry).map(|later| paint(DIM, later)))
            .collect::<Vec<_>>();
        vec![
            time(words, &row),
            words.countdown(&row),
            line(&row),
            paint(DIM, names::train_number(row.run).unwrap_or_default()),
            paint(PLAIN, row.other_end),
            paint(PLAIN, words.stop(&row)),
            words.walk(&row),
            paint(PLAIN, words.platform(&row)),
            remarks.join(", "),
        ]
    };
    let countdown = words.countdown_heading().to_string();
    let headings = ["Time", &countdown, "Line", "No.", words.end_heading(), words.stop_heading(), "Walk", "Platform"];
    table(&headings, entries.iter().map(cells).collect(), &[1, 6])
}

fn by_line<'a>(inquiry: &'a Inquiry, words: &BoardWords<'a>, board: &'a Board, most: usize) -> Vec<String> {
    let shown = |index| &board.row(index)[..board.row(index).len().min(most)];
    let cells = |index| {
        let group = shown(index);
        let first = words.row(&group[0]);
        let end = board::usual_end(inquiry.timetable(), words.kind, group);
        let mark = inquiry.alerts.mark_of_entries(words.kind, group).map(|it| paint(alerts::style(it), ALERT_MARK));
        let mut cells = vec![
            line(&first) + &mark.map(|mark| format!(" {mark}")).unwrap_or_default(),
            format!("{} {}", paint(PLAIN, end), paint(DIM, words.other_ends(group, end))).trim_end().to_owned(),
            paint(PLAIN, words.stop(&first)),
            words.walk(&first),
            paint(PLAIN, words.platforms(group)),
            words.next_countdown(group),
        ];
        let rows = group.iter().map(|entry| words.row(entry));
        cells.extend(rows.map(|row| time(words, &row) + &paint(CAUTION, BoardWords::mark(&row, end))));
        cells
    };
    let countdown = words.countdown_heading().to_string();
    let headings = ["Line", words.end_heading(), words.stop_heading(), "Walk", "Platform", &countdown, "Times"];
    let mut lines = table(&headings, (0..board.rows.len()).map(cells).collect(), &[3, 5]);
    if (0..board.rows.len()).flat_map(shown).any(|entry| words.row(entry).no_service.is_some()) {
        lines.extend([String::new(), paint(DIM, format!("{NO_SERVICE_MARK} cancelled, or of no use at this stop"))]);
    }
    lines
}

fn line(row: &BoardRow) -> String {
    let line = row.run.line();
    badge(line) + &names::long_name(line).map(|name| format!(" {}", paint(PLAIN, name))).unwrap_or_default()
}

fn time(words: &BoardWords, row: &BoardRow) -> String {
    output::time(if row.no_service.is_some() { PLAIN.strikethrough() } else { BOLD }, &words.time(row))
}

/// A column in which no row has anything gets no heading either.
fn table(headings: &[&str], mut rows: Vec<Vec<String>>, right_aligned: &[usize]) -> Vec<String> {
    let is_used = |column: usize| rows.iter().any(|row| !row[column].is_empty());
    let headings: Vec<&str> =
        headings.iter().enumerate().map(|(column, &name)| if is_used(column) { name } else { "" }).collect();
    rows.insert(0, output::headings(&headings));
    output::table(&rows, right_aligned)
}
