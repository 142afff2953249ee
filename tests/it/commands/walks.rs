//! What the commands say of walks over the demo's streets.

use serde_json::{Value, json};

use super::{Outcome, User, assert_has};

const PLAN: &str = "plan 47.2023,9.0095 47.22338,8.97167 -t demo --at 8:00 --pick a";

#[test]
fn text_json_and_geojson_tell_the_same_way() {
    let user = User::new();
    assert_has(&user.out(PLAN), "walk 5 min, 320 m, by Spitalpark\n");
    let reply = user.json(&format!("{PLAN} --json"));
    let last = reply["journeys"][0]["legs"].as_array().unwrap().last().unwrap();
    assert_eq!((&last["streets"], &last["steps"]), (&json!(["Spitalpark"]), &json!(false)));

    let map = user.json(&format!("{PLAN} --geojson"));
    let feature = map["features"].as_array().unwrap().last().unwrap();
    let line: Vec<[f64; 2]> = serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
    let line: Vec<_> = line.into_iter().map(|[longitude, latitude]| anyday::Position { latitude, longitude }).collect();
    let metres: f64 = line.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum();
    assert!(line.len() > 2 && (metres - last["metres"].as_f64().unwrap()).abs() < 2.0, "{metres} m for {last}");
}

#[test]
fn a_batch_reply_has_the_streets_only_on_request() {
    let request = |streets| {
        let depart_at = "2026-06-01T08:00:00";
        json!({"op": "plan", "from": "47.2023,9.0095", "to": "firnegg", "depart_at": depart_at, "streets": streets})
    };
    let outcome = Outcome::of(User::new().command("batch demo"), &format!("{}\n{}\n", request(false), request(true)));
    let has_metres = |line| serde_json::from_str::<Value>(line).unwrap()["journeys"][0]["legs"][0]["metres"].is_u64();
    assert_eq!(outcome.out.lines().map(has_metres).collect::<Vec<_>>(), [false, true], "{outcome:?}");
}
