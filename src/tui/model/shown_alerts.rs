//! The alerts that concern what is on screen.

use super::alerts::{AlertsDialog, Relevance};
use super::planner::Planner;
use crate::advice::alerts::{Bulletin, said_once};
use crate::tui::input::action::View;
use crate::tui::state::cursor::{Cursor, Scroll};

impl Planner {
    /// Lists all alerts, those for the selection first.
    pub fn alert_list(&self) -> AlertsDialog {
        let at = self.present();
        let [selected, on_screen] = [self.alerts_of_selection(), self.alerts_on_screen()];
        let by_time = |bulletin: Bulletin| match bulletin.period_from(at) {
            _ if bulletin.is_in_force(at) => Relevance::InForce,
            Some(_) => Relevance::Later,
            None => Relevance::Over,
        };
        let mut others: Vec<_> = self.alerts.all().map(|bulletin| (by_time(bulletin), bulletin.rank)).collect();
        let mut is_listed = vec![false; others.len()];
        others.sort_by_key(|&(relevance, _)| relevance as u8);
        let mut rows = Vec::new();
        rows.extend(selected.iter().map(|bulletin| (Relevance::Selected, bulletin.rank)));
        rows.extend(on_screen.iter().map(|bulletin| (Relevance::OnScreen, bulletin.rank)));
        rows.extend(others);
        rows.retain(|&(_, rank)| !std::mem::replace(&mut is_listed[rank], true));
        AlertsDialog { alerts: self.alerts.clone(), rows, at, cursor: Cursor::default(), scroll: Scroll::default() }
    }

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
