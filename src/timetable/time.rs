//! Lengths of time, instants and service days.

use std::ops::{Add, AddAssign, Neg, Sub};

use serde::{Deserialize, Serialize};

/// A length of time, or a time counted from the start of a service day.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Seconds(pub i32);

impl Seconds {
    /// A length of zero, or the start of a service day.
    pub const ZERO: Self = Self(0);
    /// A length of 24 hours. A service day is shorter or longer when the clocks change.
    pub const DAY: Self = Self::hours(24);
    /// This is later and longer than anything in a timetable, yet small enough that a few can be added up.
    pub(crate) const NEVER: Self = Self(1 << 28);

    /// Makes a length of so many minutes. It saturates rather than overflow.
    ///
    /// ```
    /// assert_eq!(anyday::Seconds::minutes(2), anyday::Seconds(120));
    /// ```
    pub const fn minutes(minutes: i32) -> Self {
        Self(minutes.saturating_mul(60))
    }

    /// Makes a length of so many hours. It saturates rather than overflow.
    ///
    /// ```
    /// use anyday::Seconds;
    ///
    /// // GTFS writes ten past one in the night after a service day as 25:10:00.
    /// assert_eq!(Seconds::hours(25) + Seconds::minutes(10), Seconds(90_600));
    /// ```
    pub const fn hours(hours: i32) -> Self {
        Self(hours.saturating_mul(3600))
    }

    /// Reads `H:MM` or `H:MM:SS`; the hour may pass 24.
    pub(crate) fn parse_clock(text: &str) -> Option<Self> {
        let number = |digits: &str, longest: usize| -> Option<i32> {
            let plain = (1..=longest).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
            plain.then(|| digits.bytes().fold(0, |sum, byte| sum * 10 + i32::from(byte - b'0')))
        };
        let mut parts = text.split(':');
        let (hours, minutes) = (number(parts.next()?, 3)?, number(parts.next()?, 2)?);
        let seconds = parts.next().map_or(Some(0), |digits| number(digits, 2))?;
        (parts.next().is_none() && minutes < 60 && seconds < 60).then_some(Self(hours * 3600 + minutes * 60 + seconds))
    }

    /// Writes `HH:MM:SS`, as GTFS does.
    pub(crate) fn to_clock(self) -> String {
        let sign = if self.0 < 0 { "-" } else { "" };
        let total = self.0.unsigned_abs();
        format!("{sign}{:02}:{:02}:{:02}", total / 3600, total / 60 % 60, total % 60)
    }
}

impl Add for Seconds {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Seconds {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Seconds {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Seconds {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// An instant, in seconds since the Unix epoch. A [`Zone`](super::Zone) turns it into wall-clock time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment(pub i64);

impl Add<Seconds> for Moment {
    type Output = Self;

    fn add(self, length: Seconds) -> Self {
        Self(self.0.saturating_add(length.0.into()))
    }
}

impl Sub<Seconds> for Moment {
    type Output = Self;

    fn sub(self, length: Seconds) -> Self {
        Self(self.0.saturating_sub(length.0.into()))
    }
}

/// Gives the time between two instants. It saturates at about 68 years.
impl Sub for Moment {
    type Output = Seconds;

    fn sub(self, earlier: Self) -> Seconds {
        Seconds(self.0.saturating_sub(earlier.0).clamp((-i32::MAX).into(), i32::MAX.into()) as i32)
    }
}

/// A service day, counted from the timetable's first. It may lie outside the span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Day(pub i32);

impl Add<i32> for Day {
    type Output = Self;

    fn add(self, days: i32) -> Self {
        Self(self.0 + days)
    }
}
