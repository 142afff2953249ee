//! Entry points that feed any bytes to a parser and then use what it makes of them. None may panic or hang.
//!
//! The targets in `.fuzz/` call them, and so does a seeded mutation test. They exist in no other build.

#[cfg(test)]
mod mutation;
mod sample;
mod seeds;

use std::io;
use std::sync::LazyLock;

use chrono::NaiveDate;

use self::sample::{SAMPLE, import};
use crate::advice::alerts::Alerts;
use crate::advice::fares::{Payer, Pricer};
use crate::advice::vehicles::Fleet;
use crate::app::input::typed;
use crate::app::json::alert_list::ListedAlertJson;
use crate::app::report;
use crate::app::report::fare;
use crate::app::session::scenario;
use crate::app::text::format::Clock;
use crate::base::progress::Progress;
use crate::engine::{BoardKind, Engine, Options, Request, When};
use crate::feeds::catalogue::Catalogue;
use crate::places::PlaceIndex;
use crate::store::{file, forge};
use crate::timetable::{Change, Day, Place, RunName, Seconds, Timetable};
use crate::{cli, gtfs, osm};

/// A larger timetable only takes longer.
const MOST_TRIPS: usize = 300;

/// An entry point with its inputs.
pub struct Target {
    /// The name of its target in `.fuzz/`.
    pub name: &'static str,
    /// The entry point.
    pub run: fn(&[u8]),
    /// This makes sound inputs for it.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

/// All entry points.
pub const TARGETS: [Target; 9] = [
    Target { name: "feed", run: feed, seeds: seeds::tables },
    Target { name: "extract", run: extract, seeds: seeds::extracts },
    Target { name: "timetable", run: timetable, seeds: seeds::sections },
    Target { name: "index", run: index, seeds: || SAMPLE.index_bytes().map(Vec::from).into_iter().collect() },
    Target { name: "batch", run: batch, seeds: seeds::batches },
    Target { name: "scenario", run: scenario, seeds: seeds::scenarios },
    Target { name: "realtime", run: realtime, seeds: seeds::messages },
    Target { name: "typed", run: typed, seeds: || seeds::TYPED.split('|').map(Vec::from).collect() },
    Target { name: "catalogue", run: catalogue, seeds: || vec![seeds::CATALOGUE.into()] },
];

/// Imports GTFS tables, and stores and searches the result.
pub fn feed(bytes: &[u8]) {
    match import(bytes) {
        Ok(timetable) => {
            let stored = forge::open(&file::encode(&timetable.data)).expect("what is imported can be stored");
            assert_eq!(stored.timetable().data, timetable.data);
            use_whole(&Engine::new(timetable));
        }
        Err(error) => {
            let message = error.to_string();
            assert!(!message.contains(char::is_control), "{message:?}");
            // The last check of the data is there for files. The importer itself should leave it nothing to find.
            let is_fair = message.contains("over the limit") || message.contains("starts in the year");
            assert!(is_fair || !matches!(error, gtfs::ImportError::Timetable(_)), "{message}");
        }
    }
}

/// Adds the streets of an extract to the sample, and stores the result.
pub fn extract(bytes: &[u8]) {
    match add_streets(bytes) {
        Ok(timetable) => {
            let stored = forge::open(&file::encode(&timetable.data)).expect("what is imported can be stored");
            assert_eq!(stored.timetable().data, timetable.data);
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
}

/// A file begins with a zero. Other bytes are packed as its only block, since few changes would pass the checksum.
fn add_streets(bytes: &[u8]) -> Result<Timetable, osm::StreetsError> {
    let extract = if bytes.starts_with(&[0]) { bytes.to_vec() } else { osm::testing::file(&[bytes.to_vec()]) };
    osm::add_streets_from(Timetable::new(SAMPLE.timetable().data.clone()).expect("the sample is sound"), &extract)
}

/// Opens the sample's file with other bytes in one section, and searches it. The first byte chooses the section.
pub fn timetable(bytes: &[u8]) {
    open_with_section(bytes).iter().for_each(use_whole);
}

fn open_with_section(bytes: &[u8]) -> Option<Engine> {
    let (&number, content) = bytes.split_first()?;
    forge::open(&forge::with_section(&SAMPLE.timetable().data, number.into(), content)).ok()
}

/// Searches the sample with these bytes as its index.
pub fn index(bytes: &[u8]) {
    ask(&open_with_index(bytes));
}

fn open_with_index(bytes: &[u8]) -> Engine {
    forge::open(&forge::with_index(&SAMPLE.timetable().data, bytes)).expect("a bad index is left out")
}

/// Answers batch requests.
pub fn batch(bytes: &[u8]) {
    // A realtime request reads the file or URL that it names, however the word is spelt.
    let text = String::from_utf8_lossy(bytes).to_lowercase();
    if !text.contains("realtime") && !text.contains("\\u") {
        cli::commands::batch::serve(SAMPLE.clone(), bytes, io::sink()).expect("memory can be read");
    }
}

/// Applies a scenario file.
pub fn scenario(bytes: &[u8]) {
    if let Ok(changes) = scenario::read(bytes, &SAMPLE) {
        ask(&SAMPLE.with_changes(&changes).expect("a scenario that is read can be applied"));
    }
}

/// Applies a GTFS-Realtime message.
pub fn realtime(bytes: &[u8]) {
    if let Ok(message) = gtfs::realtime::read(SAMPLE.timetable(), bytes) {
        tell_alerts(&message);
        let engine =
            SAMPLE.with_changes(&[Change::Live(message.updates)]).expect("a message that is read can be applied");
        ask(&engine);
        if let Some(made) = message.timestamp {
            let vehicles = Fleet::new(&engine, message.vehicles.iter(), made, made).all_at(made);
            assert!(vehicles.iter().all(|vehicle| vehicle.position.is_on_earth()));
        }
    }
}

/// Puts each alert into words, and finds those of a day's runs.
fn tell_alerts(message: &gtfs::realtime::Message) {
    let timetable = SAMPLE.timetable();
    let alerts = Alerts::new(timetable, message.alerts.iter(), Default::default());
    let start = timetable.day_start(Day(1));
    for bulletin in alerts.all() {
        let words =
            [report::alerts::headline(bulletin), &report::alerts::facts(timetable, bulletin, start, Clock::Hours24)];
        assert!(!words.concat().contains(gtfs::text::is_command));
        ListedAlertJson::new(timetable, bulletin);
    }
    for (stop, _) in timetable.stops().take(3) {
        for entry in SAMPLE.board(&stop.into(), BoardKind::Departures, start, start + Seconds::DAY).iter().flatten() {
            alerts.of_run(&entry.run);
        }
    }
}

/// Reads dates, times, durations, positions and names as users type them.
pub fn typed(bytes: &[u8]) {
    static PLACES: LazyLock<PlaceIndex> = LazyLock::new(|| PlaceIndex::new(SAMPLE.timetable()));
    let text = String::from_utf8_lossy(bytes);
    let timetable = SAMPLE.timetable();
    let leap_day = NaiveDate::from_ymd_opt(2028, 2, 29).expect("a leap year");
    let from = Place::from(timetable.find_stop("A").expect("a stop of the sample"));
    let date = typed::date(&text, leap_day, &timetable.span()).map(|date| timetable.clock().midnight(date));
    let instant = text.parse::<typed::Instant>().map(|instant| instant.in_zone(timetable.clock()));
    for moment in date.into_iter().chain(instant) {
        let _ = SAMPLE.reach(&from, moment, Seconds::DAY, &Options::default());
    }
    let _ = (typed::time(&text), typed::duration(&text, Seconds::hours(1)), typed::position(&text));
    let _ = (typed::distance(&text), typed::speed(&text), typed::service_time(&text));
    let _ = typed::date_or_both(&text, leap_day, &timetable.span());
    PLACES.search(&text, 5);
}

/// Reads a catalogue of feeds, searches it for its own last cell and for a town, and puts the feeds into words.
pub fn catalogue(bytes: &[u8]) {
    let Ok(catalogue) = Catalogue::read(bytes) else { return };
    let text = String::from_utf8_lossy(bytes);
    let last_cell = text.rsplit([',', '\n']).find(|cell| !cell.is_empty()).unwrap_or_default();
    for found in [last_cell, "munich"].map(|text| catalogue.search(text)) {
        for listing in found.feeds.iter().chain(&found.passing) {
            let words = [report::catalogue::title, report::catalogue::area, report::catalogue::licence];
            assert!(!words.map(|tell| tell(listing)).concat().contains(gtfs::text::is_command));
            let mut urls = listing.url.iter().chain(&listing.mirror).chain(listing.live.iter().map(|live| &live.url));
            assert!(urls.all(|url| url.to_lowercase().starts_with("http")));
        }
    }
}

/// Asks a new timetable before and after preprocessing, and under a change.
fn use_whole(engine: &Engine) {
    let timetable = engine.timetable();
    if timetable.data.trips.len() > MOST_TRIPS {
        return;
    }
    PlaceIndex::new(timetable).search("post", 5);
    timetable.fingerprint();
    let on_demand = ask(engine);
    engine.preprocess(&Progress::new()).expect("nobody cancels");
    assert_eq!(ask(engine), on_demand, "preprocessing changed an answer");
    let run = RunName::new(
        timetable.data.trips.first().expect("a timetable has a trip").id.as_str(),
        *timetable.span().start(),
    );
    engine.with_changes(&[Change::delay(run, Seconds(600))]).iter().for_each(|delayed| drop(ask(delayed)));
}

/// Asks every kind of question about the second day, and returns the arrivals and transfers of the journeys found.
fn ask(engine: &Engine) -> Vec<(i64, u8)> {
    let timetable = engine.timetable();
    let options = Options::default();
    let start = timetable.day_start(Day(1));
    let end = start + Seconds::DAY;
    let mut found = Vec::new();
    for (from, _) in timetable.stops().take(3) {
        let _ = engine.reach(&from.into(), start, Seconds::DAY, &options);
        let _ = engine.board(&from.into(), BoardKind::Departures, start, end);
        for (to, _) in timetable.stops().skip(7).take(4) {
            for when in [When::DepartAt(start), When::DepartBetween(start, end), When::ArriveBy(end)] {
                for journey in engine.plan(&Request::new(from, to, when)).into_iter().flat_map(|answer| answer.journeys)
                {
                    assert!(
                        journey.departure <= journey.arrival
                            && journey.rides().all(|ride| ride.start().departure <= ride.end().arrival)
                    );
                    if let Some(priced) = Pricer::new(timetable, &Payer::default()).fare(&journey) {
                        assert!(!fare::lines(&journey, &priced).concat().contains(char::is_control));
                    }
                    found.push((journey.arrival.0, journey.transfers));
                }
            }
        }
    }
    found
}
