//! The days that one search can see.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::engine::api::run::Run;
use crate::engine::index::{DayTransfers, Index, StaleCalls};
use crate::engine::network::{
    ContinuingId, DayTimetable, Direction, LaterRuns, Network, RouteStopId, RouteTripId, Routes, RunKey, RunTraits,
    TransitData,
};
use crate::engine::overlay::{Overlay, Patch};
use crate::engine::transfers::CallTransfers;
use crate::timetable::{Day, Id, Moment, Seconds, StopId, TripId};

/// Views of added runs are numbered from here, far from any number that a stored transfer can lead to.
const FIRST_ADDED: u8 = 128;

/// Each removed run makes the calls of about a hundred others stale. Where more of a day's runs than this are removed,
/// it is quicker to find all transfers on demand.
const ONE_RUN_IN_WITH_STALE_CALLS: usize = 500;
/// Where more than this are removed, most answers ride one, and it does not pay to hope that none does.
const ONE_RUN_IN_WITH_HOPE: usize = 50;
/// So many are never too many.
const FEW_RUNS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Transfers {
    OnDemand,
    /// They are found on demand only where the stored ones will not do.
    Stored,
    /// The stored ones are followed whatever has been removed.
    AsScheduled,
}

/// The scheduled runs of one day, or the runs that changes add to it.
pub struct DayView {
    pub number: u8,
    pub day: Day,
    /// The start of the day, in the time of the search.
    pub start: Seconds,
    pub routes: Arc<Routes>,
    pub day_timetable: Arc<DayTimetable>,
    /// Where the labels of its route stops begin. All scheduled views share theirs, so a run outdoes those of later
    /// days.
    pub labels: usize,
    /// Where its route trips begin among those of all views.
    pub first_run: usize,
    pub patch: Option<Arc<Patch>>,
    transfers: OnceCell<StoredTransfers>,
}

struct StoredTransfers {
    scheduled: Arc<DayTransfers>,
    stale: Option<Arc<StaleCalls>>,
}

impl DayView {
    pub fn is_added(&self) -> bool {
        self.number >= FIRST_ADDED
    }

    fn removed_count(&self) -> usize {
        self.patch.as_ref().map_or(0, |patch| patch.removed_count)
    }

    #[inline]
    pub fn is_removed(&self, route_trip: RouteTripId) -> bool {
        self.patch.as_ref().is_some_and(|patch| !self.is_added() && patch.removed[route_trip.index()])
    }
}

pub struct SearchHorizon<'a> {
    pub transit: &'a TransitData,
    pub network: &'a Network,
    /// They are in the order of the search.
    pub scheduled: Vec<DayView>,
    pub added: Vec<DayView>,
    overlay: &'a Overlay,
    /// The instant that is time zero in the search.
    origin: Moment,
    index: Option<&'a Index>,
    /// The index's lower bounds are right for any search, but not its transfers.
    transfers: Transfers,
}

impl<'a> SearchHorizon<'a> {
    /// Covers `length` from `origin` on, forward or backward.
    pub fn new(
        transit: &'a TransitData,
        overlay: &'a Overlay,
        index: Option<&'a Index>,
        direction: Direction,
        origin: Moment,
        length: Seconds,
    ) -> Self {
        let (from, until) = direction.order(origin, origin + direction.time(length));
        let days = transit.calendar.days_between(from, until, &overlay.times);
        let first = Day(*direction.order(days.start(), days.end()).0);
        let network = transit.network(direction);
        let (scheduled, added) = (Vec::new(), Vec::new());
        let transfers = Transfers::OnDemand;
        let mut horizon = Self { transit, network, scheduled, added, overlay, origin, index, transfers };
        (0..days.count() as i32).for_each(|step| horizon.add_day(first + step * direction.sign()));
        horizon
    }

    fn add_day(&mut self, day: Day) {
        let Self { transit, network, .. } = *self;
        let direction = network.direction;
        let scheduled = DayView {
            number: self.scheduled.len() as u8,
            day,
            start: direction.time(transit.calendar.start(day) - self.origin),
            routes: network.routes.clone(),
            day_timetable: transit.day_timetable(direction, day),
            labels: 0,
            first_run: self.run_count(),
            patch: self.overlay.patch(transit, direction, day),
            transfers: OnceCell::new(),
        };
        if let Some(patch) = scheduled.patch.as_ref().filter(|patch| !patch.routes.stops.is_empty()) {
            let before = self.added.last().unwrap_or(&scheduled);
            self.added.push(DayView {
                number: FIRST_ADDED + self.added.len() as u8,
                routes: patch.routes.clone(),
                day_timetable: patch.day_timetable.clone(),
                labels: before.labels + before.routes.stops.len(),
                first_run: scheduled.first_run + network.routes.trips.len(),
                patch: Some(patch.clone()),
                transfers: OnceCell::new(),
                ..scheduled
            });
        }
        self.scheduled.push(scheduled);
    }

    /// Counts the route trips of all views, whether they go that day or not.
    pub fn run_count(&self) -> usize {
        self.views().map(|view| view.routes.trips.len()).sum()
    }

    fn patches(&self) -> impl Iterator<Item = &Patch> {
        self.added.iter().filter_map(|view| view.patch.as_deref())
    }

    /// Uses the precomputed transfers where there are any. Right only if no run, walk or transfer is ruled out.
    pub fn precomputed_if(self, is_allowed: bool) -> Self {
        let is_worth_it = is_allowed && self.can_use_index() && self.removes_at_most(ONE_RUN_IN_WITH_STALE_CALLS);
        Self { transfers: if is_worth_it { Transfers::Stored } else { Transfers::OnDemand }, ..self }
    }

    /// Tells whether runs are removed, but so few that a best journey is likely to ride none.
    pub fn is_worth_hoping(&self) -> bool {
        let removes_any = self.scheduled.iter().any(|view| view.removed_count() > 0);
        removes_any && self.can_use_index() && self.removes_at_most(ONE_RUN_IN_WITH_HOPE)
    }

    /// Follows the precomputed transfers even into removed runs.
    ///
    /// A search then finds journeys at least as good as the true ones. If none of them rides a removed run, they are
    /// the true ones.
    pub fn hoping(self) -> Self {
        Self { transfers: Transfers::AsScheduled, ..self }
    }

    fn can_use_index(&self) -> bool {
        let budget = &self.transit.budgets.added_transfers;
        self.network.direction == Direction::Forward
            && self.index.is_some_and(Index::has_transfers)
            && !self.patches().any(|patch| budget.is_exceeded_by(patch.added_transfer_count))
    }

    fn removes_at_most(&self, one_in: usize) -> bool {
        self.scheduled.iter().all(|view| view.removed_count() <= FEW_RUNS.max(view.day_timetable.run_count / one_in))
    }

    pub fn is_precomputed(&self) -> bool {
        self.transfers != Transfers::OnDemand
    }

    /// Returns the source of lower bounds, if they hold, and how much time changed runs can gain on them.
    pub fn bounds(&self) -> Option<(&'a Index, Seconds)> {
        let add = |sum: Seconds, patch: &Patch| Some((sum + patch.time_gained?).min(Seconds::NEVER));
        self.index.zip(self.patches().try_fold(Seconds::ZERO, add))
    }

    pub fn moment(&self, time: Seconds) -> Moment {
        self.origin + self.network.direction.time(time)
    }

    pub fn views(&self) -> impl Iterator<Item = &DayView> + Clone {
        self.scheduled.iter().chain(&self.added)
    }

    /// Returns `None` for a run that a stored transfer leads to but that is too late for this search.
    #[inline]
    pub fn find_view(&self, run: RunKey) -> Option<&DayView> {
        let number = usize::from(run.view());
        self.scheduled.get(number).or_else(|| self.added.get(number.wrapping_sub(FIRST_ADDED.into())))
    }

    #[inline]
    pub fn view(&self, run: RunKey) -> &DayView {
        self.find_view(run).expect("a run that the search has ridden")
    }

    /// Returns `None` if they must be found on demand.
    #[inline(always)]
    pub fn transfers(&self, run: RunKey, call: usize) -> Option<CallTransfers<'_>> {
        let view = self.scheduled.get(usize::from(run.view()))?;
        let StoredTransfers { scheduled, stale } = view.transfers.get().unwrap_or_else(|| self.fetch_transfers(view));
        let transfers = scheduled.run(self.index?, self.transit, run.route_trip())?;
        let is_stale = stale.as_ref().is_some_and(|stale| stale.has(&view.routes, run.route_trip(), transfers, call));
        (!is_stale).then(|| transfers.at_call(call))
    }

    #[cold]
    fn fetch_transfers<'s>(&self, view: &'s DayView) -> &'s StoredTransfers {
        debug_assert!(self.is_precomputed());
        let minds_changes = self.transfers == Transfers::Stored;
        view.transfers.get_or_init(|| StoredTransfers {
            scheduled: DayTransfers::cached(self.transit, view.day),
            stale: if minds_changes { self.overlay.stale_calls(self.transit, view.day) } else { None },
        })
    }

    pub fn stop(&self, run: RunKey, route_stop: RouteStopId) -> StopId {
        self.view(run).routes.stops[route_stop].stop
    }

    pub fn arrival(&self, run: RunKey, route_stop: RouteStopId) -> Seconds {
        let view = self.view(run);
        view.start + view.routes.arrival(run.route_trip(), route_stop)
    }

    pub fn departure(&self, run: RunKey, route_stop: RouteStopId) -> Seconds {
        let view = self.view(run);
        view.start + view.routes.departure(run.route_trip(), route_stop)
    }

    /// Returns the first route stop and the last.
    pub fn ends(&self, run: RunKey) -> (RouteStopId, RouteStopId) {
        let route = self.view(run).routes.route_of(run.route_trip());
        (route.first, route.end.previous())
    }

    pub fn traits(&self, run: RunKey) -> &RunTraits {
        &self.view(run).routes.details[run.route_trip()].traits
    }

    fn trip(&self, run: RunKey) -> Option<TripId> {
        let view = self.view(run);
        match &view.patch {
            Some(patch) if view.is_added() => patch.run(run.route_trip()).scheduled_trip(),
            _ => self.transit.merged.trip_on(
                &self.transit.timetable,
                self.network.merged_trip_of(run.route_trip()),
                view.day,
            ),
        }
    }

    /// Returns `None` only if an index from a file led to a run that does not go that day.
    pub fn public_run(&self, run: RunKey) -> Option<Run> {
        let view = self.view(run);
        match &view.patch {
            Some(patch) if view.is_added() => {
                Some(Run::amended(self.transit, patch.run(run.route_trip()).clone(), view.day))
            }
            _ => Some(Run::scheduled(self.transit, self.trip(run)?, view.day)),
        }
    }

    pub fn has_in_seat(&self, run: RunKey) -> bool {
        self.find_view(run).is_some_and(|view| view.routes.details[run.route_trip()].has_in_seat)
    }

    /// Lists the runs into which riders can stay aboard one that [`has_in_seat`](Self::has_in_seat).
    #[inline]
    pub fn in_seat_targets(&self, run: RunKey) -> impl Iterator<Item = RunKey> {
        let (own_day, trip) = self.as_scheduled(run);
        self.network.in_seat.targets[trip].iter().filter_map(move |target| {
            let its_day = self.scheduled.get(usize::from(own_day.number).checked_add_signed(target.days_on.into())?)?;
            if !self.network.direction.order(own_day, its_day).0.day_timetable.is_in[target.days] {
                return None;
            }
            let next = if its_day.is_removed(target.route_trip) {
                let added = self.added_to(its_day)?;
                RunKey::new(added.number, added.patch.as_ref()?.in_seat_target(target.trip)?)
            } else {
                RunKey::new(its_day.number, target.route_trip)
            };
            let is_as_scheduled = run.view().max(next.view()) < FIRST_ADDED;
            (is_as_scheduled || self.departure(next, self.ends(next).0) >= self.arrival(run, self.ends(run).1))
                .then_some(next)
        })
    }

    /// Tells whether a run that [`has_in_seat`](Self::has_in_seat) never leads into another service day.
    pub(super) fn continues_within_its_day(&self, run: RunKey) -> bool {
        self.network.in_seat.targets[self.as_scheduled(run).1].iter().all(|target| target.days_on == 0)
    }

    /// Returns the scheduled route of a run that [`has_in_seat`](Self::has_in_seat).
    #[inline]
    pub(super) fn continuing_route(&self, run: RunKey) -> ContinuingId {
        let last = self.network.routes.route_of(self.as_scheduled(run).1).end.previous();
        let LaterRuns::All(route) = self.network.in_seat.later_runs[last] else { unreachable!("the run continues") };
        route
    }

    /// Returns the view of the runs that changes add to a scheduled view's day.
    #[inline]
    pub(super) fn added_to(&self, scheduled: &DayView) -> Option<&DayView> {
        self.added.iter().find(|view| view.day == scheduled.day)
    }

    /// Returns the view of the scheduled runs of an added view's day.
    #[inline]
    pub(super) fn scheduled_of(&self, added: &DayView) -> &DayView {
        self.scheduled.iter().find(|view| view.day == added.day).expect("every added view has its day in view")
    }

    /// Returns the scheduled day and route trip of a run that is no extra one.
    #[inline]
    fn as_scheduled(&self, run: RunKey) -> (&DayView, RouteTripId) {
        let view = self.view(run);
        if !view.is_added() {
            return (view, run.route_trip());
        }
        let trip = view.patch.as_ref().and_then(|patch| patch.scheduled[run.route_trip()]);
        (self.scheduled_of(view), trip.expect("only a scheduled trip continues as another"))
    }
}
