//! The state of the Year view.

use crate::app::report::season::year::{Finding, Part};
use crate::tui::jobs::year::{ExampleQuestion, YearQuestion};
use crate::tui::jobs::{Answered, Slot};
use crate::tui::state::cursor::Cursor;

#[derive(Default)]
pub(crate) struct YearState {
    pub overview: Slot<YearQuestion>,
    pub example: Slot<ExampleQuestion>,
    /// There is one for each part.
    pub cursors: Vec<Cursor>,
    /// The part that has the keys.
    pub part: usize,
    /// That part has all the room.
    pub is_enlarged: bool,
}

impl YearState {
    pub fn receive(&mut self, answered: Answered<YearQuestion>) {
        self.cursors = vec![Cursor::default(); answered.1.parts.len()];
        self.part = self.part.min(self.cursors.len().saturating_sub(1));
        self.overview.held = Some(answered);
    }

    /// Tells whether the findings are known, and the journey that shows the selected one.
    pub fn is_answered(&self) -> bool {
        self.overview.current().is_some() && (self.selected().is_none() || self.example.current().is_some())
    }

    pub fn parts(&self) -> &[Part] {
        self.overview.answer().map_or(&[], |overview| &overview.parts)
    }

    pub fn selected(&self) -> Option<&Finding> {
        self.parts().get(self.part)?.findings.get(self.cursors[self.part].index)
    }

    /// Counts the findings of the parts before this one. A click names a finding by its place among all.
    pub fn first_row(&self, part: usize) -> usize {
        self.parts()[..part].iter().map(|part| part.findings.len()).sum()
    }
}
