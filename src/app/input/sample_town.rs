//! The demo with a few streets whose names are hard to tell apart, for tests.

use std::sync::LazyLock;

use chrono::NaiveDate;

use crate::demo;
use crate::timetable::{
    About, House, Landmark, Level, Locality, LocalitySize, NameId, Point, Position, Stop, StreetsBuilder, Timetable,
    Way, WayKind,
};

const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();

static ORIGIN: LazyLock<Position> = LazyLock::new(|| {
    let timetable = demo::timetable(TODAY);
    let is_there = |stop: &&Stop| stop.id.starts_with("aurach-kunsthaus");
    timetable.stops().map(|(_, stop)| stop).filter(is_there).find_map(|stop| stop.position).unwrap()
});

/// A street runs east from a point, with a house every 20 m.
const STREETS: &[(&str, [i32; 2], &str, &[&str])] = &[
    ("Clevedon Road", [0, 0], "Newport", &["2", "12", "12a", "35", "36", "40", "81-85", "50; 52", "Unit 7"]),
    ("Hauptstraße", [0, 3000], "Oberdorf", &["1", "12", "14"]),
    // It keeps its name into the next village, where the numbers start again.
    ("Hauptstraße", [500, 3000], "Unterdorf", &["1", "12"]),
    ("Bergheimer Straße", [0, 200], "Newport", &["5"]),
    ("Mill Lane", [0, 100], "", &[]),
    ("Lindenplatz", [0, -200], "Newport", &["3"]),
    ("Church Road", [0, -3000], "", &[]),
    ("Church Road", [2000, -3000], "", &[]),
];

const LANDMARKS: &[(&str, &str, [i32; 2])] = &[
    ("Royal Infirmary", "hospital", [100, 110]),
    ("Pennywise", "supermarket", [200, 10]),
    ("Pennywise", "supermarket", [210, 15]),
    ("Pennywise", "supermarket", [400, 190]),
    ("Kunsthaus", "museum", [10, 10]),
    ("Zoo", "cafe", [0, -9000]),
    ("Mill Lane", "pub", [300, 105]),
];

/// Returns the position so many metres east and north of the stop `Aurach, Kunsthaus`.
pub(crate) fn at([east, north]: [i32; 2]) -> Position {
    let degrees = |metres: i32| f64::from(metres) / 111_195.0;
    let longitude = ORIGIN.longitude + degrees(east) / ORIGIN.latitude.to_radians().cos();
    Position { latitude: ORIGIN.latitude + degrees(north), longitude }
}

pub(crate) fn timetable() -> Timetable {
    let mut builder = StreetsBuilder::default();
    let node = |place: [i32; 2]| (i64::from(place[0]) * 100_000 + i64::from(place[1]), Point::from(at(place)));
    let way = |name: NameId| Way { name, kind: WayKind::Street, has_steps: false, level: Level::Ground };
    for &(name, [east, north], town, numbers) in STREETS {
        let street = builder.name(name);
        builder.way(&[0, 250, 500].map(|along| node([east + along, north])), way(street));
        for (number, door) in numbers.iter().zip(1..) {
            let (number, town) = (builder.name(number), builder.name(town));
            builder.house(House { street, number, town, at: at([east + 20 * door, north]).into() });
        }
    }
    let avenue = builder.name("Park Avenue");
    builder.way(&[-200, 0, 100, 200].map(|north| node([0, north])), way(avenue));
    for &(name, kind, place) in LANDMARKS {
        let landmark = Landmark { name: builder.name(name), kind: builder.name(kind), at: at(place).into() };
        builder.landmark(landmark);
    }
    let name = builder.name("Newport");
    builder.locality(Locality { name, size: LocalitySize::Town, at: at([0, 0]).into() });
    let about = About { source: "a test".to_owned(), credit: String::new(), speed: 1.33, times_changes: false };
    demo::timetable(TODAY).with_streets(builder.finish(about)).unwrap()
}
