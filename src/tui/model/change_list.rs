//! The state of the Changes view.

use rustc_hash::FxHashMap;

use crate::advice::impact::{Rating, Subject};
use crate::engine::Engine;
use crate::tui::jobs::impact::{ConnectionsQuestion, Listed, RankingQuestion, ShiftsQuestion};
use crate::tui::jobs::{Answered, Slot};
use crate::tui::state::cursor::{Cursor, Scroll};
use crate::tui::state::history::{UserChange, changes_of};
use crate::tui::state::shared::Shared;

/// The lists below the changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tab {
    #[default]
    Broken,
    Made,
    Later,
    Sooner,
    Sources,
}

impl Tab {
    pub const ALL: [Self; 5] = [Self::Broken, Self::Made, Self::Later, Self::Sooner, Self::Sources];
}

pub(crate) struct ChangeRow {
    pub listed: Listed,
    /// The user's changes have none until the engine has caught up with them.
    pub subject: Option<Subject>,
    /// It may be from before the last poll.
    pub rating: Option<Rating>,
}

/// What the rows were made from.
struct Basis {
    engine: Shared<Engine>,
    entries: Vec<UserChange>,
    /// It is `None` while the engine has other changes than the history.
    subjects: Option<Shared<Vec<(Subject, Listed)>>>,
}

#[derive(Default)]
pub(crate) struct ChangeList {
    pub rows: Vec<ChangeRow>,
    basis: Option<Basis>,
    pub cursor: Cursor,
    pub ranking: Slot<RankingQuestion>,
    pub connections: Slot<ConnectionsQuestion>,
    pub shifts: Slot<ShiftsQuestion>,
    /// The list that the user last chose. Another is shown while it is empty.
    pub(super) tab: Tab,
    pub scroll: Scroll,
    /// The map takes the place of the list, or of both if they stand side by side.
    pub shows_map: bool,
}

impl ChangeList {
    pub fn selected(&self) -> Option<&ChangeRow> {
        self.rows.get(self.cursor.index)
    }

    pub fn select(&mut self, index: usize) {
        (self.cursor.index, self.scroll) = (index, Scroll::default());
    }

    pub fn show(&mut self, tab: Tab) {
        (self.tab, self.scroll) = (tab, Scroll::default());
    }

    /// Counts the changes and live updates.
    pub fn count(&self) -> usize {
        self.rows.len() - usize::from(self.rows.len() > 1)
    }

    pub fn subjects(&self) -> Option<&Shared<Vec<(Subject, Listed)>>> {
        self.basis.as_ref()?.subjects.as_ref()
    }

    /// Makes the rows those of the user's `entries` and of the engine's live updates.
    pub fn refresh(&mut self, engine: &Shared<Engine>, entries: &[UserChange]) {
        if self.basis.as_ref().is_some_and(|basis| basis.engine == *engine && basis.entries == entries) {
            return;
        }
        let mut end = engine.changes().iter().take_while(|change| change.is_live()).count();
        let is_in_force = engine.changes()[end..] == changes_of(entries);
        let own = entries.iter().map(|entry| {
            end += entry.changes.len();
            (is_in_force.then(|| Subject::Changes(end - entry.changes.len()..end)), Listed::Own(entry.clone()))
        });
        let live =
            Subject::updates(engine).filter_map(|it| Some((Some(it.clone()), Listed::Live(it.run_name(engine)?))));
        let mut rows: Vec<_> =
            own.chain(live).map(|(subject, listed)| ChangeRow { listed, subject, rating: None }).collect();
        let subjects: Option<_> = rows.iter().map(|row| Some((row.subject.clone()?, row.listed.clone()))).collect();
        if rows.len() > 1 {
            let subject = is_in_force.then(|| Subject::all(engine));
            rows.insert(0, ChangeRow { listed: Listed::All, subject, rating: None });
        }
        let (engine, entries) = (engine.clone(), entries.to_vec());
        self.basis = Some(Basis { engine, entries, subjects: subjects.map(Shared::new) });
        let selected = self.selected().map(|row| row.listed.clone());
        self.rows = rows;
        self.put_in_order(selected);
    }

    pub fn receive_ranking(&mut self, answered: Answered<RankingQuestion>) {
        self.ranking.held = Some(answered);
        self.put_in_order(self.selected().map(|row| row.listed.clone()));
    }

    /// Sorts the rows by the last ranking, and keeps the cursor on `selected`. Those not rated yet end their part.
    fn put_in_order(&mut self, selected: Option<Listed>) {
        if let Some((question, Ok(ratings))) = &self.ranking.held {
            let listed: FxHashMap<&Subject, &Listed> =
                question.subjects.iter().map(|(it, listed)| (it, listed)).collect();
            let rated = || ratings.iter().enumerate().map(|(rank, rating)| (listed[&rating.subject], (rank, rating)));
            let live: FxHashMap<_, _> = rated()
                .rev()
                .filter_map(|(it, rated)| if let Listed::Live(name) = it { Some((name, rated)) } else { None })
                .collect();
            let find = |row: &ChangeRow| match &row.listed {
                Listed::All => None,
                Listed::Own(_) => rated().find(|(it, _)| **it == row.listed).map(|(_, rated)| rated),
                Listed::Live(name) => live.get(name).copied(),
            };
            self.rows.iter_mut().for_each(|row| row.rating = find(row).map(|(_, rating)| rating.clone()));
            self.rows.sort_by_cached_key(|row| {
                let rank = find(row).map_or(usize::MAX, |(rank, _)| rank);
                (row.listed != Listed::All, matches!(row.listed, Listed::Live(_)), rank)
            });
        }
        let is_selected = |row: &ChangeRow| Some(&row.listed) == selected.as_ref();
        match self.rows.iter().position(is_selected) {
            // Two rows may stand for equal changes.
            Some(_) if self.selected().is_some_and(is_selected) => {}
            Some(index) => self.cursor.follow(index),
            None => self.cursor.step(0, self.rows.len()),
        }
    }
}
