//! Positions and lengths as whole numbers, so that a walk is the same in both directions and on every platform.

use std::iter::Sum;
use std::ops::{Add, Sub};

use serde::{Deserialize, Serialize};

use crate::timetable::Position;

/// This is how finely OpenStreetMap keeps positions: about a centimetre.
pub(super) const STEPS_PER_DEGREE: f64 = 1e7;

/// A position in ten-millionths of a degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Point {
    pub north: i32,
    pub east: i32,
}

impl Point {
    pub fn position(self) -> Position {
        let degrees = |steps: i32| f64::from(steps) / STEPS_PER_DEGREE;
        Position { latitude: degrees(self.north), longitude: degrees(self.east) }
    }

    pub fn length_to(self, other: Self) -> Length {
        Length::of(self.position().metres_to(other.position()))
    }

    /// Returns the point at a share of the way to another.
    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        let between = |from: i32, to: i32| (f64::from(from) + (f64::from(to) - f64::from(from)) * share).round() as i32;
        Self { north: between(self.north, other.north), east: between(self.east, other.east) }
    }

    /// Returns the larger of the differences in latitude and longitude.
    pub(super) fn steps_to(self, other: Self) -> u32 {
        self.north.abs_diff(other.north).max(self.east.abs_diff(other.east))
    }
}

impl From<Position> for Point {
    fn from(position: Position) -> Self {
        let steps = |degrees: f64| (degrees * STEPS_PER_DEGREE).round() as i32;
        Self { north: steps(position.latitude), east: steps(position.longitude) }
    }
}

/// A length in centimetres. Sums and differences stop at the ends of its range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Length(u32);

impl Length {
    pub const ZERO: Self = Self(0);

    /// Rounds up, so that no way is shorter than the straight line.
    pub fn of(metres: f64) -> Self {
        Self((metres * 100.0).ceil() as u32)
    }

    pub fn metres(self) -> f64 {
        f64::from(self.0) / 100.0
    }

    pub(super) fn abs_diff(self, other: Self) -> Self {
        Self(self.0.abs_diff(other.0))
    }
}

impl Add for Length {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Length {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Sum for Length {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}
