//! Several feeds in one timetable, and where feeds are found.

use super::*;

fn together(feeds: &[(&str, &Tables)]) -> Result<Timetable, ImportError> {
    let files = feeds.iter().map(|(name, tables)| tables.files(name)).collect();
    import_feeds(files, &ImportOptions::default(), date("2026-05-01"), &Progress::new())
}

fn stop_ids(timetable: &Timetable) -> Vec<&str> {
    timetable.stops().map(|(_, stop)| stop.id.as_str()).collect()
}

fn with_stops(first: &str, second: &str) -> Tables {
    Tables::small()
        .with("stops", format!("stop_id\n{first}\n{second}"))
        .calls(&format!("T,{first},1,8:00,8:00\nT,{second},2,8:10,8:10"))
}

#[test]
fn only_ids_that_clash_are_qualified() {
    let timetable = together(&[("city", &with_stops("A", "B")), ("city", &with_stops("B", "C"))]).unwrap();
    assert_eq!(trips(&timetable), ["city:T A 08:00:00 city:B 08:10:00", "city-2:T city-2:B 08:00:00 C 08:10:00"]);
    assert!(
        timetable
            .lines()
            .map(|(_, line)| (line.id.as_str(), line.name.as_str()))
            .eq([("city:R", "R"), ("city-2:R", "R")])
    );
    assert_eq!([timetable.name(), &timetable.report()[0].file], ["city + city-2", "city/stops.txt"]);
}

#[test]
fn a_qualified_id_never_meets_a_feeds_own() {
    let timetable = together(&[("x", &with_stops("A", "x:A")), ("y", &with_stops("A", "B"))]).unwrap();
    assert_eq!(stop_ids(&timetable).into_iter().collect::<FxHashSet<_>>().len(), 4);
}

#[test]
fn a_feed_in_another_zone_keeps_its_own_clock_and_span() {
    // New York moves its clocks on 8 March 2026, Berlin on 29 March.
    let overseas = with_stops("X", "Y")
        .with("agency", "agency_timezone\nAmerica/New_York")
        .calendar("all,1,1,1,1,1,1,1,20260301,20260331");
    let timetable = together(&[("home", &Tables::small()), ("overseas", &overseas)]).unwrap();
    let zone = timetable.zone(timetable.find_stop("X").unwrap());
    let mut departures = Vec::new();
    for &trip in timetable.trips_named("overseas:T") {
        let leaves = |day| zone.local(timetable.day_start(day) + timetable.trip_time(trip, 0).departure).naive_local();
        departures.extend(timetable.trip_days(trip).iter().map(leaves));
    }
    departures.sort();
    assert!(
        departures.into_iter().eq(date("2026-03-01").iter_days().take(31).map(|day| day.and_hms_opt(8, 0, 0).unwrap()))
    );
    assert_eq!(timetable.trips_named("overseas:T").len(), 2);
    assert!(timetable.data.feeds.iter().map(|feed| (feed.first_day.0, feed.last_day.0)).eq([(92, 121), (0, 30)]));
}

#[test]
fn feeds_too_far_apart_in_time_are_refused() {
    let old = Tables::small().calendar("all,1,1,1,1,1,1,1,19990101,19991231");
    let error = together(&[("old", &old), ("new", &Tables::small())]).unwrap_err().to_string();
    assert!(error.starts_with("old: it runs from 1999-01-01 to 1999-12-31, too far from the other feeds"), "{error}");
}

#[test]
fn a_zip_may_hold_several_feeds_as_zips_or_folders() {
    let (bus, rail) = (with_stops("A", "B"), with_stops("B", "C"));
    let papers = zip(&[("readme.pdf".to_owned(), vec![1])]);
    let zips =
        [("bus.zip", zip(&bus.under(""))), ("2026/rail.ZIP", zip(&rail.under("gtfs\\"))), ("papers.zip", papers)];
    let of_zips = import_zip(&zip(&zips.map(|(name, bytes)| (name.to_owned(), bytes)))).unwrap();
    assert_eq!(stop_ids(&of_zips), ["rail:B", "C", "A", "bus:B"]);
    assert_eq!(of_zips.report()[0].examples, ["papers.zip"]);
    let of_folders = import_zip(&zip(&[bus.under("bus/"), rail.under("rail/")].concat())).unwrap();
    assert_eq!(stop_ids(&of_folders), ["A", "bus:B", "rail:B", "C"]);
}

#[test]
fn spare_copies_are_ignored_with_a_word() {
    let spare = vec![("stops.csv".to_owned(), b"stop_id\nZ".to_vec())];
    let timetable =
        import_zip(&zip(&[Tables::small().under(""), with_stops("X", "Y").under("old/"), spare].concat())).unwrap();
    assert_eq!(stop_ids(&timetable), ["A", "B", "C", "D"]);
    assert_report(&timetable, &[(1, "same table", "stops.csv in favour of stops.txt"), (1, "not read", "old")]);
}

#[test]
fn a_folder_may_wrap_the_feed_in_another() {
    let folder = tempfile::tempdir().unwrap();
    let write = |inner: &str| {
        fs::create_dir(folder.path().join(inner)).unwrap();
        Tables::small()
            .under(inner)
            .iter()
            .for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
        import(&[folder.path()], &ImportOptions::default(), &Progress::new())
    };
    assert_eq!(write("gtfs/").unwrap().stops().len(), 4);
    assert!(write("more/").unwrap_err().to_string().ends_with("it holds 2 feeds; name those that you want"));
}
