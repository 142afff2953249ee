//! A town along one lane, whose feed and map each have a trap.

use super::{User, assert_has};
use crate::pbf::Extract;

const ASK: &str = "-t town --streets town.osm.pbf";

/// Returns the longitude so many metres along the lane.
fn east(metres: f64) -> f64 {
    10.0 + metres / 111_195.0
}

fn town() -> User {
    let user = User::new();
    let stops = [
        ("out", "Park", 640.0),
        ("in", "Park", 700.0),
        ("end", "Lakeside Police Station", 2000.0),
        ("idle", "Hospital", 9000.0),
    ];
    let stops = stops.map(|(id, name, metres)| format!("\n{id},{name},0,{}", east(metres))).concat();
    user.write("town/agency.txt", "agency_name,agency_timezone\nBuses,UTC");
    user.write("town/stops.txt", &format!("stop_id,stop_name,stop_lat,stop_lon{stops}"));
    user.write("town/routes.txt", "route_id,route_type\n1,3");
    user.write("town/calendar_dates.txt", "service_id,date,exception_type\nonce,20260601,1");
    user.write("town/trips.txt", "trip_id,route_id,service_id\nnear,1,once\nacross,1,once");
    let calls = "near,out,1,8:00\nnear,end,2,8:10\nacross,in,1,8:05\nacross,end,2,8:15";
    user.write("town/stop_times.txt", &format!("trip_id,stop_id,stop_sequence,departure_time\n{calls}"));

    let mut extract = Extract::default();
    let lane = extract.line(&[0.0, 1000.0, 2000.0].map(|at| (0.0, east(at))), "highway=residential|name=Long Lane");
    let platform_end = extract.node(0.0003, east(2000.0), "");
    extract.way(&[lane[2], platform_end], "highway=platform|name=Bay Nine");
    extract.node(0.0, east(1.0), "addr:street=Long Lane|addr:housenumber=5");
    extract.node(0.0001, east(1900.0), "amenity=parking|name=Cottage Infirmary");
    extract.node(0.0002, east(1900.0), "amenity=hospital|name=Cottage Infirmary");
    extract.node(0.0002, east(1200.0), "railway=station|public_transport=station|name=Lakeside");
    std::fs::write(user.home.path().join("town.osm.pbf"), extract.bytes()).unwrap();
    user
}

#[test]
fn a_board_at_an_address_has_both_sides_of_the_road() {
    let board = town().json(&format!("board '5 Long Lane' --at 7:30 {ASK} --json"));
    let trips: Vec<_> = board["calls"].as_array().unwrap().iter().map(|call| &call["trip"]).collect();
    assert_eq!(trips, ["near", "across"]);
}

#[test]
fn a_stop_without_service_does_not_stand_for_a_landmark() {
    town().fails(&format!("plan '5 Long Lane' hospital {ASK}"), 1, "did you mean one of these?\n  Cottage Infirmary");
}

#[test]
fn landmarks_are_what_a_local_means_by_their_names() {
    let user = town();
    let first = |text: &str| user.json(&format!("stops '{text}' {ASK} --json"))["places"][0].clone();
    assert_eq!(first("Cottage Infirmary")["category"], "hospital");
    assert_has(&user.out(&format!("plan Park 'Lakeside station' {ASK}")), "→ Lakeside (railway station)");
    assert_has(&user.run(&format!("plan Park 'Bay Nine' {ASK}")).err, "no address or landmark on its street map");
}
