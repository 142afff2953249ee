//! `anyday reach`: everywhere that one can get to in a given time.

mod against;
mod args;
mod year;

use anyhow::{Result, ensure};
use rustc_hash::FxHashSet;

pub(crate) use self::args::Args;
use super::batch::ReachReply;
use crate::advice::empty::JourneyEnd;
use crate::advice::reach::{Outset, PlaceRank, own_places};
use crate::advice::times;
use crate::app::json::answers::ReachedJson;
use crate::app::json::geojson;
use crate::app::report::explain;
use crate::app::text::format;
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, DIM, PLAIN, paint};
use crate::engine::{Options, Reached};
use crate::places::NamedPlace;
use crate::timetable::Place;

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| {
        let from = inquiry.finder().find(&args.from)?;
        let options = inquiry.options(&args.options)?;
        ensure!(options.via.is_none(), "a reach has no via; `anyday plan` and `anyday season` take one");
        if args.all_days {
            return year::print(inquiry, &args, &from, &options);
        }
        let timetable = inquiry.timetable();
        let start = inquiry.start(args.time.words(), &from.place)?;
        let reach = |options: &Options| inquiry.engine.reach(&from.place, start.moment, args.within, options);
        let reached = reach(&options)?;
        inquiry.remember(|_| {});
        let reply = ReachReply::new(timetable, start.moment, &reached);
        if args.geojson {
            return output::print_json(&geojson::points(&reply.stops)?);
        }
        if args.format.print(&reply, ReachedJson::COLUMNS, &reply.stops)? {
            return Ok(());
        }
        let date = format::date(start.date);
        let time = inquiry.time(start.date, &from.place, start.moment);
        let mut lines = inquiry.heading(&args.title(&from), &format!("{date}, from {time}"), &options);
        if let Some(other) = &args.against {
            let Inquiry { engine, index, .. } = &*inquiry;
            let outset =
                Outset { engine, index, from: &from.place, at: start.moment, budget: args.within, options: &options };
            lines.extend(against::lines(inquiry, outset, other)?);
            return output::print(&lines);
        }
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
    let mut seen: FxHashSet<_> = own_places(&inquiry.index, origin).into_iter().collect();
    let places = reached.iter().filter_map(|reached| Some((PlaceRank::of(&inquiry.index, reached.stop)?, reached)));
    places
        .filter(|&(place, _)| seen.insert(place))
        .map(|(place, reached)| (place.place(&inquiry.index), reached))
        .collect()
}
