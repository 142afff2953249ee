//! The days that one search can see.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::engine::api::run::Run;
use crate::engine::index::{Index, Repair};
use crate::engine::network::{
    DayTimetable, Direction, Network, RouteStopId, RouteTripId, Routes, RunKey, RunTraits, TransitData,
};
use crate::engine::overlay::{Overlay, Patch};
use crate::engine::transfers::{CallTransfers, DayTransfers};
use crate::timetable::{Day, Id, Moment, Seconds, StopId, TripId};

/// Views of added runs are numbered from here, far from any number that a stored transfer can lead to.
const FIRST_ADDED: u8 = 128;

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
    pub patch: Option<Arc<Patch>>,
    transfers: OnceCell<(Arc<DayTransfers>, Option<Arc<Repair>>)>,
}

impl DayView {
    pub fn is_added(&self) -> bool {
        self.number >= FIRST_ADDED
    }

    #[inline]
    pub fn is_removed(&self, route_trip: RouteTripId) -> bool {
        self.patch.as_ref().is_some_and(|patch| !self.is_added() && patch.removed[route_trip.index()])
    }
}

pub struct SearchHorizon<'a> {
    pub transit: &'a TransitData,
    pub network: &'a Network,
    /// In the order of the search.
    pub scheduled: Vec<DayView>,
    pub added: Vec<DayView>,
    overlay: &'a Overlay,
    /// The instant that is time zero in the search.
    origin: Moment,
    index: Option<&'a Index>,
    /// Whether the index's transfers are right for this search. Its lower bounds are right for any.
    is_precomputed: bool,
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
        let (first, network) = (Day(*direction.order(days.start(), days.end()).0), transit.network(direction));
        let (mut scheduled, mut added) = (Vec::new(), Vec::new());
        let mut labels = network.routes.stops.len();
        for number in 0..days.count() as u8 {
            let day = first + i32::from(number) * direction.sign();
            let (start, patch) =
                (direction.time(transit.calendar.start(day) - origin), overlay.patch(transit, direction, day));
            let view = |number: u8, routes: &Arc<Routes>, day_timetable: Arc<DayTimetable>, labels: usize| {
                let (routes, patch) = (routes.clone(), patch.clone());
                DayView { number, day, start, routes, day_timetable, labels, patch, transfers: OnceCell::new() }
            };
            scheduled.push(view(number, &network.routes, transit.day_timetable(direction, day), 0));
            if let Some(patch) = patch.as_ref().filter(|patch| !patch.routes.stops.is_empty()) {
                added.push(view(FIRST_ADDED + added.len() as u8, &patch.routes, patch.day_timetable.clone(), labels));
                labels += patch.routes.stops.len();
            }
        }
        Self { transit, network, scheduled, added, overlay, origin, index, is_precomputed: false }
    }

    fn patches(&self) -> impl Iterator<Item = &Patch> {
        self.added.iter().filter_map(|view| view.patch.as_deref())
    }

    /// Uses the precomputed transfers where there are any. Right only if no run, walk or transfer is ruled out.
    pub fn precomputed_if(self, is_allowed: bool) -> Self {
        let is_right = is_allowed && self.network.direction == Direction::Forward && !self.is_changed_too_much();
        Self { is_precomputed: is_right && self.index.is_some(), ..self }
    }

    fn is_changed_too_much(&self) -> bool {
        self.patches().any(|patch| self.transit.budgets.added_transfers.is_exceeded_by(patch.added_transfer_count))
    }

    pub fn is_precomputed(&self) -> bool {
        self.is_precomputed
    }

    /// The source of lower bounds, if they hold, and how much time changed runs can gain on them.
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

    /// `None` for a run that a stored transfer leads to but that is too late for this search.
    #[inline]
    pub fn find_view(&self, run: RunKey) -> Option<&DayView> {
        let number = usize::from(run.view());
        self.scheduled.get(number).or_else(|| self.added.get(number.wrapping_sub(FIRST_ADDED.into())))
    }

    #[inline]
    pub fn view(&self, run: RunKey) -> &DayView {
        self.find_view(run).expect("a run that the search has ridden")
    }

    /// `None` if they must be found on demand. A day's transfers are fetched when its first run gets here.
    #[inline(always)]
    pub fn transfers(&self, run: RunKey, call: usize) -> Option<CallTransfers<'_>> {
        let view = self.scheduled.get(usize::from(run.view()))?;
        let (day_transfers, repair) = view.transfers.get().or_else(|| self.fetch_transfers(view))?;
        let transfers = match repair {
            Some(repair) => repair.run(day_transfers, run.route_trip())?,
            None => day_transfers.run(run.route_trip())?,
        };
        Some(transfers.at_call(call))
    }

    #[cold]
    fn fetch_transfers<'s>(&self, view: &'s DayView) -> Option<&'s (Arc<DayTransfers>, Option<Arc<Repair>>)> {
        debug_assert!(self.is_precomputed);
        let index = self.index?;
        let day_transfers = index.day_transfers(self.transit, view.day);
        let repair = self.overlay.repair(self.transit, index, view.day, &day_transfers);
        Some(view.transfers.get_or_init(|| (day_transfers, repair)))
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

    /// The first route stop and the last.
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

    /// `None` only if an index from a file led to a run that does not go that day.
    pub fn public_run(&self, run: RunKey) -> Option<Run> {
        let view = self.view(run);
        match &view.patch {
            Some(patch) if view.is_added() => {
                Some(Run::amended(self.transit, patch.run(run.route_trip()).clone(), view.day))
            }
            _ => Some(Run::scheduled(self.transit, self.trip(run)?, view.day)),
        }
    }

    fn key_of(&self, trip: TripId, day: Day) -> Option<RunKey> {
        let view = self.scheduled.iter().find(|view| view.day == day)?;
        let route_trip = self.network.route_trip_of(&self.transit.merged, trip);
        if !view.is_removed(route_trip) {
            return Some(RunKey::new(view.number, route_trip));
        }
        let added = self.added.iter().find(|view| view.day == day)?;
        Some(RunKey::new(added.number, added.patch.as_ref()?.route_trip_of(trip)?))
    }

    pub fn has_in_seat(&self, run: RunKey) -> bool {
        self.find_view(run).is_some_and(|view| view.routes.details[run.route_trip()].has_in_seat)
    }

    /// The runs into which riders can stay aboard.
    pub fn in_seat_targets(&self, run: RunKey) -> impl Iterator<Item = RunKey> {
        let (day, arrival) = (self.view(run).day, self.arrival(run, self.ends(run).1));
        let runs = self
            .trip(run)
            .into_iter()
            .flat_map(move |trip| self.transit.merged.in_seat_runs(self.network.direction, trip, day));
        let keys = runs.filter_map(|(trip, day)| self.key_of(trip, day));
        keys.filter(move |&next| self.departure(next, self.ends(next).0) >= arrival)
    }
}
