//! `anyday reach --all-days`: the days on which each place is in reach.

use std::cmp::Reverse;

use anyhow::Result;
use chrono::{NaiveDate, NaiveTime};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::args::Args;
use crate::advice::doubts::Doubts;
use crate::advice::reach::{Group, ReachYear};
use crate::app::input::place::ChosenPlace;
use crate::app::input::{present, typed};
use crate::app::json::geojson;
use crate::app::report::doubts;
use crate::app::report::season::reach as words;
use crate::app::text::format;
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, DIM, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::engine::{Options, ReachSeason};
use crate::timetable::{DaySet, Seconds, Timetable};

const USUAL_TIME: NaiveTime = NaiveTime::from_hms_opt(8, 0, 0).expect("a time of day");
/// So many places of a group are named.
const MOST_NAMED: usize = 5;

#[derive(Serialize)]
struct YearJson<'a> {
    first_date: NaiveDate,
    stops: Vec<StopJson<'a>>,
}

#[derive(Serialize)]
struct StopJson<'a> {
    stop: &'a str,
    name: &'a str,
    latitude: Option<f64>,
    longitude: Option<f64>,
    days: usize,
    first_reached: Option<NaiveDate>,
    last_reached: Option<NaiveDate>,
    fastest_seconds: Option<Seconds>,
    slowest_seconds: Option<Seconds>,
    pattern: String,
    /// One for each date of the span. A table has no room for them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    seconds: Vec<Option<Seconds>>,
}

const COLUMNS: &[&str] = &[
    "stop",
    "name",
    "latitude",
    "longitude",
    "days",
    "first_reached",
    "last_reached",
    "fastest_seconds",
    "slowest_seconds",
    "pattern",
];

pub(super) fn print(inquiry: &Inquiry, args: &Args, from: &ChosenPlace, options: &Options) -> Result<()> {
    let timetable = inquiry.timetable();
    let zone = timetable.zone_at(&from.place);
    let now = zone.local(present::now(zone)).naive_local();
    let typed = args.time.at.as_deref().map(typed::time).transpose().map_err(anyhow::Error::msg)?;
    let at = typed.map_or(USUAL_TIME, |time| time.on(now.date(), now.time()).time());
    let season =
        with_progress(|progress| inquiry.engine.reach_season(&from.place, at, args.within, options, progress))?;
    inquiry.remember(|_| {});
    let year = ReachYear::new(timetable, &inquiry.index, &from.place, &season);
    Doubts::of(timetable).all().map(doubts::sentence).for_each(output::note);
    if args.geojson || args.format.json || args.format.csv {
        let json = YearJson {
            first_date: *timetable.span().start(),
            stops: stops(timetable, &season, &year, args.format.json),
        };
        if !args.format.print(&json, COLUMNS, &json.stops)? {
            output::print_json(&geojson::points(&json.stops)?)?;
        }
        return Ok(());
    }
    let when = format!("{}, from {} each day", format::span(timetable), inquiry.settings.clock.time(at).trim());
    let mut lines = inquiry.heading(&args.title(from), &when, options);
    let mut groups: Vec<&Group> = year.groups.iter().collect();
    groups.sort_by_key(|group| Reverse(group.days.len()));
    for group in groups {
        lines.extend(describe(inquiry, &year, group));
    }
    if !year.groups.is_empty() {
        lines.push(String::new());
    }
    lines.push(paint(
        DIM,
        format!("{} reached; {}", format::count(year.place_count(), "place"), words::year_in_brief(&year)),
    ));
    output::print(&lines)
}

fn describe(inquiry: &Inquiry, year: &ReachYear, group: &Group) -> [String; 2] {
    let days = format::capitalised(&words::days(inquiry.timetable(), year, &group.days));
    let mut names: Vec<_> =
        group.places.iter().take(MOST_NAMED).map(|it| it.place(&inquiry.index).label.clone()).collect();
    if group.places.len() > MOST_NAMED {
        names.push(format!("{} more", group.places.len() - MOST_NAMED));
    }
    let heading = match words::day_count(&days, group.days.len()) {
        Some(count) => format!("{}  {}", paint(BOLD, days), paint(DIM, count)),
        None => paint(BOLD, days),
    };
    [heading, paint(PLAIN, format!("  {}", names.join(" · ")))]
}

fn stops<'a>(
    timetable: &'a Timetable,
    season: &ReachSeason,
    year: &ReachYear,
    has_each_day: bool,
) -> Vec<StopJson<'a>> {
    let mut patterns: FxHashMap<DaySet, String> = FxHashMap::default();
    let row = |id| {
        let stop = timetable.stop(id);
        let days = ReachYear::days_of(season, id);
        let pattern = patterns.entry(days.clone()).or_insert_with(|| words::days(timetable, year, &days));
        StopJson {
            stop: &stop.id,
            name: &stop.name,
            latitude: stop.position.map(|position| position.latitude),
            longitude: stop.position.map(|position| position.longitude),
            days: days.len(),
            first_reached: days.iter().next().map(|day| timetable.date(day)),
            last_reached: days.last().map(|day| timetable.date(day)),
            fastest_seconds: season.times_to(id).flatten().min(),
            slowest_seconds: season.times_to(id).flatten().max(),
            pattern: pattern.clone(),
            seconds: if has_each_day { season.times_to(id).collect() } else { Vec::new() },
        }
    };
    season.stops().map(row).collect()
}
