//! The rider who has set off on a journey.

use super::planner::Planner;
use crate::advice::rider::{Rider, Setback};
use crate::advice::times;
use crate::app::report::rider::RiderWords;
use crate::timetable::{Moment, Place, Seconds};
use crate::tui::input::action::View;
use crate::tui::jobs::Slot;
use crate::tui::jobs::rider::RiderQuestion;

/// How the journey goes, as far as is known.
#[derive(Clone)]
pub(crate) struct Prospect {
    pub rider: Rider,
    /// The last one that the rider has met with.
    pub setback: Option<Setback>,
}

pub(crate) struct Riding {
    pub ends: [Place; 2],
    /// When the journey was to arrive as the rider set off.
    pub promised: Moment,
    pub prospect: Prospect,
    /// The prospect before the last check. While time stands still, or a delay is only being tried, every check starts
    /// from it, so that taking a change back also takes back its rescue.
    pub before_check: Prospect,
    /// Whether the last check had a delay that was only being tried.
    pub was_tried: bool,
    pub check: Slot<RiderQuestion>,
}

impl Riding {
    /// How much later than promised the rider arrives, in the minutes that a clock shows.
    pub fn lateness(&self) -> Seconds {
        times::whole_minutes(self.promised, self.prospect.rider.journey.arrival)
    }
}

impl Planner {
    /// The rider, unless the user has selected another journey than theirs.
    pub fn riding_shown(&self) -> Option<&Riding> {
        // A table from before the rider set off has no row of theirs yet.
        let is_listed = self.plan.rows().iter().any(|row| row.is_ridden);
        let is_another_selected = is_listed && self.plan.selected().is_some_and(|row| !row.is_ridden);
        if self.view == View::Plan && is_another_selected { None } else { self.riding.as_ref() }
    }

    pub fn rider_words<'a>(&'a self, riding: &'a Riding) -> RiderWords<'a> {
        let (timetable, clock) = (self.timetable(), self.user.settings.clock);
        RiderWords { timetable, clock, rider: &riding.prospect.rider, now: self.present() }
    }
}
