//! The rider who has set off on a journey.

use crate::advice::rider::{Rider, Setback};
use crate::advice::times;
use crate::timetable::{Moment, Place, Seconds};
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
