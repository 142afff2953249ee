//! How fast the clock runs.

use std::fmt;
use std::time::Duration;

use crate::timetable::Seconds;

/// The clock's seconds in a real one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Speed(pub u32);

impl Speed {
    pub const ALL: [Self; 8] = [Self(1), Self(5), Self(10), Self(30), Self(60), Self(120), Self(300), Self(600)];
    pub const USUAL: Self = Self(30);

    /// The time between two frames of moving vehicles. At a low speed more would all look the same.
    pub fn frame(self) -> Duration {
        (Duration::from_secs(2) / self.0).clamp(Duration::from_millis(60), Duration::from_secs(1))
    }

    /// How far the clock moves in so many real seconds.
    pub fn over(self, seconds: u32) -> Seconds {
        Seconds((self.0 * seconds).cast_signed())
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}×", self.0)
    }
}
