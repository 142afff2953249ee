//! `anyday plan`: the next several journeys between two places.

mod args;
mod list;
mod text;

use std::path::Path;

use anyhow::Result;

pub(crate) use self::args::Args;
use self::list::{Found, List};
use super::batch::PlanReply;
use crate::advice::around::Timing;
use crate::advice::doubts::Doubts;
use crate::advice::empty::{self, Emptiness};
use crate::advice::fares::{Choice, Pricer};
use crate::advice::query::Query;
use crate::advice::start::Start;
use crate::advice::walks::{OnFoot, WalkWays};
use crate::advice::{listing, recommend};
use crate::app::input::payer;
use crate::app::input::start::StartWords;
use crate::app::report::export::{self, Export, Format};
use crate::app::report::{explain, fare, recommendation};
use crate::app::text::format;
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output;
use crate::cli::common::progress_bar::with_progress;
use crate::engine::{Journey, When};

pub(crate) fn run(args: Args) -> Result<()> {
    args.save.as_deref().map(export::check_target).transpose()?;
    Inquiry::run(&args.network, |inquiry| plan(&args, inquiry))
}

fn plan(args: &Args, inquiry: &Inquiry) -> Result<()> {
    let (from, to) = inquiry.pair(&args.from, &args.to)?;
    let options = inquiry.options(&args.options)?;
    let payer = args.payer(inquiry.timetable(), &inquiry.settings.payer)?;
    // The settings hold for all timetables, so one without any choice is passed over in silence.
    for choice in Choice::ALL.into_iter().filter(|choice| choice.names(inquiry.timetable()).len() > 1) {
        payer::unknown(inquiry.timetable(), &payer, choice).into_iter().for_each(output::note);
    }
    let pricer = &Pricer::new(inquiry.timetable(), &payer);
    let words = args.time.words();
    let start = match args.arrive_by.as_deref() {
        time @ Some(_) => inquiry.start(StartWords { time, timing: Timing::ArriveBy, ..words }, &to.place)?,
        None if args.last => inquiry.start(StartWords { timing: Timing::LastOfDay, ..words }, &from.place)?,
        None => inquiry.start(words, &from.place)?,
    };
    let query = Query { engine: &inquiry.engine, from: &from.place, to: &to.place, options: &options };
    let profile = args.advice(inquiry.settings.profile)?;
    let Found { mut list, when, words } = list::search(args, inquiry, query, &start, profile)?;
    let departures = list.journeys().into_iter().map(|journey| journey.departure);
    let looks_ahead = args.arrive_by.is_none() && !args.last;
    let is_day_over =
        looks_ahead && !list.has_walk() && listing::resumes_on(query.origin_zone(), start.moment, departures).is_some();
    if let Some(pick) = args.pick {
        list.pick(pick)?;
    }
    // The way on after a miss may walk as far as the journeys themselves.
    let listed_options = if profile.is_some() { recommend::widened(&options) } else { options.clone() };
    let listed_query = Query { options: &listed_options, ..query };
    let rows = list.rows();
    let journeys: Vec<Journey> = rows.iter().map(|row| row.journey.clone()).collect();
    let timetable = inquiry.timetable();
    let ends = [&from.place, &to.place];
    let with_folded = list.journeys();
    let ways = &WalkWays::of_journeys(timetable, ends, &options, &with_folded);
    let on_foot = OnFoot { names: [from.position_name(), to.position_name()], ways };
    let export = Export {
        timetable,
        from: &from.name,
        to: &to.name,
        journeys: &journeys,
        options: &options,
        alerts: &inquiry.alerts,
        on_foot,
        payer: &payer,
        clock: inquiry.settings.clock,
        marks_csv: args.format.bom,
    };
    // First, since a closed pipe ends the command.
    if let Some(path) = &args.save {
        save(&export, path)?;
    }
    if args.format.json {
        let mut reply = match &list {
            List::Exact(answer) => PlanReply::new(timetable, answer, &inquiry.alerts),
            List::Advised(advice) => PlanReply::advised(timetable, advice, &inquiry.alerts),
        };
        reply.describe_walks(&with_folded, on_foot);
        reply.add_fares(&with_folded, &pricer.fares(&with_folded));
        if args.details {
            reply.add_fallbacks(listed_query, &with_folded, &inquiry.alerts);
        }
        output::print_json(&reply)?;
    } else if args.geojson {
        output::print_json(&export.geojson(ends)?)?;
    } else if args.is_text() {
        let when = format!("{}, {words}", format::date(start.date));
        let words =
            [Some(when), profile.and_then(recommendation::profile_in_force), fare::payer_in_force(timetable, &payer)];
        let words = words.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let in_detail = args.details || args.pick.is_some();
        output::print(&inquiry.heading(&format!("{} → {}", from.name, to.name), &words, &options))?;
        let writer =
            text::Writer { inquiry, query: listed_query, crowding: inquiry.crowding(start.moment), on_foot, pricer };
        output::print(&writer.list(start.date, &list, is_day_over, in_detail))?;
    } else {
        output::print_data(&export.render(if args.ics { Format::Calendar } else { Format::Csv })?)?;
    }
    if journeys.is_empty() && !list.has_walk() {
        explain_emptiness(inquiry, query, when, &start, args.is_text())?;
    } else if journeys.is_empty() && args.ics {
        output::note("the way is one walk, so there is no journey to put in a calendar");
    }
    Ok(())
}

fn save(export: &Export, path: &Path) -> Result<()> {
    if export.journeys.is_empty() {
        output::note(format!("there is no journey to save to {}", path.display()));
        return Ok(());
    }
    export.save(path)?;
    output::note(format!("saved {} to {}", format::count(export.journeys.len(), "journey"), path.display()));
    if Format::of(path)? == Format::Csv && !export.marks_csv && !export.render(Format::Csv)?.is_ascii() {
        output::note("add --bom if a spreadsheet is to open it, or it may garble letters beyond ASCII");
    }
    Ok(())
}

/// Says why nothing was found, and which day has more. The first is quick and so is said before the second is known.
fn explain_emptiness(inquiry: &Inquiry, query: Query, when: When, start: &Start, is_text: bool) -> Result<()> {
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
