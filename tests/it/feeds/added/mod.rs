//! Timetables from an invented catalogue: `add`, `timetables` and `update`.

mod editions;
mod fallback;
mod keys;
mod list;
mod live;
mod streets;

use std::process::Stdio;

use serde_json::Value;

use super::site::{Page, Site};
use super::*;

const COLUMNS: &str = "id,data_type,entity_type,location.municipality,provider,static_reference,urls.direct_download,\
    urls.authentication_type,urls.authentication_info,urls.api_key_parameter_name,urls.latest,status";

/// The sample feed, which runs in March and April 2026, with texts replaced.
pub(crate) fn edition(replacements: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for entry in fs::read_dir(fixture("timetable-feed")).unwrap().map(Result::unwrap) {
        zip.start_file(entry.file_name().to_str().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        let text = fs::read_to_string(entry.path()).unwrap();
        zip.write_all(replacements.iter().fold(text, |text, (old, new)| text.replace(old, new)).as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn spring() -> Page {
    Page::File(edition(&[]))
}

/// A user, a publisher, and the catalogue with its mirror.
struct World {
    desk: Desk,
    publisher: Site,
    mirror: Site,
    now: &'static str,
}

impl World {
    /// The feed `t-1` is open and has live data; `t-2` takes a key as a parameter, and `t-3` in a header, as does its
    /// live data. No feed is published yet.
    fn new() -> Self {
        let (publisher, mirror) = (Site::new(), Site::new());
        let [own, copy] = [&publisher, &mirror].map(|site| site.url(""));
        let rows = [
            COLUMNS.to_owned(),
            format!("t-1,gtfs,,Seetal,Seetalbahn,,{own}/1.zip,0,,,{copy}/1.zip,active"),
            format!("t-2,gtfs,,Seetal,Seetal Bus (STB),,{own}/2.zip?format=zip,1,{own}/keys,token,{copy}/2.zip,active"),
            format!("t-3,gtfs,,Oberdorf,Oberdorf Boats,,{own}/3.zip,2,{own}/keys,X-Key,{copy}/3.zip,active"),
            format!("r-1,gtfs_rt,tu,,Seetalbahn,t-1,{own}/trips,0,,,,active"),
            format!("r-2,gtfs_rt,vp|sa,,Seetalbahn,t-1,{own}/others,0,,,,active"),
            format!("r-3,gtfs_rt,tu,,Oberdorf Boats,t-3,{own}/boats,2,{own}/keys,X-Key,,active"),
        ];
        mirror.put("/catalogue.csv", Page::File(rows.join("\n").into_bytes()));
        Self { desk: Desk::new(), publisher, mirror, now: "2026-03-02T07:00" }
    }

    /// Has `t-1` added as `seetal`.
    fn with_seetal() -> Self {
        let world = Self::new();
        world.publisher.put("/1.zip", spring());
        world.run("add t-1 --name seetal");
        world.requests();
        world
    }

    fn command(&self, words: &str) -> Command {
        let mut command = self.desk.command(words);
        command.env("ANYDAY_CATALOGUE", self.mirror.url("/catalogue.csv")).env("ANYDAY_NOW", self.now);
        command
    }

    /// Runs the program with this input, and returns all that it prints.
    #[track_caller]
    fn given(&self, input: &str, words: &str, status: i32) -> String {
        self.desk.write("input", input);
        let input = fs::File::open(self.desk.path("input")).unwrap();
        let printed = finish(self.command(words).stdin(input), status);
        fs::remove_file(self.desk.path("input")).unwrap();
        printed.out + &printed.notes
    }

    #[track_caller]
    fn run(&self, words: &str) -> String {
        self.given("", words, 0)
    }

    #[track_caller]
    fn fail(&self, words: &str) -> String {
        self.given("", words, 1)
    }

    /// The requests to both sites since the last call.
    fn requests(&self) -> Vec<String> {
        [self.publisher.requests(), self.mirror.requests()].concat()
    }

    /// The timetables, as `--json` lists them.
    fn listed(&self) -> Value {
        serde_json::from_str::<Value>(&self.run("timetables --json")).unwrap()["timetables"].take()
    }

    /// The names of the program's files that have the text in them.
    fn files_with(&self, text: &str) -> Vec<String> {
        let mut paths = vec![self.desk.path("home")];
        let mut names = Vec::new();
        while let Some(path) = paths.pop() {
            if path.is_dir() {
                paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            } else if String::from_utf8_lossy(&fs::read(&path).unwrap()).contains(text) {
                names.push(path.file_name().unwrap().to_string_lossy().into_owned());
            }
        }
        names
    }
}

#[track_caller]
fn assert_says(printed: &str, parts: &[&str]) {
    for part in parts {
        assert!(printed.contains(part), "{part:?} is not in:\n{printed}");
    }
}
