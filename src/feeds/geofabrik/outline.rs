//! The part of the earth that an extract covers.

use crate::timetable::Position;

/// A closed line of longitudes and latitudes.
pub(super) type Ring = Vec<[f64; 2]>;

#[derive(Debug)]
pub(super) struct Outline {
    /// Each is an outer ring followed by its holes.
    polygons: Vec<Vec<Ring>>,
    /// In proportion to the area on the globe.
    pub area: f64,
}

impl Outline {
    pub fn new(polygons: Vec<Vec<Ring>>) -> Self {
        let without_holes = |rings: &Vec<Ring>| rings.iter().map(area).reduce(|outer, hole| outer - hole);
        Self { area: polygons.iter().filter_map(without_holes).sum(), polygons }
    }

    /// A line from a position inside a polygon crosses its rings an odd number of times.
    pub fn contains(&self, Position { latitude, longitude }: Position) -> bool {
        let is_crossed = |&([x1, y1], [x2, y2]): &([f64; 2], [f64; 2])| {
            (y1 > latitude) != (y2 > latitude) && longitude < x1 + (x2 - x1) * (latitude - y1) / (y2 - y1)
        };
        self.polygons.iter().any(|rings| rings.iter().flat_map(sides).filter(is_crossed).count() % 2 == 1)
    }
}

fn sides(ring: &Ring) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Measures a ring on a map on which equal areas stay equal.
fn area(ring: &Ring) -> f64 {
    let height = |latitude: f64| latitude.to_radians().sin();
    sides(ring).map(|([x1, y1], [x2, y2])| (x2 - x1) * (height(y1) + height(y2))).sum::<f64>().abs()
}
