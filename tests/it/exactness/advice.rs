//! Holds advice to the slow search. Which journey is best is a judgement, but all else about advice is not.

use anyday::{Advice, Journey, Profile, Request, Role};

use super::bridge;
use super::follow_ups::{FollowUp, FollowUpTally};
use super::legs::Inspector;
use super::model::clock::MINUTE;
use super::model::question::{When, Wishes};
use super::model::search::Rider;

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

    /// Every journey is one of the model, under the rider's wishes with longer walks at the ends.
    fn check_can_be_travelled(&self, advice: &Advice, tally: &mut FollowUpTally) -> Result<(), String> {
        let widened =
            |minutes| Wishes { end_walk: self.wishes.end_walk.or(Some(minutes * MINUTE)), ..self.wishes.clone() };
        let wishes = widened(30);
        let rider = Rider::new(self.world, &wishes);
        let walk = rider.walks.all_the_way(self.from, self.to);
        let inspector =
            Inspector { rider: &rider, bridge: self.bridge(), from: self.from, to: self.to, when: self.when };
        for journey in advice.suggestions.iter().map(|it| &it.journey) {
            if journey.rides().next().is_some() {
                inspector.check_valid(journey)?;
                tally.suggestions += 1;
            } else if walk != Some(journey.duration().0.into()) || advice.walk != Some(journey.duration()) {
                return Err(format!("the walk all the way takes {walk:?}"));
            }
        }
        Ok(())
    }
}
