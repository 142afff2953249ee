//! Picks the one journey to recommend.

use std::cell::RefCell;

use super::candidate::{Candidate, expected_loss, total};
use super::profile::{AT_EASE, END_WALK, Profile, WORST_MISS, Weights};
use crate::advice::around::Around;
use crate::advice::query::Query;
use crate::engine::{Journey, Leg, When};
use crate::timetable::Seconds;

/// Weighs the candidates for a traveller who asked about one time.
pub(super) struct Chooser<'a> {
    /// It allows the walks of every candidate.
    query: Query<'a>,
    around: &'a Around,
    profile: Profile,
    /// Each takes searches to know, and the choice may be made twice.
    risks: RefCell<Vec<(Journey, Seconds)>>,
}

impl<'a> Chooser<'a> {
    pub fn new(query: Query<'a>, around: &'a Around, profile: Profile) -> Self {
        Self { query, around, profile, risks: RefCell::default() }
    }

    /// The index of the cheapest candidate that answers the question and is not silly.
    pub fn choose(&self, candidates: &[Candidate]) -> Option<usize> {
        let weights = self.profile.weights();
        let rivals: Vec<&Candidate> = candidates.iter().filter(|it| self.around.is_answered_by(&it.journey)).collect();
        let mut by_cost: Vec<(Seconds, usize)> = (0..candidates.len())
            .filter(|&index| self.around.is_answered_by(&candidates[index].journey))
            .map(|index| (candidates[index].cost(self.around, &weights), index))
            .collect();
        by_cost.sort_unstable();

        // A risk takes a search to know, and only adds to the cost. So few candidates get that far.
        let mut best: Option<(Seconds, usize)> = None;
        for &(cost, index) in &by_cost {
            if best.is_some_and(|(least, _)| least <= cost) {
                break;
            }
            let candidate = &candidates[index];
            if !rivals.iter().any(|rival| self.makes_silly(rival, candidate, &weights)) {
                let weighed = (cost + self.risk(&candidate.journey, &weights), index);
                best = Some(best.map_or(weighed, |known| known.min(weighed)));
            }
        }
        best.or(by_cost.first().copied()).map(|(_, index)| index)
    }

    /// Whether anyone who knew of `rival` would wonder at `candidate`, whatever the weights add up to.
    fn makes_silly(&self, rival: &Candidate, candidate: &Candidate, weights: &Weights) -> bool {
        let gain = rival.lag(self.around) - candidate.lag(self.around);
        let more_changes = i32::from(candidate.journey.transfers) - i32::from(rival.journey.transfers);
        let more_walking = candidate.walking - rival.walking;
        let is_trifle = gain <= weights.trifle;

        let has_needless_change = is_trifle && more_changes > 0 && -more_walking <= weights.trifle;
        let has_needless_walk = is_trifle && more_changes >= 0 && more_walking > weights.trifle + weights.trifle;
        let has_needless_ride = self.profile != Profile::LeastWalking
            && more_changes > 0
            && is_walked_instead(&candidate.journey, &rival.journey, weights.trifle);
        let is_obvious = rival.is_exact || rival.journey.is_on_foot() && rival.walking <= END_WALK;
        let is_needlessly_late = is_obvious && -gain > Seconds(weights.patience.0 * (1 + (-more_changes).max(0)));
        has_needless_change || has_needless_walk || has_needless_ride || is_needlessly_late
    }

    /// The weight of a journey's tight changes, each by how much later a miss would bring the rider in.
    fn risk(&self, journey: &Journey, weights: &Weights) -> Seconds {
        if weights.risk.of(WORST_MISS) == Seconds::ZERO {
            return Seconds::ZERO;
        }
        if let Some(&(_, risk)) = self.risks.borrow().iter().find(|(known, _)| known == journey) {
            return risk;
        }
        let request = self.query.request(When::DepartAt(journey.departure));
        let losses = journey.legs.iter().enumerate().filter_map(|(leg, ride)| match ride {
            Leg::Ride(ride) if ride.spare.is_some_and(|spare| spare < AT_EASE) => {
                let way_on = self.query.engine.fallback(&request, journey, leg);
                let loss = way_on.map_or(WORST_MISS, |way_on| way_on.arrival - journey.arrival);
                Some(expected_loss(ride, loss.clamp(Seconds::ZERO, WORST_MISS)))
            }
            _ => None,
        });
        let risk = weights.risk.of(total(losses));
        self.risks.borrow_mut().push((journey.clone(), risk));
        risk
    }
}

/// Whether `shorter` takes only runs of `journey`, and walks in place of the others for no more than a `trifle` lost.
fn is_walked_instead(journey: &Journey, shorter: &Journey, trifle: Seconds) -> bool {
    shorter.departure >= journey.departure - trifle
        && shorter.arrival <= journey.arrival + trifle
        && shorter.rides().all(|kept| journey.rides().any(|ride| ride.run == kept.run))
}
