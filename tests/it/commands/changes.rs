//! `anyday changes`, and the batch's `impact`.

use serde_json::{Value, json};

use super::{Outcome, User, assert_has};

const HEADER: &str = r#"{"op":"scenario","version":1,"timetable":"hub","fingerprint":"536abf4595c05f92"}"#;
const LATE_FEEDER: &str = r#"{"op":"delay","trip":"in","date":"2026-06-01","seconds":600}"#;
const LATE_TRAIN: &str = r#"{"op":"delay","trip":"train","date":"2026-06-01","seconds":600}"#;
const ASKED: &str = "changes a -t hub --scenario late.jsonl --at 7:55";

/// A bus from A meets an hourly train and a frequent metro at B, and a bus that goes back to A.
fn at_a_hub(changes: &[&str]) -> User {
    let trips = [
        "bus in a 08:00 b 08:20",
        "back return b 08:25 a 08:45 e 08:55",
        "rail train b 08:25 c 09:00",
        "rail next-train b 09:25 c 10:00",
        "metro m1 b 08:23 d 08:33",
        "metro m2 b 08:28 d 08:38",
        "metro m3 b 08:33 d 08:43",
    ];
    let mut trip_rows = "route_id,service_id,trip_id\n".to_owned();
    let mut call_rows = "trip_id,stop_id,arrival_time,departure_time,stop_sequence\n".to_owned();
    for trip in trips {
        let words: Vec<&str> = trip.split(' ').collect();
        trip_rows += &format!("{},day,{}\n", words[0], words[1]);
        for (sequence, call) in words[2..].chunks(2).enumerate() {
            call_rows += &format!("{},{},{2}:00,{2}:00,{sequence}\n", words[1], call[0], call[1]);
        }
    }
    let user = User::new();
    user.write("hub/agency.txt", "agency_name,agency_url,agency_timezone\nHub,https://hub.test,UTC");
    user.write(
        "hub/stops.txt",
        "stop_id,stop_name,stop_lat,stop_lon\na,A,47,8\nb,B,47.1,8\nc,C,47.2,8\nd,D,47.3,8\ne,E,47.4,8",
    );
    user.write("hub/routes.txt", "route_id,route_short_name,route_type\nbus,1,3\nback,2,3\nrail,R,2\nmetro,M,1");
    user.write("hub/calendar_dates.txt", "service_id,date,exception_type\nday,20260601,1");
    user.write("hub/trips.txt", &trip_rows);
    user.write("hub/stop_times.txt", &call_rows);
    user.write("late.jsonl", &[&[HEADER], changes].concat().join("\n"));
    user
}

fn misses(reply: &Value) -> Value {
    let miss = |it: &Value| json!([it["onward"]["trip"], it["missed_by_seconds"], it["wait_seconds"]]);
    reply["broken"].as_array().unwrap().iter().map(miss).collect()
}

#[test]
fn the_hourly_train_comes_before_the_metro_and_neither_a_later_metro_nor_a_u_turn_counts() {
    let user = at_a_hub(&[LATE_FEEDER]);
    let reply = user.json(&format!("{ASKED} --json"));
    assert_eq!(misses(&reply), json!([["train", 420, 3300], ["m1", 540, 180]]));
    assert_eq!(reply["later"][0]["after"], "2026-06-01T10:00:00+00:00");
    let text = user.out(ASKED);
    assert_has(&text, "This breaks 2 connections on Mon 1 Jun; 1 miss leaves a wait of 20 min or more.");
    assert_has(&text, "missed by 7 min  wait 55 min");
}

#[test]
fn one_change_is_compared_with_all_the_others() {
    let user = at_a_hub(&[LATE_TRAIN, LATE_FEEDER]);
    assert_eq!(misses(&user.json(&format!("{ASKED} --json"))), json!([["m1", 540, 180]]));
    let held_train = user.json(&format!("{ASKED} --number 2 --json"));
    assert_eq!(held_train["changes"][0]["trip"], "train");
    assert_eq!(held_train["made"][0]["feeder"]["trip"], "in");
    user.fails(&format!("{ASKED} --number 3"), 1, "there is no change 3 in a list of 2");
}

#[test]
fn the_batch_replies_as_the_command_does() {
    let user = at_a_hub(&[LATE_FEEDER]);
    let requests = [
        LATE_FEEDER,
        r#"{"op":"impact","from":"a","depart_at":"2026-06-01T07:55:00"}"#,
        r#"{"op":"impact","date":"2026-06-01","change":1}"#,
        r#"{"op":"impact","date":"2026-06-01","change":2}"#,
    ];
    let out = Outcome::of(user.command("batch hub"), &requests.join("\n")).out;
    let mut replies: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    replies[1].as_object_mut().unwrap().remove("micros");
    assert_eq!(replies[1], user.json(&format!("{ASKED} --json")));
    assert_eq!(replies[2]["broken"], replies[1]["broken"]);
    assert_eq!(replies[3]["error"], "change 2 is not in force");
}
