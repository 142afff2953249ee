//! `anyday plan`.

use super::{User, assert_has, journeys};

#[track_caller]
fn check(flags: &str, expected: &[&str]) {
    assert_eq!(journeys(&User::new().json(&format!("plan -t VALLEY --json {flags}"))), expected, "{flags}");
}

#[test]
fn the_table() {
    insta::assert_snapshot!(User::new().out("plan 'muehlau hb' bergdrof -t VALLEY -n 5"));
}

#[test]
fn the_pareto_table() {
    insta::assert_snapshot!(User::new().out("plan 'muehlau hb' bergdrof -t VALLEY -n 5 --pareto"));
}

#[test]
fn a_journey_step_by_step() {
    insta::assert_snapshot!(User::new().out("plan hb berg -t VALLEY --step-free -n 2 --details"));
}

/// A user with the feed `through`. Its train passes Kirche, and goes on from Talheim as a trip of the line `onward`.
fn with_a_through_train(onward: &str) -> User {
    let user = User::new();
    user.copy("valley", "through");
    user.write("through/trips.txt", &format!("route_id,service_id,trip_id\nic,daily,in\n{onward},daily,on\n"));
    user.write("through/transfers.txt", "from_trip_id,to_trip_id,transfer_type\nin,on,4\n");
    let calls = [
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type",
        "in,08:00:00,08:00:00,hb1,1,,",
        "in,08:10:00,08:10:00,k1,2,1,1",
        "in,08:20:00,08:20:00,see,3,1,",
        "in,08:30:00,08:30:00,tal,4,,",
        "on,08:35:00,08:35:00,tal,1,,",
        "on,08:50:00,08:50:00,berg,2,,",
    ];
    user.write("through/stop_times.txt", &calls.join("\n"));
    user
}

#[test]
fn a_point_that_is_only_passed_is_no_stop() {
    assert_has(&with_a_through_train("ic").out("plan hb berg -t through -p 1 -v"), "IC 1 to Talheim, 2 stops");
}

#[test]
fn staying_aboard_is_marked_only_where_the_line_changes_its_name() {
    let user = with_a_through_train("ic");
    let table = user.out("plan hb berg -t through -n 1");
    assert!(table.matches("IC 1").count() == 1 && !table.contains('='), "{table}");
    assert_has(&user.out("plan hb berg -t through -n 1 -v"), "stay aboard; it goes on as IC 1 to Bergdorf");

    let table = with_a_through_train("r").out("plan hb berg -t through -n 1");
    assert_has(&table, "IC 1 = R4");
    assert_has(&table, "\n= stay aboard");
}

#[test]
fn a_walk_is_rounded_up_and_agrees_with_the_times_beside_it() {
    let user = User::new();
    user.copy("valley", "slow");
    user.write("slow/transfers.txt", "from_stop_id,to_stop_id,transfer_type,min_transfer_time\ntal,post1,2,188\n");
    assert_has(&user.out("plan tal post1 -t slow"), "07:00  07:04   4 min        0  on foot");
    assert_has(&user.out("plan tal post1 -t slow --pareto"), "Walk all the way: 4 min");
    assert_has(&user.out("season tal post1 -t slow"), "walk of 4 min");
    assert_has(&user.out("plan hb post1 -t slow -n 1 -v"), "08:30  ● Talheim\n       ┊ walk 3 min\n08:33  ●");
}

#[test]
fn the_steps_name_the_stay_at_a_via() {
    let steps = User::new().out("plan hb berg -t VALLEY --via talheim --stay 45 -n 1 -v");
    assert_has(&steps, "stay 45 min (walk 3 min meanwhile), 25 min to spare");
}

#[test]
fn the_ways_to_say_when() {
    check("hb tal -n 2", &["ic8 08:30", "ic9 09:30"]);
    check("hb tal --at 8:30 -n 3", &["ic9 09:30", "ic22 00:15", "ic8 08:30"]);
    check("hb tal --at 23:00 --until 8:00", &["ic22 00:15", "ic8 08:30"]);
    check("hb tal --arrive-by 9:30 -n 3", &["ic22 00:15", "ic8 08:30", "ic9 09:30"]);
    check("hb tal --last", &["ic22 00:15"]);
    check("hb tal --pick 2", &["ic9 09:30"]);
}

#[test]
fn a_day_without_a_time_includes_its_early_journeys() {
    check("hb berg --date fri --max-transfers 0", &["r8 09:20"]);
}

#[test]
fn every_option_flag_narrows_the_journeys() {
    for flag in [
        "--max-transfers 0",
        "--modes rail",
        "--avoid-line 62",
        "--avoid-operator 'hill coaches'",
        "--bicycle",
        "--max-walk 1",
    ] {
        check(&format!("hb berg --until 8:30 {flag}"), &["r8 09:20"]);
    }
    check("hb berg --until 8:30 --extra-change 5", &["r8 09:20"]);
    check("hb berg --until 8:30 --avoid-line ic1,r4", &[]);
    check("hb berg --until 8:30 --step-free", &["ic8 bus8 08:50"]);
    check("hb berg --until 8:30 --via talheim --stay 1h", &["ic8 bus9 09:56"]);
}

#[test]
fn a_position_may_lie_south_of_the_equator() {
    check("berg -30.001,8 -n 1", &["lift10 10:21"]);
}

#[test]
fn an_empty_answer_says_why_and_names_the_nearest_day() {
    let user = User::new();
    let says = |flags: &str, words: &str| assert_has(&user.out(&format!("plan -t VALLEY {flags}")), words);
    says("hb see", "Nothing arrives at Gletschersee on Mon 1 Jun.\n");
    says("hb see", "The nearest day with a journey is Tue 16 Jun 2026");
    says("hb see -d '1 oct'", "The nearest day with a journey is Tue 15 Sep 2026");
    says("berg hb", "Nothing arrives at Mühlau HB on any day");
    says("berg tal", "No connection within 48 h.\nNo other day");
    says("hb berg --modes bus --max-transfers 3", "The option \"only bus\" leaves no journey");
    says("hb berg --step-free --max-transfers 0", "drop \"direct only\" or \"step-free\"");
    says("hb tal --modes bus --avoid-line ic1 --max-walk 9", "drop \"only bus\" and \"not line IC 1\"");
    says("hb berg --at 23:50", "No journey is left on Mon 1 Jun; these are the next.");
    says("hb tal --at 10 --until 11", "the next is at 23:45 on Mon 1 Jun");
    assert!(!user.out("plan -t VALLEY hb tal --at 10 --until 11").contains("nearest day"));
    says("hb berg --avoid-stop berg --end-walk 5", "The option \"not on or off at Berg");
    says("10,10 tal", "No stop is within walking distance of 10,10.");
    says("tal 'talheim post'", "3 min        0  on foot");
    says("tal 'talheim post' --pareto", "Walk all the way: 3 min");
}

#[test]
fn today_outside_the_timetable_opens_on_a_day_inside_it() {
    let user = User::new();
    let mut command = user.command("plan hb tal -t VALLEY");
    command.env("ANYDAY_NOW", "2031-06-07T12:00");
    let outcome = super::Outcome::of(command, "");
    assert_has(&outcome.err, "today is outside the timetable (1 Jan 2026 to 31 Dec 2026), so this is Mon 8 Jun 2026");
    assert_has(&outcome.out, "Mon 8 Jun 2026");
}

#[test]
fn bad_input_fails_with_its_cause() {
    let user = User::new();
    user.fails("plan hb kirche -t VALLEY", 1, "could be 2 places");
    user.fails("plan hb 'talheim airport' -t VALLEY", 1, "did you mean");
    user.fails("plan hb hb1 -t VALLEY", 1, "the same place");
    user.fails("plan hb tal -t VALLEY --date 2031-01-01", 1, "2026-01-01 to 2026-12-31");
    user.fails("plan hb tal -t VALLEY --avoid-line 99", 1, "the lines are F, 62, R4");
    user.fails("plan hb tal -t VALLEY --pick 5 -n 2", 1, "the list has 2");
    user.fails("plan hb 91,8 -t VALLEY", 1, "not on the earth");
    user.fails("plan hb tal -t missing.zip", 1, "missing.zip");
    user.fails("plan hb tal -t VALLEY --realtime missing.pb", 1, "missing.pb");
    user.fails("plan hb tal --modes zeppelin", 2, "the modes are rail, metro");
    user.fails("plan hb tal --date 01/06/2026", 2, "could be 6 Jan 2026 or 1 Jun 2026");
    user.fails("plan hb tal --at 25:00", 2, "not a time of day");
    user.fails("plan hb tal --save trip.pdf", 2, ".txt, .ics, .json or .csv");
    user.fails("plan hb tal --json --csv", 2, "cannot be used with");
}

#[test]
fn the_first_answer_fills_the_cache_and_the_timetable_is_the_next_default() {
    let user = User::new();
    user.out("plan hb tal -t VALLEY");
    assert_has(&user.out("cache"), "valley");
    assert_eq!(journeys(&user.json("plan hb tal -n 1 --json")), ["ic8 08:30"]);
}

#[test]
fn live_data_and_a_scenario_hold_together() {
    let user = User::new();
    // A GTFS-Realtime message that cancels ic9 on 1 June.
    user.write("live.pb", "\x0a\x05\x0a\x032.0\x12\x18\x0a\x011\x1a\x13\x0a\x11\x0a\x03ic9\x1a\x0820260601\x20\x03");
    let scenario = super::fixture("scenario-1.jsonl");
    let flags = format!("--realtime live.pb --scenario '{}'", scenario.display());
    let outcome = user.run(&format!("plan hb tal -t VALLEY -n 2 --json {flags}"));
    assert_eq!(journeys(&serde_json::from_str(&outcome.out).unwrap()), ["ic8 08:40", "ic22 00:15"]);
    assert_has(&outcome.err, "live.pb: 1 of 1 update matched");
    let elsewhere = user.run("board aurach-hbf -t demo --realtime live.pb");
    assert_has(&elsewhere.err, "live.pb: the message is probably for another feed or edition");
}

#[test]
fn an_end_is_not_blamed_if_a_stop_within_a_walk_is_served() {
    let user = User::new();
    user.copy("valley", "pier");
    let stops = std::fs::read_to_string(super::fixture("valley/stops.txt")).unwrap();
    user.write("pier/stops.txt", &format!("{stops}pier,Pier,47.001,8.00,0,,,\n"));
    let said = user.out("plan -t pier pier see");
    assert_has(&said, "Nothing arrives at Gletschersee on Mon 1 Jun.\nThe nearest day with a journey is Tue 16 Jun");
}

#[test]
fn the_heading_names_a_profile_other_than_the_usual() {
    let user = User::new();
    assert_has(&user.out("plan hb berg -t VALLEY --profile least-walking"), " · advice: least walking\n");
    assert!(!user.out("plan hb berg -t VALLEY").contains("advice:"));
}
