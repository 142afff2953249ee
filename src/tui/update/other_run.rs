//! Stepping a ride to an earlier or later run. The journey that comes of it joins the table as the traveller's own.

use crate::engine::{Journey, Step};
use crate::tui::jobs::Answered;
use crate::tui::jobs::journeys::OtherRunQuestion;
use crate::tui::model::Planner;

impl Planner {
    pub(super) fn ask_for_other_run(&mut self, step: Step) {
        let Some(row) = self.plan.selected().filter(|row| !row.journey.is_on_foot()) else {
            return self.refuse("There is no ride to pick");
        };
        // The table may not have caught up with the last step yet.
        let journey = match &self.plan.own {
            Some(own) if self.plan.journeys.current().is_none() => own.clone(),
            _ => row.journey.clone(),
        };
        let question = OtherRunQuestion { pair: self.listed_pair(), journey, ride: self.plan.ride, step };
        self.ask(question, |planner| &mut planner.plan.other_run);
    }

    pub(super) fn receive_other_run(&mut self, (question, answer): Answered<OtherRunQuestion>) {
        if self.plan.other_run.asked.as_ref() != Some(&question) {
            return;
        }
        self.plan.other_run.asked = None;
        let Some(journey) = answer else {
            let which = if question.step == Step::Earlier { "earlier" } else { "later" };
            return self.refuse(format!("No {which} run of this ride gets you there"));
        };
        let ride = same_ride(&question, &journey);
        if let Some(listed) = self.plan.rows().iter().position(|row| row.journey == journey) {
            self.select_journey(listed);
        }
        self.plan.own = Some(journey);
        self.plan.ride = ride;
    }
}

/// The ride that has taken the picked one's place. What comes before it may have been planned anew.
fn same_ride(question: &OtherRunQuestion, journey: &Journey) -> usize {
    let boarded = question.journey.rides().nth(question.ride).map(|ride| ride.start().stop);
    journey.rides().position(|ride| Some(ride.start().stop) == boarded).unwrap_or(question.ride)
}
