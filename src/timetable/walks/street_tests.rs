//! Walks in a town with a river, whose banks lie 200 m apart.

use crate::base::progress::Progress;
use crate::gtfs;
use crate::timetable::flat::METRES_PER_DEGREE;
#[cfg(feature = "cli")]
use crate::timetable::streets::route::Stretch;
use crate::timetable::*;

/// So many metres north and east of a point on the equator.
fn at(north: i32, east: i32) -> Position {
    Position { latitude: f64::from(north) / METRES_PER_DEGREE, longitude: 8.0 + f64::from(east) / METRES_PER_DEGREE }
}

struct Town {
    streets: StreetsBuilder,
    rows: &'static str,
}

impl Town {
    /// Each bank is a street, and they meet by a bridge 600 m to the east.
    fn new() -> Self {
        Self { streets: StreetsBuilder::default(), rows: "" }
            .with("South Bank", &[(0, -2000), (0, -50), (0, 0), (0, 600), (0, 2000)], false, Level::Ground)
            .with("North Bank", &[(200, -2000), (200, -50), (200, 0), (200, 600), (200, 2000)], false, Level::Ground)
            .with("Bridge", &[(0, 600), (200, 600)], false, Level::Bridge)
    }

    fn with(mut self, name: &str, points: &[(i32, i32)], has_steps: bool, level: Level) -> Self {
        let way = Way { name: self.streets.name(name), kind: WayKind::Street, has_steps, level };
        let keyed = |&(north, east): &(i32, i32)| (i64::from(north * 10_000 + east), at(north, east).into());
        self.streets.way(&points.iter().map(keyed).collect::<Vec<_>>(), way);
        self
    }

    fn timetable(self) -> Timetable {
        let places = [("S", -10, 0), ("N", 210, 0), ("E", -10, 480), ("far", 5000, 0), ("farther", 5300, 0)];
        let rows = places.map(|(id, north, east)| {
            let Position { latitude, longitude } = at(north, east);
            format!("\n{id},{id},{latitude},{longitude}")
        });
        let stops = format!("stop_id,stop_name,stop_lat,stop_lon{}", rows.concat());
        let transfers = format!("from_stop_id,to_stop_id,transfer_type,min_transfer_time\n{}", self.rows);
        let tables: [(&str, &[u8]); 7] = [
            ("agency.txt", b"agency_name,agency_timezone\nBuses,UTC"),
            ("stops.txt", stops.as_bytes()),
            ("routes.txt", b"route_id,route_type\nR,3"),
            ("calendar_dates.txt", b"service_id,date,exception_type\nonce,20260601,1"),
            ("trips.txt", b"trip_id,route_id,service_id\nT,R,once"),
            ("stop_times.txt", b"trip_id,stop_id,stop_sequence,departure_time\nT,S,1,8:00\nT,far,2,8:40"),
            ("transfers.txt", transfers.as_bytes()),
        ];
        let timetable = gtfs::import_tables("River", &tables, &ImportOptions::default(), &Progress::new()).unwrap();
        let about = About { source: String::new(), credit: String::new(), speed: 1.33, times_changes: true };
        timetable.with_streets(self.streets.finish(about)).unwrap()
    }
}

fn stop(timetable: &Timetable, id: &str) -> StopId {
    timetable.find_stop(id).unwrap()
}

/// The seconds of a change, and of its step-free walk.
fn change(timetable: &Timetable, from: &str, to: &str) -> Option<(i32, i32)> {
    let footpath = timetable.walks.footpath(stop(timetable, from), stop(timetable, to))?;
    Some((footpath.ordinary.0, footpath.step_free_walk.0))
}

#[test]
fn stops_are_linked_by_the_time_of_their_walk() {
    let town = Town::new().timetable();
    assert_eq!(change(&town, "S", "N"), None);
    // This is beyond the radius, but 500 m take less than 400 s.
    assert_eq!(change(&town, "S", "E"), Some((376, 0)));
}

#[test]
fn stops_off_the_streets_keep_the_straight_line_and_are_counted() {
    let town = Town::new().timetable();
    assert!(matches!(change(&town, "far", "farther"), Some((300 | 301, 0))));
    let finding = town.report().iter().find(|finding| finding.file == "streets").unwrap();
    assert_eq!((finding.count, finding.examples[0].as_str()), (2, "far (far)"));
}

#[test]
fn a_row_of_the_feed_wins() {
    let town = Town { rows: "S,N,2,90\nN,S,0,", ..Town::new() }.timetable();
    assert_eq!(change(&town, "S", "N"), Some((90, 0)));
    assert!(matches!(change(&town, "N", "S"), Some((220 | 221, 0))));
}

#[test]
fn a_step_free_walk_goes_around_steps() {
    let with_steps = || Town::new().with("Steps", &[(0, 0), (200, 0)], true, Level::Bridge);
    assert_eq!(change(&with_steps().timetable(), "S", "N"), Some((166, Seconds::NEVER.0)));
    let with_ramp = with_steps().with("Ramp", &[(0, -50), (200, -50)], false, Level::Bridge);
    assert_eq!(change(&with_ramp.timetable(), "S", "N"), Some((166, 241)));

    let town = with_steps().timetable();
    let end_walks = town.walks.unlinked(stop(&town, "S"), Heading::Away, Seconds(1200), Steps::Avoided);
    assert_eq!(end_walks.map(|it| (it.stop, it.step_free_walk.0)).collect::<Vec<_>>(), [(stop(&town, "N"), 1068)]);
}

#[test]
fn a_stop_is_joined_to_no_tunnel_and_no_island() {
    let town = Town::new().with("Tunnel", &[(0, -2000), (-10, -1000), (-10, 100)], false, Level::Hidden).with(
        "Platform",
        &[(-11, 470), (-11, 490)],
        false,
        Level::Ground,
    );
    assert_eq!(change(&town.timetable(), "S", "E"), Some((376, 0)));
}

#[test]
fn a_position_reaches_the_stops_within_a_thousand_seconds() {
    let town = Town::new().timetable();
    let near = town.walks.near(at(0, -100), WalkLimit::Radius(1000.0), Heading::Towards, Steps::Taken);
    let mut near: Vec<_> = near.map(|(stop, times)| (town.stop(stop).id.as_str(), times.walk.0)).collect();
    near.sort_unstable();
    assert_eq!(near, [("E", 444), ("S", 83)]);
}

#[cfg(feature = "cli")]
#[test]
fn a_route_is_unbroken_and_as_long_as_its_stretches() {
    let town = Town::new().timetable();
    let route = town.walk_route(WalkEnd::Position(at(-20, 100)), WalkEnd::Stop(stop(&town, "N")), false).unwrap();
    let describe = |stretch: &Stretch| {
        (stretch.way.map(|way| town.streets().unwrap().name(way.name)), stretch.length.metres().round() as i32)
    };
    let expected =
        [(None, 20), (Some("South Bank"), 500), (Some("Bridge"), 200), (Some("North Bank"), 600), (None, 10)];
    assert_eq!(route.stretches.iter().map(describe).collect::<Vec<_>>(), expected);
    assert_eq!(route.stretches.iter().map(|stretch| stretch.length).sum::<Length>(), route.length);
    let gap = |pair: &[Stretch]| pair[0].points.last().unwrap().metres_to(pair[1].points[0]);
    assert!(route.stretches.windows(2).all(|pair| gap(pair) < 0.05), "{route:?}");
}

#[cfg(feature = "cli")]
#[test]
fn the_streets_reached_end_where_the_time_does() {
    let town = Town::new().timetable();
    let starts = [(WalkEnd::Stop(stop(&town, "S")), Seconds(300))];
    let ends = |longest: i32| {
        let stretches = town.streets_reached(&starts, Seconds(600), Seconds(longest), false);
        let points: Vec<Position> = stretches.into_iter().flat_map(|stretch| stretch.points).collect();
        assert!(points.iter().all(|point| point.latitude == 0.0), "the other bank is reached");
        let east = points.iter().map(|point| ((point.longitude - 8.0) * METRES_PER_DEGREE).round() as i32);
        (east.clone().min(), east.max())
    };
    assert_eq!(ends(600), (Some(-389), Some(389)));
    assert_eq!(ends(100), (Some(-123), Some(123)));
}
