//! New, duplicated and replaced trips.

use anyday::{Access, RunName};

use super::{Live, june, update};

const CALLS: [&str; 2] = [r#"stop_id: "A" departure { time: @10:05 }"#, r#"stop_id: "E" arrival { time: @10:15 }"#];

#[test]
fn a_new_trip_runs_on_its_line_with_the_calls_it_lists() {
    for word in ["NEW", "ADDED"] {
        let live =
            Live::new(&[&update(&format!(r#"trip_id: "X" route_id: "rail" schedule_relationship: {word}"#), &CALLS)]);
        assert_eq!(live.run("X"), "A 10:05, E 10:15");
        let run = live.engine.run(&RunName::new("X", june(1))).unwrap();
        assert_eq!((run.is_extra(), run.line().name.as_str()), (true, "S1"));
    }
}

#[test]
fn calls_of_a_new_trip_need_a_stop_and_a_time() {
    let trip = r#"trip_id: "X" schedule_relationship: NEW"#;
    let stops = [
        CALLS[0],
        r#"stop_id: "unknown" arrival { time: @10:07 }"#,
        r#"stop_id: "B1" arrival { delay: 60 }"#,
        r#"stop_id: "C" arrival { scheduled_time: @10:08 delay: 60 }"#,
        r#"stop_id: "D" schedule_relationship: NO_DATA arrival { scheduled_time: @10:16 }"#,
        CALLS[1],
    ];
    let live = Live::new(&[&update(trip, &stops)]);
    assert_eq!((live.run("X").as_str(), live.counts()), ("A 10:05, C 10:09, D 10:15, E 10:15", [1, 0, 2]));
    assert_eq!(Live::new(&[&update(trip, &stops[..3])]).counts(), [0, 1, 0]);
    assert_eq!(Live::new(&[&update(&format!(r#"{trip} start_date: "20270601""#), &CALLS)]).counts(), [0, 1, 0]);
}

#[test]
fn an_extra_run_never_takes_the_id_of_a_scheduled_trip_or_holds_control_characters() {
    let live = Live::new(&[
        &update(r#"trip_id: "back" schedule_relationship: ADDED"#, &CALLS),
        &update("trip_id: \"X\u{1b}[2J\" schedule_relationship: NEW", &CALLS),
    ]);
    assert_eq!(
        ["back", "back+", "X [2J"].map(|trip| live.run(trip)),
        ["D 10:00, A 10:30", "A 10:05, E 10:15", "A 10:05, E 10:15"]
    );
}

#[test]
fn a_duplicate_runs_beside_its_original_even_on_a_day_off() {
    let live = Live::new(&[
        r#"trip { trip_id: "T" schedule_relationship: DUPLICATED }
           trip_properties { trip_id: "T2" start_date: "20260606" start_time: "12:00:00" }
           stop_time_update { stop_sequence: 30 arrival { delay: 60 } }"#,
        r#"trip { trip_id: "back" start_time: "13:00:00" schedule_relationship: ADDED }"#,
    ]);
    assert_eq!(live.spell(&RunName::new("T2", june(6))), "A 12:00, B1 12:10-12:15, C 12:21, D 12:31");
    assert_eq!(live.run("T"), "A 10:00, B1 10:10-10:15, C 10:20, D 10:30");
    assert_eq!(live.run("back at 13:00:00"), "D 13:00, A 13:30");
}

#[test]
fn a_replacement_has_only_the_calls_it_lists() {
    let stops = [CALLS[0], r#"stop_id: "D" arrival { delay: -1200 }"#, CALLS[1]];
    let live =
        Live::new(&[&update(r#"trip_id: "T" start_date: "20260601" schedule_relationship: REPLACEMENT"#, &stops)]);
    assert_eq!(live.run("T"), "A 10:05, D 10:10, E 10:15");
    let former_end = live.engine.run(&RunName::new("T", june(1))).unwrap().call(1);
    assert_eq!(former_end.pickup, Access::Regular);
}
