//! New transfers for the runs that relied on a run that a change took out (section 5 of the paper).
//!
//! Reduction drops a transfer only in favour of one that it keeps. So a run needs new transfers only if a kept one leads
//! into a removed run.

use std::sync::Arc;

use bitvec::vec::BitVec;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::codec::by_call;
use super::stored::{Index, part_count};
use crate::engine::network::{Cached, Core, CourseId, RouteId, RunKey};
use crate::engine::support::cache::Weighed;
use crate::engine::transfers::Departures;
use crate::engine::transfers::Reduction;
use crate::engine::transfers::Surroundings;
use crate::engine::transfers::Workspace;
use crate::engine::transfers::{Batch, lane_of};
use crate::engine::transfers::{Block, PART, Part, RunTransfers, Transfer};
use crate::timetable::{Day, Id, StopId, Table};

/// Past this many looks at a route's departures, about half a second's worth, finding transfers on demand answers sooner.
const MAX_WORK: usize = 30_000_000;

/// The runs taken out around a day, relative to it.
pub type Removed = FxHashSet<RunKey>;

/// What replaces parts of one day's block.
pub struct Repair {
    removed: Removed,
    stale: BitVec<u64>,
    /// For stale runs. One that is missing has its transfers found on demand.
    fresh: Block,
    /// How many runs were reduced anew for this repair.
    pub recomputed: usize,
}

impl Weighed for Repair {
    fn bytes(&self) -> usize {
        self.fresh.bytes() + self.stale.len() / 8 + 8 * self.removed.len()
    }
}

impl Repair {
    #[inline]
    pub fn run<'a>(&'a self, block: &'a Block, course: CourseId) -> Option<RunTransfers<'a>> {
        if self.stale[course.index()] { &self.fresh } else { block }.run(course)
    }
}

/// The routes from which riders can change into any of `runs`.
fn feeders<'a>(core: &Core, runs: impl Iterator<Item = &'a RunKey>) -> Table<RouteId, bool> {
    let routes = &core.forward.routes;
    let mut is_near: Table<StopId, bool> = Table::filled(core.stop_count(), false);
    for id in runs.map(|run| routes.courses[run.course()].route).collect::<FxHashSet<RouteId>>() {
        for halt in routes.routes[id].first.until(routes.routes[id].end) {
            core.timetable.walks.into[routes.halts[halt].stop].iter().for_each(|link| is_near[link.stop] = true);
        }
    }
    routes
        .routes
        .iter()
        .map(|route| route.first.until(route.end).any(|halt| is_near[routes.halts[halt].stop]))
        .collect()
}

impl Index {
    pub fn repair(&self, core: &Core, day: Day, block: &Block, removed: Removed) -> Arc<Repair> {
        let routes = &*core.forward.routes;
        let mut is_ever_removed: Table<CourseId, bool> = Table::filled(routes.courses.len(), false);
        removed.iter().for_each(|run| is_ever_removed[run.course()] = true);
        let is_removed = |run: RunKey| is_ever_removed[run.course()] && removed.contains(&run);
        let is_sound = |course: CourseId, transfers: RunTransfers| {
            !transfers.all(routes.route_of(course).halt_count()).iter().any(|transfer| is_removed(transfer.run))
        };
        let feeds_removed = feeders(core, removed.iter());
        let near: Vec<CourseId> = routes.courses.ids().filter(|&id| feeds_removed[routes.courses[id].route]).collect();
        let is_stale = |&course: &CourseId| {
            block.run(course).is_some_and(|transfers| !is_sound(course, transfers))
                && !is_removed(RunKey::relative(0, course))
        };
        let stale: Vec<CourseId> = near.into_par_iter().with_min_len(1024).filter(is_stale).collect();

        // The last repair of this day still serves where no run nearby has come back and none that it uses has gone.
        let last: Option<Arc<Repair>> = core.cache.get(Cached::Repair(day));
        let last = last.as_ref().map(|last| (last, feeders(core, last.removed.difference(&removed))));
        let reusable = |course: CourseId| {
            let (last, _) =
                last.as_ref().filter(|(_, feeds_restored)| !feeds_restored[routes.courses[course].route])?;
            last.fresh.run(course).filter(|&transfers| is_sound(course, transfers))
        };
        let (reused, mut due): (Vec<CourseId>, Vec<CourseId>) = stale.iter().partition(|&&id| reusable(id).is_some());
        if self.is_too_much(core, &due) {
            due.clear();
        }

        let copy = |&course: &CourseId| {
            let transfers = reusable(course).expect("just found reusable");
            (
                course,
                (0..routes.route_of(course).halt_count())
                    .map(|call| transfers.at_call(call).exact().to_vec())
                    .collect(),
            )
        };
        let mut runs: Vec<(CourseId, Vec<Vec<Transfer>>)> = reused.iter().map(copy).collect();
        runs.par_extend(due.par_iter().map(|&course| (course, self.reduce_anew(core, day, course, is_removed))));
        let mut sizes = vec![0; part_count(core)];
        runs.iter()
            .for_each(|(course, calls)| sizes[course.index() / PART] += calls.iter().map(Vec::len).sum::<usize>());
        let mut parts: Vec<Part> = sizes.into_iter().map(Part::new).collect();
        for (course, calls) in runs {
            let mut run = parts[course.index() / PART].add_run(course, calls.len());
            for (call, transfers) in calls.into_iter().enumerate() {
                transfers.into_iter().for_each(|transfer| run.offer(call, transfer, true).expect("room was made"));
            }
        }
        let mut marks = BitVec::repeat(false, routes.courses.len());
        stale.iter().for_each(|course| marks.set(course.index(), true));
        let repair = Arc::new(Repair {
            removed,
            stale: marks,
            fresh: Block(parts.into_iter().map(Part::finish).collect()),
            recomputed: due.len(),
        });
        core.cache.put(Cached::Repair(day), repair.clone());
        repair
    }

    fn departures(&self, core: &Core) -> &Departures {
        self.departures.get_or_init(|| Departures::new(&core.forward.routes, &core.timetable))
    }

    fn is_too_much(&self, core: &Core, courses: &[CourseId]) -> bool {
        let routes = &core.forward.routes;
        let alike = courses.chunk_by(|&a, &b| routes.courses[a].route == routes.courses[b].route);
        let work = alike.map(|courses| {
            let route = routes.route_of(courses[0]);
            let links =
                route.first.until(route.end).flat_map(|halt| &core.timetable.walks.out[routes.halts[halt].stop]);
            courses.len() * links.map(|link| self.departures(core).entries[link.stop].len()).sum::<usize>()
        });
        work.sum::<usize>() > MAX_WORK
    }

    fn reduce_anew(
        &self,
        core: &Core,
        day: Day,
        course: CourseId,
        is_removed: impl Fn(RunKey) -> bool,
    ) -> Vec<Vec<Transfer>> {
        let (routes, (batch, lane)) = (&*core.forward.routes, lane_of(core.calendar.class(day)));
        let (departures, batch) = (self.departures(core), self.batches[batch].get_or_init(|| Batch::new(core, batch)));
        let is_removed = |course: CourseId, days: i32| is_removed(RunKey::relative(days, course));
        let reduce = |space: &mut Workspace| {
            Surroundings { core, routes, departures, batch, is_removed }.transfers(course, lane, Reduction::On, space);
            let calls = by_call(routes, course, &space.kept);
            calls.map(|kept| kept.iter().map(|it| it.transfer).collect()).collect()
        };
        self.workspaces.with(|| Workspace::new(core), reduce)
    }
}
