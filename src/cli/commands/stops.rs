//! `anyday stops`: finds stops, addresses and landmarks by name.

use std::io::IsTerminal;
use std::num::NonZeroUsize;

use anyhow::Result;
use serde::Serialize;

use crate::cli::common::flags::{self, FormatFlags, TimetableFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, PLAIN, paint};
use crate::places::addresses::Location;
use crate::places::{PlaceIndex, Suggestion};
use crate::timetable::{Mode, Timetable};

const EXAMPLES: &str = "Examples:
  anyday stops aurach -t demo
  anyday stops zurcih hb -t swiss.zip --json
  anyday stops 36 Clevedon Road -t newport.anyday";

const MOST_IDS: usize = 3;
/// The table is no wider than this, or than the terminal.
const WIDEST: usize = 100;
/// The columns between two cells.
const GAP: usize = 2;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Words of the name in any order, an id, a stop code or an address [default: the busiest places]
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
    /// Only a timetable with streets has places of several kinds.
    #[serde(flatten)]
    kind: Option<Kind<'a>>,
}

#[derive(Serialize)]
struct Kind<'a> {
    kind: &'static str,
    /// A landmark's own kind, such as `hospital`.
    category: Option<&'a str>,
    /// The typed number, if it is not mapped and this place stands in for it.
    unmapped_number: Option<&'a str>,
}

impl<'a> Found<'a> {
    fn new(timetable: &'a Timetable, suggestion: &'a Suggestion<'_>) -> Self {
        let place = match suggestion {
            Suggestion::Stops(place) => place,
            Suggestion::Location(location) => return Self::of_location(location),
        };
        Self {
            name: &place.name,
            ids: place.stops.iter().map(|&stop| timetable.stop(stop).id.as_str()).collect(),
            latitude: place.position.map(|position| position.latitude),
            longitude: place.position.map(|position| position.longitude),
            modes: &place.modes,
            lines: place.line_names(timetable),
            label: &place.label,
            kind: timetable.streets().map(|_| Kind { kind: "stop", category: None, unmapped_number: None }),
        }
    }

    fn of_location(location: &'a Location) -> Self {
        let Location { name, label, kind, position, .. } = location;
        Self {
            name,
            ids: Vec::new(),
            latitude: Some(position.latitude),
            longitude: Some(position.longitude),
            modes: &[],
            lines: Vec::new(),
            label,
            kind: Some(Kind {
                kind: kind.name(),
                category: kind.category(),
                unmapped_number: location.unmapped.as_deref(),
            }),
        }
    }
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::look_up(&args.timetable, |inquiry| {
        let timetable = inquiry.timetable();
        let text = args.words.join(" ");
        let places = inquiry.index.suggest(timetable, &text, args.count.get(), &[]);
        let plain =
            if args.advice { Vec::new() } else { inquiry.index.search_anywhere(timetable, &text, args.count.get()) };
        // Programs keep their lists; only where they would get nothing do they get what a person is shown.
        let data = if plain.is_empty() { &places } else { &plain };
        let found: Vec<Found<'_>> = data.iter().map(|place| Found::new(timetable, place)).collect();
        inquiry.remember(|_| {});
        let mut columns = vec!["name", "ids", "latitude", "longitude", "modes", "lines", "label"];
        if timetable.streets().is_some() {
            columns.extend(["kind", "category", "unmapped_number"]);
        }
        if args.format.print(&serde_json::json!({ "places": found }), &columns, &found)? {
            return Ok(());
        }
        if places.is_empty() {
            let noun = if timetable.streets().is_some() { "stop, street or landmark" } else { "stop" };
            return output::print(&[paint(PLAIN, format!("No {noun} in {} is called {text:?}.", timetable.name()))]);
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
fn table(timetable: &Timetable, index: &PlaceIndex, places: &[Suggestion<'_>], room: usize) -> Vec<String> {
    let ids = |place: &Suggestion<'_>| {
        let Suggestion::Stops(place) = place else { return String::new() };
        let mut longer = (2..=MOST_IDS).rev().map(|most| place.ids(timetable, most));
        longer.find(|ids| output::width(ids) <= room / 5).unwrap_or_else(|| place.ids(timetable, 1))
    };
    let is_long = |place: &Suggestion<'_>| output::width(place.label()) > room / 2;
    let names = places.iter().filter(|place| !is_long(place)).map(|place| output::width(place.label()));
    let widest_ids = places.iter().map(|place| output::width(&ids(place))).max().unwrap_or(0);
    let service_room = room.saturating_sub(names.fold("Place".len(), usize::max) + widest_ids + 2 * GAP);
    let mut rows = vec![output::headings(&["Place", "Service", "Ids"])];
    rows.extend(places.iter().map(|place| {
        let name = if is_long(place) { "" } else { place.label() };
        let service = match place {
            Suggestion::Stops(place) => index.describe(place, |text| output::width(text) <= service_room),
            Suggestion::Location(location) => location.describe(),
        };
        vec![paint(BOLD, name), paint(PLAIN, service), paint(PLAIN, ids(place))]
    }));
    let long_names = places.iter().map(|place| is_long(place).then(|| paint(BOLD, place.label())));
    let above = std::iter::once(None).chain(long_names);
    above.zip(output::table(&rows, &[])).flat_map(|(name, row)| name.into_iter().chain([row])).collect()
}
