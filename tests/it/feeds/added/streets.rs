//! The offer of an extract, and streets that outlast an edition.

use serde_json::json;

use super::super::streets::{elsewhere, lane};
use super::*;

/// Publishes an index with a valley that holds the stops, and a country round it.
fn publish(world: &World) {
    let feature = |name: &str, margin: f64| {
        let [west, south, east, north] = [8.3 - margin, 47.0 - margin, 8.7 + margin, 47.4 + margin];
        json!({
            "properties": {"name": name, "urls": {"pbf": world.mirror.url(&format!("/{name}.osm.pbf"))}},
            "geometry": {"type": "Polygon", "coordinates": [[[west, south], [east, south], [east, north], [west, north]]]},
        })
    };
    let index = json!({"features": [feature("Country", 1.0), feature("Valley", 0.0)]});
    world.mirror.put("/index.json", Page::File(index.to_string().into_bytes()));
    world.mirror.put("/Valley.osm.pbf", Page::File(lane(2)));
}

fn take_offer(world: &World, flags: &str, status: i32) -> String {
    let mut command = world.command(&format!("timetables streets seetal{flags}"));
    let printed = finish(command.env("ANYDAY_EXTRACTS", world.mirror.url("/index.json")), status);
    printed.out + &printed.notes
}

#[test]
fn the_smallest_extract_is_offered_and_its_streets_outlast_the_edition() {
    let world = World::with_seetal();
    assert_says(&take_offer(&world, "", 1), &["cannot get the index of extracts", "streets seetal FILE"]);
    publish(&world);
    assert_says(&take_offer(&world, "", 1), &["is Valley (1 kB), at 127.0.0.1", "nothing was downloaded"]);
    assert_eq!(world.desk.streets("seetal"), Value::Null);
    world.requests();
    assert_says(&take_offer(&world, " --yes", 0), &["seetal now has streets", "2 addresses", "OpenStreetMap contrib"]);
    assert!(world.requests().iter().all(|request| request.contains("/Valley.osm.pbf")));

    world.run("cache clear");
    world.publisher.put("/1.zip", Page::File(edition(&[("20260430", "20260630")])));
    assert_says(&world.run("update"), &["seetal is updated"]);
    assert_eq!(world.mirror.requests(), [""; 0]);
    assert_eq!(world.desk.streets("seetal")["addresses"], 2);
    world.run("add t-1 --walk-speed 1");
    assert_eq!(world.desk.streets("seetal")["walk_speed"], 1.0);

    assert_says(&world.run("timetables streets seetal off"), &["seetal has no streets"]);
    world.run("update seetal --force");
    assert!(!world.run("info seetal").contains("street"));
}

#[test]
fn a_bad_extract_leaves_an_added_timetable_as_it_is() {
    let world = World::new();
    world.publisher.put("/1.zip", spring());
    world.desk.write("lane.osm.pbf", lane(1));
    world.desk.write("other.osm.pbf", lane(3));
    world.desk.write("far.osm.pbf", elsewhere());
    assert_says(&world.fail("add t-1 --streets lame.osm.pbf"), &["no such file"]);
    assert_eq!(world.requests(), [""; 0]);
    assert_says(&world.run("add t-1 --name seetal"), &["`anyday timetables streets seetal` adds addresses"]);
    assert_says(&world.run("add t-1 --streets lane.osm.pbf"), &["1 address"]);
    assert_says(&world.fail("timetables streets seetal far.osm.pbf"), &["seetal stays as it is", "covers none"]);
    assert_says(&world.fail("add t-1 --streets far.osm.pbf"), &["covers none"]);
    assert_says(&world.fail("plan A C --streets far.osm.pbf"), &["covers none"]);
    assert_says(&world.run("plan A C --streets other.osm.pbf"), &["serve this once"]);
    assert_eq!(world.desk.streets("")["addresses"], 1);
}
