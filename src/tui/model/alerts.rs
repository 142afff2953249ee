//! The alerts that concern what is on screen, and the list of them all.

use super::planner::Planner;
use crate::advice::alerts::{Alerts, Bulletin, said_once};
use crate::timetable::Moment;
use crate::tui::input::action::View;
use crate::tui::state::cursor::{Cursor, Scroll};

/// The list keeps the alerts as they were when it opened, so that no poll takes one from under the reader.
pub(crate) struct AlertsDialog {
    pub alerts: Alerts,
    /// Each alert by its rank.
    pub rows: Vec<(Relevance, usize)>,
    /// The time from which periods are told.
    pub at: Moment,
    pub cursor: Cursor,
    /// Of the selected alert's text.
    pub scroll: Scroll,
}

/// The groups of the list, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relevance {
    Selected,
    OnScreen,
    InForce,
    Later,
    Over,
}

impl AlertsDialog {
    pub fn new(planner: &Planner) -> Self {
        let at = planner.present();
        let [selected, on_screen] = [planner.alerts_of_selection(), planner.alerts_on_screen()];
        let by_time = |bulletin: Bulletin| match bulletin.period_from(at) {
            _ if bulletin.is_in_force(at) => Relevance::InForce,
            Some(_) => Relevance::Later,
            None => Relevance::Over,
        };
        let mut others: Vec<_> = planner.alerts.all().map(|bulletin| (by_time(bulletin), bulletin.rank)).collect();
        let mut is_listed = vec![false; others.len()];
        others.sort_by_key(|&(relevance, _)| relevance as u8);
        let mut rows = Vec::new();
        rows.extend(selected.iter().map(|bulletin| (Relevance::Selected, bulletin.rank)));
        rows.extend(on_screen.iter().map(|bulletin| (Relevance::OnScreen, bulletin.rank)));
        rows.extend(others);
        rows.retain(|&(_, rank)| !std::mem::replace(&mut is_listed[rank], true));
        Self { alerts: planner.alerts.clone(), rows, at, cursor: Cursor::default(), scroll: Scroll::default() }
    }

    pub fn selected(&self) -> Option<Bulletin<'_>> {
        self.rows.get(self.cursor.index).map(|&(_, rank)| self.alerts.ranked(rank))
    }

    pub fn select(&mut self, index: usize) {
        self.cursor.index = index.min(self.rows.len().saturating_sub(1));
        self.scroll = Scroll::default();
    }
}

impl Planner {
    /// Those of the selected journey or run.
    pub fn alerts_of_selection(&self) -> Vec<Bulletin<'_>> {
        match (self.view, self.board.selected()) {
            (View::Plan, _) => self.alerts.of_journeys(self.plan.selected().map(|row| &row.journey)),
            (View::Board, Some(entry)) if self.board.open.is_some() => self.alerts.of_run(&entry.run),
            (View::Board, Some(entry)) => said_once(self.alerts.of_entry(self.board.kind, entry)),
            _ => Vec::new(),
        }
    }

    /// Those of all the journeys listed, of the whole board, or of the open run.
    pub fn alerts_on_screen(&self) -> Vec<Bulletin<'_>> {
        match self.view {
            _ if self.alerts.is_empty() => Vec::new(),
            View::Plan => {
                let rows = self.plan.listing().into_iter().flat_map(|listing| &listing.rows);
                self.alerts.of_journeys(rows.map(|row| &row.journey))
            }
            View::Board if self.board.open.is_some() => self.alerts_of_selection(),
            View::Board => self.alerts_of_board(),
            _ => Vec::new(),
        }
    }

    pub fn alerts_of_board(&self) -> Vec<Bulletin<'_>> {
        let Some((question, Ok(board))) = &self.board.board.held else { return Vec::new() };
        self.alerts.of_board(&board.site, question.request.at, &board.entries)
    }
}
