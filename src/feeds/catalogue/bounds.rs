//! The box that holds a feed's stops.

use crate::timetable::Position;

const KILOMETRES_IN_A_DEGREE: f64 = 111.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub south_west: Position,
    pub north_east: Position,
}

impl Bounds {
    /// `None` unless the corners are on the earth and in order.
    pub(super) fn new(south_west: Position, north_east: Position) -> Option<Self> {
        let is_in_order = south_west.latitude <= north_east.latitude && south_west.longitude <= north_east.longitude;
        (south_west.is_on_earth() && north_east.is_on_earth() && is_in_order).then_some(Self { south_west, north_east })
    }

    pub(super) fn centre(self) -> Position {
        Position {
            latitude: self.south_west.latitude.midpoint(self.north_east.latitude),
            longitude: self.south_west.longitude.midpoint(self.north_east.longitude),
        }
    }

    /// The length of its diagonal.
    pub fn kilometres_across(self) -> f64 {
        self.south_west.metres_to(self.north_east) / 1000.0
    }

    /// At least 1, so that it has a logarithm.
    pub(super) fn square_kilometres(self) -> f64 {
        let height = self.north_east.latitude - self.south_west.latitude;
        let width = (self.north_east.longitude - self.south_west.longitude) * self.centre().latitude.to_radians().cos();
        (height * width * KILOMETRES_IN_A_DEGREE.powi(2)).max(1.0)
    }

    /// Zero for a position inside.
    pub(super) fn kilometres_to(self, position: Position) -> f64 {
        let nearest = Position {
            latitude: position.latitude.clamp(self.south_west.latitude, self.north_east.latitude),
            longitude: position.longitude.clamp(self.south_west.longitude, self.north_east.longitude),
        };
        nearest.metres_to(position) / 1000.0
    }

    /// From 0 for a position in the middle to 1 for one on an edge or outside.
    pub(super) fn off_centre(self, position: Position) -> f64 {
        let share = |value: f64, low: f64, high: f64| (2.0 * value - low - high).abs() / (high - low).max(1e-6);
        let north = share(position.latitude, self.south_west.latitude, self.north_east.latitude);
        let east = share(position.longitude, self.south_west.longitude, self.north_east.longitude);
        north.max(east).min(1.0)
    }
}
