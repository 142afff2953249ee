//! Addresses, streets, junctions and landmarks, as every place field reads them.

use std::cell::RefCell;
use std::sync::LazyLock;

use super::place::{ChosenPlace, Finder};
use super::{options, sample_town};
use crate::places::{Guess, PlaceIndex, Suggestion};
use crate::timetable::{Place, Timetable};

static TIMETABLE: LazyLock<Timetable> = LazyLock::new(sample_town::timetable);
static INDEX: LazyLock<PlaceIndex> = LazyLock::new(|| PlaceIndex::new(&TIMETABLE));

/// Returns what `ask` gives, and all that was said meanwhile.
fn with_finder<T>(ask: impl FnOnce(Finder<'_>) -> T) -> (T, String) {
    let said = RefCell::new(String::new());
    let say = |guess: Guess| *said.borrow_mut() += &guess.to_string();
    (ask(Finder { timetable: &TIMETABLE, index: &INDEX, favourites: &[], say: &say }), said.take())
}

#[track_caller]
fn find(text: &str) -> (ChosenPlace, String) {
    let (found, said) = with_finder(|finder| finder.find(text));
    (found.unwrap_or_else(|error| panic!("{text:?}: {error}")), said)
}

/// Returns what was said.
#[track_caller]
fn means(text: &str, name: &str, place: [i32; 2]) -> String {
    let (chosen, said) = find(text);
    assert_eq!(chosen.name, name, "{text:?}");
    let Place::Position(position) = chosen.place else { panic!("{text:?} is a stop") };
    assert!(position.metres_to(sample_town::at(place)) < 12.0, "{text:?} is elsewhere");
    said
}

fn refusal(text: &str) -> String {
    with_finder(|finder| finder.find(text)).0.unwrap_err().to_string()
}

fn listed(text: &str) -> Vec<String> {
    INDEX.suggest(&TIMETABLE, text, 20, &[]).iter().map(|place| place.label().to_owned()).collect()
}

#[test]
fn an_address_is_read_in_either_order_and_in_short() {
    for text in
        ["36 Clevedon Road", "clevedon road 36", "36 Clevedon Rd, Newport", "36 Clevedon Road, Newport NP19 8NA"]
    {
        assert_eq!(means(text, "36 Clevedon Road", [100, 0]), "");
        assert_eq!(listed(text)[0], "36 Clevedon Road");
    }
    for text in ["Bergheimer Str. 5", "bergheimerstrasse 5", "Bergheimerstr. 5, 69115 Newport"] {
        means(text, "5 Bergheimer Straße", [20, 200]);
    }
    assert!(means("36 Clevdon Road", "36 Clevedon Road", [100, 0]).starts_with("taking"));
}

#[test]
fn a_number_may_have_a_letter_or_be_one_of_several() {
    means("12 Clevedon Road", "12 Clevedon Road", [40, 0]);
    for text in ["12a Clevedon Road", "12 A Clevedon Road", "Clevedon Road 12 a"] {
        means(text, "12a Clevedon Road", [60, 0]);
    }
    means("83 Clevedon Road", "81-85 Clevedon Road", [140, 0]);
    means("52 Clevedon Road", "50; 52 Clevedon Road", [160, 0]);
    for text in ["36, 38 Clevedon Road", "Clevedon Road 36, second floor"] {
        assert!(means(text, "36 Clevedon Road", [100, 0]).starts_with("taking"));
    }
    means("Clevedon Road Unit 7", "Unit 7 Clevedon Road", [180, 0]);
}

#[test]
fn a_number_that_is_not_mapped_is_said_to_be() {
    assert_eq!(
        means("34 Clevedon Road", "36 Clevedon Road", [100, 0]),
        "taking \"34 Clevedon Road\" as 36 Clevedon Road: number 34 is not mapped, so this is the nearest number"
    );
    assert!(means("82 Clevedon Road", "81-85 Clevedon Road", [140, 0]).contains("82 is not mapped"));
    assert!(means("9 Mill Lane", "Mill Lane", [250, 100]).ends_with("the middle of the street"));
}

#[test]
fn namesakes_are_told_apart() {
    let error = refusal("Hauptstraße 12");
    assert!(error.contains("12 Hauptstraße, Oberdorf") && error.contains("12 Hauptstraße, Unterdorf"), "{error}");
    means("Hauptstr. 12, Unterdorf", "12 Hauptstraße, Unterdorf", [540, 3000]);
    means("oberdorf hauptstrasse 12", "12 Hauptstraße, Oberdorf", [40, 3000]);
    assert!(means("Hauptstraße 14", "14 Hauptstraße, Oberdorf", [60, 3000]).starts_with("taking"));
    assert!(means("Hauptstraße 14 Unterdorf", "12 Hauptstraße, Unterdorf", [540, 3000]).contains("not mapped"));
    assert_eq!(listed("pennywise"), ["Pennywise, Clevedon Road", "Pennywise, Bergheimer Straße"]);
    means("pennywise bergheimer", "Pennywise, Bergheimer Straße", [400, 190]);
}

#[test]
fn junctions_and_kinds_are_found() {
    for text in ["Mill Lane & Park Avenue", "corner of mill lane and park ave", "mill / park"] {
        means(text, "Mill Lane & Park Avenue", [0, 100]);
    }
    assert!(!listed("Mill Lane & Clevedon Road").contains(&"Mill Lane & Clevedon Road".to_owned()));
    assert_eq!(means("hospital", "Royal Infirmary", [100, 110]), "taking \"hospital\" as Royal Infirmary (hospital)");
}

#[test]
fn a_stop_keeps_its_name_but_not_what_only_resembles_it() {
    for (text, stop) in [("lindenplatz", "Aurach, Lindenplatz"), ("kunsthaus", "Aurach, Kunsthaus")] {
        assert_eq!(find(text).0.name, stop);
        assert_eq!(listed(text)[0], stop);
    }
    means("Lindenplatz 3", "3 Lindenplatz", [20, -200]);
    means("Lindenplatz (street)", "Lindenplatz (street)", [250, -200]);
    means("zoo", "Zoo (cafe)", [0, -9000]);
    assert_eq!(find("aurach zoo").0.name, "Aurach, Zoo");
}

#[test]
fn each_label_finds_its_own_place() {
    let mut locations = 0;
    for text in ["c", "mill", "1 h", "50 c", "church", "penny", "kunsthaus", "zoo", "linden", "park & m"] {
        for suggestion in INDEX.suggest(&TIMETABLE, text, 200, &[]) {
            let Suggestion::Location(location) = suggestion else { continue };
            assert_eq!(find(&location.label), (ChosenPlace::from(&location), String::new()));
            assert_eq!(listed(&location.label)[0], location.label);
            locations += 1;
        }
    }
    assert!(locations >= 15, "{locations}");
}

#[test]
fn a_via_is_the_nearest_stop() {
    let words = [("via".to_owned(), "2 Clevedon Road".to_owned())];
    let (options, said) = with_finder(|finder| options::parse(&words, finder).unwrap());
    assert_eq!(options.via.unwrap().place, find("aurach kunsthaus").0.place);
    assert!(said.starts_with("taking \"2 Clevedon Road\" as Aurach, Kunsthaus, the nearest stop"), "{said}");
}
