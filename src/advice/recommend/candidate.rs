//! A journey that might be advised, and what it costs a traveller beyond its time.

use super::profile::{AT_EASE, CHANCE_OF_A_MISS, DREARY_WAIT, USUAL_MISS, Weights};
use crate::advice::around::{Around, Timing};
use crate::engine::{Journey, Leg, Ride};
use crate::timetable::Seconds;

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub journey: Journey,
    /// Whether it is in the Pareto set of the request as it was made.
    pub is_exact: bool,
    pub walking: Seconds,
    /// The weight of boarding, and of its changes.
    pub changes: Seconds,
    /// The weight of its walking and waiting.
    pub effort: Seconds,
    /// The weight of its tight changes, if each miss loses what misses usually do.
    pub usual_risk: Seconds,
}

impl Candidate {
    pub fn new(journey: Journey, is_exact: bool, weights: &Weights) -> Self {
        let walking = total(journey.legs.iter().map(|leg| match leg {
            Leg::Walk(walk) => walk.arrival - walk.departure,
            Leg::Ride(_) => Seconds::ZERO,
        }));
        let spare_beyond = |enough: Seconds| {
            total(journey.rides().filter_map(|ride| ride.spare).map(|spare| (spare - enough).max(Seconds::ZERO)))
        };
        let boarding = if journey.is_on_foot() { Seconds::ZERO } else { weights.boarding };
        Self {
            is_exact,
            walking,
            changes: boarding + Seconds(weights.change.0 * i32::from(journey.transfers)),
            effort: weights.walking.of(walking) + weights.waiting.of(spare_beyond(AT_EASE)) + spare_beyond(DREARY_WAIT),
            usual_risk: weights.risk.of(total(journey.rides().map(|ride| expected_loss(ride, USUAL_MISS)))),
            journey,
        }
    }

    /// What it costs whenever the traveller sets off.
    pub fn own_cost(&self) -> Seconds {
        self.journey.duration() + self.changes + self.effort + self.usual_risk
    }

    /// What it costs a traveller who asked about a time, before any risk.
    pub fn cost(&self, around: &Around, weights: &Weights) -> Seconds {
        self.lag(around) - weights.own_time.of(self.own_time(around)) + self.changes + self.effort
    }

    /// The time from the one asked about until setting off, or from arriving until then.
    pub fn own_time(&self, around: &Around) -> Seconds {
        self.lag(around) - self.journey.duration()
    }

    /// The time from the one asked about to the journey's far end: the exact criterion.
    pub fn lag(&self, around: &Around) -> Seconds {
        match around.timing {
            Timing::LeaveAfter => self.journey.arrival - around.at,
            Timing::ArriveBy | Timing::LastOfDay => around.at - self.journey.departure,
        }
    }

    /// The least time to spare at any of its changes.
    pub fn least_spare(&self) -> Seconds {
        self.journey.rides().filter_map(|ride| ride.spare).min().unwrap_or(Seconds::NEVER)
    }

    /// The longest wait at any of them.
    pub fn most_spare(&self) -> Seconds {
        self.journey.rides().filter_map(|ride| ride.spare).max().unwrap_or_default()
    }
}

/// What the change to a ride loses on average, if a miss loses `loss`.
pub(super) fn expected_loss(ride: &Ride, loss: Seconds) -> Seconds {
    let lacking = (AT_EASE - ride.spare.unwrap_or(AT_EASE)).clamp(Seconds::ZERO, AT_EASE);
    Seconds(CHANCE_OF_A_MISS.of(loss).0 * lacking.0 / AT_EASE.0)
}

pub(super) fn total(times: impl Iterator<Item = Seconds>) -> Seconds {
    Seconds(times.map(|time| time.0).sum())
}
