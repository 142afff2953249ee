//! `anyday reach`: everywhere that one can get to in a given time.

use anyhow::{Result, ensure};
use rustc_hash::FxHashSet;

use super::batch::ReachReply;
use crate::advice::empty::JourneyEnd;
use crate::advice::times;
use crate::app::input::options;
use crate::app::json::answers::ReachedJson;
use crate::app::report::explain;
use crate::app::text::format;
use crate::cli::common::flags::{FormatFlags, NetworkFlags, OptionFlags, TimeFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, DIM, PLAIN, paint};
use crate::engine::{Options, Reached};
use crate::places::NamedPlace;
use crate::timetable::{Place, Seconds};

const EXAMPLES: &str = "Examples:
  anyday reach 'aurach hbf' -t demo --within 30
  anyday reach 47.17,8.52 -t swiss.zip --date sun --at 9 --within 1h30 --csv > reach.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("via", |via| via.hide(true)), mut_arg("stay", |stay| stay.hide(true)))]
pub(crate) struct Args {
    /// A stop's name or id, a favourite, or a position such as 47.17,8.52
    from: String,
    #[command(flatten)]
    time: TimeFlags,
    /// The time budget, in minutes or as 1h30
    #[arg(short, long, value_name = "MINUTES", default_value = "60", value_parser = options::minutes)]
    within: Seconds,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    network: NetworkFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| {
        let from = inquiry.finder().find(&args.from)?;
        let options = inquiry.options(&args.options)?;
        ensure!(options.via.is_none(), "a reach has no via; `anyday plan` and `anyday season` take one");
        let timetable = inquiry.timetable();
        let start = inquiry.start(args.time.words(), &from.place)?;
        let reach = |options: &Options| inquiry.engine.reach(&from.place, start.moment, args.within, options);
        let reached = reach(&options)?;
        inquiry.remember(|_| {});
        let reply = ReachReply::new(timetable, start.moment, &reached);
        if args.format.print(&reply, ReachedJson::COLUMNS, &reply.stops)? {
            return Ok(());
        }
        let date = format::date(start.date);
        let time = inquiry.time(start.date, &from.place, start.moment);
        let title = format!("Within {} of {}", format::exact_duration(args.within), from.name);
        let mut lines = inquiry.heading(&title, &format!("{date}, from {time}"), &options);
        let found = places(inquiry, &from.place, &reached);
        if found.is_empty() {
            let has_more =
                |options: &Options| reach(options).is_ok_and(|more| !places(inquiry, &from.place, &more).is_empty());
            let cause = explain::nothing_at(timetable, &from.place, JourneyEnd::Origin, start.date);
            let cause = explain::blame_options(timetable, &options, has_more).or(cause);
            lines.push(paint(
                PLAIN,
                cause.unwrap_or_else(|| "Nothing is in reach; try a longer --within".to_owned()) + ".",
            ));
            return output::print(&lines);
        }
        let row = |&(place, reached): &(&NamedPlace, &Reached)| {
            let arrival = inquiry.settings.clock.time_on(start.date, timetable.zone(reached.stop), reached.arrival);
            let length = format::duration(times::by_the_clock(start.moment, reached.arrival));
            vec![paint(BOLD, arrival), length, reached.transfers.to_string(), paint(PLAIN, &place.label)]
        };
        let rows =
            [output::headings(&["Arrive", "Takes", "Changes", "Place"])].into_iter().chain(found.iter().map(row));
        lines.extend(output::table(&rows.collect::<Vec<_>>(), &[1, 2]));
        let served = inquiry.index.places().iter().filter(|place| place.busyness > 0).count();
        lines.extend([
            String::new(),
            paint(DIM, format!("{} reached; {served} have service", format::count(found.len(), "place"))),
        ]);
        output::print(&lines)
    })
}

/// Each place but the origin, with the first of its stops to be reached.
fn places<'a>(inquiry: &'a Inquiry, origin: &Place, reached: &'a [Reached]) -> Vec<(&'a NamedPlace, &'a Reached)> {
    let own = if let Place::Stops(stops) = origin { stops.as_slice() } else { &[] };
    let mut seen: FxHashSet<_> =
        own.iter().filter_map(|&stop| inquiry.index.place_of(stop)).map(|place| place.stops[0]).collect();
    let places = reached.iter().filter_map(|reached| Some((inquiry.index.place_of(reached.stop)?, reached)));
    places.filter(|(place, _)| seen.insert(place.stops[0])).collect()
}
