//! `anyday find`, on an invented catalogue in a file and on a server.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};

use super::server::{Server, answer};
use super::{Desk, Printed, finish, fixture};

fn sample() -> String {
    fs::read_to_string(fixture("catalogue.csv")).unwrap()
}

#[track_caller]
fn find(desk: &Desk, catalogue: &str, words: &str, status: i32) -> Printed {
    finish(desk.command(&format!("find {words}")).env("ANYDAY_CATALOGUE", catalogue), status)
}

fn find_in_sample(words: &str) -> String {
    find(&Desk::new(), fixture("catalogue.csv").to_str().unwrap(), words, 0).out
}

fn age_the_copy(desk: &Desk) {
    let copy = File::options().append(true).open(&desk.cached("download")[0]).unwrap();
    copy.set_modified(SystemTime::now() - Duration::from_secs(9 * 24 * 3600 + 60)).unwrap();
}

#[test]
fn a_list_says_what_each_feed_is_and_how_to_get_one() {
    let out = find_in_sample("münchen -n 1");
    for part in [
        "Munich, Germany\n",
        "ex-isar  Isarbus, Föhntram (SEPTA)\n  Bavaria, Germany, 58 km across · active\n",
        "live delays, vehicles and alerts · licence CC BY\n",
        "a key, from https://keys.invalid/\n",
        "GeoNames (CC BY 4.0)",
        "--all adds 1 more feed, and 2 wider networks",
    ] {
        assert!(out.contains(part), "{part}: {out}");
    }
    assert!(out.ends_with("anyday add ex-isar\n"), "{out}");
    let out = find_in_sample("portland");
    assert!(out.contains("\"Portland, Maine\"") && out.contains("inactive: its timetable may have run out"), "{out}");
    let out = find_in_sample("istanbul");
    assert!(out.starts_with("The catalogue has no local feed for Istanbul") && !out.contains("ex-coach"), "{out}");
}

#[test]
fn json_marks_the_feeds_that_only_pass() {
    let found: Value = serde_json::from_str(&find_in_sample("48.14,11.58 --json --all")).unwrap();
    assert_eq!(found["taken_for"], "position");
    let feeds = found["feeds"].as_array().unwrap();
    let passing: Vec<_> = feeds.iter().map(|feed| feed["passing"].as_bool().unwrap()).collect();
    assert_eq!(passing, [false, false, true, true]);
    assert_eq!(feeds[0]["id"], "ex-isar");
    assert_eq!(feeds[0]["key"], json!({"sent_as": "header", "name": "X-Key", "from": "https://keys.invalid/"}));
}

#[test]
fn the_catalogue_is_fetched_once_and_refreshed_when_old() {
    let server = Server::answering(vec![
        answer("200 OK", "ETag: \"one\"\r\n", sample().as_bytes()),
        answer("304 Not Modified", "", b""),
        answer("200 OK", "", sample().replace("Rosebud", "Thorn").as_bytes()),
    ]);
    let desk = Desk::new();
    let url = format!("{}/feeds.csv", server.origin);
    let lists = |words: &str, operator: &str| {
        let printed = find(&desk, &url, words, 0);
        assert!(printed.out.contains(operator) && printed.notes.is_empty(), "{}{}", printed.out, printed.notes);
        server.requests()
    };
    assert_eq!(lists("ex-rose", "Rosebud").len(), 1);
    assert!(lists("ex-rose", "Rosebud").is_empty());
    age_the_copy(&desk);
    assert!(lists("ex-rose", "Rosebud")[0].contains("if-none-match: \"one\""));
    assert!(lists("ex-rose", "Rosebud").is_empty());
    assert_eq!(lists("ex-rose --refresh", "Thorn").len(), 1);
}

#[test]
fn an_old_copy_serves_when_no_sound_one_comes() {
    let whole = answer("200 OK", "", sample().as_bytes());
    let apology = answer("200 OK", "", b"<html>Sorry</html>");
    let cut_short = whole[..whole.len() - 200].to_vec();
    let server = Server::answering(vec![apology.clone(), whole, apology, cut_short, Vec::new()]);
    let desk = Desk::new();
    let url = format!("{}/feeds.csv?key=hush", server.origin);
    let notes = find(&desk, &url, "ex-kite", 1).notes;
    assert!(notes.contains("not a CSV file") && !notes.contains("hush"), "{notes}");
    find(&desk, &url, "ex-kite", 0);
    age_the_copy(&desk);
    for cause in ["not a CSV file", "cut short", "cannot reach the server"] {
        let Printed { out, notes } = find(&desk, &url, "ex-kite", 0);
        assert!(out.contains("凧バス") && notes.contains(cause) && notes.contains("9 days ago"), "{out}{notes}");
    }
}
