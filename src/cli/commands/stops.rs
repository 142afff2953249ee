//! `anyday stops`: finds places and their ids by name.

use std::num::NonZeroUsize;

use anyhow::Result;
use serde::Serialize;

use crate::cli::common::flags::{self, FormatFlags, TimetableFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, PLAIN, paint};
use crate::places::NamedPlace;
use crate::timetable::{Mode, Timetable};

const EXAMPLES: &str = "Examples:
  anyday stops aurach -t demo
  anyday stops zurcih hb -t swiss.zip --json";

const MOST_IDS: usize = 3;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Words of the name, in any order [default: the busiest places]
    words: Vec<String>,
    /// How many places to list
    #[arg(short = 'n', long, value_name = "N", default_value = "15", value_parser = flags::count)]
    count: NonZeroUsize,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    timetable: TimetableFlags,
}

#[derive(Serialize)]
struct Found<'a> {
    name: &'a str,
    ids: Vec<&'a str>,
    latitude: Option<f64>,
    longitude: Option<f64>,
    modes: &'a [Mode],
    lines: Vec<&'a str>,
}

impl<'a> Found<'a> {
    fn new(timetable: &'a Timetable, place: &'a NamedPlace) -> Self {
        Self {
            name: &place.name,
            ids: place.stops.iter().map(|&stop| timetable.stop(stop).id.as_str()).collect(),
            latitude: place.position.map(|position| position.latitude),
            longitude: place.position.map(|position| position.longitude),
            modes: &place.modes,
            lines: place.line_names(timetable),
        }
    }
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::look_up(&args.timetable, |inquiry| {
        let timetable = inquiry.timetable();
        let text = args.words.join(" ");
        let places = inquiry.index.search(&text, args.count.get());
        let found: Vec<Found<'_>> = places.iter().map(|place| Found::new(timetable, place)).collect();
        inquiry.remember(|_| {});
        let columns = ["name", "ids", "latitude", "longitude", "modes", "lines"];
        if args.format.print(&serde_json::json!({ "places": found }), &columns, &found)? {
            return Ok(());
        }
        if found.is_empty() {
            return output::print(&[paint(PLAIN, format!("No stop in {} is called {text:?}.", timetable.name()))]);
        }
        let row = |place: &&NamedPlace| {
            let service = place.service(timetable, 5);
            let ids = place.ids(timetable, MOST_IDS);
            vec![paint(BOLD, &place.name), paint(PLAIN, service), paint(PLAIN, ids)]
        };
        let rows = [output::headings(&["Place", "Service", "Ids"])].into_iter().chain(places.iter().map(row));
        output::print(&output::table(&rows.collect::<Vec<_>>(), &[]))
    })
}
