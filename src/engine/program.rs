//! What only the program asks of an engine.

use chrono::NaiveDate;

use super::index::{self, Index};
use super::network::TransitData;
use super::query::{self, SeasonSearch, Traffic};
use super::search::Filter;
use super::transfers::Reduction;
use super::{ChangeError, DaySummary, Engine, Journey, Leg, Options, QueryError, Request, Run};
use crate::base::progress::{Cancelled, Progress};
use crate::timetable::{Change, Day, Moment, Place, StopId};

impl Engine {
    /// Works like `with_changes`, but refuses a new change that would only wait: its user has just named the run.
    pub(crate) fn with_user_changes(&self, changes: &[Change]) -> Result<Self, ChangeError> {
        let changed = self.with_changes(changes)?;
        let is_new = |waiting: &&ChangeError| !self.changes().contains(&changes[waiting.index]);
        match changed.waiting_changes().iter().find(is_new) {
            Some(error) => Err(error.clone()),
            None => Ok(changed),
        }
    }

    /// Finds the whole journey that arrives first for a rider aboard the last of the legs `made`, which ends at the
    /// first call that is still ahead.
    pub(crate) fn onward_aboard(&self, request: &Request, made: &[Leg], now: Moment) -> Option<Journey> {
        query::onward::aboard(self.context(), request, made, now)
    }

    /// Does the same for a rider who goes on from where the last of these legs ends.
    pub(crate) fn onward_from_stop(&self, request: &Request, made: &[Leg], now: Moment) -> Option<Journey> {
        query::onward::from_stop(self.context(), request, made, now)
    }

    /// Tells whether the options let a rider get on or off at a stop.
    pub(crate) fn allows_stop(&self, options: &Options, stop: StopId) -> bool {
        Filter::new(self.timetable(), options).is_ok_and(|filter| filter.allows_stop(stop))
    }

    /// Lists the stops at which a request's first ride may start, and those at which its last may end.
    pub(crate) fn end_stops(&self, request: &Request) -> Result<(Vec<StopId>, Vec<StopId>), QueryError> {
        query::inspect::end_stops(self.context(), request)
    }

    /// Hands over the days of a season as they come. If they are searched one by one, those nearest to `around` are
    /// first.
    pub(crate) fn season_streamed(
        &self,
        from: &Place,
        to: &Place,
        options: &Options,
        around: NaiveDate,
        progress: &Progress,
        deliver: &(dyn Fn(DaySummary) + Sync),
    ) -> Result<(), QueryError> {
        SeasonSearch::new(self.context(), from, to, options)?.nearest_first(around).stream(progress, deliver)
    }

    /// Lists the runs that are under way at some instant from `from` to `until`, after changes.
    pub(crate) fn runs_between(&self, from: Moment, until: Moment) -> Vec<Run> {
        query::moving::runs_between(self.context(), from, until)
    }

    /// Gives the runs by stop. `other` lends what it has worked out about the same schedule.
    pub(crate) fn traffic(&self, other: Option<&Traffic>) -> Traffic<'_> {
        Traffic::new(self.context(), other)
    }

    /// Counts the runs whose transfers this engine's changes have had searches find anew so far.
    pub(crate) fn recomputed_runs(&self) -> usize {
        self.overlay.stale_runs()
    }

    /// Tells whether a search has had to do without a piece of the index, because its file no longer holds it.
    pub(crate) fn is_index_damaged(&self) -> bool {
        self.shared.index.get().is_some_and(Index::is_damaged)
    }

    /// Reads the whole index, so that [`is_index_damaged`](Self::is_index_damaged) speaks for all of it.
    pub(crate) fn check_index(&self) {
        self.shared.index.get().into_iter().for_each(Index::check);
    }

    /// Works out now what the first searches under options, and backward, would otherwise wait for.
    pub(crate) fn warm_up(&self, progress: &Progress) -> Result<(), Cancelled> {
        query::inspect::warm_up(self.context(), progress)
    }

    pub(crate) fn instance(&self) -> query::inspect::Instance {
        query::inspect::instance(self.context())
    }

    /// Makes an engine on the same timetable that shares no preprocessing and no cache with this one.
    pub(crate) fn afresh(&self) -> Self {
        Self::on(TransitData::new(self.shared.transit.timetable.clone()))
    }

    /// Finds the transfers of all days without storing them, and counts them.
    pub(crate) fn count_transfers(&self, reduced: bool, progress: &Progress) -> Result<usize, Cancelled> {
        index::count(&self.shared.transit, if reduced { Reduction::On } else { Reduction::Off }, progress)
    }

    pub(crate) fn extract_day(&self, day: Day) -> Option<(usize, usize)> {
        query::inspect::extract_day(self.context(), day)
    }

    pub(crate) fn cached_bytes(&self) -> usize {
        self.shared.transit.cache.bytes()
    }

    pub(crate) fn forget_days(&self) {
        self.shared.transit.cache.clear();
    }
}
