//! Trip-based routing with day bit sets. It opens no file, reads no clock, and knows nothing of GTFS.
//!
//! docs/architecture.md works through an example. Section numbers in these files refer to Witt's paper.

mod api;
mod changes;
mod index;
mod legs;
mod network;
mod overlay;
#[cfg(feature = "cli")]
mod program;
mod query;
mod search;
mod shared;
mod support;
mod testing;
mod transfers;
mod year;

use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, slice};

use chrono::{NaiveDate, NaiveTime};

pub use self::api::journey::{Answer, Journey, Leg, Ride, Walk};
pub use self::api::request::{Need, Options, QueryError, Request, Via, When};
pub use self::api::run::{Call, Run};
#[cfg(feature = "cli")]
pub(crate) use self::api::season::Outline;
pub use self::api::season::{DaySummary, ReachSeason};
pub use self::changes::ChangeError;
use self::changes::{RunId, scheduled_trip};
use self::index::Index;
pub(crate) use self::index::{IndexBytes, IndexFile};
pub(crate) use self::network::Arrangement;
use self::network::TransitData;
use self::overlay::Overlay;
#[doc(hidden)]
pub use self::query::Step;
#[cfg(feature = "cli")]
pub(crate) use self::query::Traffic;
pub use self::query::{BoardEntry, BoardKind, Break, BreakCause, Reached, Replay};
use self::query::{Context, SeasonSearch};
pub(crate) use self::query::{EndWalks, RideEnd};
#[cfg(feature = "cli")]
pub(crate) use self::search::position_radius;
use self::shared::Shared;
use self::support::example::example;
use self::transfers::Reduction;
use crate::base::progress::{Cancelled, Progress};
use crate::timetable::{Change, Moment, Place, RunName, Seconds, Timetable};

/// Answers questions about a timetable with a list of changes laid over it.
///
/// An engine never changes: [`with_changes`](Self::with_changes) makes another. It is cheap to clone and can be shared
/// between threads. All engines that stem from one [`new`](Self::new) share the preprocessing and the cache of days.
///
/// The examples of its methods go on from this one:
///
/// ```
/// use anyday::places::PlaceIndex;
/// use anyday::{Engine, Request, When, demo};
///
/// let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
/// let engine = Engine::new(demo::timetable(date));
/// let timetable = engine.timetable();
/// let places = PlaceIndex::new(timetable);
/// let (from, to) = (places.resolve(timetable, "aurach universitat")?, places.resolve(timetable, "firnegg")?);
/// let eight = timetable.zone_at(&from).moment(date.and_hms_opt(8, 0, 0).unwrap());
///
/// let request = Request::new(from.clone(), to.clone(), When::DepartAt(eight));
/// let journey = engine.plan(&request)?.journeys.into_iter().min_by_key(|journey| journey.arrival).unwrap();
/// let first_run = journey.rides().next().unwrap().run.name();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Engine {
    shared: Arc<Shared>,
    overlay: Arc<Overlay>,
}

impl Engine {
    /// Makes an engine that answers at once. [`preprocess`](Self::preprocess) makes the same answers come faster.
    pub fn new(timetable: Timetable) -> Self {
        Self::on(TransitData::new(Arc::new(timetable)))
    }

    fn on(transit: TransitData) -> Self {
        let overlay = Arc::new(Overlay::empty(&transit));
        Self { shared: Arc::new(Shared::new(transit)), overlay }
    }

    fn context(&self) -> Context<'_> {
        let Shared { transit, index, scratch, .. } = &*self.shared;
        Context { transit, overlay: &self.overlay, index, scratch }
    }

    /// Returns the timetable, as scheduled. If changes add stops, it has those after its own.
    pub fn timetable(&self) -> &Timetable {
        &self.shared.transit.timetable
    }

    /// Computes and reduces the transfers of all days on all cores, unless that is done. Other threads can go on
    /// asking.
    ///
    /// # Errors
    ///
    /// It fails if `progress` is cancelled, and leaves the engine as it was.
    ///
    #[doc = example!()]
    /// engine.preprocess(&Progress::new())?;
    /// assert!(engine.is_preprocessed());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn preprocess(&self, progress: &Progress) -> Result<(), Cancelled> {
        self.make_index(Reduction::On, progress)
    }

    /// Tells whether the transfers have been computed, as in the example of [`preprocess`](Self::preprocess), or
    /// loaded.
    pub fn is_preprocessed(&self) -> bool {
        self.shared.index.get().is_some()
    }

    /// Finds the Pareto-optimal journeys between two places.
    ///
    /// # Errors
    ///
    /// It fails if nothing moves on the date, if the places share a stop, or if a value is out of range. That there is
    /// no journey is not an error.
    ///
    #[doc = example!()]
    /// let morning = When::DepartBetween(eight, eight + Seconds::hours(4));
    /// let answer = engine.plan(&Request::new(from, to, morning))?;
    /// assert!(answer.journeys.len() > 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plan(&self, request: &Request) -> Result<Answer, QueryError> {
        query::plan(self.context(), request)
    }

    /// Of the journeys that leave on `date`, finds the last one, and the last with each smaller number of transfers.
    /// Those that wait over four hours at a change, beyond a stay that was asked for, count only if there are no
    /// others.
    ///
    /// # Errors
    ///
    /// It fails as [`plan`](Self::plan) does.
    ///
    #[doc = example!()]
    /// let last = engine.last_journeys(&from, &to, date, &Options::default())?;
    /// assert!(last.journeys.last().unwrap().departure > journey.departure);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn last_journeys(
        &self,
        from: &Place,
        to: &Place,
        date: NaiveDate,
        options: &Options,
    ) -> Result<Answer, QueryError> {
        query::last_journeys(self.context(), from, to, date, options)
    }

    /// Answers "and if I miss it?": the earliest way on to `request.to` for a rider who ends the ride before
    /// `journey.legs[leg]` just too late for that ride. It starts at the stop where the rider got off. Where walking
    /// the rest is soonest, that walk is its only leg.
    ///
    /// It returns `None` if there is no way on, or if that leg is no ride after a ride.
    ///
    #[doc = example!()]
    /// let last_ride = journey.legs.iter().rposition(|leg| matches!(leg, Leg::Ride(_))).unwrap();
    /// let way_on = engine.fallback(&request, &journey, last_ride).unwrap();
    /// assert!(way_on.arrival > journey.arrival);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fallback(&self, request: &Request, journey: &Journey, leg: usize) -> Option<Journey> {
        query::fallback(self.context(), request, journey, leg)
    }

    /// Is like [`fallback`](Self::fallback), for a rider who gives up that leg and can set off at `time`.
    #[cfg(feature = "cli")]
    pub(crate) fn leave_at(&self, request: &Request, journey: &Journey, leg: usize, time: Moment) -> Option<Journey> {
        query::leave_at(self.context(), request, journey, leg, time)
    }

    /// Sums up the journeys of each date of the span, in order. It uses all cores.
    ///
    /// It takes one search for all days, and gains nothing from preprocessing. Only with a via are the days searched
    /// one by one.
    ///
    /// # Errors
    ///
    /// It fails if the places share a stop, or if a value is out of range.
    ///
    #[doc = example!()]
    /// let days = engine.season(&from, &to, &Options::default())?;
    /// assert!(days.iter().any(|day| day.date == date && day.journeys > 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn season(&self, from: &Place, to: &Place, options: &Options) -> Result<Vec<DaySummary>, QueryError> {
        SeasonSearch::new(self.context(), from, to, options)?.all()
    }

    /// Finds every stop that can be reached within `budget` and the longest journey, the origin's own included, in the
    /// order of arrival.
    ///
    /// # Errors
    ///
    /// It fails if nothing moves on the date, if the options have a via, or if a value is out of range.
    ///
    #[doc = example!()]
    /// let stops = engine.reach(&from, eight, Seconds::minutes(30), &Options::default())?;
    /// assert_eq!(stops[0].arrival, eight);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reach(
        &self,
        from: &Place,
        depart_at: Moment,
        budget: Seconds,
        options: &Options,
    ) -> Result<Vec<Reached>, QueryError> {
        query::reach(self.context(), from, depart_at, budget, options)
    }

    /// Does the same for a time of day at the origin on every date of the span, in one search.
    ///
    /// This goes on from the example on [`Engine`]:
    ///
    #[doc = example!()]
    /// let nine = chrono::NaiveTime::from_hms_opt(9, 0, 0).unwrap();
    /// let year = engine.reach_season(&from, nine, Seconds::hours(2), &request.options, &anyday::Progress::new())?;
    /// let seasonal = year.stops().filter(|&stop| year.times_to(stop).any(|time| time.is_none()));
    /// assert!(seasonal.count() > 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// It fails as [`reach`](Self::reach) does, or if `progress` is cancelled.
    pub fn reach_season(
        &self,
        from: &Place,
        at: NaiveTime,
        budget: Seconds,
        options: &Options,
        progress: &Progress,
    ) -> Result<ReachSeason, QueryError> {
        query::reach_season(self.context(), from, at, budget, options, progress)
    }

    /// Lists the calls at a place whose time, after changes, lies between `from` and `until`, both included, by that
    /// time.
    ///
    /// Cancelled runs and skipped calls are included. Runs that live data deletes are not, nor are calls at
    /// which nobody is let on, or off.
    ///
    /// # Errors
    ///
    /// It fails if the place is a position, if `until` is before `from`, or if nothing moves on those dates.
    ///
    #[doc = example!()]
    /// for entry in engine.board(&from, BoardKind::Departures, eight, eight + Seconds::hours(1))? {
    ///     println!("{} to {}", entry.run.line().name, entry.run.headsign(entry.call));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn board(
        &self,
        place: &Place,
        kind: BoardKind,
        from: Moment,
        until: Moment,
    ) -> Result<Vec<BoardEntry>, QueryError> {
        query::board(self.context(), place, kind, from, until)
    }

    /// Makes an engine on the same timetable with exactly these changes, in place of this engine's. To undo one, leave
    /// it out.
    ///
    /// If the changes add stops, the new engine has a copy of the timetable with those, and is not preprocessed. All
    /// other ids mean the same in both.
    ///
    /// # Errors
    ///
    /// It fails at the first change that names no run of its date, no call of the run, an unknown stop or line, or a
    /// date outside the span, or that has a value out of range. But if the list holds live data, a change whose run or
    /// call is missing only [waits](Self::waiting_changes), since the next message may bring it back.
    ///
    #[doc = example!()]
    /// let changed = engine.with_changes(&[Change::cancel(first_run.clone())])?;
    /// assert!(changed.run(&first_run).unwrap().is_cancelled());
    /// assert_eq!(changed.changes().len(), 1);
    /// assert!(changed.scheduled().changes().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_changes(&self, changes: &[Change]) -> Result<Self, ChangeError> {
        let shared = self.shared.for_changes(changes)?;
        let overlay = Overlay::new(&shared.transit, changes)?;
        Ok(Self { shared, overlay: Arc::new(overlay) })
    }

    /// Makes an engine on the same timetable without changes. [`with_changes`](Self::with_changes) has an example.
    ///
    /// Stops that the changes add stay, with nothing calling there, so that both engines take the same requests.
    #[must_use]
    pub fn scheduled(&self) -> Self {
        Self { shared: self.shared.clone(), overlay: Arc::new(Overlay::empty(&self.shared.transit)) }
    }

    /// Returns the changes in force. [`with_changes`](Self::with_changes) has an example.
    pub fn changes(&self) -> &[Change] {
        &self.overlay.changes
    }

    /// Lists the changes in force that have no effect, because the live data among them lacks the run or call that they
    /// name. A program that has just added a change looks here to learn whether it took.
    ///
    #[doc = example!()]
    /// let unknown = Change::cancel(RunName::new("no such trip", date));
    /// let changed = engine.with_changes(&[Change::Live(LiveUpdates::default()), unknown])?;
    /// assert_eq!(changed.waiting_changes()[0].index, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn waiting_changes(&self) -> &[ChangeError] {
        &self.overlay.amendments.waiting
    }

    /// Finds a run as it is under this engine's changes.
    ///
    #[doc = example!()]
    /// let run = engine.run(&first_run).unwrap();
    /// assert_eq!(run.name(), first_run);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run(&self, name: &RunName) -> Option<Run> {
        let day = self.timetable().day(name.date);
        let scheduled = || self.context().run(&RunId::Scheduled(scheduled_trip(self.timetable(), name).ok()?), day);
        RunId::extras_named(name).find_map(|id| self.context().run(&id, day)).or_else(scheduled)
    }
}

/// What the program and the tests need beyond the public methods.
impl Engine {
    /// This changes whenever an index stored by an older build must be computed again.
    pub(crate) const INDEX_VERSION: u32 = 7;

    /// Becomes the engine with the user's `changes` after its own, in a time that does not grow with the list,
    /// unless they add a stop. It refuses live data and a change that would only wait, and is then as before. Its
    /// clones are left as they are.
    #[doc(hidden)]
    pub fn push_changes(&mut self, changes: &[Change]) -> Result<(), ChangeError> {
        if changes.iter().any(Change::is_new_stop) {
            let mut changed = self.clone();
            for change in changes {
                if change.is_new_stop() {
                    changed = changed.with_changes(&[changed.changes(), slice::from_ref(change)].concat())?;
                } else {
                    changed.push_changes(slice::from_ref(change))?;
                }
            }
            *self = changed;
            return Ok(());
        }
        let transit = &self.shared.transit;
        Overlay::unshared(&mut self.overlay, transit).push(transit, changes)
    }

    /// Becomes the engine with only the first `count` changes. That is as quick as `push_changes`, unless live data or
    /// a stop is dropped. It panics if there are fewer.
    #[doc(hidden)]
    pub fn truncate_changes(&mut self, count: usize) -> Result<(), ChangeError> {
        let (kept, dropped) = self.changes().split_at(count);
        if dropped.iter().any(|change| change.is_live() || change.is_new_stop()) {
            *self = self.with_changes(kept)?;
        } else {
            let transit = &self.shared.transit;
            Overlay::unshared(&mut self.overlay, transit).truncate(transit, count);
        }
        Ok(())
    }

    fn make_index(&self, reduction: Reduction, progress: &Progress) -> Result<(), Cancelled> {
        if !self.is_preprocessed() {
            let index = Index::compute(&self.shared.transit, reduction, progress)?;
            self.shared.index.get_or_init(|| index);
        }
        Ok(())
    }

    /// Makes an engine without changes, and without the stops that those add.
    pub(crate) fn original(&self) -> Self {
        let shared = self.shared.original().clone();
        Self { overlay: Arc::new(Overlay::empty(&shared.transit)), shared }
    }

    pub(crate) fn index_bytes(&self) -> Option<Cow<'_, [u8]>> {
        self.shared.index.get()?.bytes()
    }

    /// Returns false if the bytes do not fit this timetable; the engine is then as before.
    pub(crate) fn load_index(&self, bytes: IndexBytes) -> bool {
        Index::open(&self.shared.transit, bytes).map(|index| self.shared.index.get_or_init(|| index)).is_some()
    }

    /// Makes an engine with the arrangement of an earlier one. Returns `None` if that does not fit the timetable.
    pub(crate) fn arranged(timetable: Timetable, arrangement: &Arrangement) -> Option<Self> {
        TransitData::restore(Arc::new(timetable), arrangement).map(Self::on)
    }

    /// Returns the arrangement, if it is one that files keep.
    pub(crate) fn arrangement(&self) -> Option<Arrangement> {
        self.shared.transit.arrangement()
    }

    /// Finds the first and last walks between two places, with which a journey's ends can be moved.
    pub(crate) fn end_walks<'a>(
        &'a self,
        from: &Place,
        to: &Place,
        options: &'a Options,
    ) -> Result<EndWalks<'a>, QueryError> {
        EndWalks::new(self.context(), from, to, options)
    }

    /// Tells what this engine's changes make of a journey that another engine found on the same timetable.
    #[doc(hidden)]
    pub fn replay(&self, journey: &Journey, options: &Options) -> Replay {
        query::replay(self.context(), journey, options)
    }

    /// Puts the next earlier or later run in the place of `journey.rides().nth(ride)`, and lets the rest follow.
    ///
    /// That run goes between the same stops or stations, and no other overtakes it. What comes before it is kept if it
    /// still connects, and what comes after it is planned anew. It returns `None` if there is no such run, or no
    /// journey with it.
    #[doc(hidden)]
    pub fn other_run(&self, request: &Request, journey: &Journey, ride: usize, step: Step) -> Option<Journey> {
        query::other_run(self.context(), request, journey, ride, step)
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Engine");
        fields.field("timetable", &self.timetable().name()).field("changes", &self.changes()).finish_non_exhaustive()
    }
}
