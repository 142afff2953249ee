//! Where the first search lies in a timetable that was found by a town's name.

use crate::places::{NamedPlace, PlaceIndex};
use crate::timetable::Position;

/// How far from a town's centre an origin is looked for, in metres. A wider circle may take in a larger neighbour.
const CIRCLES: [f64; 3] = [2_000.0, 6_000.0, 25_000.0];
/// A destination within so many metres of the centre counts as in town.
pub(super) const TOWN_RADIUS: f64 = CIRCLES[1];

/// The busiest place in the smallest circle that has one with any service.
pub(super) fn busiest_near(index: &PlaceIndex, centre: Position) -> Option<&NamedPlace> {
    CIRCLES.into_iter().find_map(|radius| {
        let is_near = |place: &&NamedPlace| place.position.is_some_and(|it| it.metres_to(centre) <= radius);
        index.places().iter().filter(|place| place.busyness > 0).find(is_near)
    })
}
