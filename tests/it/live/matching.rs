//! Which run and which call an update is about.

use anyday::{BoardKind, Engine, ImportOptions, Options, Progress, RunName, gtfs};

use super::{FEED, Live, MONDAY, clock, june, message_at, scheduled_with, update};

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
    assert_eq!(live.message.notes[1..], notes);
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
        r#"trip { trip_id: "G" start_time: "99:00:00" } delay: 60"#,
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
fn a_start_date_that_is_a_day_off_means_the_night_before() {
    let nights = |date: &str, event: &str| {
        let trip = format!(r#"trip_id: "N" start_date: "202606{date}""#);
        let live = Live::new(&[&update(&trip, &[&format!("stop_sequence: 1 arrival {{ {event} }}")])]);
        [1, 2, 5].map(|day| live.spell(&RunName::new("N", june(day))) != "A 01:00, C 01:20")
    };
    assert_eq!(nights("02", "time: @25:05"), [true, false, false]);
    assert_eq!(nights("02", "time: @36:59"), [true, false, false]);
    assert_eq!(nights("02", "time: @37:00"), [false, true, false], "just 12 hours early");
    assert_eq!(nights("01", "time: @38:00"), [true, false, false], "13 hours late, and never the day after");
    assert_eq!(nights("02", "delay: 300"), [false, true, false], "the message's own time does not count");
    assert_eq!(nights("06", "time: @121:05"), [false, false, true], "Friday's run, dated Saturday");

    let by_the_clock = r#"route_id: "bus" start_date: "20260602" start_time: "01:00:00""#;
    let live = Live::new(&[&update(by_the_clock, &["stop_sequence: 1 arrival { time: @25:05 }"])]);
    assert_eq!(live.run("N"), "A 01:05, C 01:25");
}

#[test]
fn ids_are_trimmed_and_normalised_as_in_the_feed() {
    let engine = scheduled_with(&[("back", "zurück"), ("rail", "Zürich")]);
    let stop = r#"stop_id: "~A~" arrival { delay: 300 }"#;
    for trip in
        ["trip_id: \"zuru\u{308}ck~~\"", "route_id: \"~Zu\u{308}rich\" trip_id: \"ck\" start_date: \"20260601~\""]
    {
        let live = Live::over(&engine, &message_at("@09:55", &[&update(trip, &[stop])]));
        assert_eq!((live.run("zurück").as_str(), live.counts()), ("D 10:00, A 10:35", [1, 0, 0]), "{trip}");
    }
}

/// The trips that a delay for the trip so described makes late, if `T`, `back` and `L` have these ids.
fn made_late(ids: [&str; 3], trip: &str) -> Vec<String> {
    let names = [("T,", ids[0]), ("back,", ids[1]), ("L,", ids[2])].map(|(old, new)| (old, format!("{new},")));
    let rows = format!("trip_id,direction_id\nrail,work,{},0\nrail,work,{},1\nbus,work,{},0\n", ids[0], ids[1], ids[2]);
    let mut edits: Vec<(&str, &str)> = names.iter().map(|(old, new)| (*old, new.as_str())).collect();
    edits.push(("trip_id\nrail,work,T\nrail,work,back\nbus,work,L\n", &rows));
    let live = Live::over(&scheduled_with(&edits), &message_at("@09:55", &[&format!("trip {{ {trip} }} delay: 60")]));
    let is_late = |id: &&str| {
        let call = live.engine.run(&RunName::new(*id, june(1))).unwrap().call(0);
        call.departure != call.scheduled_departure
    };
    ids.into_iter().filter(is_late).map(str::to_owned).collect()
}

#[test]
fn an_absent_or_unknown_id_names_the_one_run_of_its_line_direction_and_start() {
    let late = |rest: &str| made_late(["out", "home", "loop"], rest);
    for id in ["", r#"trip_id: "renumbered""#] {
        let trip = format!(r#"{id} route_id: "rail" start_time: "10:00:00""#);
        assert_eq!(late(&format!(r#"{trip} start_date: "20260601" direction_id: 0"#)), ["out"]);
        assert_eq!(late(&format!("{trip} direction_id: 1")), ["home"]);
        assert!(late(&trip).is_empty(), "either direction fits");
        assert_eq!(late(&format!(r#"{id} route_id: "bus" start_time: "11:00:00""#)), ["loop"]);
        assert!(late(&format!(r#"{id} route_id: "bus" start_time: "11:00:00" direction_id: 1"#)).is_empty());
    }
}

#[test]
fn an_unknown_id_names_the_one_run_of_its_line_whose_id_ends_with_it() {
    let late = |rest: &str| made_late(["Wk_600_r..N", "Wk_600_r..S", "Wk_660_r..N"], rest);
    assert_eq!(late(r#"trip_id: "600_r..N" route_id: "rail" start_date: "20260601""#), ["Wk_600_r..N"]);
    assert_eq!(late(r#"trip_id: "r..N" route_id: "bus""#), ["Wk_660_r..N"]);
    assert_eq!(late(r#"trip_id: "r..S" route_id: "rail" start_time: "10:00:00""#), ["Wk_600_r..S"]);
    assert!(late(r#"trip_id: "600_r..N" route_id: "bus""#).is_empty());
    assert!(late(r#"trip_id: "600_r..N""#).is_empty());
    assert!(made_late(["a_1", "b_1", "c"], r#"trip_id: "1" route_id: "rail""#).is_empty(), "two ids end so");

    let fitting = r#"trip_id: "r..S" route_id: "rail" start_time: "10:00:00" direction_id: 0"#;
    assert_eq!(late(fitting), ["Wk_600_r..N"], "the start and direction come first");
}

#[test]
fn each_vehicle_of_a_headway_trip_runs_and_the_nearest_takes_the_place_of_a_copy() {
    let vehicle = |start: &str| format!(r#"trip {{ trip_id: "G" start_time: "{start}:00" }}"#);
    let copy = |live: &Live, start: &str| live.spell(&RunName::new("G", june(1)).starting_at(clock(start)));
    for starts in [["08:17", "08:22", "08:24"], ["08:24", "08:22", "08:17"]] {
        let live = Live::new(&starts.map(vehicle).each_ref().map(String::as_str));
        assert_eq!((copy(&live, "08:20").as_str(), live.counts()), ("A 08:22, E 08:27", [3, 0, 0]));
        let journeys = live.journeys("A", "E", ["08:11", "08:29"], Options::default());
        assert_eq!(journeys, ["G at 08:17:00", "F", "G", "G at 08:24:00"]);
    }
    let live = Live::new(&[&vehicle("08:20"), &vehicle("08:21"), &vehicle("09:30")]);
    assert_eq!([copy(&live, "08:20"), copy(&live, "08:50")], ["A 08:20, E 08:25", "A 09:30, E 09:35"]);
    assert_eq!(live.run("G at 08:21:00"), "A 08:21, E 08:26");

    let cancelled = r#"trip { trip_id: "G" start_time: "08:23:00" schedule_relationship: CANCELED }"#;
    let live = Live::new(&[cancelled, &vehicle("08:21")]);
    assert_eq!([copy(&live, "08:20"), live.run("G at 08:23:00")], ["A 08:21, E 08:26", "no such run"]);
}

#[test]
fn a_skip_and_times_for_another_stop_move_a_call() {
    let calls = |left: &str, served: &str| {
        let left = format!("{left} schedule_relationship: SKIPPED");
        let served = format!("{served} arrival {{ delay: 300 }}");
        let [one, other] = [[&left, &served], [&served, &left]].map(|[a, b]| Live::stops("T", &[a, b]));
        assert_eq!((one.run("T"), one.counts()), (other.run("T"), other.counts()));
        (one.run("T"), one.counts()[2])
    };
    let moved = |stop: &str| (format!("A 10:00, {stop} 10:15-10:20, C 10:25, D 10:35"), 0);
    assert_eq!(calls(r#"stop_sequence: 20 stop_id: "B1""#, r#"stop_sequence: 20 stop_id: "E""#), moved("E"));
    assert_eq!(calls("stop_sequence: 20", r#"stop_sequence: 20 stop_id: "E""#), moved("E"));
    assert_eq!(calls(r#"stop_id: "B1""#, r#"stop_id: "B2""#), moved("B2"));
    let passed = "A 10:00, (B1 10:10-10:15), C 10:20, D 10:30".to_owned();
    assert_eq!(calls("stop_sequence: 20", r#"stop_sequence: 20 stop_id: "unknown""#), (passed, 1));
}

#[test]
fn a_board_shows_a_cancelled_run_but_not_a_deleted_one() {
    let shown = |words: &[&str]| {
        let update = |word: &&str| format!(r#"trip {{ trip_id: "T" schedule_relationship: {word} }}"#);
        let updates: Vec<String> = words.iter().map(update).collect();
        let live = Live::new(&updates.iter().map(String::as_str).collect::<Vec<_>>());
        let ten = MONDAY + clock("10:00");
        live.engine.board(&live.place("A"), BoardKind::Departures, ten, ten).unwrap().len()
    };
    assert_eq!([shown(&["CANCELED"]), shown(&["DELETED"])], [1, 0]);
    assert_eq!([shown(&["CANCELED", "DELETED"]), shown(&["DELETED", "CANCELED"])], [0, 0]);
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
