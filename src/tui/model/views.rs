//! The state of the Plan view.

use std::time::Duration;

use crate::advice::listing::Listing;
use crate::advice::rows::Row;
use crate::advice::window::Stretch;
use crate::engine::{Engine, Journey, Ride};
use crate::timetable::Place;
use crate::tui::geometry::ground::Extent;
use crate::tui::jobs::Slot;
use crate::tui::jobs::fallbacks::FallbackQuestion;
use crate::tui::jobs::journeys::{JourneysQuestion, OtherRunQuestion};
use crate::tui::jobs::listings::Listings;
use crate::tui::jobs::walks::WalksQuestion;
use crate::tui::paint::axis::HeldAxis;
use crate::tui::state::cursor::{Cursor, Scroll};
use crate::tui::state::shared::Shared;

/// How far a list has been extended by scrolling past its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Paging {
    earlier: u8,
    later: u8,
    /// The move that is made once the new rows are there.
    pub pending: isize,
}

impl Paging {
    const MOST: u8 = 30;

    /// False if the list is as long as it gets.
    pub fn extend(&mut self, rows: isize) -> bool {
        let pages = if rows < 0 { &mut self.earlier } else { &mut self.later };
        let has_room = *pages < Self::MOST;
        if has_room {
            *pages += 1;
            self.pending = rows.signum();
        }
        has_room
    }

    /// The stretches before and after the chosen time. The first page lies before it if `looks_back`.
    pub fn stretches(self, page: usize, looks_back: bool) -> (Stretch, Stretch) {
        let stretch = |pages: u8| Stretch { rows: usize::from(pages) * page, days: pages.into() };
        (stretch(self.earlier + u8::from(looks_back)), stretch(self.later + u8::from(!looks_back)))
    }
}

/// The runs given new transfers by the first search after a change, and the time that search took.
pub(crate) struct UpdateCost {
    pub engine: Shared<Engine>,
    pub runs: usize,
    pub took: Duration,
}

/// What a table of journeys is about. While that stays the same, its time axis holds still.
#[derive(PartialEq)]
pub(crate) struct TableSubject {
    pub is_season: bool,
    pub ends: Option<[Place; 2]>,
}

/// What the map of the selected journey shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum MapFocus {
    #[default]
    Journey,
    /// Counts the journey's walks.
    Walk(usize),
    Moved(Extent),
}

#[derive(Default)]
pub(crate) struct JourneyMapState {
    pub focus: MapFocus,
    /// Whether it takes rows from the table, as it does to show a walk.
    pub is_large: bool,
    /// The origin and the destination for which the focus holds.
    pub ends: Option<[Place; 2]>,
}

#[derive(Default)]
pub(crate) struct PlanState {
    pub journeys: Slot<JourneysQuestion>,
    pub listings: Shared<Listings>,
    /// The table whose neighbours were last asked for, and whether a delay was being set.
    pub looked_ahead_from: Option<(JourneysQuestion, bool)>,
    pub fallbacks: Slot<FallbackQuestion>,
    pub walks: Slot<WalksQuestion>,
    pub other_run: Slot<OtherRunQuestion>,
    pub paging: Paging,
    /// The journey that the traveller has put together from other runs.
    pub own: Option<Journey>,
    pub cursor: Cursor,
    /// Counts the rides of the selected journey.
    pub ride: usize,
    pub detail_scroll: Scroll,
    pub axis: HeldAxis<TableSubject>,
    pub update_cost: Option<UpdateCost>,
    pub shows_stops: bool,
    /// The full Pareto table in place of advice.
    pub shows_all: bool,
    pub shows_map: bool,
    pub map: JourneyMapState,
}

impl PlanState {
    pub fn listing(&self) -> Option<&Listing> {
        self.journeys.answer()?.as_ref().ok()
    }

    pub fn rows(&self) -> &[Row] {
        self.listing().map_or(&[], |listing| &listing.rows)
    }

    pub fn selected(&self) -> Option<&Row> {
        self.rows().get(self.cursor.index)
    }

    pub fn picked_ride(&self) -> Option<&Ride> {
        self.selected()?.journey.rides().nth(self.ride)
    }
}
