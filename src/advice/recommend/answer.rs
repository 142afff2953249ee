//! What advice consists of.

use std::ops::RangeInclusive;

use super::headway::Headway;
use crate::engine::Journey;
use crate::timetable::{Moment, Seconds};

/// The journeys that a person is shown, one of them recommended. [`advise`](crate::advise) makes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Advice {
    /// They are sorted by departure. Exactly one is recommended, if any answers the question.
    pub suggestions: Vec<Suggestion>,
    /// Why that one is recommended, in a few words of English, such as `direct; only 2 min after the quickest`.
    pub reason: Option<String>,
    /// The time it takes to walk all the way, where that is reasonable. The walk is then among the suggestions too.
    pub walk: Option<Seconds>,
    /// The departures that the list covers.
    pub(crate) window: RangeInclusive<Moment>,
}

impl Advice {
    /// Returns the recommended journey.
    pub fn recommended(&self) -> Option<&Journey> {
        self.suggestions.iter().find(|it| it.role == Role::Recommended).map(|it| &it.journey)
    }

    /// Drops the earliest journeys until `count` are shown, but never the recommended one.
    pub(super) fn keep_last(&mut self, count: usize) {
        let mut shown =
            self.suggestions.iter().rev().filter(|it| it.role != Role::Folded).map(|it| it.journey.departure);
        let (Some(first), Some(_)) = (shown.nth(count.saturating_sub(1)), shown.next()) else { return };
        let first = self.recommended().map_or(first, |recommended| first.min(recommended.departure));
        self.suggestions.retain(|it| it.journey.departure >= first);
        self.window = first..=*self.window.end();
    }
}

/// A journey within [`Advice`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// It may be a walk alone.
    pub journey: Journey,
    /// How it is to be presented.
    pub role: Role,
    /// How often it repeats on the same lines. Only the first journey of a pattern says so.
    pub headway: Option<Headway>,
}

/// The part that a journey plays in [`Advice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// It is the one to take.
    Recommended,
    /// It is a real alternative.
    Shown,
    /// It is in the Pareto set, but differs only marginally or absurdly from one that is shown.
    Folded,
}
