//! The course that the selected journey takes: as planned, or to where it breaks and on from there.

use super::planner::Planner;
use crate::advice::rows::Fate;
use crate::advice::way_on;
use crate::engine::{Break, Journey};
use crate::tui::jobs::fallbacks::Fallbacks;

pub(crate) struct Course<'a> {
    pub planned: &'a Journey,
    /// Where the changes in force break it.
    pub broken: Option<Break>,
    /// It is `None` until a worker has found out.
    pub fallbacks: Option<&'a Fallbacks>,
}

impl<'a> Course<'a> {
    pub fn selected(planner: &'a Planner) -> Option<Self> {
        if let Some(riding) = planner.riding_shown() {
            let planned = &riding.prospect.rider.journey;
            let held = planner.plan.fallbacks.held.as_ref();
            let held = held.filter(|(question, _)| question.journey == *planned && question.broken.is_none());
            return Some(Self { planned, broken: None, fallbacks: held.map(|(_, fallbacks)| fallbacks) });
        }
        let row = planner.plan.selected()?;
        let broken = if let Fate::Broken(broken) = row.fate { Some(broken) } else { None };
        let held = planner.plan.fallbacks.held.as_ref();
        let held = held.filter(|(question, _)| question.journey == row.journey && question.broken == broken);
        Some(Self { planned: &row.journey, broken, fallbacks: held.map(|(_, fallbacks)| fallbacks) })
    }

    /// The broken journey as it now goes, if a way on is known.
    pub fn rerouted(&self) -> Option<&'a Journey> {
        self.fallbacks?.rerouted.as_ref()
    }

    /// The journey that the rider makes.
    pub fn journey(&self) -> &'a Journey {
        self.rerouted().unwrap_or(self.planned)
    }

    /// The number of planned rides that the rider takes.
    pub fn rides_kept(&self) -> usize {
        self.broken.map_or_else(|| self.planned.rides().count(), |broken| way_on::rides_kept(self.planned, broken))
    }
}
