//! Small feeds through the real importer.

mod calendars;
mod fares;
mod forms;
mod in_seat;
mod links;
mod refusals;
mod rows;
mod several;
mod shapes;
mod stop_times;
mod zips;

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use super::*;
use crate::timetable::*;

/// The files of a feed.
#[derive(Clone, Debug)]
pub(crate) struct Tables(pub BTreeMap<String, Vec<u8>>);

pub(crate) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn date(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

impl Tables {
    /// A clean feed with every table and column that is read.
    pub fn sample() -> Self {
        Self::of_fixture("timetable-feed")
    }

    /// The same with all the tables of fares.
    pub fn sample_with_fares() -> Self {
        Self(Self::sample().0.into_iter().chain(Self::of_fixture("timetable-fares").0).collect())
    }

    fn of_fixture(folder: &str) -> Self {
        let paths = fs::read_dir(fixture(folder)).unwrap().map(|entry| entry.unwrap().path());
        Self(
            paths
                .map(|path| (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read(&path).unwrap()))
                .collect(),
        )
    }

    /// Stops A to D on a line, 1, 2 and 1 parts apart, and a trip T on every day of June 2026.
    fn small() -> Self {
        Self(BTreeMap::new())
            .with("agency", "agency_name,agency_timezone\nLines,Europe/Berlin")
            .with("stops", "stop_id,stop_name,stop_lat,stop_lon\nA,A,50.0,8\nB,B,50.1,8\nC,C,50.3,8\nD,D,50.4,8")
            .with("routes", "route_id,route_type\nR,3")
            .calendar("all,1,1,1,1,1,1,1,20260601,20260630")
            .with("trips", "trip_id,route_id,service_id\nT,R,all")
            .calls("T,A,1,8:00,8:00\nT,B,2,8:10,8:10")
    }

    fn with(mut self, table: &str, content: impl AsRef<[u8]>) -> Self {
        self.0.insert(format!("{table}.txt"), content.as_ref().to_vec());
        self
    }

    fn calendar(self, rows: &str) -> Self {
        let days = "monday,tuesday,wednesday,thursday,friday,saturday,sunday";
        self.with("calendar", format!("service_id,{days},start_date,end_date\n{rows}"))
    }

    fn calls(self, rows: &str) -> Self {
        self.with(
            "stop_times",
            format!("trip_id,stop_id,stop_sequence,arrival_time,departure_time,shape_dist_traveled\n{rows}"),
        )
    }

    fn files(&self, name: &str) -> FeedFiles<'_> {
        let files = self.0.iter().map(|(name, bytes)| FeedFile {
            name: name.clone(),
            size: bytes.len() as u64,
            location: Location::Memory(bytes),
        });
        FeedFiles::new(name, name, files.collect())
    }

    fn import_with(&self, options: &ImportOptions) -> Result<Timetable, ImportError> {
        import_feeds(vec![self.files("feed")], options, date("2026-05-01"), &Progress::new())
    }

    pub fn import(&self) -> Timetable {
        self.import_with(&ImportOptions::default()).unwrap()
    }

    fn error(&self) -> String {
        self.import_with(&ImportOptions::default()).unwrap_err().to_string()
    }

    /// Each name after `folder`.
    fn under(&self, folder: &str) -> Vec<(String, Vec<u8>)> {
        self.0.iter().map(|(name, bytes)| (format!("{folder}{name}"), bytes.clone())).collect()
    }
}

fn zip(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut writer = ::zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer.start_file(name, ::zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Imports a file called `feed.zip`.
fn import_zip(bytes: &[u8]) -> Result<Timetable, ImportError> {
    let folder = tempfile::tempdir().unwrap();
    let source = Source { path: folder.path().join("feed.zip"), name: "feed".to_owned(), label: "feed.zip".to_owned() };
    fs::write(&source.path, bytes).unwrap();
    import_sources(&[source], &ImportOptions::default(), date("2026-05-01"), &Progress::new())
}

/// A line for each trip, such as `T A 08:00:00 B 08:10:00-08:12:00`.
fn trips(timetable: &Timetable) -> Vec<String> {
    let spell = |(id, trip): (TripId, &Trip)| {
        timetable.trip_calls(id).iter().enumerate().fold(trip.id.to_string(), |line, (index, call)| {
            let CallTime { arrival, departure } = timetable.trip_time(id, index);
            let waits = if arrival == departure { String::new() } else { format!("-{}", departure.to_clock()) };
            format!("{line} {} {}{waits}", timetable.stop(call.stop).id, arrival.to_clock())
        })
    };
    timetable.data.trips.entries().map(spell).collect()
}

/// Asserts that the report has exactly these kinds, each given by its count, some of its words and its first example.
#[track_caller]
fn assert_report(timetable: &Timetable, expected: &[(u64, &str, &str)]) {
    let matches = |(found, &(count, words, example)): (&Finding, &(u64, &str, &str))| {
        found.count == count && found.message.contains(words) && found.examples[0].starts_with(example)
    };
    let report = timetable.report();
    assert!(report.len() == expected.len() && report.iter().zip(expected).all(matches), "{report:#?}");
}

fn stop<'a>(timetable: &'a Timetable, id: &str) -> &'a Stop {
    timetable.stop(timetable.find_stop(id).unwrap())
}
