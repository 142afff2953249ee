//! The Changes view's keys and questions.

use super::cycled;
use crate::advice::around::Timing;
use crate::app::input::place::ChosenPlace;
use crate::app::text::format;
use crate::engine::Run;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::key_for;
use crate::tui::jobs::impact::{ConnectionsQuestion, Listed, RankingQuestion, ShiftsQuestion};
use crate::tui::model::change_list::Tab;
use crate::tui::model::clock::minute_of;
use crate::tui::model::{Planner, Tone};

impl Planner {
    pub(super) fn ask_for_impact(&mut self) {
        let (world, engine, chosen) = (self.world.clone(), self.changes.engine.clone(), self.search.date);
        let list = &mut self.changes.list;
        list.refresh(&engine, self.changes.history.entries());
        let Some((subjects, row)) = list.subjects().cloned().zip(list.selected()) else { return };
        let Some(subject) = row.subject.clone() else { return };
        let listed = row.listed.clone();
        let about = ConnectionsQuestion { world: world.clone(), engine: engine.clone(), listed, subject, chosen };
        let mut options = self.search.options.clone();
        options.via = None;
        let (origin, from) = (self.search.from.name.clone(), self.search.from.place.clone());
        let at = self.search.start_on(self.timetable(), chosen);
        self.ask(about.clone(), |planner| &mut planner.changes.list.connections);
        self.ask(ShiftsQuestion { about, from, origin, at, options }, |planner| &mut planner.changes.list.shifts);
        self.ask(RankingQuestion { world, engine, subjects, date: chosen }, |planner| {
            &mut planner.changes.list.ranking
        });
    }

    pub(super) fn act_in_changes(&mut self, action: Action) -> bool {
        let entries = self.changes.history.entries();
        let list = &mut self.changes.list;
        let Some(listed) = list.selected().map(|row| row.listed.clone()) else {
            let needs_a_row = matches!(
                action,
                Action::Remove | Action::Reset | Action::Accept | Action::Left | Action::Right | Action::Switch
            );
            if needs_a_row {
                self.refuse("There are no changes");
            }
            return needs_a_row || action.rows(1).is_some();
        };
        match (action, listed) {
            (Action::Remove, Listed::Own(entry)) => {
                entries.iter().position(|it| *it == entry).into_iter().for_each(|index| self.remove_change(index));
            }
            (Action::Remove, Listed::All) if !entries.is_empty() => {
                self.refuse(format!("Select one change to remove; {} removes all of yours", key_for(Action::Reset)));
            }
            (Action::Reset, _) if !entries.is_empty() => self.remove_all_changes(),
            (Action::Remove | Action::Reset, _) => {
                self.refuse(format!("Live updates cannot be removed; {} flips to the schedule", key_for(Action::Flip)));
            }
            (Action::Accept, _) => self.plan_with_change(),
            (Action::Left, _) => self.step_change_tab(-1),
            (Action::Right, _) => self.step_change_tab(1),
            (Action::Switch, _) => list.shows_map = !list.shows_map,
            (Action::Scroll(rows), _) => list.scroll.by(rows.into()),
            _ => {
                let Some(rows) = action.rows(list.cursor.page()) else { return false };
                list.cursor.step(rows, list.rows.len());
                list.select(list.cursor.index);
            }
        }
        true
    }

    fn remove_all_changes(&mut self) {
        let changes = format::count(self.changes.history.entries().len(), "change");
        self.changes.simulation.is_on = false;
        self.commit(Vec::new());
        self.tell(Tone::Done, format!("{changes} removed; {} undoes that", key_for(Action::Undo)));
    }

    fn step_change_tab(&mut self, steps: isize) {
        let (mut tabs, shown) = (self.change_tabs(), self.shown_change_tab());
        if !tabs.contains(&shown) {
            tabs.insert(0, Tab::default());
        }
        match cycled(&tabs, shown, steps) {
            tab if tab == shown => self.refuse("There is no other list"),
            tab => self.changes.list.show(tab),
        }
    }

    fn plan_with_change(&mut self) {
        let engine = self.changes.engine.clone();
        if let Some(subject) = self.changes.list.selected().and_then(|row| row.subject.clone()) {
            match subject.update(&engine).and_then(|_| subject.run(&engine)) {
                Some(run) => self.plan_along(&run),
                None => self.go_to(subject.date(&engine, self.search.date)),
            }
        }
        self.show(View::Plan);
    }

    /// Searches from where the run calls next, or else from its start, to the last other place that it serves.
    fn plan_along(&mut self, run: &Run) {
        let (world, present) = (self.world.clone(), self.present());
        let calls: Vec<_> = run.calls().filter_map(|call| Some((call, world.places.place_of(call.stop)?))).collect();
        let ride_from = |index: usize| {
            let (call, from) = calls[index];
            let (_, to) = calls[index..].iter().rfind(|(end, to)| end.drop_off.is_open() && to.stops != from.stops)?;
            call.pickup.is_open().then_some((call, from, *to))
        };
        let rides = || (0..calls.len()).filter_map(ride_from);
        let Some((call, from, to)) = rides().find(|(call, ..)| call.departure >= present).or_else(|| rides().next())
        else {
            return self.refuse("Nobody can ride this run");
        };
        (self.search.from, self.search.to) = (ChosenPlace::from(from), ChosenPlace::from(to));
        (self.search.timing, self.days.is_guessed) = (Timing::LeaveAfter, false);
        self.search.set_instant(minute_of(call.departure.min(call.scheduled_departure)), world.timetable());
        self.remember_search();
        if call.departure < present {
            self.tell(
                Tone::Remark,
                format!("This run is over, so this is the past; {} goes to now", key_for(Action::Now)),
            );
        }
    }
}
