//! `anyday plan`: the next several journeys between two places.

mod text;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::batch::PlanReply;
use crate::advice::{empty, journeys};
use crate::app::report::explain;
use crate::app::report::export::{Export, Format};
use crate::app::text::format;
use crate::cli::common::flags::{self, FormatFlags, NetworkFlags, OptionFlags, TimeFlags, TypedTime};
use crate::cli::common::inquiry::{Inquiry, Start};
use crate::cli::common::output;
use crate::cli::common::progress_bar::with_progress;
use crate::engine::{Answer, Request, When};
use crate::timetable::Seconds;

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
    arrive_by: Option<TypedTime>,
    /// List every journey that leaves until this time of day
    #[arg(long, value_name = "TIME", value_parser = flags::time, conflicts_with_all = ["last", "count"])]
    until: Option<TypedTime>,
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
    /// Also write the journeys to a .txt, .ics, .json or .csv file, replacing it
    #[arg(long, value_name = "FILE")]
    #[arg(value_parser = |text: &str| Format::of(text.as_ref()).map(|_| PathBuf::from(text)))]
    save: Option<PathBuf>,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    network: NetworkFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| plan(&args, inquiry))
}

fn plan(args: &Args, inquiry: &Inquiry) -> Result<()> {
    let (from, to) = inquiry.pair(&args.from, &args.to)?;
    let options = inquiry.options(&args.options)?;
    let start = inquiry.start(&args.time, if args.arrive_by.is_some() { &to.place } else { &from.place })?;
    let mut request = Request { from: from.place, to: to.place, when: When::DepartAt(start.moment), options };
    let (mut answer, when) = search(args, inquiry, &mut request, &start)?;
    if let Some(number) = args.pick.filter(|_| !answer.journeys.is_empty()) {
        let listed = answer.journeys.len();
        ensure!(
            number.get() <= listed,
            "there is no journey {number}; the list has {listed}, and --count makes it longer"
        );
        answer.journeys = vec![answer.journeys.swap_remove(number.get() - 1)];
    }
    let (timetable, clock) = (inquiry.timetable(), inquiry.settings.clock);
    let export = Export {
        timetable,
        from: &from.name,
        to: &to.name,
        journeys: &answer.journeys,
        options: &request.options,
        clock,
    };
    // First, since a closed pipe ends the command.
    match &args.save {
        Some(path) if answer.journeys.is_empty() => {
            output::note(format!("there is no journey to save to {}", path.display()))
        }
        Some(path) => {
            export.save(path)?;
            output::note(format!("saved {} to {}", format::count(answer.journeys.len(), "journey"), path.display()));
        }
        None => {}
    }
    let is_text = !(args.format.json || args.format.csv || args.ics);
    if args.format.json {
        let mut reply = PlanReply::new(timetable, &answer);
        if args.details {
            reply.add_fallbacks(&inquiry.engine, &request, &answer.journeys);
        }
        output::print_json(&reply)?;
    } else if is_text {
        let when = format!("{}, {when}", format::date(start.date));
        output::print(&inquiry.heading(&format!("{} → {}", from.name, to.name), &when, &request.options))?;
        output::print(&text::answer(inquiry, &request, start.date, &answer, args.details || args.pick.is_some()))?;
    } else {
        output::print_data(&export.render(if args.ics { Format::Calendar } else { Format::Csv })?)?;
    }
    advise(inquiry, &request, &start, &answer, is_text)
}

/// The journeys, and the words for when they were asked. It leaves in `request` the question for that day alone.
fn search(args: &Args, inquiry: &Inquiry, request: &mut Request, start: &Start) -> Result<(Answer, String)> {
    let (engine, zone) = (&inquiry.engine, inquiry.timetable().zone_at(&request.from));
    let count = args.count.map_or(DEFAULT_COUNT, NonZeroUsize::get);
    let leaving = inquiry.time(start.date, &request.from, start.moment);
    if let Some(time) = args.arrive_by {
        let limit = inquiry.moment(start.date, time, &request.to);
        request.when = When::ArriveBy(limit);
        let words = format!("arriving by {}", inquiry.time(start.date, &request.to, limit));
        return Ok((journeys::arriving(engine, request, limit, count)?, words));
    }
    if args.last {
        request.when = When::whole_day(zone, start.date);
        return Ok((
            engine.last_journeys(&request.from, &request.to, start.date, &request.options)?,
            "last journey".to_owned(),
        ));
    }
    let midnight = zone.midnight(start.date);
    if let Some(time) = args.until {
        let start = Start { moment: if start.is_assumed { midnight } else { start.moment }, ..*start };
        let end = inquiry.end(&start, time, &request.from);
        request.when = When::DepartBetween(start.moment, end);
        let [first, last] = [start.moment, end].map(|moment| inquiry.time(start.date, &request.from, moment));
        return Ok((engine.plan(request)?, format!("leaving {first} to {last}")));
    }
    let day_ends = zone.end_of_day(start.date);
    request.when = When::DepartBetween(start.moment, day_ends);
    let mut answer = journeys::next(engine, request, start.moment, count)?;
    let that_day = answer.journeys.iter().filter(|journey| journey.departure <= day_ends).count();
    if !start.is_assumed || that_day >= count {
        return Ok((answer, format!("from {leaving}")));
    }
    // The user named only a day, so its early journeys are worth more than the next day's.
    let early =
        engine.plan(&Request { when: When::DepartBetween(midnight, start.moment - Seconds(1)), ..request.clone() })?;
    let left_out = early.journeys.len().saturating_sub(count - that_day);
    if that_day + early.journeys.len() > 0 {
        answer.journeys.truncate(that_day);
    }
    answer.journeys.splice(..0, early.journeys.into_iter().skip(left_out));
    request.when = When::whole_day(zone, start.date);
    let words = match answer.journeys.first() {
        Some(first) if left_out > 0 => format!("from {}", inquiry.time(start.date, &request.from, first.departure)),
        _ => "all day".to_owned(),
    };
    Ok((answer, words))
}

/// Says why nothing was found, and which day has more. The first is quick and so is said before the second is known.
fn advise(inquiry: &Inquiry, request: &Request, start: &Start, answer: &Answer, is_text: bool) -> Result<()> {
    let say = |sentence: String| {
        if !is_text {
            output::note(&sentence);
            return Ok(());
        }
        output::print(&[output::paint(output::PLAIN, sentence + ".")])
    };
    if answer.walk.is_some() || !answer.journeys.is_empty() {
        return Ok(());
    }
    let reason = empty::reason(&inquiry.engine, request);
    say(explain::reason(inquiry.timetable(), request, &reason, inquiry.settings.clock))?;
    if reason.holds_on_every_day() || !is_text {
        return Ok(());
    }
    match with_progress(|progress| empty::nearest_day(&inquiry.engine, request, start.date, progress)) {
        Some(date) => say(format!("The nearest day with a journey is {} (--date {date})", format::date(date))),
        None => say("No other day of the timetable has a journey".to_owned()),
    }
}
