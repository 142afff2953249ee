//! New stops, and trips that are repeated at a headway.

use serde_json::{Value, json};

use super::batch::replies;
use super::{User, assert_has};

fn hut() -> Value {
    json!({"op": "add_stop", "stop": "hut", "name": "Hütte", "latitude": 47.25, "longitude": 8.1})
}

fn shuttle() -> Value {
    let calls = json!([{"stop": "hb1", "time": "07:00:00"}, {"stop": "hut", "time": "07:30:00"}]);
    json!({"op": "add_trip", "trip": "up", "line": "Alpbus", "date": "2026-06-01", "until": "2026-06-02",
           "headway": 1200, "end_time": "09:00:00", "calls": calls})
}

fn with(mut request: Value, fields: Value) -> Value {
    request.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    request
}

fn departures(reply: &Value) -> Vec<&str> {
    reply["journeys"].as_array().unwrap().iter().map(|it| &it["departure"].as_str().unwrap()[11..16]).collect()
}

#[test]
fn each_run_of_a_repeated_trip_can_be_changed() {
    let morning = json!({"op": "plan", "from": "hb", "to": "hut",
                         "depart_at": "2026-06-02T06:00:00", "depart_until": "2026-06-02T12:00:00"});
    let replies = replies(&[
        hut(),
        shuttle(),
        morning.clone(),
        json!({"op": "cancel", "trip": "up", "date": "2026-06-02", "start_time": "07:20:00"}),
        json!({"op": "delay", "trip": "up at 08:00:00", "date": "2026-06-02", "seconds": 300}),
        morning.clone(),
        json!({"op": "undo", "change": 1}),
        json!({"op": "reset"}),
        morning,
    ]);
    assert_eq!(departures(&replies[2]), ["07:00", "07:20", "07:40", "08:00", "08:20", "08:40"]);
    assert_eq!(replies[2]["journeys"][0]["legs"][0]["line"], "Alpbus");
    assert_eq!(departures(&replies[5]), ["07:00", "07:40", "08:05", "08:20", "08:40"]);
    assert_has(replies[6]["error"].as_str().unwrap(), "change 2 would no longer hold");
    assert_has(replies[8]["error"].as_str().unwrap(), "hut");
}

#[test]
fn a_bad_stop_or_headway_is_refused_with_its_cause() {
    let other = |fields| with(with(hut(), json!({"stop": "other"})), fields);
    let again = |fields| with(with(shuttle(), json!({"trip": "again"})), fields);
    let cancel = json!({"op": "cancel", "trip": "up", "date": "2026-06-01"});
    let cases = [
        (hut(), "a stop with the id \"hut\" already"),
        (other(json!({"stop": "tal"})), "a stop with the id \"tal\" already"),
        (other(json!({"name": " "})), "cannot be a stop's name"),
        (other(json!({"latitude": 91})), "not on the earth"),
        (other(json!({"latitude": 0, "longitude": 0})), "0,0 stands for none"),
        (again(json!({"headway": 0})), "less than the minute allowed"),
        (again(json!({"end_time": "07:00:00"})), "not after the first departure"),
        (again(json!({"end_time": "32:00:00"})), "over 24 hours"),
        (again(json!({"line": "\u{1b}[2J"})), "cannot be a line's name"),
        (again(json!({"trip": "up"})), "a trip with the id \"up\" already"),
        (cancel.clone(), "name one by its start_time, such as 07:00:00"),
        (with(cancel, json!({"start_time": "07:05:00"})), "no run of trip \"up\" starts at 07:05:00"),
    ];
    let requests: Vec<Value> = [hut(), shuttle()].into_iter().chain(cases.iter().map(|case| case.0.clone())).collect();
    for (reply, (_, cause)) in replies(&requests)[2..].iter().zip(cases) {
        assert_has(&reply["error"].as_str().map_or_else(|| reply.to_string(), str::to_owned), cause);
    }
}

#[test]
fn the_commands_know_a_scenario_s_stops_by_name() {
    let user = User::new();
    let header = json!({"op": "scenario", "version": 1, "timetable": "valley", "fingerprint": "fe30b4180e13edb4"});
    user.write("hut.jsonl", &format!("{header}\n{}\n{}\n", hut(), shuttle()));
    assert_has(&user.out("plan hb hutte -t VALLEY --scenario hut.jsonl --date 2026-06-01 --at 7:10"), "Alpbus");
    assert_has(&user.out("season hb hutte -t VALLEY --scenario hut.jsonl"), "With the changes, a connection on 1");
}
