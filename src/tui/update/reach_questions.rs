//! What the Reach view asks for, and how its map follows the answers.

use crate::tui::geometry::ground::Extent;
use crate::tui::input::action::View;
use crate::tui::jobs::Answered;
use crate::tui::jobs::reach::{Baseline, ReachQuestion};
use crate::tui::jobs::reach_year::ReachYearQuestion;
use crate::tui::jobs::walks::ShadingQuestion;
use crate::tui::model::Planner;
use crate::tui::model::dialog::Dialog;

impl Planner {
    pub(super) fn ask_for_reach(&mut self) {
        self.note_step();
        let mut options = self.search.options.clone();
        options.via = None;
        let year = ReachYearQuestion {
            world: self.world.clone(),
            engine: self.engine().clone(),
            from: self.search.from.place.clone(),
            at: self.search.time,
            budget: self.reach.budget,
            options,
        };
        if self.reach.shows_year || self.days.is_playing {
            self.ask(year.clone(), |planner| &mut planner.reach.year);
        }
        let played = if self.days.is_playing { self.reach.year.current().cloned().and_then(Result::ok) } else { None };
        let start = |date| self.search.start_on(self.timetable(), date);
        let other_day = if self.days.pinned.is_some() { self.compared_day() } else { self.reach.stepped_from };
        let baseline = match other_day {
            Some(date) => Some(Baseline::Day(start(date))),
            None => (played.is_none() && !self.engine().changes().is_empty()).then_some(Baseline::Schedule),
        };
        let ReachYearQuestion { world, engine, from, budget, options, .. } = year;
        let at = start(self.search.date);
        let question = ReachQuestion { world, engine, from, at, budget, options, baseline, played };
        if self.timetable().streets().is_some() && !self.reach.shows_year && !self.days.is_playing {
            let question = ShadingQuestion(ReachQuestion { baseline: None, ..question.clone() });
            self.ask(question, |planner| &mut planner.reach.shading);
        } else {
            self.reach.shading = Default::default();
        }
        self.ask(question, |planner| &mut planner.reach.reach);
    }

    /// Keeps the day last shown to compare with, until the origin or the changes are others.
    fn note_step(&mut self) {
        let Some(asked) = &self.reach.reach.asked else { return };
        let shown = match self.dialogs.last() {
            // The dates on the way to the one that is meant do not count.
            Some(Dialog::Date(dialog)) => dialog.before.date,
            _ => asked.outset().date(),
        };
        if asked.from != self.search.from.place || asked.engine != *self.engine() {
            self.reach.stepped_from = None;
        } else if shown != self.search.date {
            self.reach.stepped_from = Some(shown);
        } else if self.reach.stepped_from == Some(self.search.date) {
            self.reach.stepped_from = None;
        }
    }

    /// The days start to play once all of them are known.
    pub(super) fn waits_for_reach_year(&self) -> bool {
        self.view == View::Reach && self.reach.year.current().is_none()
    }

    /// The map fits a new origin or budget, and stays still from day to day so that the network is seen to change.
    pub(super) fn receive_reach(&mut self, (question, answer): Answered<ReachQuestion>) {
        let last = self.reach.reach.held.as_ref().map(|(last, _)| last);
        let is_new_origin = last.is_none_or(|last| last.from != question.from);
        let is_new_budget = last.is_none_or(|last| last.budget != question.budget);
        let reached = answer.as_ref().ok().and_then(|answer| answer.extent);
        if is_new_origin || (is_new_budget && !self.reach.is_moved) {
            (self.reach.extent, self.reach.is_moved) = (reached, false);
        } else {
            self.widen_map(reached);
        }
        self.reach.reach.held = Some((question, answer));
        self.widen_map_to_year();
    }

    pub(super) fn receive_reach_year(&mut self, answered: Answered<ReachYearQuestion>) {
        self.reach.year.held = Some(answered);
        self.widen_map_to_year();
    }

    /// With room for every day from the start, the map never moves while they play.
    pub(super) fn widen_map_to_year(&mut self) {
        if self.reach.shows_year || self.days.is_playing {
            self.widen_map(self.reach.year.current().and_then(|year| year.as_ref().ok()?.extent));
        }
    }

    fn widen_map(&mut self, reached: Option<Extent>) {
        if !self.reach.is_moved
            && let Some((shown, reached)) = self.reach.extent.zip(reached)
        {
            self.reach.extent = Some(shown.joined(reached));
        }
    }
}
