//! Trip-based routing with day bit sets. No I/O, no clock, no GTFS.

mod api;
mod changes;
mod index;
mod legs;
mod network;
mod overlay;
mod query;
mod search;
mod support;
mod transfers;

use std::fmt;
use std::sync::Arc;

pub use self::api::journey::*;
pub use self::api::request::*;
pub use self::api::run::{Call, Run};
pub use self::changes::ChangeError;
use self::changes::{RunId, scheduled_trip};
use self::index::Index;
use self::network::{Core, Heading};
use self::overlay::Layer;
pub use self::query::board::{BoardEntry, BoardKind};
use self::query::pair::Query;
pub use self::query::reach::Reached;
#[cfg(feature = "cli")]
pub(crate) use self::query::replay::{Break, BreakCause};
pub use self::query::season::DaySummary;
#[cfg(feature = "cli")]
pub(crate) use self::search::position_radius;
use self::transfers::Reduction;
use crate::base::progress::{Cancelled, Progress};
use crate::timetable::{Change, Day, Moment, Place, RunName, Timetable};

/// Answers questions about a timetable with a list of changes laid over it.
///
/// An engine never changes: [`with_changes`](Self::with_changes) makes another. It is cheap to clone and can be shared
/// between threads. All engines that stem from one [`new`](Self::new) share the preprocessing and the cache of days.
#[derive(Clone)]
pub struct Engine {
    core: Arc<Core>,
    layer: Arc<Layer>,
}

impl Engine {
    /// Changes whenever an index stored by an older build must be computed again.
    pub(crate) const INDEX_VERSION: u32 = 4;

    /// An engine that answers at once. [`preprocess`](Self::preprocess) makes the same answers come faster.
    pub fn new(timetable: Timetable) -> Self {
        Self::without_changes(Arc::new(Core::new(Arc::new(timetable))))
    }

    fn without_changes(core: Arc<Core>) -> Self {
        Self { layer: Arc::new(Layer::new(&core, &[], &[]).expect("no change, no error")), core }
    }

    /// Computes and reduces the transfers of all days on all cores, unless that is done. Other threads can go on asking.
    pub fn preprocess(&self, progress: &Progress) -> Result<(), Cancelled> {
        self.make_index(Reduction::On, progress)
    }

    /// Like `preprocess`, but keeps every transfer. For tests.
    #[doc(hidden)]
    pub fn preprocess_unreduced(&self, progress: &Progress) -> Result<(), Cancelled> {
        self.make_index(Reduction::Off, progress)
    }

    fn make_index(&self, reduction: Reduction, progress: &Progress) -> Result<(), Cancelled> {
        if !self.is_preprocessed() {
            let index = Index::compute(&self.core, reduction, progress)?;
            self.core.index.get_or_init(|| index);
        }
        Ok(())
    }

    /// Whether the transfers have been computed or loaded.
    pub fn is_preprocessed(&self) -> bool {
        self.core.index.get().is_some()
    }

    pub(crate) fn index_bytes(&self) -> Option<&[u8]> {
        self.core.index.get().map(Index::bytes)
    }

    /// False if the bytes do not fit this timetable; the engine is then as before.
    pub(crate) fn load_index(&self, bytes: Vec<u8>) -> bool {
        Index::from_bytes(&self.core, bytes).map(|index| self.core.index.get_or_init(|| index)).is_some()
    }

    /// The timetable, as scheduled.
    pub fn timetable(&self) -> &Timetable {
        &self.core.timetable
    }

    /// The same timetable with exactly these changes, in place of this engine's. To undo one, leave it out.
    pub fn with_changes(&self, changes: &[Change]) -> Result<Self, ChangeError> {
        Ok(Self { core: self.core.clone(), layer: Arc::new(Layer::new(&self.core, changes, self.changes())?) })
    }

    /// The same timetable without changes.
    #[must_use]
    pub fn scheduled(&self) -> Self {
        Self::without_changes(self.core.clone())
    }

    /// The changes in force.
    pub fn changes(&self) -> &[Change] {
        &self.layer.changes
    }

    /// The runs given new transfers for this engine's changes so far. The work is put off until a search needs it.
    #[cfg(feature = "cli")]
    pub(crate) fn recomputed_runs(&self) -> usize {
        self.layer.recomputed()
    }

    /// The Pareto-optimal journeys between two places.
    pub fn plan(&self, request: &Request) -> Result<Answer, QueryError> {
        let query = Query::new(&self.core, &self.layer, &request.from, &request.to, &request.options)?;
        let mut journeys = match request.when {
            When::DepartAt(time) => {
                self.check_dates(&request.from, time, time)?;
                query.at_time(Heading::Forward, time)
            }
            When::ArriveBy(time) => {
                self.check_dates(&request.to, time, time)?;
                query.at_time(Heading::Backward, time)
            }
            When::DepartBetween(from, until) => {
                self.check_dates(&request.from, from, until)?;
                query.window(from, until)
            }
        };
        journeys.sort_by_key(|journey| (journey.departure, journey.arrival));
        Ok(Answer { journeys, walk: query.ends.walk })
    }

    /// A run as it is under this engine's changes.
    pub fn run(&self, name: &RunName) -> Option<Run> {
        let day = self.timetable().day(name.date);
        let scheduled = || self.run_by_id(&RunId::Scheduled(scheduled_trip(self.timetable(), name).ok()?), day);
        self.run_by_id(&RunId::Extra(name.trip.as_str().into()), day).or_else(scheduled)
    }

    fn run_by_id(&self, id: &RunId, day: Day) -> Option<Run> {
        match (self.layer.amendments.run(self.timetable(), id, day), id) {
            (Some(run), _) => Some(Run::amended(&self.core, run, day)),
            (None, &RunId::Scheduled(trip)) => Some(Run::scheduled(&self.core, trip, day)),
            (None, RunId::Extra(_)) => None,
        }
    }

    /// Refuses a stretch of time whose dates at `place` are all outside the span and see nothing move.
    fn check_dates(&self, place: &Place, from: Moment, until: Moment) -> Result<(), QueryError> {
        if until < from {
            return Err(QueryError::Invalid("the window ends before it starts".to_owned()));
        }
        let moving = &self.layer.moving;
        if from <= *moving.end() && until >= *moving.start() {
            return Ok(());
        }
        let (zone, (first, last)) = (self.timetable().zone_at(place), self.timetable().span().into_inner());
        let date = |moment: Moment| zone.local(moment).date_naive();
        if date(from) <= last.max(date(*moving.end())) && date(until) >= first.min(date(*moving.start())) {
            return Ok(());
        }
        Err(QueryError::OutsideTimetable { date: date(from), first, last })
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Engine");
        fields.field("timetable", &self.timetable().name()).field("changes", &self.changes()).finish_non_exhaustive()
    }
}
