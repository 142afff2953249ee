//! Asks what has changed when a key moves the date.

use crate::tui::input::action::View;
use crate::tui::jobs::step::{StepQuestion, StepSubject};
use crate::tui::model::Planner;

impl Planner {
    pub(super) fn ask_for_step(&mut self) {
        match self.step_question() {
            Some(question) => self.ask(question, |planner| &mut planner.days.step),
            None => self.days.step.asked = None,
        }
    }

    fn step_question(&self) -> Option<StepQuestion> {
        let before = self.days.left?;
        let subject = match self.view {
            _ if !self.dialogs.is_empty() => return None,
            // The journeys are held against the pinned day there.
            View::Season if self.days.pinned.is_some() && !self.season.shows_hours => return None,
            View::Plan | View::Season | View::Changes => StepSubject::Pair(self.pair()),
            View::Board => StepSubject::Stop(self.engine().clone(), self.board.board.asked.as_ref()?.request.clone()),
            View::Year => StepSubject::Network(self.world.clone()),
            _ => return None,
        };
        Some(StepQuestion { subject, before, after: self.search.date, clock: self.user.settings.clock })
    }
}
