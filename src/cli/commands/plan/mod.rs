//! `anyday plan`: the next several journeys between two places.

mod text;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::batch::PlanReply;
use crate::advice::doubts::Doubts;
use crate::advice::empty::{self, Emptiness};
use crate::advice::journeys::{self, Coverage};
use crate::advice::listing::Timing;
use crate::advice::query::Query;
use crate::advice::start::Start;
use crate::app::input::start::StartWords;
use crate::app::input::typed::{self, TimeOfDay};
use crate::app::report::explain;
use crate::app::report::export::{self, Export, Format};
use crate::app::text::format;
use crate::cli::common::flags::{self, FormatFlags, NetworkFlags, OptionFlags, TimeFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output;
use crate::cli::common::progress_bar::with_progress;
use crate::engine::{Answer, When};

const EXAMPLES: &str = "Examples:
  anyday plan 'aurach hbf' firnegg -t demo
  anyday plan 'zurich hb' zug -t swiss.zip --date fri --arrive-by 9:00 --details
  anyday plan 47.17,8.52 home --last --modes rail,bus --max-walk 10
  anyday plan home work --date tomorrow --at 7:30 --pick 1 --save commute.ics";

const DEFAULT_COUNT: usize = 6;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A stop's name or id, a favourite, or a position such as 47.17,8.52
    from: String,
    /// The same for the destination
    to: String,
    #[command(flatten)]
    time: TimeFlags,
    /// Arrive by this time of day
    #[arg(long, value_name = "TIME", value_parser = flags::time, conflicts_with_all = ["at", "until", "last"])]
    arrive_by: Option<String>,
    /// List every journey that leaves until this time of day
    #[arg(long, value_name = "TIME", value_parser = typed::time, conflicts_with_all = ["last", "count"])]
    until: Option<TimeOfDay>,
    /// The last journey of the day, and the last with fewer changes
    #[arg(long, conflicts_with_all = ["at", "count"])]
    last: bool,
    /// How many journeys to list [default: 6]
    #[arg(short = 'n', long, value_name = "N", value_parser = flags::count)]
    count: Option<NonZeroUsize>,
    /// Show each journey step by step, with the way on if a change is missed
    #[arg(short = 'v', long, visible_alias = "if-missed")]
    details: bool,
    /// Keep only this journey of the list, and show it step by step
    #[arg(short, long, value_name = "N", value_parser = flags::count)]
    pick: Option<NonZeroUsize>,
    #[command(flatten)]
    format: FormatFlags,
    /// Print iCalendar events
    #[arg(long, conflicts_with = "format")]
    ics: bool,
    /// Also write the journeys to a .txt, .ics, .json or .csv file; it replaces only an earlier export
    #[arg(long, value_name = "FILE")]
    #[arg(value_parser = |text: &str| Format::of(text.as_ref()).map(|_| PathBuf::from(text)))]
    save: Option<PathBuf>,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    network: NetworkFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    args.save.as_deref().map(export::check_target).transpose()?;
    Inquiry::run(&args.network, |inquiry| plan(&args, inquiry))
}

fn plan(args: &Args, inquiry: &Inquiry) -> Result<()> {
    let (from, to) = inquiry.pair(&args.from, &args.to)?;
    let options = inquiry.options(&args.options)?;
    let words = args.time.words();
    let start = match args.arrive_by.as_deref() {
        time @ Some(_) => inquiry.start(StartWords { time, timing: Timing::ArriveBy, ..words }, &to.place)?,
        None if args.last => inquiry.start(StartWords { timing: Timing::LastOfDay, ..words }, &from.place)?,
        None => inquiry.start(words, &from.place)?,
    };
    let query = Query { engine: &inquiry.engine, from: &from.place, to: &to.place, options: &options };
    let Found { mut answer, when, words } = search(args, inquiry, query, &start)?;
    if let Some(number) = args.pick
        && !answer.journeys.is_empty()
    {
        let listed = answer.journeys.len();
        ensure!(
            number.get() <= listed,
            "there is no journey {number}; the list has {listed}, and --count makes it longer"
        );
        answer.journeys = vec![answer.journeys.swap_remove(number.get() - 1)];
    }
    let timetable = inquiry.timetable();
    let clock = inquiry.settings.clock;
    let export = Export {
        timetable,
        from: &from.name,
        to: &to.name,
        journeys: &answer.journeys,
        options: &options,
        clock,
        marks_csv: args.format.bom,
    };
    // First, since a closed pipe ends the command.
    match &args.save {
        Some(path) if answer.journeys.is_empty() => {
            output::note(format!("there is no journey to save to {}", path.display()))
        }
        Some(path) => {
            export.save(path)?;
            output::note(format!("saved {} to {}", format::count(answer.journeys.len(), "journey"), path.display()));
            if Format::of(path)? == Format::Csv && !export.marks_csv && !export.render(Format::Csv)?.is_ascii() {
                output::note("add --bom if a spreadsheet is to open it, or it may garble letters beyond ASCII");
            }
        }
        None => {}
    }
    let is_text = !(args.format.json || args.format.csv || args.ics);
    if args.format.json {
        let mut reply = PlanReply::new(timetable, &answer);
        if args.details {
            reply.add_fallbacks(query, &answer.journeys);
        }
        output::print_json(&reply)?;
    } else if is_text {
        let words = format!("{}, {words}", format::date(start.date));
        output::print(&inquiry.heading(&format!("{} → {}", from.name, to.name), &words, &options))?;
        output::print(&text::answer(inquiry, query, start.date, &answer, args.details || args.pick.is_some()))?;
    } else {
        output::print_data(&export.render(if args.ics { Format::Calendar } else { Format::Csv })?)?;
    }
    if answer.journeys.is_empty() && answer.walk.is_none() {
        advise(inquiry, query, when, &start, is_text)?;
    } else if answer.journeys.is_empty() && args.ics {
        output::note("the way is one walk, so there is no journey to put in a calendar");
    }
    Ok(())
}

/// The journeys that the flags ask for.
struct Found {
    answer: Answer,
    /// The question for the chosen day alone.
    when: When,
    /// The same in words.
    words: String,
}

fn search(args: &Args, inquiry: &Inquiry, query: Query, start: &Start) -> Result<Found> {
    let count = args.count.map_or(DEFAULT_COUNT, NonZeroUsize::get);
    let at_origin = |moment| inquiry.time(start.date, query.from, moment);
    if args.arrive_by.is_some() {
        let limit = start.moment;
        let words = format!("arriving by {}", inquiry.time(start.date, query.to, limit));
        return Ok(Found { answer: journeys::arriving(query, limit, count)?, when: When::ArriveBy(limit), words });
    }
    let whole_day = query.whole_day(start.date);
    if args.last {
        return Ok(Found {
            answer: query.last_journeys(start.date)?,
            when: whole_day,
            words: "last journey".to_owned(),
        });
    }
    if let Some(time) = args.until {
        let start = start.of_window(query.origin_zone());
        let end = inquiry.end(&start, time, query.from);
        let when = When::DepartBetween(start.moment, end);
        let words = format!("leaving {} to {}", at_origin(start.moment), at_origin(end));
        return Ok(Found { answer: query.plan(when)?, when, words });
    }
    let (answer, coverage) = journeys::leaving(query, start, count)?;
    Ok(match coverage {
        Coverage::AllDay => Found { answer, when: whole_day, words: "all day".to_owned() },
        Coverage::From(first) => {
            let when = When::DepartBetween(first, query.origin_zone().end_of_day(start.date));
            Found { answer, when, words: format!("from {}", at_origin(first)) }
        }
    })
}

/// Says why nothing was found, and which day has more. The first is quick and so is said before the second is known.
fn advise(inquiry: &Inquiry, query: Query, when: When, start: &Start, is_text: bool) -> Result<()> {
    let say = |sentence: String| {
        if !is_text {
            output::note(&sentence);
            return Ok(());
        }
        output::print(&[output::paint(output::PLAIN, sentence + ".")])
    };
    let emptiness = Emptiness::of(query, when);
    say(explain::reason(inquiry.timetable(), &emptiness, inquiry.settings.clock))?;
    if !emptiness.reason.calls_for_another_day() || !is_text {
        return Ok(());
    }
    match with_progress(|progress| empty::nearest_day(query, start.date, progress)) {
        Some(date) => {
            let doubts = Doubts::of(inquiry.timetable());
            let leaves_remnant = doubts.is_in_remnant(start.date) && !doubts.is_in_remnant(date);
            let day = if leaves_remnant { "ordinary day" } else { "day" };
            say(format!("The nearest {day} with a journey is {} (--date {date})", format::date(date)))
        }
        None => say("No other day of the timetable has a journey".to_owned()),
    }
}
