//! The state of the Reach view.

use chrono::NaiveDate;

use crate::advice::reach::PlaceRank;
use crate::timetable::Seconds;
use crate::tui::geometry::ground::Extent;
use crate::tui::geometry::shading::Shading;
use crate::tui::jobs::Slot;
use crate::tui::jobs::reach::{Reach, ReachQuestion};
use crate::tui::jobs::reach_year::{ReachYearQuestion, Year};
use crate::tui::jobs::walks::ShadingQuestion;

#[derive(Default)]
pub(crate) struct ReachState {
    pub reach: Slot<ReachQuestion>,
    pub shading: Slot<ShadingQuestion>,
    /// Asked for only to show the year or to play through it.
    pub year: Slot<ReachYearQuestion>,
    /// The colours count days, not minutes.
    pub shows_year: bool,
    /// The day that was shown before the chosen one.
    pub stepped_from: Option<NaiveDate>,
    pub budget: Seconds,
    /// `None` shows the whole network.
    pub extent: Option<Extent>,
    /// Once the user has moved the map, a new budget leaves it alone.
    pub is_moved: bool,
    pub marked: Option<PlaceRank>,
}

impl ReachState {
    pub fn new(budget: Seconds) -> Self {
        Self { budget, ..Self::default() }
    }

    pub fn day(&self) -> Option<&Reach> {
        self.reach.answer()?.as_ref().ok()
    }

    /// Another time's streets stay until the next come, but not those of another origin or scale.
    pub fn shading(&self) -> Option<&Shading> {
        let ((ShadingQuestion(shaded), shading), (shown, _)) =
            self.shading.held.as_ref().zip(self.reach.held.as_ref())?;
        (shaded.from == shown.from && shaded.budget == shown.budget && shaded.world == shown.world).then_some(shading)
    }

    pub fn shown_year(&self) -> Option<&Year> {
        if self.shows_year { self.year.answer()?.as_deref().ok() } else { None }
    }

    /// Around all that the map shows as reached.
    pub fn reached_extent(&self) -> Option<Extent> {
        self.shown_year().map_or(self.day().and_then(|day| day.extent), |year| year.extent)
    }

    /// The places in the list beside the map: those lost and gained, or one for each group of the year.
    pub fn listed(&self) -> Vec<PlaceRank> {
        match (self.shown_year(), self.day()) {
            (Some(year), _) => year.places.part_time().map(|(_, group)| group.places[0]).collect(),
            (None, Some(day)) => [&day.difference.lost.places[..], &day.difference.gained.places].concat(),
            (None, None) => Vec::new(),
        }
    }
}
