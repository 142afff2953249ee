//! The timetable file, whole and otherwise.

use std::fs;
use std::io::{Seek, SeekFrom, Write};

use super::file::encode;
use super::forge::{self, open};
use super::sections::{Section, SectionKind};
use super::*;
use crate::base::progress::Progress;
use crate::engine::{Engine, Request, When};
use crate::gtfs::tests::{Tables, fixture};
use crate::timetable::*;

const ABOUT: usize = 0;
const TRIPS: usize = 3;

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

/// Compares a fixture with a fresh import of its feed. No fixture is ever written again.
#[track_caller]
fn assert_whole(file: &str, mut fresh: TimetableData) {
    let mut stored = load(&fixture(file)).unwrap().timetable().data.clone();
    assert_eq!((stored.name.as_str(), stored.report.len()), ("timetable-feed", 1));
    fresh.name.clone_from(&stored.name);
    fresh.feeds[0].name.clone_from(&stored.name);
    // Its wording may change.
    stored.report.clone_from(&fresh.report);
    assert_eq!(stored, fresh);
}

#[test]
fn a_file_of_format_1_opens_whole() {
    let mut fresh = Tables::sample().import().data;
    fresh.options.run_through = false;
    fresh.feeds[0].end_date = None;
    fresh.trips.iter_mut().for_each(|trip| trip.direction = None);
    fresh.estimates.clear();
    fresh.shapes = Shapes::default();
    assert_whole("timetable-1.anyday", fresh);
}

#[test]
fn a_file_of_format_2_opens_whole() {
    let mut fresh = Tables::sample().import().data;
    let directions = [0, 2, 4].map(|trip| fresh.trips[TripId(trip)].direction);
    assert_eq!(directions, [Some(DirectionId::Zero), Some(DirectionId::One), None]);
    assert_eq!(fresh.feeds[0].end_date, "2026-04-30".parse().ok());
    assert_eq!(fresh.estimates.values().collect::<Vec<_>>(), [&[2]]);
    assert!(!fresh.shapes.is_empty());
    assert_whole("timetable-2-shapes.anyday", fresh.clone());
    fresh.shapes = Shapes::default();
    assert_whole("timetable-2-estimates.anyday", fresh.clone());
    fresh.estimates.clear();
    assert_whole("timetable-2.anyday", fresh);
}

#[test]
fn a_file_with_fares_opens_whole() {
    let fresh = Tables::sample_with_fares().import().data;
    assert_eq!(fresh.tariffs.len(), 1);
    assert_whole("timetable-2-fares.anyday", fresh);
}

/// The sample, with one of everything that streets can have.
fn with_streets() -> Timetable {
    let at = |north: i32, east: i32| Point { north: 472_000_000 + north, east: 86_000_000 + east };
    let mut builder = StreetsBuilder::default();
    let [street, number, town, name, kind] = ["Seeweg", "7a", "Bärau", "Spital", "hospital"].map(|it| builder.name(it));
    let way = Way { name: street, kind: WayKind::Main, has_steps: false, level: Level::Ground };
    builder.way(&[(1, at(0, 500)), (2, at(7_000, 20_000)), (3, at(15_000, 500))], way);
    let steps = Way { name: NameId::NONE, kind: WayKind::Path, has_steps: true, level: Level::Hidden };
    builder.way(&[(1, at(0, 500)), (3, at(15_000, 500))], steps);
    builder.house(House { street, number, town, at: at(7_000, 21_000) });
    builder.landmark(Landmark { name, kind, at: at(3_000, 12_000) });
    builder.locality(Locality { name: town, size: LocalitySize::Village, at: at(0, 0) });
    let about = About { source: "lake".to_owned(), credit: "invented".to_owned(), speed: 1.25, times_changes: true };
    Tables::sample().import().with_streets(builder.finish(about)).unwrap()
}

#[test]
fn a_file_with_streets_opens_whole() {
    let fresh = with_streets();
    let stored = load(&fixture("timetable-2-streets.anyday")).unwrap();
    assert_eq!(stored.timetable().streets(), fresh.streets());
    assert_eq!(stored.timetable().data.trips, fresh.data.trips);
}

#[test]
fn forged_streets_are_refused_or_can_be_walked() {
    let data = with_streets().data;
    let sections = format2::sections(&data, None);
    let mut refused = 0;
    for (at, byte) in (0..sections.last().unwrap().bytes.len()).flat_map(|at| [0, 1, 9, 250].map(|byte| (at, byte))) {
        let mut forged = format2::sections(&data, None);
        forged.last_mut().unwrap().bytes.to_mut()[at] = byte;
        match open(&sections::join(&forged)) {
            Ok(engine) => engine.preprocess(&Progress::new()).unwrap(),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 100, "{refused}");
}

#[test]
fn damage_to_the_timetable_of_format_1_is_noticed() {
    let whole = fs::read(fixture("timetable-1.anyday")).unwrap();
    let index_start = 44 + u64::from_le_bytes(whole[12..20].try_into().unwrap()) as usize;
    for at in 0..index_start {
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << (at % 8);
        assert!(open(&flipped).is_err() && open(&whole[..at]).is_err(), "byte {at}");
    }
}

#[test]
fn an_unknown_section_is_passed_over_unless_it_is_required() {
    let data = Tables::sample().import().data;
    let with = |name, version, is_required| {
        let mut all = format2::sections(&data, None);
        all.insert(1, Section { kind: SectionKind { name, version, is_required }, bytes: b"new".into() });
        open(&sections::join(&all))
    };
    assert_eq!(with("weather", 1, false).unwrap().timetable().data, data);
    assert_eq!(with("stops", 2, false).unwrap().timetable().data, data);
    let error = with("sixteen-letters!", 1, true).unwrap_err().to_string();
    assert!(error.contains("newer anyday, in format 2 with a new section \"sixteen-letters!\";"), "{error}");
    assert!(matches!(with("stops", 2, true), Err(StoreError::Newer { .. })));
}

#[test]
fn a_missing_section_is_named() {
    let mut all = format2::sections(&Tables::sample().import().data, None);
    all.remove(TRIPS);
    let error = open(&sections::join(&all)).unwrap_err().to_string();
    assert!(error.contains("damaged: it has no section \"trips\""), "{error}");
}

#[cfg(feature = "cli")]
#[test]
fn one_section_is_read_without_the_others() {
    let mut bytes = encode(&Tables::sample().import().data);
    *bytes.last_mut().unwrap() ^= 1;
    assert!(open(&bytes).unwrap_err().to_string().contains("the checksum of its section \"shapes\""));
    assert_eq!(format2::name(std::io::Cursor::new(bytes)).unwrap(), "feed");
    for name in ["timetable-1.anyday", "timetable-2.anyday"] {
        assert_eq!(file::name(&fixture(name)).unwrap(), "timetable-feed");
    }
}

#[test]
fn copies_of_a_frequency_trip_take_no_room() {
    let with = |rows: &str| {
        let mut tables = Tables::sample();
        tables
            .0
            .insert("frequencies.txt".to_owned(), format!("trip_id,start_time,end_time,headway_secs\n{rows}").into());
        let data = tables.import().data;
        let bytes = encode(&data);
        assert_eq!(open(&bytes).unwrap().timetable().data, data);
        bytes.len()
    };
    // Two numbers grow: the count of the copies, and the id of the trip after them, at which a shape starts.
    assert_eq!(with("ferry,6:00,23:00,60"), with("ferry,6:00,6:02,60") + 4);
    with("ferry,6:00,8:00,600\nferry,7:05,9:00,600\nferry,9:05,10:00,300\nearly,6:00,7:00,600");
}

#[test]
fn a_period_is_not_believed() {
    let data = Tables::sample().import().data;
    for (periods, cause) in [
        (vec![(0_u32, u32::MAX)], "the limit is"),
        (vec![(0, 1)], "without a headway"),
        (vec![(99, 1)], "belongs to no trip"),
        (vec![(4, 1), (4, 1)], "belongs to no trip"),
    ] {
        let bytes = forge::with_section(&data, TRIPS, &codec::encode(&(&data.trips, periods)));
        let error = open(&bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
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
    let engine = open(&saved()).unwrap();
    let data = engine.timetable().data.clone();
    let index = engine.index_bytes();
    let mut other_version = format2::sections(&data, index.as_deref());
    other_version.last_mut().unwrap().kind.version += 1;
    for bytes in [sections::join(&other_version), forge::with_index(&data, b"nonsense"), encode(&data)] {
        let engine = open(&bytes).unwrap();
        assert!(!engine.is_preprocessed());
        assert_eq!(engine.timetable().data, data);
    }
}

/// Opens the sample with its index left in a file, as a large one is. Returns that file too.
#[cfg(feature = "cli")]
fn with_index_in_file() -> (Engine, fs::File) {
    let index = open(&saved()).unwrap().index_bytes().unwrap().into_owned();
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&index).unwrap();
    let engine = Engine::new(Tables::sample().import());
    assert!(engine.load_index(index::in_file(file.try_clone().unwrap(), 0..index.len() as u64)));
    assert_eq!(engine.index_bytes().unwrap(), index);
    (engine, file)
}

#[cfg(feature = "cli")]
fn all_answers(engine: &Engine) -> Vec<Vec<(Moment, Moment, u8)>> {
    let timetable = engine.timetable();
    let (start, stops) = (timetable.day_start(Day(1)), || timetable.data.stops.ids());
    let pairs = stops().flat_map(|from| stops().map(move |to| (from, to)));
    let times = [When::DepartBetween(start, start + Seconds::DAY), When::ArriveBy(start + Seconds::DAY)];
    let requests =
        pairs.flat_map(|(from, to)| times.map(|when| Request::new(Place::from(from), Place::from(to), when)));
    let answers = requests.filter_map(|request| engine.plan(&request).ok());
    answers.map(|answer| answer.journeys.iter().map(|it| (it.departure, it.arrival, it.transfers)).collect()).collect()
}

#[cfg(feature = "cli")]
#[test]
fn an_index_that_is_cut_or_overwritten_while_open_changes_no_answer() {
    let (sound, file) = with_index_in_file();
    let (expected, length) = (all_answers(&sound), file.metadata().unwrap().len());
    assert!(expected.iter().flatten().any(|&(.., transfers)| transfers > 0) && !sound.is_index_damaged());

    let (engine, file) = with_index_in_file();
    file.set_len(0).unwrap();
    assert_eq!(all_answers(&engine), expected);
    assert!(engine.is_index_damaged() && engine.index_bytes().is_none());

    let (engine, file) = with_index_in_file();
    file.set_len(length / 2).unwrap();
    engine.check_index();
    assert!(engine.is_index_damaged());

    let mut noticed = 0;
    for at in (0..length).step_by(13) {
        let (engine, mut file) = with_index_in_file();
        file.seek(SeekFrom::Start(at)).and_then(|_| file.write_all(&[0x5a; 13])).unwrap();
        assert_eq!(all_answers(&engine), expected, "byte {at}");
        noticed += u64::from(engine.is_index_damaged());
    }
    assert!(noticed > length / 13 / 4, "{noticed} of {length} bytes");
}

#[test]
fn routes_are_read_from_the_file_unless_they_are_of_another_version() {
    let engine = open(&saved()).unwrap();
    let mut all = format2::sections_of(&engine);
    let routes = all.iter().position(|section| section.kind == format2::ROUTES).unwrap();
    all[routes].bytes = vec![0, 0].into();
    let error = open(&sections::join(&all)).unwrap_err().to_string();
    assert_eq!(error, "file is damaged: its routes do not fit its trips; import the feed again");
    all[routes].kind.version += 1;
    assert!(open(&sections::join(&all)).unwrap().is_preprocessed());
}

#[test]
fn a_stated_length_is_not_believed() {
    let name_of_a_terabyte = [&[253][..], &(1_u64 << 40).to_le_bytes()].concat();
    let error = open(&forge::with_section(&Tables::sample().import().data, ABOUT, &name_of_a_terabyte)).unwrap_err();
    assert_eq!(error.to_string(), "file is damaged: its section \"about\" cannot be decoded; import the feed again");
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
        (|data| data.timings = data.timings.iter().map(|times| times.iter().rev().copied()).collect(), "step back"),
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
        let error = open(&encode(&data)).unwrap_err().to_string();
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
