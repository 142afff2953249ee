//! Terminals, towns, junctions and namesakes, as the commands read and list them.

use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use super::{User, assert_has};

/// Id, name, latitude, and the lines that call there. A thousandth of a degree is 111 m. Lines that start with a
/// letter are trains.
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
    ("tief", "Berlin Hbf (tief)", 41.0001, "ICE-103"),
    ("sbb", "Basel SBB", 41.5, "S1"),
    ("badisch", "Basel Bad Bf", 41.52, "S1"),
    ("main", "Frankfurt(Main)Hbf", 48.0, "ICE-101 ICE-102 ICE-103 ECE-52 D-14MJ"),
    ("sued", "Frankfurt(Main)Süd", 48.02, "S1"),
    ("fern", "Frankfurt(M) Flughafen Fernbf", 48.1, "ICE-101 ICE-102 ICE-103 ICE-104 ICE-105 ICE-106"),
    ("regio", "Frankfurt(M) Flughafen Regionalbf", 48.102, "S1"),
    ("guillemins", "Liège-Guillemins", 49.0, "ICE-101 ICE-102 S1"),
    ("carre", "Liège-Carré", 49.02, "S1"),
    ("ems", "Bad Ems", 42.0, "S1"),
    ("orb", "Bad Orb", 42.05, "S1"),
    ("zug", "Zug", 43.0, "S1"),
    ("casino", "Zug Casino", 43.01, "S1"),
    ("metalli", "Zug, Metalli/Bahnhof", 43.001, "1"),
    ("platz", "Zug, Bahnhofplatz", 43.0005, "2"),
    ("steg", "Zug Bahnhofsteg", 43.007, "4"),
    ("baar", "Baar", 43.2, "S1"),
    ("baar-bus", "Baar, Bahnhof", 43.201, "1"),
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
    let mut routes =
        "route_id,route_short_name,route_type\nS1,S1,2\nECE-52,ECE 52,2\nD-14MJ,D 14MJ,2\nD-400,D 400,2\n".to_owned();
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
    user_with([("stops", stops), ("routes", routes), ("trips", trips), ("stop_times", times)])
}

fn user_with(tables: [(&str, String); 4]) -> User {
    let user = User::new();
    user.write("feed/agency.txt", "agency_name,agency_url,agency_timezone\nA,https://example.org,Europe/Zurich\n");
    user.write("feed/calendar_dates.txt", "service_id,date,exception_type\ns,20260601,1\n");
    let translations = "stops,stop_name,la,Berolina Centralis,hbf\nstops,stop_name,la,Berolina Orientalis,ost\n";
    user.write(
        "feed/translations.txt",
        &format!("table_name,field_name,language,translation,record_id\n{translations}"),
    );
    for (table, text) in tables {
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
fn a_town_means_its_main_station_where_one_clearly_is() {
    let user = user();
    check(&user, &[("berlin", "hbf tief"), ("liege", "guillemins"), ("basel", "badisch sbb")]);
    check(&user, &[("frankfurt", "main"), ("frankfurt am main", "main"), ("berolina", "hbf tief")]);
    assert_has(
        &board(&user, "berlin").1,
        "as Berlin Hbf; for any of the town's stations, say \"Berlin (all stations)\"",
    );
    let (stops, said) = board(&user, "berlin all stations");
    assert_eq!(stops, "hbf ost spandau tief");
    assert_has(&said, "as Berlin (all stations): Berlin Hbf, Berlin Hbf (tief), Berlin-Spandau and Berlin Ostkreuz");
    check(&user, &[("zug", "zug"), ("Zug (all stations)", "casino zug"), ("münsingen", "dorf")]);
    user.fails("board bad", 1, "could be 3 places");
    let listed = texts(&user.json("stops berlin --advice --json")["places"], "label");
    assert_eq!(listed[..2], ["Berlin Hbf", "Berlin (all stations)"]);
    assert_has(&user.out("plan mill end --via 'Berlin (all stations)'"), "via Berlin\n");
}

#[test]
fn a_railway_station_of_several_parts_goes_by_its_bare_name() {
    let user = user();
    check(&user, &[("Berlin Hbf", "hbf tief"), ("Berlin Hbf (all platforms)", "hbf tief")]);
    assert_has(&user.out("board 'Berlin Hbf'"), "Departures from Berlin Hbf  ");
}

#[test]
fn a_row_names_its_station_only_where_the_place_has_several() {
    let user = user();
    let plan = |from: &str| user.out(&format!("plan '{from}' end -d 2026-06-01 --at 7"));
    assert_has(&plan("Liège (all stations)"), "  Liège-");
    assert!(!plan("berlin").contains('›'));
}

#[test]
fn a_word_for_a_station_means_the_station_and_the_stops_named_after_it() {
    let user = user();
    for text in ["zug bahnhof", "bahnhof zug", "zug station", "gare de zug"] {
        check(&user, &[(text, "metalli platz zug")]);
    }
    check(&user, &[("baar bahnhof", "baar baar-bus"), ("Baar, Bahnhof", "baar-bus"), ("berlin station", "hbf tief")]);
    assert_has(&board(&user, "baar bahnhof").1, "as 2 places: Baar and Baar, Bahnhof");
    assert_eq!(texts(&user.json("stops baar bahnhof --advice --json")["places"], "label")[0], "Baar Bahnhof");
}

#[test]
fn a_station_with_nearly_all_the_service_stands_for_its_neighbour() {
    let (stops, said) = board(&user(), "frankfurt flughafen");
    assert_eq!(stops, "fern");
    assert_has(&said, "as Frankfurt(M) Flughafen Fernbf");
}

#[test]
fn three_letters_that_are_no_name_suggest_the_airports() {
    let said = user().run("board nbk").err;
    assert_has(&said, "Flughafen Fernbf");
    assert!(!said.contains("Nebraska"), "{said}");
}

#[test]
fn trains_are_listed_by_their_kind() {
    assert_has(&user().out("stops frankfurt hbf"), "rail · D ECE ICE ");
}

/// Three stations called `23 St` stand 333 m apart, and the two called `Fulton St` 111 m.
fn subway() -> User {
    let stations = [
        ("23 St", 0, "1"),
        ("23 St", 3, "C E"),
        ("23 St", 6, "F"),
        ("Fulton St", 100, "2 3 4 5"),
        ("Fulton St", 101, "A C J Z"),
        ("Fulton St", 200, "G"),
    ];
    let mut stops = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nend,End,39,8,,\n".to_owned();
    let mut routes = "route_id,route_short_name,route_type\n".to_owned();
    let mut trips = "route_id,service_id,trip_id\n".to_owned();
    let mut times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned();
    for (name, at, lines) in stations {
        stops += &format!("s{at},{name},40.{at:03},8,1,\np{at},{name},40.{at:03},8,0,s{at}\n");
        for line in lines.split(' ') {
            let id = format!("{at}-{line}");
            routes += &format!("{id},{line},1\n");
            trips += &format!("{id},s,{id}\n");
            times += &format!("{id},8:00:00,,p{at},1\n{id},9:0{}:00,,end,2\n", at % 10);
        }
    }
    user_with([("stops", stops), ("routes", routes), ("trips", trips), ("stop_times", times)])
}

#[test]
fn stations_of_one_name_that_lie_streets_apart_are_said_listed_and_named() {
    let user = subway();
    let (stops, said) = board(&user, "23 St");
    assert_eq!(stops, "p0 p3 p6");
    assert_has(&said, "as 3 stations: 23 St (1), 23 St (C E) and 23 St (F)");
    let listed = texts(&user.json("stops 23 st --advice --json")["places"], "label");
    assert_eq!(listed, ["23 St", "23 St (1)", "23 St (C E)", "23 St (F)"]);
    check(&user, &[("23 St (1)", "p0"), ("23 St (C E)", "p3"), ("23 st 1", "p0")]);
    assert_has(&user.out("plan '23 st' end -d 2026-06-01 --at 7"), "23 St (1) › 1");
}

#[test]
fn a_label_names_all_its_lines_and_the_halls_of_one_station_stay_one() {
    let (stops, said) = board(&subway(), "Fulton St (2 3 4 5 A C J Z)");
    assert_eq!(stops, "p100 p101");
    assert!(!said.contains("taking"), "{said}");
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
    user.out("favourites home 'Berlin (all stations)'");
    check(&user, &[("home", "hbf ost spandau tief")]);
    assert_has(&user.out("board home"), "Departures from Berlin (all stations)");
}

#[test]
fn stops_finds_ids_and_codes_and_keeps_its_data() {
    let user = user();
    assert_has(&user.out("stops 86-east"), "86 St (4 6)");
    assert_has(&user.out("stops 7001"), "Depot - Bay A");
    assert_has(&user.out("stops spandau"), "rail · ICE S1 ");
    let data = user.json("stops berlin --json");
    assert_eq!(
        texts(&data["places"], "name"),
        ["Berlin-Spandau", "Berlin Hbf", "Berlin Ostkreuz", "Berlin Hbf (tief)"]
    );
    assert_eq!(data["places"][1]["lines"], serde_json::json!(["ICE 101", "ICE 102"]));
}

#[test]
fn a_long_name_does_not_widen_the_table() {
    let table = user().out("stops -n 99");
    assert_has(&table, &format!("\n{LONG_NAME}\n"));
    assert!(table.lines().all(|line| line.width() <= 100), "{table}");
}
