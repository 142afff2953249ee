//! Which run and which call an update is about.

use anyday::{Engine, ImportOptions, Progress, RunName, gtfs};

use super::{FEED, Live, clock, june, message_at, update};

const ON_TIME: &str = "A 10:00, B1 10:10-10:15, C 10:20, D 10:30";
const LATE_FROM_C: &str = "A 10:00, B1 10:10-10:15, C 10:25, D 10:35";

fn late_at(trip: &str, call: &str) -> String {
    Live::stops(trip, &[&format!("{call} arrival {{ delay: 300 }}")]).run(trip)
}

#[test]
fn a_call_is_found_by_number_or_stop_and_the_stop_is_trusted() {
    for call in [
        r#"stop_sequence: 30"#,
        r#"stop_id: "C""#,
        r#"stop_sequence: 20 stop_id: "C""#,
        r#"stop_sequence: 3 stop_id: "C""#,
        r#"stop_sequence: 30 stop_id: "E""#,
        r#"stop_sequence: 30 stop_id: "unknown""#,
    ] {
        assert_eq!(late_at("T", call), LATE_FROM_C, "{call}");
    }
}

#[test]
fn two_visits_to_a_stop_are_told_apart() {
    let second_visit = "A 11:00, C 11:10, A 11:25, D 11:35";
    assert_eq!(late_at("L", r#"stop_sequence: 3 stop_id: "A""#), second_visit);
    let by_order =
        Live::stops("L", &[r#"stop_id: "C" arrival { delay: 0 }"#, r#"stop_id: "A" arrival { delay: 300 }"#]);
    assert_eq!(by_order.run("L"), second_visit);
}

#[test]
fn a_sibling_or_assigned_stop_is_a_platform_change() {
    let moved = "A 10:00, B2 10:15-10:20, C 10:25, D 10:35";
    assert_eq!(late_at("T", r#"stop_id: "B2""#), moved);
    assert_eq!(late_at("T", r#"stop_sequence: 20 stop_id: "B2""#), moved);
    assert_eq!(late_at("T", r#"stop_sequence: 20 stop_time_properties { assigned_stop_id: "B2" }"#), moved);
    assert_eq!(late_at("T", r#"stop_id: "B""#), moved.replace("B2", "B1"));
    let untimed = r#"stop_sequence: 20 schedule_relationship: NO_DATA stop_time_properties { assigned_stop_id: "B2" }"#;
    assert_eq!(Live::stops("T", &[untimed]).run("T"), ON_TIME.replace("B1", "B2"));
}

#[test]
fn what_does_not_match_is_counted_and_the_rest_applies() {
    let stops =
        [r#"stop_id: "E" arrival { delay: 900 }"#, "stop_sequence: 99", "stop_sequence: 30 arrival { delay: 300 }"];
    let live = Live::new(&[
        r#"trip { trip_id: "nobody" } delay: 60"#,
        r#"trip { trip_id: "L" start_date: "20260606" } delay: 60"#,
        r#"trip { trip_id: "L" start_date: "June" } delay: 60"#,
        r#"trip { trip_id: "L" schedule_relationship: 99 } delay: 60"#,
        &update(r#"trip_id: "T""#, &stops),
    ]);
    assert_eq!((live.run("T").as_str(), live.counts()), (LATE_FROM_C, [1, 4, 2]));
    let notes = [
        r#"trip "nobody": the timetable has no such trip"#,
        r#"trip "L": it does not run on that day"#,
        r#"trip "L": its start_date is no date"#,
        r#"trip "L": its schedule_relationship is unknown"#,
        r#"trip "T": an update names no call of the trip"#,
    ];
    assert_eq!(live.message.notes, notes);
}

#[test]
fn without_a_date_the_nearest_run_is_meant() {
    let nights = |live: Live| [1, 2].map(|day| live.spell(&RunName::new("N", june(day))));
    let (late, on_time) = ("A 01:05, C 01:25", "A 01:00, C 01:20");
    let delayed = r#"trip { trip_id: "N" } delay: 300"#;
    assert_eq!(nights(Live::at("@24:55", &[delayed])), [late, on_time]);
    assert_eq!(nights(Live::at("@44:00", &[delayed])), [on_time, late]);
    let timed = update(r#"trip_id: "N""#, &["stop_sequence: 1 arrival { time: @49:05 }"]);
    assert_eq!(nights(Live::at("@24:55", &[&timed])), [on_time, late]);
    assert_eq!(nights(Live::at("0", &[&format!("{delayed} timestamp: @49:00")])), [on_time, late]);
    assert_eq!(Live::at("0", &[delayed]).counts(), [0, 1, 0]);
    assert_eq!(Live::at("@5000:00", &[delayed]).counts(), [0, 1, 0], "a message from long after the timetable's end");
}

#[test]
fn a_run_of_a_frequency_trip_is_found_by_its_start() {
    let run = |live: &Live, trip: &str| live.spell(&RunName::new(trip, june(1)).starting_at(clock("08:20")));
    let live = Live::new(&[
        r#"trip { trip_id: "F" start_time: "08:20:00" } delay: 60"#,
        r#"trip { trip_id: "G" start_time: "08:22:00" schedule_relationship: UNSCHEDULED }"#,
        r#"trip { trip_id: "F" start_time: "08:32:00" } delay: 60"#,
        r#"trip { trip_id: "G" start_time: "12:00:00" } delay: 60"#,
        r#"trip { trip_id: "F" } delay: 60"#,
    ]);
    assert_eq!([run(&live, "F"), run(&live, "G")], ["A 08:21, E 08:26", "A 08:22, E 08:27"]);
    assert_eq!(live.counts(), [2, 3, 0]);
    assert_eq!(run(&Live::stops("F", &[r#"stop_id: "E" arrival { time: @08:27 }"#]), "F"), "A 08:20, E 08:27");
}

#[test]
fn a_trip_without_an_id_is_found_by_line_start_and_stops() {
    let trip = r#"route_id: "rail" start_date: "20260601" start_time: "10:00:00""#;
    let live = Live::new(&[&update(trip, &[r#"stop_id: "C" arrival { delay: 300 }"#])]);
    assert_eq!([live.run("T"), live.run("back")], [LATE_FROM_C, "D 10:00, A 10:30"]);
    assert_eq!(Live::new(&[&format!("trip {{ {trip} }} delay: 60")]).counts(), [0, 1, 0], "either direction fits");
}

#[test]
fn a_cancellation_stands_whatever_else_the_message_says() {
    for word in ["CANCELED", "DELETED"] {
        let cancel = format!(r#"trip {{ trip_id: "T" schedule_relationship: {word} }}"#);
        let delay = r#"trip { trip_id: "T" } delay: 60"#;
        for live in [Live::new(&[&cancel, delay]), Live::new(&[delay, &cancel])] {
            assert_eq!((live.run("T").as_str(), live.counts()), ("cancelled", [1, 1, 0]));
            assert_eq!(live.spell(&RunName::new("T", june(2))), ON_TIME);
        }
    }
}

#[test]
fn ids_that_two_feeds_share_mean_the_feed_that_fits() {
    let scratch = tempfile::tempdir().unwrap();
    let folders = [("north", "C"), ("south", "Z")].map(|(name, third_stop)| {
        let folder = scratch.path().join(name);
        std::fs::create_dir(&folder).unwrap();
        for (table, text) in FEED {
            std::fs::write(folder.join(table), text.replace("C,", &format!("{third_stop},"))).unwrap();
        }
        folder
    });
    let engine = Engine::new(gtfs::import(&folders, &ImportOptions::default(), &Progress::new()).unwrap());
    let late = |call: &str| {
        let stops = format!("{call} arrival {{ delay: 300 }}");
        let live = Live::over(&engine, &message_at("@09:55", &[&update(r#"trip_id: "T""#, &[&stops])]));
        (["north:T", "south:T"].map(|trip| live.run(trip).ends_with("10:35")), live.counts())
    };
    assert_eq!(late(r#"stop_id: "C""#), ([true, false], [1, 0, 0]));
    assert_eq!(late(r#"stop_id: "Z""#), ([false, true], [1, 0, 0]));
    assert_eq!(late("stop_sequence: 30"), ([false, false], [0, 1, 0]));
}
