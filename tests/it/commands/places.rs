//! Finding stops by name, through the library.

use anyday::places::PlaceIndex;
use anyday::{ImportOptions, Place, Progress, Timetable, gtfs};

/// Id, name, latitude, station, and how many trips call there. A thousandth of a degree is 111 m.
const STOPS: &[(&str, &str, f64, &str, usize)] = &[
    ("hb1", "Zürich HB", 47.0, "", 9),
    ("hb2", "Zürich HB", 47.003, "", 9),
    ("hb3", "ZÜRICH  HB", 47.006, "", 1),
    ("hard", "Zürich Hardbrücke", 47.1, "", 5),
    ("zurzach", "Zurzach", 47.2, "", 1),
    ("zug", "Zug", 47.3, "", 1),
    ("metalli", "Zug, Metalli/Bahnhof", 47.4, "", 40),
    ("muenchen", "Muenchen Hbf", 47.5, "", 1),
    ("kirche1", "Kirche", 47.6, "", 1),
    ("kirche2", "Kirche", 47.604, "", 2),
    ("post", "Post", 47.7, "", 1),
    ("closed", "Post", 47.8, "", 0),
    ("86", "86 St", 47.9, "", 1),
    ("96", "96 St", 48.0, "", 1),
    ("kofu", "甲府駅バスターミナル", 48.1, "", 1),
    ("lodz", "Łódź Fabryczna", 48.2, "", 1),
    ("kyiv", "Вокзальна", 48.3, "", 1),
    ("cross", "King's Cross", 48.4, "", 1),
    ("central", "Central", 48.5, "station", 0),
    ("bay1", "Ferry Bay", 48.5, "central", 1),
    ("bay2", "Coach Bay", 48.5, "central", 1),
    ("dulles", "Washington Dulles Airport", 48.6, "", 1),
    ("wiehle", "Wiehle", 48.7, "station", 0),
    ("toll", "Wiehle, Dulles Toll Rd", 48.7, "wiehle", 1),
];

fn network() -> (Timetable, PlaceIndex) {
    let mut stops = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nend,End,40,8,,\n".to_owned();
    let mut trips = "route_id,service_id,trip_id\n".to_owned();
    let mut times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned();
    for &(id, name, latitude, station, calls) in STOPS {
        let (kind, parent) = if station == "station" { (1, "") } else { (0, station) };
        stops += &format!("{id},\"{name}\",{latitude},8,{kind},{parent}\n");
        for minute in 0..calls {
            trips += &format!("r,s,{id}-{minute}\n");
            times += &format!("{id}-{minute},8:{minute:02}:00,,{id},1\n{id}-{minute},9:{minute:02}:00,,end,2\n");
        }
    }
    let tables = [
        ("agency.txt", "agency_name,agency_url,agency_timezone\nA,https://example.org,Europe/Zurich\n"),
        ("routes.txt", "route_id,route_short_name,route_type\nr,S1,2\n"),
        ("calendar_dates.txt", "service_id,date,exception_type\ns,20260601,1\n"),
        (
            "translations.txt",
            "table_name,field_name,language,translation,record_id\nstops,stop_name,en,Kofu Station,kofu\n",
        ),
        ("stops.txt", &stops),
        ("trips.txt", &trips),
        ("stop_times.txt", &times),
    ];
    let tables = tables.map(|(name, text)| (name, text.as_bytes()));
    let timetable = gtfs::import_tables("names", &tables, &ImportOptions::default(), &Progress::new()).unwrap();
    let index = PlaceIndex::new(&timetable);
    (timetable, index)
}

/// Asserts the ids that each text resolves to.
#[track_caller]
fn check(texts: &[&str], expected: &str) {
    let (timetable, index) = network();
    for text in texts {
        let Ok(Place::Stops(stops)) = index.resolve(&timetable, text) else { panic!("{text:?} is not found") };
        let mut ids: Vec<&str> = stops.iter().map(|&stop| timetable.stop(stop).id.as_str()).collect();
        ids.sort_unstable();
        assert_eq!(ids.join(" "), expected, "{text}");
    }
}

fn refusal(text: &str) -> String {
    let (timetable, index) = network();
    index.resolve(&timetable, text).unwrap_err().to_string()
}

fn found(text: &str) -> Vec<String> {
    network().1.search(text, 3).iter().map(|place| place.name.clone()).collect()
}

#[test]
fn a_name_means_its_namesakes_link_by_link_however_it_is_typed() {
    let spellings = ["Zürich HB", "zurich hb", "HB Zürich", "zuerich hb", "zurcih hb", "Zu\u{308}rich HB", "zurichhb"];
    check(&spellings, "hb1 hb2 hb3");
    check(&["zurich hauptbahnhof"], "hb1 hb2 hb3");
    spellings.iter().for_each(|text| assert_eq!(found(text)[0], "Zürich HB", "{text}"));
}

#[test]
fn an_id_means_exactly_that_stop() {
    check(&["hb2"], "hb2");
    check(&["closed"], "closed");
}

#[test]
fn other_alphabets_and_translations() {
    check(&["München Hbf"], "muenchen");
    check(&["lodz fabryczna"], "lodz");
    check(&["вокзальна", "vokzalna"], "kyiv");
    check(&["kings cross", "King’s Cross"], "cross");
    check(&["甲府", "府駅", "甲府 ターミナル", "ばすたーみなる", "kofu station"], "kofu");
}

#[test]
fn a_number_is_never_a_typo() {
    check(&["86th street"], "86");
    assert!(refusal("76 st").starts_with("no stop is called"));
}

#[test]
fn a_station_is_one_place_but_a_platform_keeps_its_own_name() {
    assert_eq!(found("bay"), ["Central"]);
    check(&["Central"], "central");
    check(&["ferry bay"], "bay1");
}

#[test]
fn a_place_s_own_name_counts_for_more_than_that_of_another_s_part() {
    check(&["dulles"], "dulles");
}

#[test]
fn a_name_typed_in_full_comes_first_and_then_the_busiest() {
    assert_eq!(found("zug"), ["Zug", "Zug, Metalli/Bahnhof"]);
    assert_eq!(found("zur"), ["Zürich HB", "Zürich Hardbrücke", "Zurzach"]);
    assert_eq!(found(""), ["End", "Zug, Metalli/Bahnhof", "Zürich HB"]);
}

#[test]
fn namesakes_over_400_metres_apart_are_listed_unless_only_one_has_service() {
    assert_eq!(
        refusal("kirche"),
        "\"kirche\" could be 2 places; give one of these names, or an id:\n  \
         Kirche (near Post)  —  rail · S1 · id kirche2\n  \
         Kirche (near Zug, Metalli/Bahnhof)  —  rail · S1 · id kirche1"
    );
    let listed = refusal("zur");
    assert!(listed.contains("could be 4 places") && listed.contains("\n  Zürich (all stations)"), "{listed}");
    check(&["Post"], "post");
}

#[test]
fn an_unknown_name_gets_suggestions() {
    assert!(refusal("zurich airport").contains("did you mean one of these?\n  Zürich HB"));
    assert!(refusal("zurch hardb").contains("did you mean one of these?\n  Zürich Hardbrücke"));
    assert_eq!(refusal("qqq"), "no stop is called \"qqq\" in names");
    assert_eq!(refusal(""), "no stop is called \"\" in names");
}
