//! The list of alerts.

use crate::advice::alerts::{Alerts, Bulletin};
use crate::timetable::Moment;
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
    pub fn selected(&self) -> Option<Bulletin<'_>> {
        self.rows.get(self.cursor.index).map(|&(_, rank)| self.alerts.ranked(rank))
    }

    pub fn select(&mut self, index: usize) {
        self.cursor.index = index.min(self.rows.len().saturating_sub(1));
        self.scroll = Scroll::default();
    }
}
