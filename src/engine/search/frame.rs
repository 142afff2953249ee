//! The days that one search can see.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::engine::api::run::Run;
use crate::engine::index::{Index, Repair};
use crate::engine::network::{Core, CourseId, HaltId, Heading, Network, Routes, RunKey, Schedule, Traits};
use crate::engine::overlay::{Layer, Patch};
use crate::engine::transfers::{Block, CallTransfers};
use crate::timetable::{Day, Id, Moment, Seconds, StopId, TripId};

/// Sheets of added runs are numbered from here, far from any number that a stored transfer can lead to.
const FIRST_ADDED: u8 = 128;

/// The scheduled runs of one day, or the runs that changes add to it.
pub struct Sheet {
    pub number: u8,
    pub day: Day,
    /// The start of the day, in the time of the search.
    pub start: Seconds,
    pub routes: Arc<Routes>,
    pub schedule: Arc<Schedule>,
    /// Where the labels of its halts begin. All scheduled sheets share theirs, so a run outdoes those of later days.
    pub labels: usize,
    pub patch: Option<Arc<Patch>>,
    transfers: OnceCell<(Arc<Block>, Option<Arc<Repair>>)>,
}

impl Sheet {
    pub fn is_added(&self) -> bool {
        self.number >= FIRST_ADDED
    }

    #[inline]
    pub fn is_removed(&self, course: CourseId) -> bool {
        self.patch.as_ref().is_some_and(|patch| !self.is_added() && patch.removed[course.index()])
    }
}

pub struct Frame<'a> {
    pub core: &'a Core,
    pub network: &'a Network,
    /// In the order of the search.
    pub scheduled: Vec<Sheet>,
    pub added: Vec<Sheet>,
    layer: &'a Layer,
    /// The instant that is time zero in the search.
    origin: Moment,
    index: Option<&'a Index>,
    /// Whether the index's transfers are right for this search. Its lower bounds are right for any.
    is_precomputed: bool,
}

impl<'a> Frame<'a> {
    /// Covers `length` from `origin` on, in the direction of `heading`.
    pub fn new(
        core: &'a Core,
        layer: &'a Layer,
        index: Option<&'a Index>,
        heading: Heading,
        origin: Moment,
        length: Seconds,
    ) -> Self {
        let (from, until) = heading.order(origin, origin + heading.time(length));
        let days = core.calendar.days_between(from, until, &layer.times);
        let (first, network) = (Day(*heading.order(days.start(), days.end()).0), core.network(heading));
        let (mut scheduled, mut added) = (Vec::new(), Vec::new());
        let mut labels = network.routes.halts.len();
        for number in 0..days.count() as u8 {
            let day = first + i32::from(number) * heading.sign();
            let (start, patch) = (heading.time(core.calendar.start(day) - origin), layer.patch(core, heading, day));
            let sheet = |number: u8, routes: &Arc<Routes>, schedule: Arc<Schedule>, labels: usize| {
                let (routes, patch) = (routes.clone(), patch.clone());
                Sheet { number, day, start, routes, schedule, labels, patch, transfers: OnceCell::new() }
            };
            scheduled.push(sheet(number, &network.routes, core.schedule(heading, day), 0));
            if let Some(patch) = patch.as_ref().filter(|patch| !patch.routes.halts.is_empty()) {
                added.push(sheet(FIRST_ADDED + added.len() as u8, &patch.routes, patch.schedule.clone(), labels));
                labels += patch.routes.halts.len();
            }
        }
        Self { core, network, scheduled, added, layer, origin, index, is_precomputed: false }
    }

    fn patches(&self) -> impl Iterator<Item = &Patch> {
        self.added.iter().filter_map(|sheet| sheet.patch.as_deref())
    }

    /// Uses the precomputed transfers where there are any. Right only if no run, walk or change is ruled out.
    pub fn precomputed_if(self, is_allowed: bool) -> Self {
        let is_right = is_allowed && self.network.heading == Heading::Forward && !self.patches().any(Patch::is_wide);
        Self { is_precomputed: is_right && self.index.is_some(), ..self }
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
        self.origin + self.network.heading.time(time)
    }

    pub fn sheets(&self) -> impl Iterator<Item = &Sheet> + Clone {
        self.scheduled.iter().chain(&self.added)
    }

    /// `None` for a run that a stored transfer leads to but that is too late for this search.
    #[inline]
    pub fn find_sheet(&self, run: RunKey) -> Option<&Sheet> {
        let number = usize::from(run.sheet());
        self.scheduled.get(number).or_else(|| self.added.get(number.wrapping_sub(FIRST_ADDED.into())))
    }

    #[inline]
    pub fn sheet(&self, run: RunKey) -> &Sheet {
        self.find_sheet(run).expect("a run that the search has ridden")
    }

    /// `None` if they must be found on demand. A day's block is fetched when its first run gets here.
    #[inline(always)]
    pub fn transfers(&self, run: RunKey, call: usize) -> Option<CallTransfers<'_>> {
        let sheet = self.scheduled.get(usize::from(run.sheet()))?;
        let (block, repair) = sheet.transfers.get().or_else(|| self.fetch_transfers(sheet))?;
        let transfers = match repair {
            Some(repair) => repair.run(block, run.course())?,
            None => block.run(run.course())?,
        };
        Some(transfers.at_call(call))
    }

    #[cold]
    fn fetch_transfers<'s>(&self, sheet: &'s Sheet) -> Option<&'s (Arc<Block>, Option<Arc<Repair>>)> {
        debug_assert!(self.is_precomputed);
        let index = self.index?;
        let block = index.block(self.core, sheet.day);
        let repair = self.layer.repair(self.core, index, sheet.day, &block);
        Some(sheet.transfers.get_or_init(|| (block, repair)))
    }

    pub fn stop(&self, run: RunKey, halt: HaltId) -> StopId {
        self.sheet(run).routes.halts[halt].stop
    }

    pub fn arrival(&self, run: RunKey, halt: HaltId) -> Seconds {
        let sheet = self.sheet(run);
        sheet.start + sheet.routes.arrival(run.course(), halt)
    }

    pub fn departure(&self, run: RunKey, halt: HaltId) -> Seconds {
        let sheet = self.sheet(run);
        sheet.start + sheet.routes.departure(run.course(), halt)
    }

    /// The first halt and the last.
    pub fn ends(&self, run: RunKey) -> (HaltId, HaltId) {
        let route = self.sheet(run).routes.route_of(run.course());
        (route.first, route.end.previous())
    }

    pub fn traits(&self, run: RunKey) -> &Traits {
        &self.sheet(run).routes.details[run.course()].traits
    }

    fn trip(&self, run: RunKey) -> Option<TripId> {
        let sheet = self.sheet(run);
        match &sheet.patch {
            Some(patch) if sheet.is_added() => patch.run(run.course()).scheduled_trip(),
            _ => self.core.catalogue.trip_on(&self.core.timetable, self.network.group_of(run.course()), sheet.day),
        }
    }

    /// `None` only if an index from a file led to a run that does not go that day.
    pub fn public_run(&self, run: RunKey) -> Option<Run> {
        let sheet = self.sheet(run);
        match &sheet.patch {
            Some(patch) if sheet.is_added() => {
                Some(Run::amended(self.core, patch.run(run.course()).clone(), sheet.day))
            }
            _ => Some(Run::scheduled(self.core, self.trip(run)?, sheet.day)),
        }
    }

    fn key_of(&self, trip: TripId, day: Day) -> Option<RunKey> {
        let sheet = self.scheduled.iter().find(|sheet| sheet.day == day)?;
        let course = self.network.course_of(&self.core.catalogue, trip);
        if !sheet.is_removed(course) {
            return Some(RunKey::new(sheet.number, course));
        }
        let added = self.added.iter().find(|sheet| sheet.day == day)?;
        Some(RunKey::new(added.number, added.patch.as_ref()?.course_of(trip)?))
    }

    pub fn runs_through(&self, run: RunKey) -> bool {
        self.find_sheet(run).is_some_and(|sheet| sheet.routes.details[run.course()].runs_through)
    }

    /// The runs into which riders can stay aboard.
    pub fn onward(&self, run: RunKey) -> impl Iterator<Item = RunKey> {
        let (day, arrival) = (self.sheet(run).day, self.arrival(run, self.ends(run).1));
        let runs = self
            .trip(run)
            .into_iter()
            .flat_map(move |trip| self.core.catalogue.onward_runs(self.network.heading, trip, day));
        let keys = runs.filter_map(|(trip, day)| self.key_of(trip, day));
        keys.filter(move |&next| self.departure(next, self.ends(next).0) >= arrival)
    }
}
