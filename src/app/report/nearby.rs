//! Names for a bare position.

use crate::advice::nearby::{self, Neighbour};
use crate::app::input::place::ChosenPlace;
use crate::places::PlaceIndex;
use crate::timetable::{Position, Timetable};

const STOP_METRES: f64 = 1000.0;

/// Names a point by an address, a landmark, a street or a stop, as in `near 36 Clevedon Road`, or by its coordinates.
pub(crate) fn point(timetable: &Timetable, index: &PlaceIndex, position: Position) -> ChosenPlace {
    let by_stop = || {
        let places = index.places().iter().filter_map(|place| Some((place, place.position?.metres_to(position))));
        let near = places.filter(|&(_, metres)| metres <= STOP_METRES);
        near.min_by(|one, other| one.1.total_cmp(&other.1)).map(|(place, _)| place.name.clone())
    };
    match by_streets(timetable, index, position).or_else(by_stop) {
        Some(name) => ChosenPlace { name: format!("near {name}"), place: position.into() },
        None => ChosenPlace::new(timetable, position.into()),
    }
}

fn by_streets(timetable: &Timetable, index: &PlaceIndex, position: Position) -> Option<String> {
    let streets = timetable.streets()?;
    Some(match nearby::neighbour(streets, position)? {
        Neighbour::House(house) => {
            index.addresses_in(streets).address(streets.name(house.street), streets.name(house.number))
        }
        Neighbour::Landmark(landmark) => streets.name(landmark.name).to_owned(),
        Neighbour::Street(name) => streets.name(name).to_owned(),
    })
}
