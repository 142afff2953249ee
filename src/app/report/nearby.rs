//! Names for a bare position.

use crate::advice::nearby::{self, Neighbour};
use crate::app::input::place::ChosenPlace;
use crate::places::PlaceIndex;
use crate::timetable::{Position, Timetable};

/// Within so many metres, a position is the house or the landmark itself.
const SAME_METRES: f64 = 2.0;
const STOP_METRES: f64 = 1000.0;

/// Names a point by an address, a landmark, a street or a stop, as in `near 36 Clevedon Road`, or by its coordinates.
pub(crate) fn point(timetable: &Timetable, index: &PlaceIndex, position: Position) -> ChosenPlace {
    let by_stop = || {
        let places = index.places().iter().filter_map(|place| Some((place, place.position?.metres_to(position))));
        let near = places.filter(|&(_, metres)| metres <= STOP_METRES);
        near.min_by(|one, other| one.1.total_cmp(&other.1)).map(|(place, _)| format!("near {}", place.name))
    };
    match by_streets(timetable, position).or_else(by_stop) {
        Some(name) => ChosenPlace { name, place: position.into() },
        None => ChosenPlace::new(timetable, position.into()),
    }
}

fn by_streets(timetable: &Timetable, position: Position) -> Option<String> {
    let (name, is_there) = neighbour(timetable, position)?;
    Some(if is_there { name } else { format!("near {name}") })
}

/// The address or the landmark that lies at a position.
pub(super) fn address_at(timetable: &Timetable, position: Position) -> Option<String> {
    neighbour(timetable, position).and_then(|(name, is_there)| is_there.then_some(name))
}

fn neighbour(timetable: &Timetable, position: Position) -> Option<(String, bool)> {
    let streets = timetable.streets()?;
    let (neighbour, metres) = nearby::neighbour(streets, position)?;
    Some(match neighbour {
        Neighbour::House(house) => {
            (format!("{} {}", streets.name(house.number), streets.name(house.street)), metres <= SAME_METRES)
        }
        Neighbour::Landmark(landmark) => (streets.name(landmark.name).to_owned(), metres <= SAME_METRES),
        Neighbour::Street(name) => (streets.name(name).to_owned(), false),
    })
}
