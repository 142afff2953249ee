//! `anyday stops`: finds places and their ids by name.

use std::borrow::Cow;
use std::io::IsTerminal;
use std::num::NonZeroUsize;

use anyhow::Result;
use serde::Serialize;

use crate::cli::common::flags::{self, FormatFlags, TimetableFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, PLAIN, paint};
use crate::places::{NamedPlace, PlaceIndex};
use crate::timetable::{Mode, Timetable};

const EXAMPLES: &str = "Examples:
  anyday stops aurach -t demo
  anyday stops zurcih hb -t swiss.zip --json";

const MOST_IDS: usize = 3;
/// The table is no wider than this, or than the terminal.
const WIDEST: usize = 100;
/// The columns between two cells.
const GAP: usize = 2;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Words of the name in any order, an id or a stop code [default: the busiest places]
    words: Vec<String>,
    /// How many places to list
    #[arg(short = 'n', long, value_name = "N", default_value = "15", value_parser = flags::count)]
    count: NonZeroUsize,
    /// With --json or --csv, give the list that a person is shown, with terminals, towns and junctions
    #[arg(long)]
    advice: bool,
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
    /// The text that means this place and no other.
    label: &'a str,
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
            label: &place.label,
        }
    }
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::look_up(&args.timetable, |inquiry| {
        let timetable = inquiry.timetable();
        let text = args.words.join(" ");
        let places = inquiry.index.suggest(timetable, &text, args.count.get(), &[]);
        let mut data = if args.advice { Vec::new() } else { inquiry.index.search(&text, args.count.get()) };
        // Programs keep their lists; only where they would get nothing do they get what a person is shown.
        if data.is_empty() {
            data.extend(places.iter().map(Cow::as_ref));
        }
        let found: Vec<Found<'_>> = data.iter().map(|place| Found::new(timetable, place)).collect();
        inquiry.remember(|_| {});
        let columns = ["name", "ids", "latitude", "longitude", "modes", "lines", "label"];
        if args.format.print(&serde_json::json!({ "places": found }), &columns, &found)? {
            return Ok(());
        }
        if places.is_empty() {
            return output::print(&[paint(PLAIN, format!("No stop in {} is called {text:?}.", timetable.name()))]);
        }
        output::print(&table(timetable, &inquiry.index, &places, room()))
    })
}

fn room() -> usize {
    match crossterm::terminal::size() {
        Ok((columns @ 1.., _)) if std::io::stdout().is_terminal() => WIDEST.min(columns.into()),
        _ => WIDEST,
    }
}

/// Names and ids are there to be typed, so they are never cut: a long name gets a line of its own, and the service
/// takes the room that is left.
fn table(timetable: &Timetable, index: &PlaceIndex, places: &[Cow<'_, NamedPlace>], room: usize) -> Vec<String> {
    let ids = |place: &NamedPlace| {
        let mut longer = (2..=MOST_IDS).rev().map(|most| place.ids(timetable, most));
        longer.find(|ids| output::width(ids) <= room / 5).unwrap_or_else(|| place.ids(timetable, 1))
    };
    let is_long = |place: &NamedPlace| output::width(&place.label) > room / 2;
    let names = places.iter().filter(|place| !is_long(place)).map(|place| output::width(&place.label));
    let widest_ids = places.iter().map(|place| output::width(&ids(place))).max().unwrap_or(0);
    let service_room = room.saturating_sub(names.fold("Place".len(), usize::max) + widest_ids + 2 * GAP);
    let mut rows = vec![output::headings(&["Place", "Service", "Ids"])];
    rows.extend(places.iter().map(|place| {
        let name = if is_long(place) { "" } else { &place.label };
        let service = index.describe(place, |text| output::width(text) <= service_room);
        vec![paint(BOLD, name), paint(PLAIN, service), paint(PLAIN, ids(place))]
    }));
    let long_names = places.iter().map(|place| is_long(place).then(|| paint(BOLD, &place.label)));
    let above = std::iter::once(None).chain(long_names);
    above.zip(output::table(&rows, &[])).flat_map(|(name, row)| name.into_iter().chain([row])).collect()
}
