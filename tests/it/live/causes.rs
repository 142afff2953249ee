//! What a message that hardly matches is put down to.

use super::encode::encode;
use super::{Live, message_at, scheduled, scheduled_with, update};

#[track_caller]
fn check(live: Live, expected: &str) {
    let cause = live.message.likely_cause.expect("a cause");
    assert!(cause.contains(expected), "{cause}");
    assert_eq!(live.message.notes[0], cause);
}

fn calling_at(trip: &str, stop: &str) -> String {
    update(trip, &[&format!("stop_id: {stop:?} arrival {{ delay: 60 }}")])
}

#[test]
fn a_message_that_mostly_matches_or_is_empty_has_no_cause() {
    let live = Live::new(&[r#"trip { trip_id: "T" }"#, r#"trip { trip_id: "L" }"#, r#"trip { trip_id: "gone" }"#]);
    assert_eq!([live.message.likely_cause, Live::new(&[]).message.likely_cause], [None, None]);
}

#[test]
fn vehicles_or_alerts_alone_are_no_fault() {
    for entity in ["vehicle { stop_id: \"A\" }", "alert { }"] {
        let live = Live::over(&scheduled(), &encode(&format!("header {{ }} entity {{ {entity} }}")));
        assert_eq!(live.message.likely_cause, None);
    }
}

#[test]
fn another_feed_is_told_from_another_edition() {
    check(
        Live::new(&[&calling_at(r#"trip_id: "9" route_id: "bus""#, "Z")]),
        "another feed: the timetable lacks its stops",
    );
    check(Live::new(&[r#"trip { trip_id: "9" route_id: "tram" }"#]), "another feed: the timetable lacks its lines");
    check(Live::new(&[&calling_at(r#"trip_id: "9""#, "A")]), "trips are unknown; the timetable is probably an older");
    check(Live::new(&[r#"trip { trip_id: "9" }"#]), "another feed or edition");
    check(Live::new(&[&calling_at(r#"trip_id: "T""#, "Z")]), "the trips match, but half or more of their calls do not");
}

#[test]
fn another_date_is_named() {
    let outside = "is about 2026-07-02, but the timetable runs from 2026-06-01 to 2026-06-30";
    check(Live::new(&[r#"trip { trip_id: "T" start_date: "20260702" }"#]), outside);
    check(Live::at("@756:00", &[&calling_at(r#"trip_id: "9""#, "A")]), outside);
    check(Live::new(&[r#"trip { trip_id: "T" start_date: "20260606" }"#]), "do not run on 2026-06-06");
}

#[test]
fn a_prefix_on_either_side_is_named() {
    check(Live::new(&[&calling_at(r#"trip_id: "ag:1_T""#, "ag:1_A")]), r#"have a prefix, such as "ag:1_""#);
    let bytes = message_at("@09:55", &[r#"trip { trip_id: "back" }"#]);
    check(Live::over(&scheduled_with(&[("back", "Wk-back")]), &bytes), r#"lack a prefix, such as "Wk-""#);
}

#[test]
fn otherwise_the_commonest_reason_is_named() {
    let dated = |trip: &str| format!(r#"trip {{ trip_id: {trip:?} start_date: "June" }}"#);
    check(Live::new(&[&dated("T"), &dated("L"), r#"trip { trip_id: "9" }"#]), "is that its start_date is no date");
}
