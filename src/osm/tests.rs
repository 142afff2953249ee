//! Tiny invented extracts around two stops, which lie 300 m apart from west to east.

use super::testing::{self, Extract, differences, field, frame, number, numbers};
use super::*;
use crate::gtfs;
use crate::timetable::flat::METRES_PER_DEGREE;
use crate::timetable::{ImportOptions, Level, Point, Way, WayKind};

/// Returns the latitude and longitude so many metres east and north of the western stop.
fn at(east: i32, north: i32) -> (f64, f64) {
    (f64::from(north) / METRES_PER_DEGREE, 10.0 + f64::from(east) / METRES_PER_DEGREE)
}

fn metres(point: Point) -> (i32, i32) {
    let Position { latitude, longitude } = point.position();
    (((longitude - 10.0) * METRES_PER_DEGREE).round() as i32, (latitude * METRES_PER_DEGREE).round() as i32)
}

fn node(extract: &mut Extract, east: i32, north: i32, tags: &str) -> i64 {
    let (latitude, longitude) = at(east, north);
    extract.node(latitude, longitude, tags)
}

/// Adds the corners of a square, and returns them as a ring.
fn square(extract: &mut Extract, west: i32, south: i32, side: i32) -> Vec<i64> {
    let corners = [(0, 0), (side, 0), (side, side), (0, side)];
    let corners = corners.map(|(east, north)| node(extract, west + east, south + north, ""));
    [&corners[..], &corners[..1]].concat()
}

fn timetable() -> Timetable {
    let stops = format!("stop_id,stop_name,stop_lat,stop_lon\nW,West,0,10\nE,East,0,{}", at(300, 0).1);
    let tables = [
        ("agency.txt", "agency_name,agency_url,agency_timezone\nBus,https://example.org,UTC"),
        ("stops.txt", stops.as_str()),
        ("routes.txt", "route_id,route_short_name,route_type\nR,1,3"),
        ("calendar_dates.txt", "service_id,date,exception_type\nS,20260302,1"),
        ("trips.txt", "route_id,service_id,trip_id\nR,S,T"),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nT,8:00:00,8:00:00,W,1\nT,8:02:00,8:02:00,E,2",
        ),
    ];
    let tables = tables.map(|(name, content)| (name, content.as_bytes()));
    gtfs::import_tables("town", &tables, &ImportOptions::default(), &Progress::new()).unwrap()
}

/// Returns an extract with a street of 700 m that bends north between the stops, and the nodes at its ends.
fn town() -> (Extract, [i64; 2]) {
    let mut extract = Extract::default();
    let nodes = extract.line(&[at(0, 0), at(0, 200), at(300, 200), at(300, 0)], "highway=residential|name=Long Lane");
    (extract, [nodes[0], nodes[3]])
}

fn read(extract: &Extract) -> Timetable {
    add_streets_from(timetable(), &extract.bytes()).unwrap()
}

fn refusal(bytes: &[u8]) -> String {
    add_streets_from(timetable(), bytes).unwrap_err().to_string()
}

/// Returns the metres from stop to stop.
fn walk(timetable: &Timetable, step_free: bool) -> f64 {
    let [from, to] = ["W", "E"].map(|id| crate::timetable::WalkEnd::Stop(timetable.find_stop(id).unwrap()));
    timetable.walk_route(from, to, step_free).unwrap().length.metres().round()
}

fn ways(timetable: &Timetable) -> Vec<Way> {
    timetable.streets().unwrap().edges().iter().map(|edge| edge.way).collect()
}

fn walkable(tags: &str) -> Option<walkable::Walkable> {
    let tags: Vec<_> = tags.split('|').filter_map(|tag| tag.split_once('=')).collect();
    walkable::Walkable::of(tags::Tags(&tags))
}

#[test]
fn the_tags_say_where_one_may_walk() {
    for tags in [
        "highway=trunk_link",
        "highway=cycleway",
        "highway=service|access=private|foot=yes",
        "highway=service|access=delivery;customers",
        "highway=motorway|sidewalk=right",
        "railway=platform",
        "man_made=pier",
    ] {
        assert!(walkable(tags).is_some(), "{tags}");
    }
    for tags in [
        "highway=motorway_link",
        "highway=trunk|motorroad=yes",
        "highway=primary|foot=no",
        "highway=service|access=private",
        "highway=construction|foot=yes",
        "highway=path|sac_scale=alpine_hiking",
        "route=ferry|foot=yes",
    ] {
        assert!(walkable(tags).is_none(), "{tags}");
    }
}

#[test]
fn the_tags_say_what_is_out_of_sight() {
    for (tags, level) in [
        ("highway=footway|tunnel=yes", Level::Hidden),
        ("highway=footway|indoor=yes", Level::Hidden),
        ("railway=platform|layer=-2", Level::Hidden),
        ("highway=pedestrian|level=-1", Level::Hidden),
        ("highway=footway|tunnel=building_passage", Level::Ground),
        ("highway=footway|level=-1;0", Level::Ground),
        ("highway=primary|layer=-1", Level::Ground),
        ("highway=primary|bridge=viaduct", Level::Bridge),
    ] {
        assert_eq!(walkable(tags).unwrap().level, level, "{tags}");
    }
}

#[test]
fn a_short_cut_is_taken_unless_something_bars_it() {
    for (way, gate, expected) in [
        ("highway=footway", "barrier=gate", [300.0, 300.0]),
        ("highway=footway", "barrier=lift_gate|access=private", [300.0, 300.0]),
        ("highway=footway", "barrier=stile", [300.0, 700.0]),
        ("highway=steps", "", [300.0, 700.0]),
        ("highway=steps|ramp:wheelchair=yes", "", [300.0, 300.0]),
        ("highway=path|wheelchair=no", "", [300.0, 700.0]),
        ("highway=footway", "barrier=gate|locked=yes", [700.0, 700.0]),
        ("highway=footway", "barrier=gate|access=private", [700.0, 700.0]),
        ("highway=motorway", "", [700.0, 700.0]),
    ] {
        let (mut extract, [west, east]) = town();
        let gate_node = node(&mut extract, 150, 0, gate);
        extract.way(&[west, gate_node, east], way);
        let timetable = read(&extract);
        assert_eq!([false, true].map(|step_free| walk(&timetable, step_free)), expected, "{way}, {gate}");
    }
}

#[test]
fn a_way_is_cut_at_a_missing_or_far_node_and_only_the_missing_one_is_reported() {
    let (mut extract, [west, east]) = town();
    let far = node(&mut extract, 150, -3300, "amenity=cafe|name=Far");
    extract.way(&[west, 999, east], "highway=footway");
    extract.way(&[east, 999], "highway=footway");
    extract.way(&[west, far, east], "highway=footway");
    let timetable = read(&extract);
    assert_eq!(ways(&timetable).len(), 1);
    assert!(timetable.streets().unwrap().landmarks().is_empty());
    let finding = timetable.report().iter().find(|finding| finding.message == MISSING_NODE).unwrap();
    assert_eq!((finding.count, finding.examples.as_slice()), (1, &["way 2: node 999".to_owned()][..]));

    let again = add_streets_from(timetable, &town().0.bytes()).unwrap();
    assert!(again.report().iter().all(|finding| finding.message != MISSING_NODE));
}

#[test]
fn a_square_that_is_a_multipolygon_is_walked_along_its_edge() {
    let (mut extract, [west, east]) = town();
    let corner = node(&mut extract, 150, -100, "");
    let rings = [extract.way(&[west, east], ""), extract.way(&[east, corner, west], "")];
    extract.multipolygon(&rings, "highway=pedestrian");
    assert_eq!(walk(&read(&extract), false), 300.0);
}

#[test]
fn a_pavement_bears_the_name_of_the_street_beside_it() {
    let (mut extract, _) = town();
    extract.line(&[at(-100, 208), at(0, 208), at(0, 400)], "highway=residential|name=Hill Road");
    extract.line(&[at(100, 192), at(8, 192), at(8, 196), at(8, 400)], "highway=footway|footway=sidewalk");
    extract.line(&[at(100, 100), at(200, 100)], "highway=footway|footway=sidewalk");
    let timetable = read(&extract);
    let paths = ways(&timetable).into_iter().filter(|way| way.kind == WayKind::Path);
    let names: Vec<_> = paths.map(|way| timetable.streets().unwrap().name(way.name)).collect();
    assert_eq!(names, ["Long Lane", "Hill Road", ""]);
}

fn town_with_places() -> Extract {
    let (mut extract, _) = town();
    node(&mut extract, 10, 10, "addr:street=Long \u{1b}[31mLane|addr:housenumber=12; 14");
    let house = square(&mut extract, 10, 20, 10);
    extract.way(&house, "building=house|name=Rose Cottage|addr:street=Long Lane|addr:housenumber=12|addr:city=Aurach");
    node(&mut extract, 2000, 30, "addr:street=Long Lane|addr:housenumber=12");
    let farm = square(&mut extract, 500, 500, 40);
    let walls = [extract.way(&farm[..3], ""), extract.way(&farm[2..], "")];
    extract.multipolygon(&walls, "building=farm|addr:place=Oberhof|addr:housenumber=1");

    let mut grounds = square(&mut extract, 1000, 0, 400);
    grounds.insert(1, node(&mut extract, 1100, 0, "entrance=main"));
    extract.way(&grounds, "amenity=hospital|name=St Anne");
    let ward = square(&mut extract, 1300, 300, 20);
    extract.way(&ward, "building=yes|name=St Anne");
    node(&mut extract, 50, 50, "amenity=fast_food|name=Chips");
    node(&mut extract, 50, 550, "amenity=fast_food|name=Chips");
    for tags in
        ["amenity=bench", "highway=bus_stop|amenity=shelter", "historic=memorial|memorial=plaque", "shop=vacant"]
    {
        node(&mut extract, 60, 60, &format!("{tags}|name=Nothing"));
    }
    node(&mut extract, 150, 100, "place=town|name=Aurach");
    let boundary = square(&mut extract, -500, -500, 1000);
    extract.way(&boundary, "place=town|name=Aurach");
    extract
}

#[test]
fn addresses_landmarks_and_localities_are_each_listed_once() {
    let timetable = read(&town_with_places());
    let streets = timetable.streets().unwrap();
    let line = |names: &[_], at| {
        let names: Vec<_> = names.iter().map(|&name| streets.name(name)).collect();
        format!("{} {:?}", names.join("/"), metres(at))
    };
    let houses = streets.houses().iter().map(|it| line(&[it.street, it.number, it.town], it.at));
    let landmarks = streets.landmarks().iter().map(|it| line(&[it.name, it.kind], it.at));
    let localities = streets.localities().iter().map(|it| line(&[it.name], it.at));
    let mut lines: Vec<_> = houses.chain(landmarks).chain(localities).collect();
    lines.sort();
    let expected = [
        "Aurach (150, 100)",
        "Chips/fast food (50, 50)",
        "Chips/fast food (50, 550)",
        "Long Lane/12/ (2000, 30)",
        "Long Lane/12/Aurach (10, 10)",
        "Long Lane/14/ (10, 10)",
        "Oberhof/1/ (520, 520)",
        "St Anne/hospital (1100, 0)",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn the_size_and_order_of_blocks_and_the_number_of_threads_do_not_matter() {
    let extract = town_with_places();
    let whole = read(&extract);
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let bytes = testing::file(&extract.blocks(1));
        assert_eq!(pool.install(|| add_streets_from(timetable(), &bytes)).unwrap().data, whole.data);
    }
    let mut blocks = extract.blocks(2);
    blocks.reverse();
    let reversed = add_streets_from(timetable(), &testing::file(&blocks)).unwrap();
    let points = |timetable: &Timetable| {
        let streets = timetable.streets().unwrap();
        let mut points: Vec<_> = streets.houses().iter().map(|house| house.at).collect();
        points.extend(streets.landmarks().iter().map(|landmark| landmark.at));
        points.sort();
        points
    };
    assert_eq!(points(&reversed), points(&whole));
    assert_eq!(walk(&reversed, false), 700.0);
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    let bytes = town().0.bytes();
    for length in 1..bytes.len() {
        let message = refusal(&bytes[..length]);
        assert!(message.starts_with("sample.osm.pbf: ") && message.contains("cut short"), "{length}: {message}");
    }
    let (mut extract, ends) = town();
    (0..8000).for_each(|_| _ = extract.way(&ends, ""));
    let blocks = extract.blocks(8000);
    assert!(refusal(&testing::file(&blocks[..2])).contains("cut short"));
}

#[test]
fn what_is_no_extract_is_named() {
    for (bytes, cause) in [
        (&b""[..], "it is empty"),
        (b"<?xml version='1.0'?>\n<osm version='0.6'>", "XML"),
        (b"BZh91AY&SY", "bzip2"),
        (b"PK\x03\x04", "a zip"),
        (b"<!DOCTYPE html><title>Not found</title>", "a web page"),
        (b"stop_id,stop_name", "not an OpenStreetMap PBF file"),
        (&testing::header(&["OsmSchema-V0.6", "HistoricalInformation"]), "a history file"),
        (&testing::header(&["Holo\u{1b}[2Jgrams"]), "unknown feature \"Holograms\""),
    ] {
        assert!(refusal(bytes).contains(cause), "{}", refusal(bytes));
    }
}

#[test]
fn a_damaged_block_is_refused() {
    let (extract, _) = town();
    let largest = u64::MAX - 1;
    let dense = |ids, north, rest: &[u8]| field(2, &[ids, north, differences(9, [0, 0]), rest.to_vec()].concat());
    let (ids, north) = (|| differences(1, [7, 8]), || differences(8, [0, 0]));
    let relation = |members: Vec<u8>, kind| {
        field(4, &[number(1, 1), numbers(8, [0, 0]), members, numbers(10, [1, kind])].concat())
    };
    for (group, cause) in [
        (dense(numbers(1, [largest, largest]), north(), &[]), "out of range"),
        (dense(ids(), numbers(8, [largest, 0]), &[]), "out of range"),
        (dense(ids(), north(), &field(5, &numbers(4, [u64::from(u32::MAX) - 1; 2]))), "out of range"),
        (dense(ids(), differences(8, [0]), &[]), "do not match"),
        (field(3, &[number(1, 9), numbers(8, [largest, largest])].concat()), "garbled"),
        (field(3, &[number(1, 9), numbers(2, [99]), numbers(3, [1]), differences(8, [1])].concat()), "a text"),
        (relation(numbers(9, [largest, largest]), 1), "out of range"),
        (relation(differences(9, [1, 2]), 7), "unknown type"),
    ] {
        let blocks = [extract.blocks(10), vec![extract.block(&group)]].concat();
        let message = refusal(&testing::file(&blocks));
        assert!(message.contains(cause), "{cause}: {message}");
    }

    let mut flipped = extract.bytes();
    *flipped.last_mut().unwrap() ^= 1;
    assert!(refusal(&flipped).contains("does not unpack"));
    assert!(refusal(&[extract.bytes(), frame("OSMData", &field(7, b"zstd"))].concat()).contains("zlib"));
    let header = [field(1, b"OSMData"), number(3, 1 << 30)].concat();
    let huge = [extract.bytes(), (header.len() as u32).to_be_bytes().into(), header].concat();
    assert!(refusal(&huge).contains("limit of 32 MB"));
}

#[test]
fn an_extract_of_another_place_says_where_it_lies() {
    let mut extract = Extract::default();
    extract.line(&[(1.0, 10.0), (1.002, 10.0)], "highway=residential");
    assert_eq!(
        refusal(&extract.bytes()),
        "sample.osm.pbf: the extract covers none of the stops: it lies around 1.00,10.00, 111 km from the nearest one"
    );
    extract.line(&[at(0, 2000), at(300, 2000)], "highway=residential");
    assert!(refusal(&extract.bytes()).contains("none of the stops"));
}

#[test]
fn the_public_call_reads_a_file_and_can_be_cancelled() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("town.osm.pbf");
    let add = |path: &Path, walk_speed, progress: &Progress| {
        add_streets(timetable(), path, &StreetOptions { walk_speed }, progress)
    };
    let progress = Progress::new();
    assert!(add(&path, 1.5, &progress).unwrap_err().to_string().contains("town.osm.pbf: the extract cannot be read"));
    assert!(add(folder.path(), 1.5, &progress).unwrap_err().to_string().contains("not a folder"));

    std::fs::write(&path, town().0.bytes()).unwrap();
    let timetable = add(&path, 1.5, &progress).unwrap();
    let about = timetable.streets().unwrap().about();
    assert_eq!((about.source.as_str(), about.speed), ("town.osm.pbf", 1.5));
    assert!(matches!(add(&path, f64::NAN, &progress), Err(StreetsError::Options(_))));
    progress.cancel();
    assert_eq!(add(&path, 1.5, &progress).unwrap_err(), StreetsError::Cancelled);
}
