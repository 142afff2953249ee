//! `anyday reach` across the days, and for GIS tools.

use serde_json::{Value, json};

use super::{User, assert_has};

const ASKED: &str = "reach hb -t VALLEY --at 7:50 --within 4h";

fn parsed(flags: &str) -> Value {
    serde_json::from_str(&User::new().out(&format!("{ASKED} {flags}"))).unwrap()
}

fn named<'a>(list: &'a Value, pointer: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|entry| entry.pointer(pointer).unwrap() == "Gletschersee").unwrap()
}

#[test]
fn the_year_gives_the_days_of_a_summer_stop_in_every_format() {
    let user = User::new();
    assert_has(&user.out(&format!("{ASKED} --all-days")), "16 June to 15 September  92 days\n  Gletschersee");
    assert_has(&user.out(&format!("{ASKED} --all-days --csv")), ",92,2026-06-16,2026-09-15,");
    let year = parsed("--all-days --json");
    let seconds = named(&year["stops"], "/name")["seconds"].as_array().unwrap();
    assert_eq!((seconds.len(), seconds.iter().filter(|time| !time.is_null()).count()), (365, 92));
    assert_eq!(named(&parsed("--all-days --geojson")["features"], "/properties/name")["properties"]["days"], 92);
}

#[test]
fn the_groups_with_the_most_days_come_first() {
    let out = User::new().out(&format!("{ASKED} --all-days"));
    let count = |line: &str| line.strip_suffix(" days")?.rsplit_once("  ")?.1.parse::<u32>().ok();
    let counts: Vec<u32> = out.lines().filter_map(count).collect();
    assert!(counts.len() > 1 && counts.is_sorted_by(|one, next| one >= next), "{out}");
}

#[test]
fn geojson_has_the_longitude_first() {
    let day = parsed("--date 2026-07-01 --json");
    let stop = named(&day["stops"], "/name");
    let collection = parsed("--date 2026-07-01 --geojson");
    let feature = named(&collection["features"], "/properties/name");
    assert_eq!(collection["type"], "FeatureCollection");
    assert_eq!(feature["geometry"], json!({"type": "Point", "coordinates": [stop["longitude"], stop["latitude"]]}));
    assert_eq!(feature["properties"]["seconds"], stop["seconds"]);
}

#[test]
fn another_day_names_the_places_and_the_line() {
    let user = User::new();
    assert_has(&user.out(&format!("{ASKED} --date 2026-09-16 --against -1")), "does not run there.\n  Gletschersee");
    assert_has(&user.out(&format!("{ASKED} --date 2026-06-16 --against -1")), "now runs there.\n  Gletschersee");
    assert_has(&user.out(&format!("{ASKED} --date 2026-07-02 --against -1")), "The same places are in reach");
    user.fails(&format!("{ASKED} --against 2030-01-01"), 1, "outside the timetable");
    user.fails(&format!("{ASKED} --all-days --date fri"), 2, "cannot be used with");
    user.fails(&format!("{ASKED} --against fri --geojson"), 2, "cannot be used with");
}
