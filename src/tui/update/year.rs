//! The Year view's keys.

use chrono::Datelike;

use crate::advice::around::Timing;
use crate::advice::year::{self, Choice};
use crate::app::input::place::ChosenPlace;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::key_for;
use crate::tui::jobs::year::{ExampleQuestion, YearQuestion};
use crate::tui::model::{Planner, Tone};
use crate::tui::paint::calendar::add_months;

impl Planner {
    pub(super) fn ask_for_year(&mut self) {
        let span = year::full_span(self.timetable(), &self.world.doubts);
        let question = YearQuestion { world: self.world.clone(), dates: year::window(&span, self.search.date.year()) };
        self.ask(question, |planner| &mut planner.year.overview);
        match self.year.selected().map(|finding| finding.candidates.clone()) {
            Some(candidates) => {
                self.ask(ExampleQuestion { world: self.world.clone(), candidates }, |planner| &mut planner.year.example)
            }
            None => self.year.example.asked = None,
        }
    }

    pub(super) fn act_in_year(&mut self, action: Action) -> bool {
        let parts = self.year.parts().len().max(1);
        let page = self.year.cursors.get(self.year.part).map_or(1, |cursor| cursor.page());
        match (action, action.rows(page)) {
            (_, Some(rows)) => self.step_finding(rows),
            (Action::Left, _) => self.year.part = (self.year.part + parts - 1) % parts,
            (Action::Right, _) => self.year.part = (self.year.part + 1) % parts,
            (Action::Unfold, _) => self.year.is_enlarged = !self.year.is_enlarged,
            (Action::Back, _) if self.year.is_enlarged => self.year.is_enlarged = false,
            (Action::StepYears(years), _) => self.step_years(years.into()),
            (Action::Accept, _) => self.show_example(),
            (Action::From | Action::To | Action::Swap | Action::Recent, _) => {
                // Nothing here depends on the places.
                self.show(View::Plan);
                return false;
            }
            _ => return false,
        }
        true
    }

    /// A single step past the end of a list leads into the next.
    fn step_finding(&mut self, rows: isize) {
        let year = &mut self.year;
        let Some(length) = year.parts().get(year.part).map(|part| part.findings.len()) else { return };
        match (rows, year.cursors[year.part].index) {
            (-1, 0) if year.part > 0 => year.part -= 1,
            (1, index) if index + 1 == length && year.part + 1 < year.cursors.len() => year.part += 1,
            _ => year.cursors[year.part].step(rows, length),
        }
    }

    fn step_years(&mut self, years: i32) {
        let span = year::full_span(self.timetable(), &self.world.doubts);
        let within = |date: chrono::NaiveDate| date.clamp(*span.start(), *span.end());
        let date = within(add_months(within(self.search.date), 12 * years));
        if year::window(&span, date.year()) == year::window(&span, self.search.date.year()) {
            self.refuse(format!("There is no {} year with full service", if years > 0 { "later" } else { "earlier" }));
        } else {
            self.go_to(date);
        }
    }

    /// A click selects a finding, and a second one opens it.
    pub(super) fn click_finding(&mut self, row: usize) {
        let Some(part) = (0..self.year.parts().len()).rfind(|&part| self.year.first_row(part) <= row) else { return };
        let index = row - self.year.first_row(part);
        if self.year.part == part && self.year.cursors[part].index == index {
            return self.show_example();
        }
        self.year.part = part;
        self.year.cursors[part].index = index;
    }

    fn show_example(&mut self) {
        if !self.year.is_answered() {
            self.deferred = Some(Action::Accept);
            return;
        }
        let (example, view, remark) = match self.year.example.current().copied().flatten() {
            Some(Choice::Journey(example)) => (example, View::Season, ""),
            Some(Choice::Departures(example)) => (example, View::Board, "No journey tried differs much; "),
            None => return self.refuse("There is no journey to show"),
        };
        let timetable = self.world.timetable();
        let chosen = |stop| match self.world.places.place_of(stop) {
            Some(place) => ChosenPlace::from(place),
            None => ChosenPlace::new(timetable, stop.into()),
        };
        [self.search.from, self.search.to] = example.ends.map(chosen);
        self.search.timing = Timing::LeaveAfter;
        // Against an ordinary day, the Season view lists what is lost.
        self.days.pinned = example.usual_day.map(|day| timetable.date(day));
        self.go_to(timetable.date(example.day));
        self.remember_search();
        self.show(view);
        self.tell(Tone::Done, format!("{remark}{} goes back to the network's year", key_for(Action::Show(View::Year))));
    }
}
