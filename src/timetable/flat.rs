//! Geometry on a flat map, in metres.

use super::place::EARTH_RADIUS;

/// This holds for a degree of latitude everywhere, and for one of longitude at the equator.
pub(crate) const METRES_PER_DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

/// Metres along the map's two axes.
pub(crate) type Flat = [f64; 2];

pub(crate) fn metres(one: Flat, other: Flat) -> f64 {
    ((one[0] - other[0]).powi(2) + (one[1] - other[1]).powi(2)).sqrt()
}

pub(crate) fn between(start: Flat, end: Flat, share: f64) -> Flat {
    [start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share]
}

/// Returns the share of the way from `start` to `end` at which `point` is nearest.
pub(crate) fn nearest_share(start: Flat, end: Flat, point: Flat) -> f64 {
    let (east, north) = (end[0] - start[0], end[1] - start[1]);
    let along = (point[0] - start[0]) * east + (point[1] - start[1]) * north;
    (along / (east * east + north * north).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// Returns the distance from a point to the straight line from `start` to `end`.
pub(crate) fn metres_aside(start: Flat, end: Flat, point: Flat) -> f64 {
    metres(point, between(start, end, nearest_share(start, end, point)))
}
