//! Kinds of vehicle.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A kind of vehicle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// Trains.
    Rail,
    /// Metros and monorails.
    Metro,
    /// Trams.
    Tram,
    /// Buses, coaches and trolleybuses.
    Bus,
    /// Boats.
    Ferry,
    /// Lifts and funiculars.
    Cable,
    /// The rest.
    Other,
}

/// A word that names no [`Mode`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown mode {0:?}; the modes are {modes}", modes = Mode::ALL.iter().map(|mode| mode.name()).collect::<Vec<_>>().join(", "))]
pub struct UnknownMode(String);

impl Mode {
    /// Every mode.
    pub const ALL: &[Self] = &[Self::Rail, Self::Metro, Self::Tram, Self::Bus, Self::Ferry, Self::Cable, Self::Other];

    /// Returns the name in lower case, as [`FromStr`] reads it.
    ///
    /// ```
    /// assert_eq!(anyday::Mode::Ferry.name(), "ferry");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::Rail => "rail",
            Self::Metro => "metro",
            Self::Tram => "tram",
            Self::Bus => "bus",
            Self::Ferry => "ferry",
            Self::Cable => "cable",
            Self::Other => "other",
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Mode {
    type Err = UnknownMode;

    /// Reads a mode's name in any case.
    ///
    /// ```
    /// use anyday::Mode;
    ///
    /// assert_eq!("Tram".parse(), Ok(Mode::Tram));
    /// assert!("zeppelin".parse::<Mode>().is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// It fails if the word names no mode. The message lists the modes.
    fn from_str(word: &str) -> Result<Self, UnknownMode> {
        let known = Self::ALL.iter().find(|mode| mode.name().eq_ignore_ascii_case(word.trim()));
        known.copied().ok_or_else(|| UnknownMode(word.to_owned()))
    }
}
