//! One directed link between two stops.

use crate::timetable::{Seconds, StopId};

/// A way from one stop to another, or to itself. Times are [`Seconds::NEVER`] where there is none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footpath {
    /// The other end.
    pub stop: StopId,
    /// No change takes less, whatever the runs.
    pub least: Seconds,
    /// No change takes more. Where it equals `least`, the runs do not matter.
    pub most: Seconds,
    /// The time as a first or last walk.
    pub on_foot: Seconds,
    /// The walking itself.
    pub walk: Seconds,
    /// The walk without steps. It is zero where the walk uses no pathway, and no steps shorten it.
    pub step_free_walk: Seconds,
    /// The time of a change that no rule for a trip or line covers.
    pub ordinary: Seconds,
}

/// Whether a rider walks away from a stop or towards it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    Away,
    Towards,
}

impl Heading {
    /// Returns the heading at the other end of the walk.
    pub fn opposite(self) -> Self {
        self.order(Self::Towards, Self::Away).0
    }

    /// Puts a stop and the other end of its walk into the order of travel, or back.
    pub fn order<T>(self, own: T, other: T) -> (T, T) {
        match self {
            Self::Away => (own, other),
            Self::Towards => (other, own),
        }
    }
}

/// One value for each [`Heading`].
#[derive(Debug)]
pub(super) struct ByHeading<T> {
    away: T,
    towards: T,
}

impl<T> ByHeading<T> {
    pub fn new(make: impl Fn(Heading) -> T) -> Self {
        Self { away: make(Heading::Away), towards: make(Heading::Towards) }
    }

    pub fn get(&self, heading: Heading) -> &T {
        heading.order(&self.away, &self.towards).0
    }

    pub fn get_mut(&mut self, heading: Heading) -> &mut T {
        heading.order(&mut self.away, &mut self.towards).0
    }
}
