//! What a search is looking for, and the best that it has found.

use super::limits::{Arrivals, Limits};
use super::queue::Found;
use crate::engine::index::Bound;
use crate::timetable::{Seconds, StopId, Table};

pub struct Goal {
    pub limits: Limits,
    pub arrivals: Arrivals,
    /// Only without a target: for each stop, the earliest arrival by vehicle and the fewest transfers with it.
    pub everywhere: Option<Table<StopId, (Seconds, u8)>>,
    /// The best way to the target in each round that has one, with that round.
    pub(super) found: Vec<(usize, Found)>,
    /// How much time changed runs can gain on the lower bounds.
    slack: Seconds,
}

impl Goal {
    pub(super) fn new(slack: Seconds, everywhere: Option<Table<StopId, (Seconds, u8)>>) -> Self {
        Self {
            limits: Limits::new(Seconds::ZERO, 0),
            arrivals: Arrivals::default(),
            everywhere,
            found: Vec::new(),
            slack,
        }
    }

    /// From now on, a journey with `transfers` or more must get there before `arrival`.
    pub fn demand(&mut self, transfers: usize, arrival: Seconds) {
        self.limits.lower_from(transfers, self.arrivals.tighten(arrival));
    }

    /// Takes a way to the target that beats the round's limit.
    pub(super) fn improve(&mut self, round: usize, found: Found) {
        debug_assert!(found.arrival < self.limits.at(round));
        self.demand(round, found.arrival);
        self.found.pop_if(|(known_round, _)| *known_round == round);
        self.found.push((round, found));
    }

    #[inline]
    pub(super) fn note_arrival(&mut self, round: usize, stop: StopId, arrival: Seconds) {
        if let Some(best) = &mut self.everywhere {
            best[stop] = best[stop].min((arrival, round as u8));
        }
    }

    /// A rider who gets off in `round` at a stop with this bound can beat the best journeys only before this time.
    #[inline(always)]
    pub(super) fn deadline(&self, round: usize, bound: Bound) -> Seconds {
        self.limits.at(round + bound.rides()) - bound.time() + self.slack
    }

    /// Does the same for a rider who goes on to board a run of `round`, as one next to the target need not.
    #[inline(always)]
    pub(super) fn deadline_to_board(&self, round: usize, bound: Bound) -> Seconds {
        self.limits.at(round + bound.rides().max(1) - 1) - (bound.time() - self.slack).max(Seconds::ZERO)
    }
}
