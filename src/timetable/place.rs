//! Positions, and the places where journeys start and end.

use libm::{asin, cos, sin};
use serde::{Deserialize, Serialize};

use super::StopId;

pub(crate) const EARTH_RADIUS: f64 = 6_371_000.0;

/// A point on the earth, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    /// Degrees north of the equator, from -90 to 90.
    pub latitude: f64,
    /// Degrees east of Greenwich, from -180 to 180.
    pub longitude: f64,
}

impl Position {
    /// Returns the distance over the earth's surface, by the haversine formula. It is the same on every platform.
    ///
    /// ```
    /// use anyday::Position;
    ///
    /// let south = Position { latitude: 47.0, longitude: 9.0 };
    /// let north = Position { latitude: 47.01, longitude: 9.0 };
    /// assert_eq!(south.metres_to(north).round(), 1112.0);
    /// ```
    pub fn metres_to(self, other: Self) -> f64 {
        let (here, there) = (self.latitude.to_radians(), other.latitude.to_radians());
        let north = sin((there - here) / 2.0);
        let east = sin((other.longitude - self.longitude).to_radians() / 2.0);
        2.0 * EARTH_RADIUS * asin((north * north + cos(here) * cos(there) * east * east).sqrt().min(1.0))
    }

    /// Returns the position at which a share of a way's length is covered.
    #[cfg(feature = "cli")]
    pub(crate) fn along(way: &[Self], share: f64) -> Option<Self> {
        let squeeze = cos(way.first()?.latitude.to_radians());
        let step =
            |pair: &[Self]| [pair[1].latitude - pair[0].latitude, wrapped(pair[1].longitude - pair[0].longitude)];
        let length = |[north, east]: [f64; 2]| (north * north + east * east * squeeze * squeeze).sqrt();
        let mut left = share * way.windows(2).map(step).map(length).sum::<f64>();
        for pair in way.windows(2) {
            let [north, east] = step(pair);
            let length = length([north, east]);
            if left < length {
                return Some(Self {
                    latitude: pair[0].latitude + north * left / length,
                    longitude: wrapped(pair[0].longitude + east * left / length),
                });
            }
            left -= length;
        }
        way.last().copied()
    }

    pub(crate) fn is_on_earth(self) -> bool {
        self.latitude.abs() <= 90.0 && self.longitude.abs() <= 180.0
    }

    /// Returns the point in metres from the earth's centre. A chord is never longer than its arc, so a ball finds all
    /// that is near.
    pub(crate) fn in_space(self) -> [f64; 3] {
        let (north, east) = (self.latitude.to_radians(), self.longitude.to_radians());
        [cos(north) * cos(east), cos(north) * sin(east), sin(north)].map(|part| part * EARTH_RADIUS)
    }
}

/// Brings degrees east that are less than a turn too large or too small between -180 and 180.
pub(crate) fn wrapped(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { degrees - 360f64.copysign(degrees) }
}

/// Where a journey starts or ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// Any of these stops, at no cost. A station stands for its platforms, an entrance for its station.
    Stops(Vec<StopId>),
    /// A point, from which the rider walks to the stops within 1 km, or within the walk radius if that is larger.
    Position(Position),
}

impl From<StopId> for Place {
    fn from(stop: StopId) -> Self {
        Self::Stops(vec![stop])
    }
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        Self::Position(position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The functions of glibc give another last digit here.
    #[test]
    fn a_distance_does_not_depend_on_the_system() {
        let at = |longitude| Position { latitude: 46.5, longitude };
        assert_eq!(at(9.0).metres_to(at(9.004)), 306.1661461661047);
    }
}
