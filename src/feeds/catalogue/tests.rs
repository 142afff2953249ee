//! Reading and searching an invented catalogue.

use super::read::NoCatalogue;
use super::{Catalogue, KeyPlace, Listing, LiveKind, Meaning};
use crate::timetable::Position;

const SAMPLE: &str = include_str!("../../../tests/fixtures/catalogue.csv");

fn read(text: &str) -> Catalogue {
    Catalogue::read(text.as_bytes()).unwrap()
}

fn ids(listings: &[Listing]) -> Vec<&str> {
    listings.iter().map(|listing| listing.id.as_str()).collect()
}

#[test]
fn a_town_is_found_however_it_is_typed() {
    let catalogue = read(SAMPLE);
    for text in ["Munich", "München", "munchen", "MUENCHEN", "mnuich", "muni", "munich, de", "munich germany"] {
        assert_eq!(ids(&catalogue.search(text).feeds), ["ex-isar", "ex-shuttle"], "{text}");
    }
    for (text, name) in [
        ("Wien", "Vienna"),
        ("Warszawa", "Warsaw"),
        ("Roma", "Rome"),
        ("東京", "Tokyo"),
        ("Москва", "Moscow"),
        ("saint louis", "St. Louis"),
        ("barie", "Bari"),
    ] {
        let meaning = catalogue.search(text).meaning;
        assert!(matches!(&meaning, Meaning::Town { town, .. } if town.name == name), "{text}: {meaning:?}");
    }
}

#[test]
fn the_largest_town_of_a_name_is_taken_unless_a_region_follows() {
    let catalogue = read(SAMPLE);
    for (text, id) in [
        ("portland", "ex-rose"),
        ("portland or", "ex-rose"),
        ("portland, me", "ex-lobster"),
        ("Portland, Maine, USA", "ex-lobster"),
    ] {
        assert_eq!(ids(&catalogue.search(text).feeds), [id], "{text}");
    }
    let Meaning::Town { town, namesakes } = catalogue.search("london").meaning else { panic!("no town") };
    assert_eq!([town.country.code, namesakes[0].country.code], ["GB", "CA"]);
    let Meaning::Town { town, .. } = catalogue.search("london, ca").meaning else { panic!("no town") };
    assert_eq!(town.state.unwrap().name, "Ontario");
}

#[test]
fn a_wide_box_does_not_make_a_feed_a_towns_own() {
    let catalogue = read(SAMPLE);
    let found = catalogue.search("istanbul");
    assert!(found.feeds.is_empty());
    assert_eq!(ids(&found.passing), ["ex-coach"]);
    // A national feed is its own country's, wherever it is filed.
    assert_eq!(ids(&catalogue.search("amsterdam").feeds), ["ex-tulip"]);
    assert!(catalogue.search("lyon").feeds.is_empty());
}

#[test]
fn operators_and_positions_are_found() {
    let catalogue = read(SAMPLE);
    for (text, id) in [
        ("fohntram", "ex-isar"),
        ("septa", "ex-isar"),
        ("lines rosebdu", "ex-rose"),
        ("münchen messe", "ex-shuttle"),
        ("凧バス", "ex-kite"),
    ] {
        assert_eq!(ids(&catalogue.search(text).feeds), [id], "{text}");
    }
    assert_eq!(ids(&catalogue.search_at(Position { latitude: 48.25, longitude: 11.4 }).feeds), ["ex-isar"]);
    for text in ["", " ,", "qqqqqq"] {
        assert_eq!(catalogue.search(text), Default::default());
    }
}

#[test]
fn a_deprecated_id_leads_to_its_successor_with_its_live_data() {
    let catalogue = read(SAMPLE);
    let listing = catalogue.feed("EX-OLD").unwrap();
    assert_eq!(listing.id, "ex-isar");
    assert_eq!(listing.key.as_ref().unwrap().how, KeyPlace::Header);
    let [source] = &listing.live[..] else { panic!("{:?}", listing.live) };
    assert_eq!(source.kinds, [LiveKind::TripUpdates, LiveKind::Vehicles, LiveKind::Alerts]);
    let withdrawn = catalogue.search("ex-gone");
    assert!(withdrawn.meaning == Meaning::DeprecatedId && withdrawn.feeds.is_empty());
}

#[test]
fn bad_rows_are_counted_and_only_text_and_web_addresses_are_kept() {
    let catalogue = read(
        "provider,id,novelty,data_type,urls.direct_download,urls.latest,urls.license\n\
         \u{1b}[31mRed\u{7} Bus,a,,gtfs,file:///feed.zip,https://mirror.invalid/a b.zip,javascript:alert(1)\n\
         Twice,a,,gtfs,https://feeds.invalid/,,\n\
         Local,b,,gtfs,file:///feed.zip,,\n\
         Escape,c,,gtfs,https://feeds.invalid/\u{1b}[2J,,\n\
         Shell,d;ls,,gtfs,https://feeds.invalid/,,\n\
         Short,e\n\
         Bicycles,f,,gbfs,https://feeds.invalid/,,\n",
    );
    let mirror = Some("https://mirror.invalid/a%20b.zip".to_owned());
    let sound = Listing { id: "a".to_owned(), operator: "Red Bus".to_owned(), mirror, ..Listing::default() };
    assert_eq!(catalogue.contents.listings, [sound]);
    assert_eq!(catalogue.notes, ["5 bad rows of the catalogue were skipped"]);
    assert_eq!(Catalogue::read(b"<html>Sorry</html>").unwrap_err(), NoCatalogue::NoHeader);
    assert_eq!(Catalogue::read(b"id,data_type\n").unwrap_err(), NoCatalogue::NoTimetable);
}

#[test]
fn what_a_spreadsheet_saves_is_read() {
    let text = "sep=;\r\n\r\nID;Data_Type;Provider;urls.latest;\r\n;;;;\r\na;gtfs;Föhn für Zürich;https://mirror.invalid/;\r\n";
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into(), utf16, encoding_rs::WINDOWS_1252.encode(text).0.into_owned()] {
        let catalogue = Catalogue::read(&bytes).unwrap();
        assert_eq!(catalogue.feed("a").unwrap().operator, "Föhn für Zürich");
        assert!(catalogue.notes.is_empty());
    }
}
