//! What a traveller minds, as weights. docs/advice.md explains them.

use std::fmt;
use std::str::FromStr;

use crate::timetable::Seconds;

/// What matters most to a traveller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// A few minutes are not worth a change, a long walk or a connection that is easily missed.
    #[default]
    Balanced,
    /// Time counts, and little else.
    Fastest,
    /// Staying seated is worth half an hour.
    FewestChanges,
    /// A minute on foot counts as five.
    LeastWalking,
}

/// The cost of each discomfort, as the time that a traveller would give to be spared it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    /// For riding at all: the ticket, and relying on a vehicle. It only tells against the walk all the way.
    pub boarding: Seconds,
    /// For each change.
    pub change: Seconds,
    /// For time on foot, on top of that time itself.
    pub walking: Share,
    /// For time on a platform, once there is enough to change at ease, on top of that time itself.
    pub waiting: Share,
    /// For the time that missed changes lose on average.
    pub risk: Share,
    /// Time before setting off, or after arriving early, is the traveller's own. So much of it is given back.
    pub own_time: Share,
    /// No change and no long walk is recommended for a gain this small.
    pub trifle: Seconds,
    /// Nor is any journey that loses more than this against an exact one, and as much again for each change it saves.
    pub patience: Seconds,
}

/// A first or last walk may take this long.
pub(super) const END_WALK: Seconds = Seconds::minutes(15);
/// The walk all the way is always offered if it is as short as that, and up to this if it is about as quick as riding.
pub(super) const LONGEST_WALK: Seconds = Seconds::minutes(30);
/// A change with this much to spare is safe.
pub(super) const AT_EASE: Seconds = Seconds::minutes(3);
/// The chance of missing a change with nothing to spare. It falls evenly to none [`AT_EASE`].
pub(super) const CHANCE_OF_A_MISS: Share = Share(20);
/// What a miss is taken to lose where no search has found out.
pub(super) const USUAL_MISS: Seconds = Seconds::minutes(10);
/// The most that a miss is taken to lose, even if it strands the rider.
pub(super) const WORST_MISS: Seconds = Seconds::hours(3);
/// Waiting longer than this at one change counts once more.
pub(super) const DREARY_WAIT: Seconds = Seconds::hours(1);

impl Profile {
    /// All of them, the default first.
    pub const ALL: &[Self] = &[Self::Balanced, Self::Fastest, Self::FewestChanges, Self::LeastWalking];

    pub(super) fn weights(self) -> Weights {
        let balanced = Weights {
            boarding: Seconds::minutes(5),
            change: Seconds::minutes(7),
            walking: Share(70),
            waiting: Share(20),
            risk: Share(100),
            own_time: Share(20),
            trifle: Seconds::minutes(3),
            patience: Seconds::minutes(10),
        };
        match self {
            Self::Balanced => balanced,
            Self::Fastest => Weights {
                boarding: Seconds::minutes(1),
                change: Seconds::minutes(1),
                walking: Share(10),
                waiting: Share(0),
                risk: Share(0),
                own_time: Share(1),
                trifle: Seconds::ZERO,
                patience: Seconds::minutes(2),
            },
            Self::FewestChanges => Weights { change: Seconds::minutes(30), patience: Seconds::minutes(30), ..balanced },
            Self::LeastWalking => Weights { walking: Share(400), patience: Seconds::minutes(30), ..balanced },
        }
    }

    /// Returns the name by which settings, flags and requests know it, such as `fewest-changes`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Balanced => "balanced",
            Self::Fastest => "fastest",
            Self::FewestChanges => "fewest-changes",
            Self::LeastWalking => "least-walking",
        }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name().replace('-', " "))
    }
}

/// A word that names no [`Profile`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown profile {0:?}; the profiles are balanced, fastest, fewest-changes and least-walking")]
pub struct UnknownProfile(String);

impl FromStr for Profile {
    type Err = UnknownProfile;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let name = text.trim().to_lowercase().replace([' ', '_'], "-");
        Self::ALL.iter().copied().find(|profile| profile.name() == name).ok_or_else(|| UnknownProfile(text.to_owned()))
    }
}

/// So many hundredths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Share(pub i32);

impl Share {
    pub fn of(self, time: Seconds) -> Seconds {
        Seconds((i64::from(time.0) * i64::from(self.0) / 100) as i32)
    }
}
