//! Messages of several kinds and sources, through the real program.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::detours::{NEW_STOP, for_modified_trip, for_original, round_the_works};
use super::{FEED, message_of};

const REPORT: &str = r#"vehicle { trip { trip_id: "T" } position { latitude: 50.01 longitude: 8.0 }
    occupancy_status: STANDING_ROOM_ONLY occupancy_percentage: 80 }"#;

/// A folder with the feed, and with a file for each message.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.0.path().join("feed")).unwrap();
        FEED.iter().for_each(|(name, text)| fs::write(folder.0.path().join("feed").join(name), text).unwrap());
        folder.add("empty", &[]);
        folder.add("vehicles", &[REPORT]);
        folder.add("detours", &[NEW_STOP, &round_the_works()]);
        folder.add("late", &[&for_original("stop_sequence: 10 departure { delay: 60 }")]);
        folder.add("modified", &[&for_modified_trip("stop_sequence: 2 arrival { delay: 120 }")]);
        folder
    }

    fn add(&self, name: &str, entities: &[&str]) {
        fs::write(self.0.path().join(name), message_of("@10:05", entities)).unwrap();
    }

    /// Returns the output and then the notes.
    fn run(&self, words: &str, input: &str) -> [String; 2] {
        let mut program = Command::new(env!("CARGO_BIN_EXE_anyday"));
        program.args(words.split(' ')).current_dir(self.0.path()).env("ANYDAY_HOME", self.0.path().join("home"));
        program.env("ANYDAY_NOW", "2026-06-01T10:05:00");
        program.env("ANYDAY_CATALOGUE", "no-catalogue.csv").env("ANYDAY_EXTRACTS", "no-extracts.json");
        let mut child = program.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    }

    fn batch(&self, requests: &[Value]) -> Vec<Value> {
        let input: String = requests.iter().map(|request| format!("{request}\n")).collect();
        self.run("batch feed", &input)[0].lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// After each request, when `T` reaches `D`, with a `!` if its vehicle reports.
    fn states(&self, requests: &[Value]) -> Vec<String> {
        let plan = json!({"op": "plan", "from": "A", "to": "D", "depart_at": "2026-06-01T10:00:00"});
        let steps = requests.iter().flat_map(|request| [request.clone(), plan.clone(), vehicles_at("10:05")]);
        let state = |replies: &[Value]| {
            assert_eq!(replies[0]["error"], Value::Null);
            let reports = replies[2]["vehicles"].as_array().unwrap().iter().any(|it| it["reported"] == true);
            replies[1]["journeys"][0]["arrival"].as_str().unwrap()[11..16].to_owned() + if reports { "!" } else { "" }
        };
        self.batch(&steps.collect::<Vec<_>>()).chunks(3).map(state).collect()
    }
}

fn send(file: &str) -> Value {
    json!({"op": "realtime", "file": file})
}

fn vehicles_at(time: &str) -> Value {
    json!({"op": "vehicles", "at": format!("2026-06-01T{time}:00")})
}

fn from(source: &str, file: &str) -> Value {
    json!({"op": "realtime", "file": file, "source": source})
}

#[test]
fn in_batch_the_messages_without_a_name_are_one_source() {
    let files = ["late", "vehicles", "detours", "empty"];
    assert_eq!(Folder::new().states(&files.map(send)), ["10:31", "10:30!", "10:34", "10:30"]);
}

#[test]
fn in_batch_the_kinds_of_several_sources_add_up() {
    let requests = [
        from("a", "late"),
        from("b", "vehicles"),
        from("c", "detours"),
        from("a", "modified"),
        from("c", "empty"),
        from("c", "detours"),
    ];
    assert_eq!(Folder::new().states(&requests), ["10:31", "10:31!", "10:35!", "10:36!", "10:30!", "10:36!"]);
}

#[test]
fn in_batch_a_named_source_replaces_only_itself_and_undo_takes_a_message_back() {
    let undo = json!({"op": "undo"});
    let requests = [
        from("a", "late"),
        from("b", "empty"),
        from("b", "detours"),
        undo,
        from("a", "vehicles"),
        json!({"op": "reset"}),
    ];
    assert_eq!(Folder::new().states(&requests), ["10:31", "10:31", "10:35", "10:31", "10:30!", "10:30"]);
}

#[test]
fn vehicles_are_listed_and_bad_reports_counted() {
    let folder = Folder::new();
    let at = |position: &str| format!("vehicle {{ position {{ {position} }} }}");
    let entities = [
        REPORT,
        r#"vehicle { trip { route_id: "bus" } stop_id: "E" current_status: STOPPED_AT timestamp: @10:07 }"#,
        &at("latitude: 0.0 longitude: 0.0"),
        &at("latitude: NaN longitude: 8.0"),
        &at("latitude: 91.0 longitude: 8.0"),
        "vehicle { }",
        r#"vehicle: "oops""#,
    ];
    folder.add("mixed", &entities);
    let replies = folder.batch(&[send("mixed"), vehicles_at("10:06"), vehicles_at("10:09")]);
    assert_eq!([&replies[0]["vehicles"], &replies[0]["unmatched"]], [2, 5]);
    let rows = |reply: &Value| -> Value {
        let row = |it: &Value| json!([it["trip"], it["line"], it["latitude"], it["reported"], it["occupancy"]]);
        reply["vehicles"].as_array().unwrap().iter().map(row).collect()
    };
    let bus = json!([null, "7", 50.4, true, null]);
    assert_eq!(
        rows(&replies[1]),
        json!([["T", "S1", 50.01, true, "standing_room_only"], ["back", "S1", 50.24, false, null], bus])
    );
    assert_eq!(rows(&replies[2]), json!([["T", "S1", 50.09, false, null], ["back", "S1", 50.21, false, null], bus]));
}

#[test]
fn a_vehicle_on_a_detour_does_not_pass_the_stop_that_is_left_out() {
    let replies = Folder::new().batch(&[send("detours"), vehicles_at("10:18")]);
    let train = replies[1]["vehicles"].as_array().unwrap().iter().find(|it| it["trip"] == "T").unwrap();
    assert_eq!([&train["latitude"], &train["longitude"]], [50.175, 8.05]);
}

#[test]
fn commands_join_their_sources_in_any_order_and_tell_the_rider() {
    let folder = Folder::new();
    for files in [["modified", "detours", "vehicles"], ["vehicles", "detours", "modified"]] {
        let flags = files.map(|file| format!(" --realtime {file}")).concat();
        let [plan, notes] = folder.run(&format!("plan A D -t feed --at 10:00 --pick 1 --pareto{flags}"), "");
        for words in ["10:36", "detour: leaves out B", "standing room only (80%) now"] {
            assert!(plan.contains(words), "{plan}{notes}");
        }
        assert!(
            notes.contains("vehicles: 1 vehicle\n") && notes.contains("modified: 1 of 1 update matched"),
            "{notes}"
        );
    }
    let [board, _] = folder.run("board B -t feed -n 1 --realtime detours", "");
    assert!(board.contains("left out by a detour"), "{board}");
}

#[test]
fn a_forecast_for_the_call_beats_what_the_vehicle_reports() {
    let folder = Folder::new();
    folder.add("forecast", &[&for_original("stop_sequence: 30 departure_occupancy_status: FEW_SEATS_AVAILABLE")]);
    let board = |stop| folder.run(&format!("board {stop} -t feed -n 1 --realtime forecast --realtime vehicles"), "");
    assert!(board("C")[0].ends_with("few seats free\n"), "{:?}", board("C"));
    assert!(board("B")[0].ends_with("standing room only (80%) now\n"), "{:?}", board("B"));
}
