//! Whole messages, broken ones among them.

use anyday::gtfs::realtime::{self, RealtimeError};
use anyday::{LiveUpdates, Seconds};

use super::encode::encode;
use super::{Live, MONDAY, message_at, scheduled, update};

const DELAY: &str = r#"trip { trip_id: "back" start_date: "20260601" } delay: 60"#;

#[test]
fn what_is_no_message_is_named() {
    let engine = scheduled();
    let whole = message_at("@09:55", &[DELAY]);
    let cases: [(&[u8], &str); 8] = [
        (b"", "it is empty"),
        (b"<!DOCTYPE html><html></html>", "it is a web page or XML"),
        (b"\n\n<html></html>\n", "it is a web page or XML"),
        (br#"{"header":{}}"#, "it is JSON; ask for the protobuf form"),
        (b"\x1f\x8b\x08\x00", "it is packed with gzip; unpack it first"),
        (b"PK\x03\x04", "it is a zip file, perhaps the timetable feed"),
        (&whole[..whole.len() - 1], "it is damaged or cut short"),
        (&encode("entity { }"), "it has no header"),
    ];
    for (bytes, cause) in cases {
        assert_eq!(realtime::read(engine.timetable(), bytes), Err(RealtimeError::Malformed(cause.to_owned())));
    }
}

#[test]
fn limits_hold() {
    let engine = scheduled();
    assert_eq!(realtime::read(engine.timetable(), &vec![0; (128 << 20) + 1]), Err(RealtimeError::TooLarge));
    let oversized = format!(r#"trip {{ trip_id: "T" route_id: "{}" }} delay: 60"#, "x".repeat(1 << 20));
    assert_eq!(Live::new(&[&oversized, DELAY]).counts(), [1, 1, 0]);
}

#[test]
fn a_damaged_entity_spoils_no_other() {
    let damaged = [0x12, 0x02, 0x1a, 0x7f];
    let live = Live::over(&scheduled(), &[&damaged[..], &message_at("@09:55", &[DELAY])].concat());
    assert_eq!((live.run("back").as_str(), live.counts()), ("D 10:01, A 10:31", [1, 1, 0]));
}

#[test]
fn a_deleted_entity_is_passed_over() {
    let deleted = format!("entity {{ is_deleted: true trip_update {{ {DELAY} }} }}");
    let live = Live::over(&scheduled(), &encode(&format!("header {{ }} {deleted}")));
    assert_eq!((live.run("back").as_str(), live.counts()), ("D 10:00, A 10:30", [0, 0, 0]));
}

#[test]
fn the_timestamp_is_read_in_seconds_or_milliseconds() {
    let timestamp = |text: &str| Live::at(text, &[]).message.timestamp;
    assert_eq!(timestamp("@09:00"), Some(MONDAY + Seconds::hours(9)));
    assert_eq!(timestamp(&format!("{}500", MONDAY.0)), Some(MONDAY));
    assert_eq!([timestamp("0"), timestamp("-1")], [None, None]);
}

#[test]
fn a_run_that_is_on_time_is_matched_but_changes_nothing() {
    let live = Live::stops("T", &["stop_sequence: 20 arrival { delay: 0 }"]);
    assert_eq!((live.counts(), &live.message.updates), ([1, 0, 0], &LiveUpdates::default()));
}

#[test]
fn whatever_a_garbled_message_yields_can_be_applied() {
    let stops = [
        r#"stop_sequence: 10 stop_id: "A" departure { delay: -60 time: @10:01 }"#,
        r#"stop_sequence: 20 stop_id: "B2" schedule_relationship: SKIPPED"#,
        r#"stop_sequence: 30 stop_id: "C" arrival { scheduled_time: @10:21 delay: 200000 }"#,
        r#"stop_id: "D" arrival { time: @10:31 }"#,
    ];
    let updates = ["0", "NEW", "REPLACEMENT", "DUPLICATED"].map(|word| {
        let trip = update(&format!(r#"trip_id: "T" start_time: "10:00:00" schedule_relationship: {word}"#), &stops);
        trip + r#"trip_properties { trip_id: "T2" start_date: "20260602" start_time: "11:00:00" }"#
    });
    let (engine, mut random) = (scheduled(), fastrand::Rng::with_seed(1));
    let mut applied = 0;
    for round in 0..4000 {
        let mut bytes = message_at("@09:55", &[&updates[round % updates.len()]]);
        for _ in 0..random.u8(1..4) {
            let at = random.usize(..bytes.len());
            bytes[at] ^= 1 << random.u8(..8);
        }
        if realtime::read(engine.timetable(), &bytes).is_ok() {
            applied += Live::over(&engine, &bytes).message.matched;
        }
    }
    assert!(applied > 500, "only {applied} garbled messages were still read");
}
