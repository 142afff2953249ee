//! What changes do to one service day: some runs removed, and others added in routes of their own.

use std::sync::{Arc, OnceLock};

use bitvec::vec::BitVec;
use rustc_hash::FxHashMap;

use crate::engine::changes::AmendedRun;
use crate::engine::network::{Core, CourseId, Detail, Draft, HaltId, Heading, Partition, Routes, Schedule, Traits};
use crate::engine::support::cache::Weighed;
use crate::timetable::{DaySetId, Id, Identity, Known, Lists, Seconds, StopId, TripId};

/// With more ways into added runs than this, a search finds all its transfers on demand.
const MAX_INLETS: usize = 2_000_000;

/// A way into an added run for a rider who gets off at some stop.
#[derive(Clone, Copy)]
pub struct Inlet {
    pub course: CourseId,
    pub halt: HaltId,
}

/// The inlets of each stop, in the order of their deadlines: the latest arrival with which the change can work.
pub struct Inlets {
    /// Apart from the rest, since a search mostly looks at these alone.
    deadlines: Lists<StopId, Seconds>,
    inlets: Lists<StopId, Inlet>,
}

impl Inlets {
    #[inline]
    pub fn between(&self, stop: StopId, from: Seconds, until: Seconds) -> impl Iterator<Item = &Inlet> {
        /// Counting compares many at once, and waits for memory once, where a binary search waits at every step.
        const COUNTED: usize = 256;
        let (deadlines, is_past) = (&self.deadlines[stop], |deadline: &Seconds| *deadline < from);
        let first = match deadlines.len() {
            ..COUNTED => deadlines.iter().map(|deadline| u32::from(is_past(deadline))).sum::<u32>() as usize,
            _ => deadlines.partition_point(is_past),
        };
        let in_time = deadlines[first..].iter().take_while(move |&&deadline| deadline < until);
        in_time.zip(&self.inlets[stop][first..]).map(|(_, inlet)| inlet)
    }
}

pub struct Patch {
    /// By course of the scheduled routes.
    pub removed: BitVec<u64>,
    pub routes: Arc<Routes>,
    pub schedule: Arc<Schedule>,
    /// How far the added runs can undercut the lower bounds; `None` if the bounds do not hold at all.
    pub time_gained: Option<Seconds>,
    runs: Vec<Arc<AmendedRun>>,
    course_of: FxHashMap<TripId, CourseId>,
    inlet_count: usize,
    inlets: OnceLock<Inlets>,
}

impl Weighed for Patch {
    fn bytes(&self) -> usize {
        let inlets = self.inlet_count.min(MAX_INLETS) * size_of::<(Seconds, Inlet)>();
        self.removed.len() / 8 + self.routes.bytes() + 2 * self.schedule.bytes() + inlets
    }
}

impl Patch {
    pub fn new(core: &Core, heading: Heading, amended: &[Arc<AmendedRun>]) -> Self {
        let (timetable, network) = (&*core.timetable, core.network(heading));
        let mut removed = BitVec::repeat(false, network.routes.courses.len());
        for trip in amended.iter().filter_map(|run| run.scheduled_trip()) {
            removed.set(network.course_of(&core.catalogue, trip).index(), true);
        }

        let runs: Vec<Arc<AmendedRun>> = amended.iter().filter(|run| !run.is_cancelled).cloned().collect();
        let mut partition = Partition::new(heading, &timetable.walks, &network.spreads);
        let draft = |(source, run): (u32, &Arc<AmendedRun>)| {
            let calls = run.calls.iter().map(|call| {
                (call.stop, !call.is_skipped && call.pickup.is_open(), !call.is_skipped && call.drop_off.is_open())
            });
            let runs_through =
                run.scheduled_trip().is_some_and(|trip| !core.catalogue.onward(heading, trip).is_empty());
            Draft {
                shape: partition.add_shape(calls),
                offsets: partition.add_timing(run.calls.iter().map(|call| call.time)),
                start: Seconds::ZERO,
                detail: Detail { source, days: DaySetId(0), traits: traits(core, run), runs_through },
            }
        };
        let drafts = (0..).zip(&runs).map(draft).collect();
        // These routes serve one day only, so no other day's runs come near them.
        let routes = partition.finish(drafts, Seconds::NEVER + Seconds::NEVER, |_, _| true);

        let scheduled = runs.iter().zip(&routes.course_of).filter_map(|(run, &id)| Some((run.scheduled_trip()?, id)));
        let add_gain =
            |sum: Seconds, run: &Arc<AmendedRun>| Some((sum + run.time_gained(timetable)?).min(Seconds::NEVER));
        Self {
            removed,
            schedule: Arc::new(Schedule::new(&routes, core.stop_count(), |_| true)),
            time_gained: runs.iter().try_fold(Seconds::ZERO, add_gain),
            course_of: scheduled.collect(),
            inlet_count: runs.iter().flat_map(|run| &run.calls).map(|call| timetable.walks.into[call.stop].len()).sum(),
            inlets: OnceLock::new(),
            routes: Arc::new(routes),
            runs,
        }
    }

    pub fn run(&self, course: CourseId) -> &Arc<AmendedRun> {
        &self.runs[self.routes.details[course].source as usize]
    }

    /// What a removed run was added again as, unless it is cancelled.
    pub fn course_of(&self, trip: TripId) -> Option<CourseId> {
        self.course_of.get(&trip).copied()
    }

    pub fn is_wide(&self) -> bool {
        self.inlet_count > MAX_INLETS
    }

    /// For a forward search. No precomputed transfer leads into an added run, because every run nearby
    /// for days before would need one.
    pub fn inlets(&self, core: &Core) -> &Inlets {
        self.inlets.get_or_init(|| {
            let mut inlets = Vec::with_capacity(self.inlet_count);
            for (route, halt) in self.routes.boarding_halts() {
                let links = core.timetable.walks.into[self.routes.halts[halt].stop].iter();
                for course in self.routes.routes[route].course_ids() {
                    let departure = self.routes.departure(course, halt);
                    let usable = links.clone().filter(|link| link.least < Seconds::NEVER);
                    inlets.extend(usable.map(|link| (link.stop, departure - link.least, Inlet { course, halt })));
                }
            }
            inlets.sort_unstable_by_key(|&(_, deadline, _)| deadline);
            Inlets {
                deadlines: Lists::grouped(
                    core.stop_count(),
                    inlets.iter().map(|&(stop, deadline, _)| (stop, deadline)),
                ),
                inlets: Lists::grouped(core.stop_count(), inlets.iter().map(|&(stop, _, inlet)| (stop, inlet))),
            }
        })
    }
}

fn traits(core: &Core, run: &AmendedRun) -> Traits {
    let model = run.model.map(|trip| core.catalogue.traits(&core.timetable, trip));
    let trip = run.scheduled_trip().and(model).and_then(|model| model.identity.trip);
    Traits {
        identity: Identity { line: run.line_id(), trip },
        mode: run.line(&core.timetable).mode,
        step_free: model.map_or(Known::Unknown, |model| model.step_free),
        bicycles: model.map_or(Known::Unknown, |model| model.bicycles),
    }
}
