//! Values as people type them into flags and requests.

use super::{Outcome, User, assert_has, journeys};

/// The departures of a plan from `hb` to `tal`, which leave at 08:00, 09:00 and 23:45 every day.
#[track_caller]
fn departures(user: &User, flags: &str) -> Vec<String> {
    let reply = user.json(&format!("plan hb tal -t VALLEY --json {flags}"));
    let journeys = reply["journeys"].as_array().unwrap().iter();
    journeys.map(|journey| journey["departure"].as_str().unwrap()[5..16].to_owned()).collect()
}

#[test]
fn midnight_as_a_limit_ends_the_day() {
    let user = User::new();
    for time in ["midnight", "24:00"] {
        assert_eq!(departures(&user, &format!("-d 2026-06-24 --arrive-by {time} -n 1")), ["06-24T09:00"]);
        assert_eq!(departures(&user, &format!("-d 2026-12-31 --arrive-by {time} -n 1")), ["12-31T09:00"]);
        assert_eq!(
            departures(&user, &format!("-d 2026-06-24 --until {time}")),
            ["06-24T08:00", "06-24T09:00", "06-24T23:45"]
        );
    }
    assert_has(&user.out("plan hb tal -d 2026-06-24 --arrive-by midnight"), "Wed 24 Jun 2026, arriving by 00:00+1");
    assert_eq!(departures(&user, "-d 2026-06-24 --arrive-by 0:00 -n 1"), ["06-23T09:00"]);
    assert_eq!(departures(&user, "-d 2026-06-24 --at midnight -n 1"), ["06-24T08:00"]);
    assert_eq!(departures(&user, "-d 2026-06-24 --at 24:00 -n 1"), ["06-25T08:00"]);
}

#[test]
fn a_time_that_has_passed_today_gets_a_note() {
    let user = User::new();
    for line in ["plan hb tal --at 0:30", "plan hb tal --arrive-by 0:30", "board hb --at 0:30", "reach hb --at 0:30"] {
        assert_has(&user.run(&format!("{line} -t VALLEY")).err, "00:30 today, Mon 1 Jun, has passed; --date tomorrow");
    }
    for flags in ["", "--at now", "--at 7:00", "--at 0:30 --date today"] {
        assert_eq!(user.run(&format!("plan hb tal {flags}")).err, "", "{flags}");
    }
}

#[test]
fn either_flag_takes_a_date_with_a_time() {
    let user = User::new();
    assert_eq!(departures(&user, "-n １ --date '2026-06-24 08:30'"), ["06-24T09:00"]);
    assert_eq!(departures(&user, "-n 1 --at 'next monday 9am'"), ["06-08T09:00"]);
    assert_eq!(departures(&user, "-n 1 --arrive-by '6/24/2026 9 a.m.'"), ["06-24T08:00"]);
    user.fails("plan hb tal --date 'fri 9am' --at 10", 1, "both give a time");
    user.fails("plan hb tal --date fri --at 'sat 10'", 1, "both give a date");
    user.fails("plan hb tal --date 'fri 9am' --last", 1, "a date without a time");
    user.fails("plan hb tal --date '05/06/2026 9am'", 2, "could be 6 May 2026 or 5 Jun 2026");
}

#[test]
fn positions_and_units_in_other_forms() {
    let user = User::new();
    for position in ["-30.001 8.0", "(-30.001, 8.0)", "geo:-30.001,8"] {
        assert_eq!(journeys(&user.json(&format!("plan berg '{position}' -t VALLEY -n 1 --json"))), ["lift10 10:21"]);
    }
    let info = user.out("info -t VALLEY --walk-radius 0.5km --walk-speed 5km/h");
    assert_has(&info, "--walk-radius 500 --walk-speed 1.389");
}

#[test]
fn a_whole_number_in_a_request_may_have_decimals() {
    let delay = |seconds| format!(r#"{{"op":"delay","trip":"ic8","date":"2026-06-01","seconds":{seconds}}}"#);
    let plan = r#"{"op":"plan","from":"hb","to":"tal","depart_at":"2026-06-01T07:00"}"#.to_owned();
    let outcome =
        Outcome::of(User::new().command("batch -t VALLEY"), &[delay("600.0"), plan, delay("600.5")].join("\n"));
    let replies: Vec<&str> = outcome.out.lines().collect();
    assert_eq!(journeys(&serde_json::from_str(replies[1]).unwrap()), ["ic8 08:40"]);
    assert_has(replies[2], "600.5");
}
