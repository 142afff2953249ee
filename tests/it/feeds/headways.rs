//! Feeds whose few rows stand for very many runs.

use anyday::{Engine, ImportOptions, Progress, Request, Seconds, When, gtfs, store};

/// Every line runs each minute along the same eight stops, and then to a stop of its own.
fn trunk_with_branches(lines: usize) -> Engine {
    let mut stops = String::from("stop_id,stop_name\n");
    let mut trips = String::from("route_id,service_id,trip_id\n");
    let mut calls = String::from("trip_id,departure_time,stop_id,stop_sequence\n");
    let mut frequencies = String::from("trip_id,start_time,end_time,headway_secs\n");
    (0..8).for_each(|stop| stops += &format!("trunk{stop},Trunk {stop}\n"));
    for line in 0..lines {
        stops += &format!("end{line},End {line}\n");
        trips += &format!("R,day,{line}\n");
        (0..8).for_each(|stop| calls += &format!("{line},0:0{stop}:00,trunk{stop},{stop}\n"));
        calls += &format!("{line},0:10:00,end{line},8\n");
        frequencies += &format!("{line},0:00:00,24:00:00,60\n");
    }
    stops += "village,Village\n";
    trips += "R,day,feeder\n";
    calls += "feeder,8:00:00,village,0\nfeeder,8:30:00,trunk0,1\n";
    let tables = [
        ("agency.txt", "agency_name,agency_timezone\nX,UTC"),
        ("routes.txt", "route_id,route_type\nR,3"),
        ("calendar_dates.txt", "service_id,date,exception_type\nday,20260601,1"),
        ("stops.txt", &stops),
        ("trips.txt", &trips),
        ("stop_times.txt", &calls),
        ("frequencies.txt", &frequencies),
    ];
    let tables = tables.map(|(name, text)| (name, text.as_bytes()));
    Engine::new(gtfs::import_tables("trunk", &tables, &ImportOptions::default(), &Progress::new()).unwrap())
}

#[test]
fn one_minute_headways_are_neither_stored_nor_reduced_copy_by_copy() {
    let engine = trunk_with_branches(150);
    engine.preprocess(&Progress::new()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trunk.anyday");
    store::save(&engine, &path).unwrap();
    assert!(path.metadata().unwrap().len() < 150 * 1440, "the file takes a byte for each run, or more");

    let engine = store::load(&path).unwrap();
    assert!(engine.is_preprocessed());
    let [from, to] = ["village", "end77"].map(|id| engine.timetable().find_stop(id).unwrap());
    let eight = engine.timetable().zone(from).moment("2026-06-01T08:00:00".parse().unwrap());
    let journeys = engine.plan(&Request::new(from, to, When::DepartAt(eight))).unwrap().journeys;
    let criteria: Vec<_> = journeys.iter().map(|journey| (journey.arrival - eight, journey.transfers)).collect();
    assert_eq!(criteria, [(Seconds::minutes(42), 1)]);
}
