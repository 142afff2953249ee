//! New, duplicated and replaced trips.

use anyday::{Access, Change, ExtraCall, ExtraTrip, Options, RunName, Seconds};

use super::{Live, clock, june, message_at, scheduled_with, update};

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
        ["back", "back+", "X"].map(|trip| live.run(trip)),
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

#[test]
fn a_delay_carries_along_a_new_trip_that_gives_its_schedule() {
    let stops = [
        r#"stop_id: "A" departure { scheduled_time: @10:00 time: @10:09 }"#,
        r#"stop_id: "C" arrival { scheduled_time: @10:10 }"#,
        r#"stop_id: "D" schedule_relationship: NO_DATA arrival { scheduled_time: @10:19 }"#,
    ];
    let live = Live::new(&[&update(r#"trip_id: "X" schedule_relationship: NEW"#, &stops)]);
    assert_eq!(live.run("X"), "A 10:09, C 10:19, D 10:25");
}

#[test]
fn an_added_trip_beside_its_twin_is_ignored() {
    let duplicated = r#"trip { trip_id: "T" schedule_relationship: DUPLICATED }
                        trip_properties { trip_id: "T2" start_date: "20260601" start_time: "12:00:00" }"#;
    let new = update(r#"trip_id: "X" schedule_relationship: NEW"#, &CALLS);
    let added = |id: &str| update(&format!("trip_id: {id:?} schedule_relationship: ADDED"), &CALLS);
    let to_e = |live: &Live| live.journeys("A", "E", ["10:00", "11:00"], Options::default());
    for id in ["T", "T2"] {
        for live in [Live::new(&[&added(id), duplicated]), Live::new(&[duplicated, &added(id)])] {
            assert_eq!((to_e(&live), live.counts()), (vec![], [1, 0, 0]));
            assert!(live.run("T2").starts_with("A 12:00"));
        }
    }
    assert_eq!(to_e(&Live::new(&[&added("Y"), duplicated])), ["Y"]);
    assert_eq!(Live::new(&[&added("X"), &new]).counts(), [1, 0, 0]);
}

#[test]
fn extra_runs_of_different_sources_never_replace_one_another() {
    let source = |start: &str| {
        let first = format!(r#"stop_id: "A" departure {{ time: @{start} }}"#);
        Live::new(&[&update(r#"trip_id: "X" schedule_relationship: NEW"#, &[&first, CALLS[1]])])
    };
    let mut live = source("10:01");
    let calls = vec![ExtraCall::new("A", clock("10:03")), ExtraCall::new("E", clock("10:15"))];
    let changes = [
        Change::AddTrip(ExtraTrip::new("X", june(1), calls)),
        Change::Live(live.message.updates.clone()),
        Change::delay(RunName::new("X", june(1)), Seconds::minutes(1)),
        Change::Live(source("10:02").message.updates),
    ];
    live.engine = live.engine.with_changes(&changes).unwrap();
    assert_eq!(
        ["X", "X+", "X++"].map(|trip| live.run(trip)),
        ["A 10:04, E 10:16", "A 10:02, E 10:15", "A 10:01, E 10:15"]
    );
}

#[test]
fn a_trip_that_names_a_station_calls_at_a_platform_and_can_be_boarded() {
    let engine = scheduled_with(&[("10:15:00,B1", "10:15:00,B2")]);
    let stops = [r#"stop_id: "B" departure { time: @10:05 }"#, CALLS[1]];
    for (trip, id, platform) in [
        ("schedule_relationship: NEW", "X", "B1"),
        (r#"route_id: "rail" schedule_relationship: NEW"#, "X", "B2"),
        ("schedule_relationship: REPLACEMENT", "T", "B2"),
    ] {
        let live = Live::over(&engine, &message_at("@09:55", &[&update(&format!("trip_id: {id:?} {trip}"), &stops)]));
        assert_eq!(live.run(id), format!("{platform} 10:05, E 10:15"));
        assert_eq!(live.journeys("B", "E", ["10:00", "10:10"], Options::default()), [id]);
    }
}

#[test]
fn live_headsigns_and_numbers_are_read() {
    let engine = scheduled_with(&[("trip_id\nrail,work,T\n", "trip_id,trip_headsign\nrail,work,T,Dale\n")]);
    let signs = |trip: &str, id: &str, properties: &str| {
        let stops = [
            CALLS[0],
            r#"stop_id: "C" arrival { time: @10:10 } stop_time_properties { stop_headsign: "Last~leg" }"#,
            CALLS[1],
        ];
        let text = update(&format!("trip_id: {id:?} schedule_relationship: {trip}"), &stops);
        let live = Live::over(&engine, &message_at("@09:55", &[&format!("{text} trip_properties {{ {properties} }}")]));
        let run = live.engine.run(&RunName::new(id, june(1))).unwrap();
        [run.headsign(0), run.headsign(1), run.number()].map(str::to_owned)
    };
    let properties = "trip_headsign: \"\u{1b}[31mStadium\" trip_short_name: \"4711\"";
    assert_eq!(signs("NEW", "X", properties), ["Stadium", "Last leg", "4711"]);
    assert_eq!(signs("REPLACEMENT", "T", properties), ["Stadium", "Last leg", "4711"]);
    assert_eq!(signs("REPLACEMENT", "T", ""), ["E", "Last leg", ""], "it no longer goes to Dale");
}
