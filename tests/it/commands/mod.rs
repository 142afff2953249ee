//! The commands, run as a user runs them, on the invented network in `tests/fixtures/valley`.

mod advice;
mod alerts;
mod batch;
mod board;
mod changes;
mod door_to_door;
mod exports;
mod fares;
mod kept_files;
mod naming;
mod new_stops;
mod places;
mod plan;
mod program;
mod reach;
mod saving;
mod typed;
mod views;
mod walks;
mod year;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A user with an empty home folder, at seven on Monday 1 June 2026.
struct User {
    home: TempDir,
}

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// Splits at spaces outside single quotes. `VALLEY` stands for the feed.
fn words(line: &str) -> Vec<String> {
    let parts = line.split('\'').enumerate();
    let words =
        parts.flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    words.map(|word| if word == "VALLEY" { fixture("valley").display().to_string() } else { word.to_owned() }).collect()
}

impl User {
    fn new() -> Self {
        Self { home: TempDir::new().unwrap() }
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_anyday"));
        command.args(words(line)).current_dir(self.home.path());
        command.env("ANYDAY_HOME", self.home.path()).env("ANYDAY_NOW", "2026-06-01T07:00");
        command.env("ANYDAY_CATALOGUE", self.home.path().join("no-catalogue.csv"));
        command.env("ANYDAY_EXTRACTS", self.home.path().join("no-extracts.json"));
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env_remove("ANYDAY_REALTIME_HEADER");
        command
    }

    fn run(&self, line: &str) -> Outcome {
        Outcome::of(self.command(line), "")
    }

    /// The output of a command that must succeed.
    #[track_caller]
    fn out(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.status, 0, "{line}: {outcome:?}");
        outcome.out
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.out(line)).unwrap()
    }

    /// Asserts that a command prints no result, and ends with `status` and a message that has `cause` in it.
    #[track_caller]
    fn fails(&self, line: &str, status: i32, cause: &str) {
        let outcome = self.run(line);
        assert_eq!((outcome.status, outcome.out.as_str()), (status, ""), "{line}: {outcome:?}");
        assert_has(&outcome.err, cause);
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    /// Copies a folder of the fixtures.
    fn copy(&self, folder: &str, name: &str) {
        for entry in std::fs::read_dir(fixture(folder)).unwrap().map(Result::unwrap) {
            let text = std::fs::read_to_string(entry.path()).unwrap();
            self.write(&format!("{name}/{}", entry.file_name().display()), &text);
        }
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.home.path().join(name)).unwrap()
    }
}

impl Outcome {
    fn of(command: Command, input: &str) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// Each journey of a reply as its trips and its arrival, such as `ic8 bus8 08:50`.
#[track_caller]
fn journeys(reply: &Value) -> Vec<String> {
    let line = |journey: &Value| {
        let trips = journey["legs"].as_array().unwrap().iter().filter_map(|leg| leg["trip"].as_str());
        trips.chain([&journey["arrival"].as_str().unwrap()[11..16]]).collect::<Vec<_>>().join(" ")
    };
    reply["journeys"].as_array().unwrap_or_else(|| panic!("{reply}")).iter().map(line).collect()
}
