//! Geometry in metres, on a plane that touches the earth at the start of a shape.

use crate::timetable::flat::{Flat, metres_aside};
use crate::timetable::{EARTH_RADIUS, Position, wrapped};

/// Metres to the east and to the north.
pub(super) type Point = Flat;

pub(super) struct Plane {
    origin: Position,
    metres_per_degree: [f64; 2],
}

impl Plane {
    pub fn at(origin: Position) -> Self {
        let north = EARTH_RADIUS.to_radians();
        Self { origin, metres_per_degree: [north * libm::cos(origin.latitude.to_radians()), north] }
    }

    pub fn point(&self, position: Position) -> Point {
        let [east, north] = self.metres_per_degree;
        [wrapped(position.longitude - self.origin.longitude) * east, (position.latitude - self.origin.latitude) * north]
    }
}

/// Returns the indexes of the inner points that keep a line within `tolerance` of where it is, in order. This is the
/// algorithm of Douglas and Peucker.
pub(super) fn simplified(line: &[Point], tolerance: f64) -> Vec<usize> {
    /// A longer stretch is split in its middle, or a spiral would take time by the square of its points.
    const LONGEST: usize = 2048;
    let mut kept = Vec::new();
    let mut stretches = vec![(0, line.len() - 1)];
    while let Some((first, last)) = stretches.pop() {
        let (start, end) = (line[first], line[last]);
        let aside = |index: usize| metres_aside(start, end, line[index]);
        let farthest = (first + 1..last).map(|index| (aside(index), index)).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, index)) = farthest.filter(|&(aside, _)| aside > tolerance) {
            let index = if last - first > LONGEST { first.midpoint(last) } else { index };
            kept.push(index);
            stretches.extend([(first, index), (index, last)]);
        }
    }
    kept.sort_unstable();
    kept
}
