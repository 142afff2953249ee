//! How delays carry along a run.

use anyday::{RunName, Seconds};

use super::{Live, MONDAY, clock, june, message_at, scheduled_with, update};

#[track_caller]
fn check(stops: &[&str], expected: &str) {
    let live = Live::stops("T", stops);
    assert_eq!((live.run("T").as_str(), live.counts()), (expected, [1, 0, 0]));
}

#[test]
fn a_delay_carries_forward_and_never_back() {
    check(&["stop_sequence: 20 arrival { delay: 120 }"], "A 10:00, B1 10:12-10:17, C 10:22, D 10:32");
    check(&["stop_sequence: 20 departure { delay: 120 }"], "A 10:00, B1 10:10-10:17, C 10:22, D 10:32");
    check(&["stop_sequence: 20 arrival { delay: -60 }"], "A 10:00, B1 10:09-10:14, C 10:19, D 10:29");
}

#[test]
fn a_time_beats_a_delay_and_carries_too() {
    check(&["stop_sequence: 30 arrival { delay: 60 time: @10:24 }"], "A 10:00, B1 10:10-10:15, C 10:24, D 10:34");
    check(&["stop_sequence: 30 arrival { delay: 60 time: 0 }"], "A 10:00, B1 10:10-10:15, C 10:21, D 10:31");
}

const LEAVES_LATE: &str = "stop_sequence: 10 departure { delay: 180 }";

#[test]
fn an_absent_delay_is_not_zero() {
    check(&[LEAVES_LATE, "stop_sequence: 30 arrival { }"], "A 10:00-10:03, B1 10:13-10:18, C 10:23, D 10:33");
    check(&[LEAVES_LATE, "stop_sequence: 30 arrival { delay: 0 }"], "A 10:00-10:03, B1 10:13-10:18, C 10:20, D 10:30");
}

#[test]
fn a_delay_passes_a_skipped_call_and_ends_at_no_data() {
    let skipped = "A 10:00-10:03, (B1 10:13-10:18), C 10:23, D 10:33";
    check(&[LEAVES_LATE, "stop_sequence: 20 schedule_relationship: SKIPPED arrival { delay: 0 }"], skipped);
    check(&[LEAVES_LATE, "stop_sequence: 20 stop_time_properties { pickup_type: NONE drop_off_type: NONE }"], skipped);
    let unknown = "stop_sequence: 30 schedule_relationship: NO_DATA";
    check(&[LEAVES_LATE, unknown], "A 10:00-10:03, B1 10:13-10:18, C 10:21, D 10:30");
}

#[test]
fn without_data_a_run_makes_up_at_most_a_third_of_each_ride_and_wait() {
    let seconds_after_ten = |stops: &[&str]| -> Vec<i32> {
        let run = Live::stops("T", stops).engine.run(&RunName::new("T", june(1))).unwrap();
        let times = run.calls().skip(1).flat_map(|call| [call.arrival, call.departure]);
        times.map(|time| time - (MONDAY + clock("10:00"))).map(|Seconds(seconds)| seconds).collect()
    };
    let no_data = "stop_sequence: 20 schedule_relationship: NO_DATA";
    let late = "stop_sequence: 10 departure { delay: 500 }";
    assert_eq!(seconds_after_ten(&[late, no_data]), [900, 1100, 1300, 1300, 1800, 1800]);
    let early = "stop_sequence: 10 departure { delay: -60 }";
    assert_eq!(seconds_after_ten(&[early, no_data]), [600, 900, 1200, 1200, 1800, 1800]);
    let stated = "stop_sequence: 30 arrival { time: @10:17 }";
    assert_eq!(seconds_after_ten(&[late, no_data, stated]), [900, 1020, 1020, 1020, 1620, 1620]);

    let stops = ["stop_sequence: 10 departure { delay: 3600 }", "stop_sequence: 20 schedule_relationship: NO_DATA"];
    let bytes = message_at("@09:55", &[&update(r#"trip_id: "back""#, &stops)]);
    let live = Live::over(&scheduled_with(&[("back,10:30:00,10:30:00", "back,10:30:02,10:30:02")]), &bytes);
    let run = live.engine.run(&RunName::new("back", june(1))).unwrap();
    assert_eq!(run.call(1).arrival - run.call(0).departure, Seconds(1202), "two thirds of 1802 s, rounded up");
}

#[test]
fn the_delay_of_a_whole_trip_holds_until_a_call_states_another() {
    let live = Live::new(&[
        r#"trip { trip_id: "T" } delay: 240 stop_time_update { stop_sequence: 40 arrival { delay: 60 } }"#,
    ]);
    assert_eq!(live.run("T"), "A 10:04, B1 10:14-10:19, C 10:24, D 10:31");
}

#[test]
fn stated_times_win_over_carried_and_scheduled_ones() {
    let (late, early) = ("stop_sequence: 20 arrival { time: @10:19 }", "stop_sequence: 30 arrival { time: @10:22 }");
    check(&[late, early], "A 10:00, B1 10:19-10:22, C 10:22, D 10:32");
    check(&["stop_sequence: 30 arrival { time: @10:08 }"], "A 10:00, B1 10:08, C 10:08, D 10:18");
    check(&[late, "stop_sequence: 30 schedule_relationship: NO_DATA"], "A 10:00, B1 10:19-10:24, C 10:27, D 10:34");
}

#[test]
fn of_two_stated_times_that_step_back_the_later_is_raised() {
    let stops = ["stop_sequence: 20 departure { time: @10:25 }", "stop_sequence: 30 arrival { time: @10:21 }"];
    check(&stops, "A 10:00, B1 10:10-10:25, C 10:25, D 10:31");
}

#[test]
fn times_far_from_the_schedule_are_counted_and_skipped() {
    for event in
        ["delay: 86401", "delay: -2147483648", "time: 1", "time: -9223372036854775808", "time: 9223372036854775807"]
    {
        let live = Live::stops("T", &[LEAVES_LATE, &format!("stop_sequence: 30 arrival {{ {event} }}")]);
        assert_eq!(live.run("T"), "A 10:00-10:03, B1 10:13-10:18, C 10:23, D 10:33", "{event}");
        assert_eq!(live.counts(), [1, 0, 1]);
    }
    assert_eq!(Live::new(&[r#"trip { trip_id: "T" } delay: 2147483647"#]).counts(), [0, 1, 0]);
}
