//! `anyday batch`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use super::{Outcome, User, assert_has, journeys};
use crate::live::encode::encode;

fn replies_to(input: &str) -> Vec<Value> {
    let outcome = Outcome::of(User::new().command("batch VALLEY"), input);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub(super) fn replies(requests: &[Value]) -> Vec<Value> {
    let replies = replies_to(&requests.iter().map(|request| format!("{request}\n")).collect::<String>());
    assert_eq!(replies.len(), requests.len());
    replies
}

/// From Mühlau HB to Bergdorf at seven, with these fields added or replaced.
fn plan(fields: Value) -> Value {
    let mut request = json!({"op": "plan", "from": "hb", "to": "berg", "depart_at": "2026-06-01T07:00:00"});
    request.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    request
}

#[test]
fn a_reply_has_the_fixed_fields() {
    let reply = &replies(&[plan(json!({"max_transfers": 1, "modes": ["rail", "bus"]}))])[0];
    assert!(reply["micros"].is_u64());
    let journey = &reply["journeys"][1];
    assert_eq!((&journey["departure"], &journey["transfers"]), (&json!("2026-06-01T08:00:00+02:00"), &json!(1)));
    let fields = ["kind", "from", "to", "arrival", "trip", "date", "line"];
    let legs: Vec<Value> =
        (0..3).map(|leg| fields.iter().map(|field| journey["legs"][leg][field].clone()).collect()).collect();
    assert_eq!(
        legs,
        [
            json!(["ride", "hb1", "tal", "2026-06-01T08:30:00+02:00", "ic8", "2026-06-01", "IC 1"]),
            json!(["walk", "tal", "post1", "2026-06-01T08:32:58+02:00", null, null, null]),
            json!(["ride", "post1", "berg", "2026-06-01T08:50:00+02:00", "bus8", "2026-06-01", "62"]),
        ]
    );
}

#[test]
fn every_option_reaches_the_engine() {
    let cases = [
        (json!({"max_transfers": 0}), vec!["r8 09:20"]),
        (json!({"extra_change": 300}), vec!["r8 09:20"]),
        (json!({"modes": ["rail"]}), vec!["r8 09:20"]),
        (json!({"avoid_lines": ["r"]}), vec!["ic8 bus8 08:50"]),
        (json!({"avoid_operators": ["coach"]}), vec!["r8 09:20"]),
        (json!({"via": "tal", "stay": 1800}), vec!["ic8 bus9 09:56"]),
        (json!({"step_free": true}), vec!["ic8 bus8 08:50"]),
        (json!({"step_free": "confirmed"}), vec![]),
        (json!({"bicycle": true}), vec!["r8 09:20"]),
        (json!({"max_walk": 60}), vec!["r8 09:20"]),
        (json!({"from": "47.103,8.0"}), vec!["bus8 08:50"]),
        (json!({"from": ["post1", "post2"]}), vec!["bus8 08:50"]),
        (json!({"depart_at": null, "arrive_by": "2026-06-01T07:00:00Z", "to": "tal"}), vec!["ic8 08:30"]),
        (json!({"depart_at": null, "last_on": "2026-06-01"}), vec!["r8 09:20", "ic9 bus9 09:56"]),
    ];
    let requests: Vec<Value> = cases.iter().map(|(fields, _)| plan(fields.clone())).collect();
    for (reply, (fields, expected)) in replies(&requests).iter().zip(&cases) {
        assert_eq!(&journeys(reply), expected, "{fields}");
    }
}

#[test]
fn if_missed_gives_the_next_way_on() {
    let reply = &replies(&[plan(json!({"if_missed": true}))])[0];
    assert_eq!(reply["journeys"][1]["legs"][2]["if_missed"]["arrival"], "2026-06-01T09:56:00+02:00");
}

#[test]
fn changes_can_be_undone_in_any_order() {
    let ask = || plan(json!({}));
    let replies = replies(&[
        json!({"op": "delay", "trip": "ic8", "date": "2026-06-01", "seconds": 600}),
        json!({"op": "suspend_line", "line": "r", "date": "2026-06-01", "until": "2026-06-30"}),
        ask(),
        json!({"op": "undo", "change": 1}),
        ask(),
        json!({"op": "divert", "trip": "ic8", "date": "2026-06-01", "new_trip": "detour",
               "calls": [{"stop": "hb1", "time": "08:00"}, {"stop": "berg", "time": "09:00"}]}),
        ask(),
        json!({"op": "undo"}),
        ask(),
        json!({"op": "reset"}),
        ask(),
    ]);
    assert_eq!(journeys(&replies[2]), ["ic9 bus9 09:56"]);
    assert_eq!(journeys(&replies[4]), ["ic8 bus8 08:50"]);
    assert_eq!(journeys(&replies[6]), ["detour 09:00"]);
    assert_eq!(replies[6]["journeys"][0]["legs"][0]["mode"], "rail");
    assert_eq!((&replies[7]["undone"], journeys(&replies[8])), (&json!(3), vec!["ic8 bus8 08:50".to_owned()]));
    assert_eq!(journeys(&replies[10]), ["r8 09:20", "ic8 bus8 08:50"]);
}

#[test]
fn a_change_that_others_stand_on_cannot_be_undone() {
    let calls = json!([{"stop": "hb1", "time": "07:10"}, {"stop": "berg", "arrival": "07:30"}]);
    let replies = replies(&[
        json!({"op": "add_trip", "trip": "x", "date": "2026-05-30", "until": "2026-06-02", "calls": calls}),
        json!({"op": "delay", "trip": "x", "date": "2026-06-01", "seconds": 60}),
        json!({"op": "undo", "change": 1}),
        plan(json!({})),
    ]);
    assert_has(replies[2]["error"].as_str().unwrap(), "change 2 would no longer hold");
    assert_eq!(journeys(&replies[3]), ["x 07:31"]);
}

#[test]
fn a_diversion_that_fails_cancels_nothing_and_takes_no_number() {
    let replies = replies(&[
        json!({"op": "divert", "trip": "ic8", "date": "2026-06-01", "calls": [{"stop": "hb1", "time": "08:00"}]}),
        plan(json!({})),
        json!({"op": "cancel", "trip": "r8", "date": "2026-06-01"}),
    ]);
    assert_has(replies[0]["error"].as_str().unwrap(), "needs 2 to");
    assert_eq!(journeys(&replies[1]), ["r8 09:20", "ic8 bus8 08:50"]);
    assert_eq!(replies[2]["change"], 1);
}

#[test]
fn a_message_replaces_the_one_before_can_be_undone_and_says_why_it_does_not_match() {
    let folder = tempfile::tempdir().unwrap();
    let realtime = |trip: &str| {
        let file = folder.path().join(trip);
        let trip = format!(r#"trip {{ trip_id: {trip:?} start_date: "20260601" schedule_relationship: CANCELED }}"#);
        std::fs::write(&file, encode(&format!("header {{ }} entity {{ trip_update {{ {trip} }} }}"))).unwrap();
        json!({"op": "realtime", "file": file})
    };
    let replies = replies(&[
        realtime("op_ic8"),
        json!({"op": "cancel", "trip": "r8", "date": "2026-06-01"}),
        realtime("ic8"),
        plan(json!({})),
        json!({"op": "undo"}),
        plan(json!({})),
        json!({"op": "undo", "change": 1}),
    ]);
    assert_has(replies[0]["notes"][0].as_str().unwrap(), "have a prefix, such as \"op_\"");
    assert_eq!([&journeys(&replies[3])[0], &journeys(&replies[5])[0]], ["ic9 bus9 09:56", "ic8 bus8 08:50"]);
    assert_has(replies[6]["error"].as_str().unwrap(), "change 1 is not in force");
}

#[test]
fn each_day_of_a_reach_season_is_that_days_reach() {
    for options in [json!({}), json!({"modes": ["rail"]})] {
        let with_options = |mut request: Value| {
            request.as_object_mut().unwrap().extend(options.as_object().unwrap().clone());
            request
        };
        let request = json!({"op": "reach_season", "from": "hb", "at": "07:50:00", "within": 10800});
        let season = &replies(&[with_options(request)])[0];
        let first: chrono::NaiveDate = season["first_date"].as_str().unwrap().parse().unwrap();
        let stops = season["stops"].as_array().unwrap();
        let dates = first.iter_days().take(stops[0]["seconds"].as_array().unwrap().len());
        let day = |date| json!({"op": "reach", "from": "hb", "depart_at": format!("{date}T07:50:00"), "within": 10800});
        let days = replies(&dates.map(day).map(with_options).collect::<Vec<_>>());
        assert!(days.len() > 7 && stops.len() > 2, "{season}");
        for (index, day) in days.iter().enumerate() {
            let timed = |stop: &Value, seconds: &Value| Some((stop["stop"].to_string(), seconds.as_i64()?));
            let expected = day["stops"].as_array().unwrap().iter().filter_map(|stop| timed(stop, &stop["seconds"]));
            let found = stops.iter().filter_map(|stop| timed(stop, &stop["seconds"][index]));
            assert_eq!(found.collect::<BTreeMap<_, _>>(), expected.collect(), "day {index}");
        }
    }
    let late = &replies(&[json!({"op": "reach_season", "from": "hb", "at": "24:00:00"})])[0];
    assert_has(late["error"].as_str().unwrap(), "not a time of day");
}

#[test]
fn reach_and_board() {
    let replies = replies(&[
        json!({"op": "cancel", "trip": "r8", "date": "2026-06-01"}),
        json!({"op": "reach", "from": "post1", "depart_at": "2026-06-01T08:30:00", "within": 1200}),
        json!({"op": "board", "stop": "hb", "at": "2026-06-01T07:30:00"}),
    ]);
    assert_eq!(
        replies[1]["stops"].as_array().unwrap().last().unwrap(),
        &json!({"stop": "berg", "name": "Bergdorf", "latitude": 47.2, "longitude": 8.0,
                "arrival": "2026-06-01T08:50:00+02:00", "seconds": 1200, "transfers": 0})
    );
    let calls = replies[2]["calls"].as_array().unwrap().iter().map(|call| json!([call["trip"], call["cancelled"]]));
    assert_eq!(calls.collect::<Value>(), json!([["r8", true], ["ic8", false]]));
}

#[test]
fn a_bad_request_names_its_fault_and_the_batch_goes_on() {
    let cases = [
        (plan(json!({"max_tranfers": 0})).to_string(), "unknown field \"max_tranfers\"; the fields are op, from"),
        (plan(json!({"max_transfers": "two"})).to_string(), "field \"max_transfers\": invalid type"),
        (plan(json!({"extra_change": -1})).to_string(), "field \"extra_change\": -1 is negative"),
        (plan(json!({"modes": ["zeppelin"]})).to_string(), "the modes are rail, metro"),
        (plan(json!({"avoid_lines": ["99"]})).to_string(), "the lines are F, 62, R4"),
        (plan(json!({"to": "Bergdorf"})).to_string(), "field \"to\": no stop has the id \"Bergdorf\""),
        (plan(json!({"arrive_by": "2026-06-01T09:00:00"})).to_string(), "give one of"),
        (plan(json!({"depart_at": "2031-01-01T09:00:00"})).to_string(), "2026-01-01 to 2026-12-31"),
        (r#"{"op":"reset","all":true}"#.to_owned(), "unknown field \"all\""),
        (r#"{"op":"undo"}"#.to_owned(), "no change to undo"),
        (r#"{"op":"cancel","trip":"ic8","trip":"r8"}"#.to_owned(), "field \"trip\" comes twice"),
        (
            r#"{"op":"add_trip","trip":"x","date":"2026-06-01","calls":[{"stop":"tal"}]}"#.to_owned(),
            "call 1: missing field",
        ),
        (r#"{"op":"realtime","file":"none.pb"}"#.to_owned(), "none.pb: cannot read"),
        (r#"{"op":"fly"}"#.to_owned(), "the ops are plan"),
        ("[1]".to_owned(), "not a JSON object"),
        ("x".repeat(3 << 20), "longer than the limit of 1 MiB"),
    ];
    let bad: String = cases.iter().map(|(line, _)| format!("{line}\r\n\n")).collect();
    let replies = replies_to(&format!("\u{feff}{bad}{}", plan(json!({}))));
    assert_eq!(replies.len(), cases.len() + 1);
    cases.iter().zip(&replies).for_each(|((_, cause), reply)| assert_has(reply["error"].as_str().unwrap(), cause));
    assert_eq!(journeys(&replies[cases.len()]), ["r8 09:20", "ic8 bus8 08:50"]);
}

#[test]
fn a_reply_comes_before_the_next_request_is_sent() {
    let user = User::new();
    let mut batch = user.command("batch VALLEY").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(batch.stdin.as_mut().unwrap(), "{}", plan(json!({"to": "tal"}))).unwrap();
    let reply = BufReader::new(batch.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(journeys(&serde_json::from_str(&reply).unwrap()), ["ic8 08:30"]);
    assert!(batch.wait().unwrap().success());
}
