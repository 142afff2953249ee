//! Terminals, towns, junctions and namesakes, as the commands read and list them.

use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use super::{User, assert_has};

/// Id, name, latitude, and the lines that call there. A thousandth of a degree is 111 m. Lines that start with `ICE`
/// or `S` are trains.
const STOPS: &[(&str, &str, f64, &str)] = &[
    ("depot", "Depot", 40.0, ""),
    ("depot-a", "Depot - Bay A", 40.0002, "1"),
    ("depot-b", "Depot - Bay B", 40.0004, "2"),
    ("hub", "Harbour Hub", 40.1, "1"),
    ("hub-3", "Harbour Hub Platform 3", 40.1003, "2"),
    ("pier-1", "Pier 01", 40.2, "1"),
    ("pier-2", "Pier 02", 40.2005, "2"),
    ("kofu-1", "甲府駅(1番)", 40.3, "1"),
    ("kofu-2", "甲府駅(2番)", 40.3002, "2"),
    ("roma-12", "Via Roma 12", 40.4, "1"),
    ("roma-20", "Via Roma 20", 40.4005, "2"),
    ("spandau", "Berlin-Spandau", 41.1, "ICE-101 ICE-102 S1"),
    ("hbf", "Berlin Hbf", 41.0, "ICE-101 ICE-102"),
    ("ost", "Berlin Ostkreuz", 41.05, "S1"),
    ("ems", "Bad Ems", 42.0, "S1"),
    ("orb", "Bad Orb", 42.05, "S1"),
    ("zug", "Zug", 43.0, "S1"),
    ("casino", "Zug Casino", 43.01, "S1"),
    ("dorf", "Münsingen, Dorf", 43.5, "1"),
    ("inst", "Münsingen, Institut", 43.51, "1 2"),
    ("neb", "Nebraska Av @ Fletcher Av", 44.0, "1"),
    ("fle", "Fletcher Ave @ Nebraska Ave", 44.0005, "2"),
    ("busch", "Nebraska Av @ Busch Blvd", 44.1, "1"),
    ("mining", "Nebraska Mining Blvd @ Fletcher Av", 44.15, "1"),
    ("yonge", "Yonge at Mapleview", 44.2, "1"),
    ("haupt", "Hauptstr.", 44.3, "1"),
    ("fifth", "5 Av/53 St", 44.4, "1"),
    ("times", "42 St", 44.45, "1"),
    ("fer", "Homme de Fer", 44.5, "1"),
    ("merida", "Mérida", 44.6, "1"),
    ("86-west", "86 St", 45.0, "10 2 1"),
    ("86-east", "86 St", 45.01, "6 4"),
    ("church-1", "Church", 46.0, "1"),
    ("mill", "Mill", 46.01, "1"),
    ("church-2", "Church", 46.5, "1"),
    ("farm", "Farm", 46.51, "1"),
    ("long", LONG_NAME, 47.0, "1 2 4 6 10"),
];

const LONG_NAME: &str = "Regional Hospital and Centre for Rehabilitation, Outpatients' Entrance on the Ring Road";

fn user() -> User {
    let mut stops = "stop_id,stop_code,stop_name,stop_lat,stop_lon\nend,,End,30,8\n".to_owned();
    let mut routes = "route_id,route_short_name,route_type\nS1,S1,2\n".to_owned();
    routes.extend([1, 2, 4, 6, 10].map(|number| format!("{number},{number},3\n")));
    routes.extend((100..130).map(|number| format!("ICE-{number},ICE {number},2\n")));
    let mut trips = "route_id,service_id,trip_id\n".to_owned();
    let mut times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned();
    for (code, &(id, name, latitude, lines)) in (7000..).zip(STOPS) {
        stops += &format!("{id},{code},\"{name}\",{latitude},8\n");
        for line in lines.split_whitespace() {
            trips += &format!("{line},s,{id}-{line}\n");
            times += &format!("{id}-{line},8:00:00,,{id},1\n{id}-{line},20:00:00,,end,2\n");
        }
    }
    let user = User::new();
    user.write("feed/agency.txt", "agency_name,agency_url,agency_timezone\nA,https://example.org,Europe/Zurich\n");
    user.write("feed/calendar_dates.txt", "service_id,date,exception_type\ns,20260601,1\n");
    let translations = "stops,stop_name,la,Berolina Centralis,hbf\nstops,stop_name,la,Berolina Orientalis,ost\n";
    user.write(
        "feed/translations.txt",
        &format!("table_name,field_name,language,translation,record_id\n{translations}"),
    );
    for (table, text) in [("stops", stops), ("routes", routes), ("trips", trips), ("stop_times", times)] {
        user.write(&format!("feed/{table}.txt"), &text);
    }
    user.out("stops -t feed");
    user
}

fn texts(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().to_owned()).collect()
}

/// The stops on the board of a place, and what is said beside it.
#[track_caller]
fn board(user: &User, place: &str) -> (String, String) {
    let output = user.command("board --json -n 99").arg(place).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{place}: {said}");
    let mut stops = texts(&serde_json::from_slice::<Value>(&output.stdout).unwrap()["calls"], "stop");
    stops.sort();
    stops.dedup();
    (stops.join(" "), said)
}

#[track_caller]
fn check(user: &User, cases: &[(&str, &str)]) {
    for (place, stops) in cases {
        assert_eq!(board(user, place).0, *stops, "{place}");
    }
}

#[test]
fn a_terminal_means_all_its_bays_and_a_bay_only_itself() {
    let user = user();
    check(&user, &[("Depot", "depot-a depot-b"), ("Pier", "pier-1 pier-2"), ("甲府駅", "kofu-1 kofu-2")]);
    check(&user, &[("Harbour Hub", "hub hub-3"), ("hub harbour", "hub hub-3"), ("harb", "hub hub-3")]);
    check(&user, &[("Depot - Bay A", "depot-a"), ("hub platform 3", "hub-3"), ("hub", "hub")]);
    user.fails("board 'via roma'", 1, "could be 2 places");
}

#[test]
fn a_town_means_its_stations_unless_one_bears_its_name() {
    let user = user();
    let (stops, said) = board(&user, "berlin");
    assert_eq!(stops, "hbf ost spandau");
    assert_has(&said, "as Berlin (all stations): Berlin Hbf, Berlin-Spandau and Berlin Ostkreuz");
    check(
        &user,
        &[("zug", "zug"), ("Zug (all stations)", "casino zug"), ("münsingen", "dorf"), ("berolina", "hbf ost spandau")],
    );
    user.fails("board bad", 1, "could be 2 places");
    let listed = texts(&user.json("stops berlin --advice --json")["places"], "label");
    assert_eq!(listed[..2], ["Berlin (all stations)", "Berlin Hbf"]);
    assert_has(&user.out("plan mill end --via berlin"), "via Berlin\n");
}

#[test]
fn a_junction_is_found_however_its_streets_are_joined() {
    let user = user();
    for joiner in ["and", "at", "et", "&", "/", "x", ""] {
        check(&user, &[(&format!("nebraska {joiner} fletcher"), "fle neb")]);
    }
    check(&user, &[("corner of busch and nebraska", "busch"), ("mapleview drive & yonge street", "yonge")]);
    check(&user, &[("Nebraska Av @ Fletcher Av", "neb")]);
}

#[test]
fn words_may_be_spelt_out() {
    let cases = [("hauptstrasse", "haupt"), ("fifth avenue 53", "fifth"), ("forty-second street", "times")];
    check(&user(), &cases);
}

#[test]
fn a_guess_is_said_and_a_name_in_full_is_not() {
    let user = user();
    assert_has(&board(&user, "lerida").1, "taking \"lerida\" as Mérida");
    assert_has(&board(&user, "homme de fre").1, "taking \"homme de fre\" as Homme de Fer");
    assert_has(&board(&user, "homme").1, "as Homme de Fer");
    assert!(!board(&user, "merida").1.contains("taking"));
    for line in
        ["plan lerida end", "plan mill end --via lerida", "reach lerida", "season lerida end", "favourites a lerida"]
    {
        assert_eq!(user.run(line).err.matches("as Mérida").count(), 1, "{line}");
    }
}

#[test]
fn both_bad_names_are_reported() {
    let user = user();
    user.fails("plan qqq church", 1, "no stop is called \"qqq\"");
    user.fails("plan qqq church", 1, "\"church\" could be 2 places");
}

#[test]
fn every_listed_place_can_be_typed_back() {
    let user = user();
    let all = user.json("stops -n 99 --json");
    let places = all["places"].as_array().unwrap();
    assert_eq!(places.len(), STOPS.len() + 1);
    for place in places.iter().filter(|place| place["name"] != "End" && place["name"] != "Depot") {
        check(&user, &[(place["label"].as_str().unwrap(), place["ids"][0].as_str().unwrap())]);
    }
    check(&user, &[("86 St (1 2 10)", "86-west"), ("86 st 6", "86-east"), ("church near farm", "church-2")]);
}

#[test]
fn a_favourite_keeps_all_its_stops_and_its_name() {
    let user = user();
    user.out("favourites home berlin");
    check(&user, &[("home", "hbf ost spandau")]);
    assert_has(&user.out("board home"), "Departures from Berlin (all stations)");
}

#[test]
fn stops_finds_ids_and_codes_and_keeps_its_data() {
    let user = user();
    assert_has(&user.out("stops 86-east"), "86 St (4 6)");
    assert_has(&user.out("stops 7001"), "Depot - Bay A");
    assert_has(&user.out("stops spandau"), "rail · ICE S1 ");
    let data = user.json("stops berlin --json");
    assert_eq!(texts(&data["places"], "name"), ["Berlin-Spandau", "Berlin Hbf", "Berlin Ostkreuz"]);
    assert_eq!(data["places"][1]["lines"], serde_json::json!(["ICE 101", "ICE 102"]));
}

#[test]
fn a_long_name_does_not_widen_the_table() {
    let table = user().out("stops -n 99");
    assert_has(&table, &format!("\n{LONG_NAME}\n"));
    assert!(table.lines().all(|line| line.width() <= 100), "{table}");
}
