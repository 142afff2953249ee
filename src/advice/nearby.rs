//! What a point is known by: the house or landmark beside it, or else its street.

use crate::timetable::{EARTH_RADIUS, House, Landmark, NameId, Point, Position, Streets};

/// Further from a house or a landmark, its street says better where a point is.
const HOUSE_METRES: f64 = 60.0;
const STREET_METRES: f64 = 250.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Neighbour<'a> {
    House(&'a House),
    Landmark(&'a Landmark),
    Street(NameId),
}

/// Finds the neighbour, if there is one.
pub(crate) fn neighbour(streets: &Streets, position: Position) -> Option<Neighbour<'_>> {
    let here = Point::from(position);
    let nearest = |one: &(Neighbour, f64), other: &(Neighbour, f64)| one.1.total_cmp(&other.1);

    let [low, high] = box_around(position, HOUSE_METRES);
    let houses = streets.houses().iter().map(|house| (Neighbour::House(house), house.at));
    let landmarks = streets.landmarks().iter().map(|landmark| (Neighbour::Landmark(landmark), landmark.at));
    let buildings = landmarks
        .chain(houses)
        .filter(|(_, at)| (low.north..=high.north).contains(&at.north) && (low.east..=high.east).contains(&at.east))
        .map(|(building, at)| (building, here.length_to(at).metres()));
    let found = buildings.filter(|&(_, metres)| metres <= HOUSE_METRES).min_by(nearest).or_else(|| {
        let [low, high] = box_around(position, STREET_METRES);
        let edges = streets.edges_within(low, high).into_iter().map(|edge| (edge, streets.edges()[edge].way.name));
        let named = edges.filter(|&(_, name)| name != NameId::NONE).flat_map(|(edge, name)| {
            let pieces = streets.line(edge).zip(streets.line(edge).skip(1));
            pieces.map(move |(from, to)| (Neighbour::Street(name), metres_to_piece(here, from, to)))
        });
        named.filter(|&(_, metres)| metres <= STREET_METRES).min_by(nearest)
    });
    found.map(|(neighbour, _)| neighbour)
}

/// The corners to the south-west and the north-east.
fn box_around(Position { latitude, longitude }: Position, metres: f64) -> [Point; 2] {
    let north = (metres / EARTH_RADIUS).to_degrees();
    let east = (north / latitude.to_radians().cos()).min(1.0);
    [-1.0, 1.0].map(|side| Position { latitude: latitude + side * north, longitude: longitude + side * east }.into())
}

/// Works from the three sides of the triangle, which is small enough to be flat.
fn metres_to_piece(here: Point, from: Point, to: Point) -> f64 {
    let [near, far, piece] = [here.length_to(from), here.length_to(to), from.length_to(to)].map(|it| it.metres());
    match (near * near - far * far + piece * piece) / (2.0 * piece) {
        along if along > 0.0 && along < piece => (near * near - along * along).max(0.0).sqrt(),
        _ => near.min(far),
    }
}
