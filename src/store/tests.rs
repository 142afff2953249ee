//! The timetable file, whole and otherwise.

use std::fs;

use super::file::{HEADER_BYTES, encode, header, read};
use super::*;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::gtfs::tests::{Tables, fixture};
use crate::timetable::*;

fn open(bytes: &[u8]) -> Result<Engine, StoreError> {
    read(bytes, bytes.len() as u64, Path::new("file"))
}

fn file_of(data: &TimetableData, index: &[u8]) -> Vec<u8> {
    let plain = encode(data);
    [&header(&plain, index), &plain, index].concat()
}

fn saved() -> Vec<u8> {
    let engine = Engine::new(Tables::sample().import());
    engine.preprocess(&Progress::new()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    save(&engine, &folder.path().join("file")).unwrap();
    fs::read(folder.path().join("file")).unwrap()
}

#[test]
fn what_is_saved_is_loaded() {
    let engine = open(&saved()).unwrap();
    assert_eq!(engine.timetable().data, Tables::sample().import().data);
    assert!(engine.is_preprocessed());
}

/// The fixture is never written again: a later release adds one of its own.
#[test]
fn the_file_of_the_first_release_opens_whole() {
    let engine = load(&fixture("timetable-1.anyday")).unwrap();
    let (mut stored, mut fresh) = (engine.timetable().data.clone(), Tables::sample().import().data);
    assert_eq!((stored.name.as_str(), stored.report.len()), ("timetable-feed", 1));
    (fresh.name, fresh.feeds[0].name) = (stored.name.clone(), stored.name.clone());
    // Its wording may change.
    stored.report.clone_from(&fresh.report);
    assert_eq!(stored, fresh);
}

#[test]
fn every_flipped_bit_and_every_cut_is_noticed() {
    let whole = saved();
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << (at % 8);
        let is_right = |error: StoreError| match error {
            StoreError::NotATimetable(_) => at < 8,
            StoreError::Newer { .. } => (8..12).contains(&at),
            error => matches!(error, StoreError::Damaged { .. }),
        };
        assert!(open(&flipped).is_err_and(is_right) && open(&whole[..at]).is_err_and(is_right), "byte {at}");
    }
    assert!(open(&[&whole[..], b"\n"].concat()).is_err());
}

#[test]
fn an_index_that_cannot_be_used_is_left_out() {
    let mut other_version = saved();
    other_version[24..28].copy_from_slice(&(Engine::INDEX_VERSION + 1).to_le_bytes());
    let checksum = crc32fast::hash(&other_version[..HEADER_BYTES - 4]);
    other_version[HEADER_BYTES - 4..HEADER_BYTES].copy_from_slice(&checksum.to_le_bytes());
    let data = Tables::sample().import().data;
    for bytes in [other_version, file_of(&data, b"nonsense"), file_of(&data, b"")] {
        let engine = open(&bytes).unwrap();
        assert!(!engine.is_preprocessed());
        assert_eq!(engine.timetable().data, data);
    }
}

#[test]
fn a_stated_length_is_not_believed() {
    let name_of_a_terabyte = [&[253][..], &(1_u64 << 40).to_le_bytes()].concat();
    let error = open(&[header(&name_of_a_terabyte, b""), name_of_a_terabyte].concat()).unwrap_err();
    assert_eq!(error.to_string(), "file is damaged: its timetable cannot be decoded; import the feed again");
}

#[test]
fn a_good_checksum_does_not_vouch_for_the_content() {
    type Edit = fn(&mut TimetableData);
    let edits: [(Edit, &str); 18] = [
        (|data| data.options.walk_speed = f64::NAN, "walk speed"),
        (|data| data.name.push('\u{1b}'), "control characters"),
        (|data| data.first_date = chrono::NaiveDate::MAX, "starts in the year"),
        (|data| data.day_count = u32::MAX, "spans"),
        (|data| data.day_count = 3, "after the last day"),
        (|data| data.zones[ZoneId(0)] = "Mars".to_owned(), "time zone"),
        (|data| data.stops[StopId(1)].parent = Some(StopId(2)), "parent"),
        (|data| data.stops[StopId(0)].position = Some(Position { latitude: f64::NAN, longitude: 0.0 }), "earth"),
        (|data| data.patterns[PatternId(0)][0].stop = StopId(99), "unknown stop"),
        (|data| data.patterns[PatternId(0)].truncate(1), "1 calls"),
        (|data| data.timings[TimingId(0)][1].arrival = Seconds(-5), "step back"),
        (|data| data.trips[TripId(7)].timing = TimingId(0), "as many times"),
        (|data| data.trips[TripId(0)].start = Seconds(i32::MAX), "outside 0 to 30 days"),
        (|data| data.day_sets[DaySetId(0)] = DaySet::default(), "no day"),
        (|data| data.pathways[0].time = Seconds(-1), "pathway takes"),
        (|data| data.rules[0].from_runs = Runs::Trip(TripId(99)), "unknown line or trip"),
        (|data| data.in_seat_transfers[0].day_offset = 1, "do not both run"),
        (|data| data.in_seat_transfers[0].to = TripId(0), "leaves before"),
    ];
    for (edit, cause) in edits {
        let mut data = Tables::sample().import().data;
        edit(&mut data);
        let error = open(&file_of(&data, b"")).unwrap_err().to_string();
        assert!(error.starts_with("file is damaged") && error.contains(cause), "{error}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_fingerprint_follows_the_trips_alone() {
    let with = |edit: fn(&mut TimetableData)| {
        let mut data = Tables::sample().import().data;
        edit(&mut data);
        Timetable::new(data).unwrap().fingerprint()
    };
    // Saved scenarios hold it.
    assert_eq!(with(|_| ()), "a422d86620cf07b7");
    assert_eq!(with(|data| (data.name, data.options.walk_radius) = (String::new(), 0.0)), with(|_| ()));
    assert_ne!(with(|data| data.trips[TripId(0)].start += Seconds(1)), with(|_| ()));
}
