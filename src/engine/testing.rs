//! What the property tests ask of an engine, to reach the paths that small timetables would not take.

use std::sync::Arc;

use super::network::{Budgets, TransitData};
use super::query::SeasonSearch;
use super::transfers::Reduction;
use super::{DaySummary, Engine, Options, QueryError};
use crate::base::progress::{Cancelled, Progress};
use crate::timetable::{Place, Timetable};

impl Engine {
    /// Makes an engine that gives up its precomputed transfers past so many added ones.
    #[doc(hidden)]
    pub fn with_budget(timetable: Timetable, added_transfers: usize) -> Self {
        let mut transit = TransitData::new(Arc::new(timetable));
        transit.budgets = Budgets::new(added_transfers);
        Self::on(transit)
    }

    /// Counts how often that budget has been exceeded.
    #[doc(hidden)]
    pub fn budget_exceeded(&self) -> usize {
        self.shared.transit.budgets.added_transfers.times_exceeded()
    }

    #[doc(hidden)]
    pub fn day_class_count(&self) -> usize {
        self.shared.transit.calendar.class_days.len()
    }

    /// Works like `preprocess`, but keeps every transfer.
    #[doc(hidden)]
    pub fn preprocess_unreduced(&self, progress: &Progress) -> Result<(), Cancelled> {
        self.make_index(Reduction::Off, progress)
    }

    /// Finds a season with one search for each group of alike days, for tests to hold against the search of all days.
    #[doc(hidden)]
    pub fn season_day_by_day(
        &self,
        from: &Place,
        to: &Place,
        options: &Options,
    ) -> Result<Vec<DaySummary>, QueryError> {
        SeasonSearch::new(self.context(), from, to, options)?.day_by_day().all()
    }

    /// Finds a season as on a large network, whatever the size of this one.
    #[doc(hidden)]
    pub fn season_as_if_large(
        &self,
        from: &Place,
        to: &Place,
        options: &Options,
    ) -> Result<Vec<DaySummary>, QueryError> {
        SeasonSearch::new(self.context(), from, to, options)?.on_large_scale().all()
    }
}
