//! Holds advice to the slow search. Which journey is best is a judgement, but all else about advice is not.

use anyday::{Advice, Journey, Leg, Profile, Request, Role};

use super::bridge;
use super::follow_ups::{FollowUp, FollowUpTally};
use super::legs::Inspector;
use super::model::clock::{MINUTE, Secs};
use super::model::question::{When, Wishes};
use super::model::search::Rider;

const LONGEST_WALK: Secs = 30 * MINUTE;

impl FollowUp<'_> {
    pub fn check_advice(&self, tally: &mut FollowUpTally) -> Result<(), String> {
        let bridge = self.bridge();
        let mut request = Request::new(bridge.place(self.from), bridge.place(self.to), bridge::when(self.when));
        request.options = bridge.options(self.wishes);
        let Ok(exact) = self.engine.plan(&request) else { return Ok(()) };
        let profile = Profile::ALL[tally.advised % Profile::ALL.len()];
        let advice = anyday::advise(self.engine, &request, profile).map_err(|error| format!("no advice: {error}"))?;
        tally.advised += 1;
        let has_answer = !exact.journeys.is_empty() || exact.walk.is_some();
        self.check_roles(&advice, has_answer)
            .and_then(|()| self.check_can_be_travelled(&advice, tally))
            .map_err(|fault| format!("{profile} advice: {fault}: {advice:?}"))
    }

    fn check_roles(&self, advice: &Advice, has_answer: bool) -> Result<(), String> {
        let recommended = advice.suggestions.iter().filter(|it| it.role == Role::Recommended).count();
        if recommended > 1 || (has_answer && recommended == 0) || advice.reason.is_some() != (recommended == 1) {
            return Err(format!("{recommended} journeys are recommended"));
        }
        let is_in_time = |journey: &Journey| match self.when {
            When::DepartAt(start) => journey.departure.0 >= start,
            When::Window(start, end) => (start..=end).contains(&journey.departure.0),
            When::ArriveBy(end) => journey.arrival.0 <= end,
        };
        if !advice.suggestions.iter().all(|it| is_in_time(&it.journey)) {
            return Err("a journey does not answer the question".to_owned());
        }
        if !advice.suggestions.is_sorted_by_key(|it| it.journey.departure) {
            return Err("the journeys are out of order".to_owned());
        }
        Ok(())
    }

    /// Every journey is one of the model, under the rider's wishes with end walks of up to half an hour.
    fn check_can_be_travelled(&self, advice: &Advice, tally: &mut FollowUpTally) -> Result<(), String> {
        let allowing =
            |end_walk: Option<Secs>| Wishes { end_walk: self.wishes.end_walk.or(end_walk), ..self.wishes.clone() };
        let check = |journey: &Journey, end_walk: Option<Secs>| {
            let wishes = allowing(end_walk);
            let rider = &Rider::new(self.world, &wishes);
            Inspector { rider, bridge: self.bridge(), from: self.from, to: self.to, when: self.when }
                .check_valid(journey)
        };
        let walk = Rider::new(self.world, &allowing(Some(LONGEST_WALK))).walks.all_the_way(self.from, self.to);
        for journey in advice.suggestions.iter().map(|it| &it.journey) {
            if journey.rides().next().is_none() {
                if walk != Some(journey.duration().0.into()) || advice.walk != Some(journey.duration()) {
                    return Err(format!("the walk all the way takes {walk:?}"));
                }
                continue;
            }
            // A higher limit can open a shorter walk than the feed's own, so the journey's limit must be found.
            let walks = journey.legs.iter().filter_map(|leg| match leg {
                Leg::Walk(walk) => Some(Secs::from((walk.arrival - walk.departure).0).min(LONGEST_WALK)),
                _ => None,
            });
            if !walks.map(Some).any(|limit| check(journey, limit).is_ok()) {
                check(journey, None)?;
            }
            tally.suggestions += 1;
        }
        Ok(())
    }
}
