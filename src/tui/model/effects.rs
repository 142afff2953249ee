//! What the Changes view has to show about its selected row.

use chrono::NaiveDate;

use super::change_list::Tab;
use super::planner::Planner;
use crate::advice::impact::{Connections, Shifts};
use crate::tui::jobs::impact::{ConnectionsQuestion, ShiftsQuestion};

/// What is known of the selected row. After a poll it is the last message's until the next answer comes.
#[derive(Clone, Copy)]
pub(crate) struct Effects<'a> {
    pub about: &'a ConnectionsQuestion,
    pub date: NaiveDate,
    pub connections: &'a Connections,
    pub shifts: Option<(&'a ShiftsQuestion, &'a Shifts)>,
}

impl Effects<'_> {
    /// Counts the rows of a list. That of the sources has none of its own.
    pub fn count(self, tab: Tab) -> usize {
        match (tab, self.shifts) {
            (Tab::Broken, _) => self.connections.broken.len(),
            (Tab::Made, _) => self.connections.made.len(),
            (Tab::Later, Some((_, shifts))) => shifts.later.len(),
            (Tab::Sooner, Some((_, shifts))) => shifts.sooner.len(),
            (Tab::Later | Tab::Sooner, None) | (Tab::Sources, _) => 0,
        }
    }
}

impl Planner {
    pub fn effects(&self) -> Option<Effects<'_>> {
        let list = &self.changes.list;
        let listed = &list.selected()?.listed;
        let fits = |about: &ConnectionsQuestion| about.world == self.world && about.listed == *listed;
        let (about, answer) = list.connections.held.as_ref().filter(|(about, _)| fits(about))?;
        let (date, connections) = answer.as_ref().ok()?;
        let shifts = list.shifts.held.as_ref().filter(|(it, _)| fits(&it.about) && it.about.chosen == about.chosen);
        let shifts = shifts.and_then(|(question, answer)| Some((question, answer.as_ref().ok()?)));
        Some(Effects { about, date: *date, connections, shifts })
    }

    /// Lists the tabs that have something to show.
    pub fn change_tabs(&self) -> Vec<Tab> {
        let effects = self.effects();
        let has_rows = |&tab: &Tab| match tab {
            Tab::Sources => !self.changes.live.feeds.is_empty(),
            _ => effects.is_some_and(|effects| effects.count(tab) > 0),
        };
        Tab::ALL.into_iter().filter(has_rows).collect()
    }

    /// The sources are shown only if the user asks, and never in place of an empty list.
    pub fn shown_change_tab(&self) -> Tab {
        let (tabs, chosen) = (self.change_tabs(), self.changes.list.tab);
        if tabs.contains(&chosen) {
            chosen
        } else {
            tabs.into_iter().find(|&tab| tab != Tab::Sources).unwrap_or_default()
        }
    }
}
