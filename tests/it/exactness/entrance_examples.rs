//! Stations that are entered and left by their entrances, and stops that nothing serves.

use anyday::{Place, Position, Request, Seconds, When};

use super::grid::{Grid, SATURDAY, time};
use super::model::change::{Change, ExtraCall};
use super::model::clock::Secs;
use super::model::network::{Fit, Kind, Pathway, Point, Stop, StopIx};
use super::model::question::Need;

const STAIRS: u8 = 2;
const LIFT: u8 = 5;

/// A point so many metres north of the stations' centre, and a little less, so that the walk takes as many seconds.
fn north(metres: f64) -> Point {
    (50.0 + (metres * 0.9999 / 6_371_000.0).to_degrees(), 9.0)
}

fn add(grid: &mut Grid, stop: Stop) -> StopIx {
    grid.network.stops.push(stop);
    grid.network.stops.len() - 1
}

fn place(grid: &mut Grid, id: &str, metres: f64) {
    let stop = grid.stop(id);
    grid.network.stops[stop].point = Some(north(metres));
}

/// Makes the stops the platforms of one station.
fn station(grid: &mut Grid, platforms: &[&str], metres: f64) {
    let id = format!("{}-station", platforms[0]);
    let station = add(grid, Stop { id, kind: Kind::Station, point: Some(north(metres)), ..Stop::default() });
    for id in platforms {
        let platform = grid.stop(id);
        grid.network.stops[platform].parent = Some(station);
        place(grid, id, metres);
    }
}

fn pathway(grid: &mut Grid, from: StopIx, to: StopIx, mode: u8, seconds: Secs) {
    grid.network.pathways.push(Pathway { from, to, mode, both_ways: true, time: Some(seconds), length: None });
}

/// Adds an entrance, with a pathway from the platform to it.
fn entrance(grid: &mut Grid, platform: &str, metres: f64, mode: u8, seconds: Secs) -> StopIx {
    let platform = grid.stop(platform);
    let id = format!("door{}", grid.network.stops.len());
    let parent = grid.network.stops[platform].parent;
    let door = add(grid, Stop { id, kind: Kind::Entrance, parent, point: Some(north(metres)), ..Stop::default() });
    pathway(grid, platform, door, mode, seconds);
    door
}

/// T reaches the platform P at 08:10. From S, 100 m north, buses leave 3, 5, 7 and 9 minutes later.
fn train_and_buses() -> Grid {
    let mut grid = Grid::new(
        "     A      P      S      C
         T  08:00  08:10    -      -
         U    -      -    08:13  08:23
         V    -      -    08:15  08:25
         W    -      -    08:17  08:27
         X    -      -    08:19  08:29",
    );
    station(&mut grid, &["P"], 0.0);
    place(&mut grid, "S", 100.0);
    grid
}

#[test]
fn a_walk_takes_the_entrance_with_the_best_sum() {
    let mut grid = train_and_buses();
    entrance(&mut grid, "P", -300.0, STAIRS, 30);
    entrance(&mut grid, "P", 40.0, STAIRS, 240);
    entrance(&mut grid, "P", 100.0, STAIRS, 360);
    grid.check("A C 07:00", ["T P V 08:25"]);
    grid.check("A S 07:00", ["T 08:15"]);
    grid.check("P C 08:10", ["V 08:25"]);
}

#[test]
fn a_walk_between_two_stations_passes_an_entrance_of_each() {
    let mut grid = train_and_buses();
    station(&mut grid, &["S"], 100.0);
    entrance(&mut grid, "P", -60.0, STAIRS, 100);
    entrance(&mut grid, "S", 160.0, STAIRS, 100);
    grid.check("A C 07:00", ["T P W 08:27"]);
    grid.check("A C by 08:26", []);
}

#[test]
fn a_pathway_that_only_leads_in_does_not_bind_those_who_leave() {
    let mut grid = train_and_buses();
    let door = entrance(&mut grid, "P", 40.0, STAIRS, 240);
    grid.network.pathways[0] = Pathway { from: door, to: grid.stop("P"), both_ways: false, ..grid.network.pathways[0] };
    grid.check("A C 07:00", ["T P U 08:23"]);
}

#[test]
fn an_entrance_without_a_position_lies_at_its_platform() {
    let mut grid = train_and_buses();
    let door = entrance(&mut grid, "P", 0.0, STAIRS, 260);
    grid.network.stops[door].point = None;
    grid.check("A S 07:00", ["T 08:16"]);
}

#[test]
fn a_row_times_the_change_whatever_the_entrances() {
    let mut grid = train_and_buses();
    entrance(&mut grid, "P", 40.0, STAIRS, 400);
    grid.transfer("P", "S", Some(3));
    grid.check("A C 07:00", ["T P U 08:23"]);
    grid.wishes.step_free = Need::UnlessRuledOut;
    grid.check("A C 07:00", []);
}

#[test]
fn a_wheelchair_takes_the_lift_to_an_entrance_that_is_fit() {
    let mut grid = train_and_buses();
    entrance(&mut grid, "P", 100.0, STAIRS, 60);
    let unfit = entrance(&mut grid, "P", 100.0, LIFT, 240);
    grid.network.stops[unfit].wheelchair = Fit::No;
    entrance(&mut grid, "P", -100.0, LIFT, 220);
    grid.check("A C 07:00", ["T P U 08:23"]);
    grid.wishes.step_free = Need::UnlessRuledOut;
    grid.check("A C 07:00", ["T P W 08:27"]);
    grid.check("A P 07:00", ["T 08:10"]);
    grid.wishes.max_walk = Some(419);
    grid.check("A C 07:00", []);
}

/// A lift joins the platforms P and Q, but only stairs lead to the street.
fn interchange_without_a_lift_to_the_street() -> Grid {
    let mut grid = Grid::new(
        "     A      P      Q      C
         T  08:00  08:10    -      -
         U    -      -    08:15  08:25
         V    -      -    08:35  08:45",
    );
    station(&mut grid, &["P", "Q"], 0.0);
    entrance(&mut grid, "P", 40.0, STAIRS, 200);
    let (one, other) = (grid.stop("P"), grid.stop("Q"));
    pathway(&mut grid, one, other, LIFT, 60);
    grid
}

#[test]
fn a_wheelchair_changes_at_a_station_at_which_it_can_neither_start_nor_end() {
    let mut grid = interchange_without_a_lift_to_the_street();
    grid.check("A P 07:00", ["T 08:10"]);
    grid.check("Q C 07:00", ["U 08:25"]);
    grid.wishes.step_free = Need::UnlessRuledOut;
    grid.check("A C 07:00", ["T P U 08:25"]);
    for request in ["A P 07:00", "A Q by 09:00", "Q C 07:00", "P C 07:00-09:00"] {
        grid.check(request, []);
    }
}

fn stop_place(grid: &Grid, id: &str) -> Place {
    grid.engine().0.timetable().find_stop(id).unwrap().into()
}

fn request_at_seven(grid: &Grid, from: Place, to: Place) -> Request {
    let (engine, options) = grid.engine();
    let seven = chrono::NaiveDate::from_ymd_opt(2026, 3, 28).unwrap().and_hms_opt(7, 0, 0).unwrap();
    let when = When::DepartAt(engine.timetable().zone_at(&from).moment(seven));
    let mut request = Request::new(from, to, when);
    request.options = options;
    request
}

#[test]
fn a_wheelchair_that_misses_its_change_waits_on_the_platform() {
    let mut grid = interchange_without_a_lift_to_the_street();
    grid.wishes.step_free = Need::UnlessRuledOut;
    grid.check("A C 07:00", ["T P U 08:25"]);
    let request = request_at_seven(&grid, stop_place(&grid, "A"), stop_place(&grid, "C"));
    let (engine, _) = grid.engine();
    let journey = engine.plan(&request).unwrap().journeys.remove(0);
    let way_on = engine.fallback(&request, &journey, 2).unwrap();
    assert_eq!(way_on.arrival - journey.arrival, Seconds(20 * 60));
}

#[test]
fn the_walk_to_a_position_passes_the_entrance() {
    let mut grid = train_and_buses();
    entrance(&mut grid, "P", -100.0, STAIRS, 240);
    grid.check("A P 07:00", ["T 08:10"]);
    let (latitude, longitude) = north(-900.0);
    let request = request_at_seven(&grid, stop_place(&grid, "A"), Position { latitude, longitude }.into());
    let journey = grid.engine().0.plan(&request).unwrap().journeys.remove(0);
    assert_eq!(journey.arrival - journey.departure, Seconds(600 + 240 + 800));
}

#[test]
fn stops_that_nothing_serves_are_linked_for_extra_trips_and_as_ends() {
    let mut grid = Grid::new(
        "     A      B      C      D      E      F      G
         T  08:00  08:10    -      -      -      -      -",
    );
    for (id, metres) in [("B", 0.0), ("C", 300.0), ("D", 5000.0), ("E", 5300.0), ("F", 9000.0), ("G", 9300.0)] {
        place(&mut grid, id, metres);
    }
    grid.check("A C 07:00", ["T 08:15"]);
    for (trip, calls) in [("X", [("C", "08:15"), ("D", "08:30")]), ("Y", [("E", "08:35"), ("F", "08:50")])] {
        let calls = calls.map(|(id, at)| ExtraCall { stop: grid.stop(id), arrival: time(at), departure: time(at) });
        let trip = trip.to_owned();
        grid.changes.push(Change::AddTrip { trip, first: SATURDAY, last: SATURDAY, mode: "bus", calls: calls.into() });
    }
    grid.check("A G 07:00", ["T B X D Y 08:55"]);
    grid.check("A G by 09:00", ["T B X D Y 08:55"]);
    grid.check("D G 07:00", ["Y 08:55"]);
}
