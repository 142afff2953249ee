//! What becomes of each candidate, and the advice that this makes.

use std::ops::RangeInclusive;

use super::answer::{Advice, Role, Suggestion};
use super::candidate::Candidate;
use super::last::LastJourney;
use super::profile::END_WALK;
use super::{fold, headway, reason};
use crate::advice::around::{Around, Timing};
use crate::engine::Journey;
use crate::timetable::{Moment, Seconds};

/// A long walk all the way is offered if it arrives at most so long after the recommended journey.
const ABOUT_AS_QUICK: Seconds = Seconds::minutes(5);

pub(super) struct Verdict<'a> {
    around: &'a Around,
    last: Option<&'a LastJourney>,
    /// By departure.
    candidates: Vec<Candidate>,
    is_shown: Vec<bool>,
    chosen: Option<usize>,
}

impl<'a> Verdict<'a> {
    pub fn new(candidates: Vec<Candidate>, around: &'a Around, chosen: Option<usize>) -> Self {
        let is_shown = fold::shown(&candidates, around, chosen);
        let mut verdict = Self { around, last: None, candidates, is_shown, chosen };
        verdict.settle_walk();
        verdict
    }

    /// Recommends the last good ride of the day that is shown. A walk has no last time, so it only stands beside it.
    pub fn on_last(candidates: Vec<Candidate>, around: &'a Around, last: &'a LastJourney) -> Self {
        let (on_foot, mut candidates): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|it| it.journey.is_on_foot());
        let mut is_shown = fold::shown(&candidates, around, None);
        for walk in on_foot {
            let place = candidates.partition_point(|it| it.journey.departure <= walk.journey.departure);
            candidates.insert(place, walk);
            is_shown.insert(place, true);
        }
        let day = last.day_starts..last.day_ends;
        let on_the_day = (0..candidates.len()).filter(|&index| day.contains(&candidates[index].journey.departure));
        let chosen = on_the_day.max_by_key(|&index| {
            let journey = &candidates[index].journey;
            (!journey.is_on_foot(), last.is_good(journey), is_shown[index], journey.departure)
        });
        Self { around, last: Some(last), candidates, is_shown, chosen }
    }

    /// Decides whether the walk all the way is offered. If it is, it folds the rides that gain too little on it.
    fn settle_walk(&mut self) {
        let Some(index) = self.candidates.iter().position(|it| it.journey.is_on_foot()) else { return };
        let on_foot = &self.candidates[index];
        let time = on_foot.journey.duration();
        let lag = |candidate: &Candidate| candidate.lag(self.around);
        let is_about_as_quick = self.chosen.is_none_or(|it| lag(on_foot) <= lag(&self.candidates[it]) + ABOUT_AS_QUICK);
        let is_offered = time <= END_WALK || is_about_as_quick;
        if is_offered {
            let mut alongside = on_foot.clone();
            for (other, candidate) in self.candidates.iter().enumerate() {
                // The walk can start whenever the ride would.
                alongside.journey.departure = candidate.journey.departure;
                alongside.journey.arrival = candidate.journey.departure + time;
                self.is_shown[other] &= self.chosen == Some(other) || !fold::gives_way(candidate, &alongside);
            }
        }
        self.is_shown[index] = is_offered;
    }

    fn shown(&self) -> impl Iterator<Item = &Journey> {
        let judged = self.candidates.iter().zip(&self.is_shown);
        judged.filter(|&(_, &is_shown)| is_shown).map(|(candidate, _)| &candidate.journey)
    }

    /// Narrows `searched` to the departures that hold as many rides as were asked for.
    pub fn narrow(&self, searched: &RangeInclusive<Moment>) -> RangeInclusive<Moment> {
        let rides: Vec<&Journey> =
            self.shown().filter(|it| !it.is_on_foot() && searched.contains(&it.departure)).collect();
        let last_of_day = self.last.and(self.chosen).map(|chosen| &self.candidates[chosen].journey);
        self.around.narrow(searched, &rides, last_of_day)
    }

    /// The recommended journey and the walk are listed wherever they leave.
    fn is_listed(&self, index: usize, window: &RangeInclusive<Moment>) -> bool {
        let (around, candidate) = (self.around, &self.candidates[index]);
        let journey = &candidate.journey;
        let is_wanted = around.after.rows > 0 || around.timing == Timing::LeaveAfter || around.is_before(journey);
        let is_in_list = is_wanted && window.contains(&journey.departure) || journey.is_on_foot();
        self.chosen == Some(index) || is_in_list && (self.is_shown[index] || candidate.is_exact)
    }

    fn reason(&self, window: &RangeInclusive<Moment>) -> Option<String> {
        let chosen = self.chosen?;
        if let Some(last) = self.last {
            return Some(reason::as_last(&self.candidates[chosen], last));
        }
        let can_be_seen = |&index: &usize| self.is_listed(index, window) || self.candidates[index].is_exact;
        let others = (0..self.candidates.len()).filter(|&index| index != chosen).filter(can_be_seen);
        let rivals = others.map(|index| &self.candidates[index]).filter(|it| self.around.is_answered_by(&it.journey));
        Some(reason::words(&self.candidates[chosen], &rivals.collect::<Vec<_>>(), self.around))
    }

    /// Lists what leaves in `window`.
    pub fn into_advice(self, window: RangeInclusive<Moment>) -> Advice {
        let mut suggestions: Vec<Suggestion> = Vec::new();
        for index in (0..self.candidates.len()).filter(|&index| self.is_listed(index, &window)) {
            let journey = &self.candidates[index].journey;
            let role = match (self.chosen == Some(index), self.is_shown[index]) {
                (true, _) => Role::Recommended,
                (false, true) => Role::Shown,
                (false, false) => Role::Folded,
            };
            let is_repeated =
                |it: &Suggestion| it.role != Role::Folded && headway::is_same_pattern(&it.journey, journey);
            let tells = role != Role::Folded && !suggestions.iter().any(is_repeated);
            let headway = if tells { headway::of(journey, self.shown(), *window.end()) } else { None };
            suggestions.push(Suggestion { journey: journey.clone(), role, headway });
        }
        let walk = suggestions.iter().find(|it| it.journey.is_on_foot()).map(|it| it.journey.duration());
        Advice { suggestions, reason: self.reason(&window), walk, window }
    }
}
