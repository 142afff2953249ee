//! Lets invented disruptions happen as the clock runs.

use crate::engine::Run;
use crate::timetable::{Moment, Seconds};
use crate::tui::input::action::View;
use crate::tui::jobs::Answered;
use crate::tui::jobs::simulate::{Aim, Disruption, DisruptionQuestion};
use crate::tui::model::Planner;
use crate::tui::model::clock::Pace;
use crate::tui::model::simulation::{Bulletin, ForRider};
use crate::tui::state::history::UserChange;

/// The simulation hits runs from so many rows at the top of the screen.
const ROWS_HIT: usize = 4;
/// The time between two disruptions. On a fast clock it is so many real seconds, for the ticker to be read.
const GAP: (Seconds, u32) = (Seconds::minutes(2), 5);
/// A disruption is dropped once its run has been over for this long.
const KEPT_FOR: Seconds = Seconds::minutes(30);
/// Beyond so many the oldest goes in any case, such as after a jump to an earlier day.
const MOST_KEPT: usize = 100;
const BULLETINS: usize = 4;

impl Planner {
    pub(super) fn toggle_simulation(&mut self) {
        let simulation = &mut self.changes.simulation;
        (simulation.is_on, simulation.due) = (!simulation.is_on, None);
        if simulation.is_on {
            self.set_pace(Pace::Running);
        }
    }

    pub(super) fn is_disruption_due(&self) -> bool {
        let simulation = &self.changes.simulation;
        simulation.is_on && self.dialogs.is_empty() && simulation.due.is_none_or(|due| due <= self.present())
    }

    /// Each disruption builds on all before it.
    pub(super) fn ask_for_disruption(&mut self) {
        if !self.is_disruption_due() || self.changes.awaits_engine || self.awaits_rider() || self.awaits_scene() {
            self.changes.simulation.next.asked = None;
            return;
        }
        let (engine, simulation) = (self.changes.engine.clone(), &self.changes.simulation);
        if simulation.next.asked.as_ref().is_none_or(|asked| asked.engine != engine) {
            let (world, number) = (self.world.clone(), simulation.made);
            let question = DisruptionQuestion { world, engine, number, at: self.present(), aim: self.aim() };
            self.ask(question, |planner| &mut planner.changes.simulation.next);
        }
    }

    fn aim(&self) -> Aim {
        let ridden = self.riding.as_ref().map(|riding| {
            let ahead = riding.prospect.rider.journey.rides().filter(|ride| ride.end().arrival > self.present());
            ahead.map(|ride| ride.run.clone()).collect()
        });
        match &self.changes.simulation.plotted {
            Some(mishap) => Aim::Exactly(mishap.clone()),
            None if self.demonstration.is_some() => Aim::Sparing(ridden.unwrap_or_default()),
            None if self.view == View::Board => {
                Aim::At(self.board.entries().iter().take(2 * ROWS_HIT).map(|entry| entry.run.clone()).collect())
            }
            None => Aim::At(ridden.unwrap_or_else(|| self.runs_listed())),
        }
    }

    fn runs_listed(&self) -> Vec<Run> {
        let rows = self.plan.rows().iter().filter(|row| row.is_on_offer()).take(ROWS_HIT);
        rows.flat_map(|row| row.journey.rides()).map(|ride| ride.run.clone()).collect()
    }

    pub(super) fn receive_disruption(&mut self, (question, disruption): Answered<DisruptionQuestion>) {
        let simulation = &mut self.changes.simulation;
        if simulation.next.asked.take_if(|asked| *asked == question).is_none() {
            return;
        }
        // The demonstration's own mishap is left to sink in.
        let seconds = if simulation.plotted.take().is_some() { 2 * GAP.1 } else { GAP.1 };
        simulation.due = Some(question.at + GAP.0.max(self.clock.speed.over(seconds)));
        simulation.made += 1;
        if let Some(disruption) = disruption {
            self.let_happen(disruption, question.at);
        }
    }

    fn let_happen(&mut self, disruption: Disruption, at: Moment) {
        let mut entries = self.entries_still_of_use(at);
        entries.push(UserChange { changes: [disruption.mishap.change()].into(), simulated: true });
        let (history, simulation) = (&mut self.changes.history, &mut self.changes.simulation);
        if simulation.is_disposable && !history.is_unsaved() {
            history.mark_saved(entries.clone());
        }
        if std::mem::replace(&mut simulation.owns_last_step, true) {
            history.extend(entries);
        } else {
            history.replace(entries);
        }
        let for_rider = if self.riding.is_some() { ForRider::Unknown } else { ForRider::NoRider };
        simulation.ticker.push_front(Bulletin { at, disruption, for_rider });
        simulation.ticker.truncate(BULLETINS);
    }

    /// The user's changes, and the simulated ones whose runs are not long over.
    fn entries_still_of_use(&self, now: Moment) -> Vec<UserChange> {
        let is_over = |entry: &UserChange| {
            let run = entry.run().and_then(|name| self.changes.engine.run(name));
            run.is_some_and(|run| run.calls().all(|call| call.arrival + KEPT_FOR < now))
        };
        let mut entries = self.changes.history.entries().to_vec();
        entries.retain(|entry| !entry.simulated || !is_over(entry));
        if entries.iter().filter(|entry| entry.simulated).count() >= MOST_KEPT
            && let Some(oldest) = entries.iter().position(|entry| entry.simulated)
        {
            entries.remove(oldest);
        }
        entries
    }
}
