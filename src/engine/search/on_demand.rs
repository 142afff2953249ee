//! Finds transfers without the index: under options, backward, and wherever changes have been.

use super::Filter;
use super::horizon::SearchHorizon;
use super::queue::{Alighting, Wait};
use super::state::Search;
use crate::engine::network::RunKey;
use crate::engine::support::prefetch::prefetch;
use crate::timetable::{Footpath, Seconds, StopId};

impl Search<'_> {
    pub(super) fn transfer_all_on_demand(&mut self, round: usize, alightings: &[Alighting]) {
        let footpaths = self.horizon.network.direction.footpaths(&self.horizon.transit.timetable.walks);
        let is_large = self.horizon.scheduled.iter().any(|view| view.day_timetable.is_worth_prefetching());
        for (index, alighting) in alightings.iter().enumerate() {
            if is_large && let Some(ahead) = alightings.get(index + 2) {
                let ahead = footpaths.stored(ahead.stop);
                (0..8).for_each(|line| prefetch(ahead, 2 * line));
            }
            self.transfer_on_demand(round, alighting);
        }
    }

    /// Sends a rider along every footpath from a stop. Most then wait for [`board_waiting`](Self::board_waiting).
    pub(super) fn transfer_on_demand(&mut self, round: usize, alighting: &Alighting) {
        let Self { horizon, filter, .. } = *self;
        let direction = horizon.network.direction;
        let stop = alighting.stop;
        let stage = self.scratch.queue[alighting.segment].stage;
        // With precomputed transfers about, the later segment that got here first may rely on this one.
        let best = self.scratch.labels.level(round - 1, stage).own.arrivals[stop];
        let is_outdone = !horizon.is_precomputed() && best + horizon.network.spreads[stop] < alighting.arrival;
        if is_outdone || !filter.allows_stop(stop) {
            return;
        }
        let footpaths = &direction.footpaths(&horizon.transit.timetable.walks)[stop];
        // Most lead to a stop at which somebody is ready by then, but which ones is hard to foresee.
        let earliest = alighting.arrival + filter.extra_change();
        for some in footpaths.chunks(u64::BITS as usize) {
            let ready = &self.scratch.labels.level(round, stage).own.ready;
            let is_early = |footpath: &Footpath| u64::from(earliest + footpath.least < ready[footpath.stop]);
            let mut early = some.iter().rfold(0, |bits, footpath| bits << 1 | is_early(footpath));
            while early != 0 {
                self.walk(round, alighting, &some[early.trailing_zeros() as usize], stage, false);
                early &= early - 1;
            }
        }
        if stage < self.last_stage() {
            let from_via = footpaths.iter().filter(|footpath| filter.is_via(direction.order(stop, footpath.stop).0));
            from_via.for_each(|footpath| self.walk(round, alighting, footpath, stage + 1, true));
        }
    }

    #[inline(always)]
    fn walk(&mut self, round: usize, alighting: &Alighting, footpath: &Footpath, stage: u8, is_via: bool) {
        let filter = self.filter;
        let stop = footpath.stop;
        let from = alighting.arrival + filter.transfer(footpath, footpath.least, is_via);
        let deadline = self.deadline_to_leave(round, stop);
        let mut levels = self.scratch.labels.level(round, stage);
        let until = levels.own.ready[stop];
        if from >= until.min(deadline) || !filter.allows_stop(stop) {
            return;
        }
        let wait = Wait { stop, from, until, predecessor: alighting.predecessor(), stage };
        if footpath.least == footpath.most {
            levels.lower_ready(stop, from);
            self.scratch.waiting.add(wait);
            return;
        }

        // Rules tell runs apart here. An earlier rider cannot stand in for this one, who therefore boards at once.
        if footpath.most < Seconds::NEVER {
            levels.lower_ready(stop, alighting.arrival + filter.transfer(footpath, footpath.most, is_via));
        }
        self.board_by_rules(round, alighting, footpath, wait, is_via);
    }

    pub(super) fn board_by_rules(
        &mut self,
        round: usize,
        alighting: &Alighting,
        footpath: &Footpath,
        wait: Wait,
        is_via: bool,
    ) {
        let Self { horizon, filter, .. } = *self;
        let surely = alighting.arrival + filter.transfer(footpath, footpath.most, is_via);
        let off = (alighting.run, alighting.stop);
        let time_to = |run| transfer_time(horizon, filter, footpath, off, (run, footpath.stop), is_via);
        self.board(round, wait, |run, departure| departure >= surely || departure >= alighting.arrival + time_to(run));
    }

    /// This is most of a search without stored transfers, and it mostly waits for memory. So it goes day by day, and
    /// asks for each stop's departures in steps, some riders ahead.
    pub(super) fn board_waiting(&mut self, round: usize) {
        let mut waits = std::mem::take(&mut self.scratch.waiting.waits);
        let mut on_the_day = std::mem::take(&mut self.scratch.waiting.on_the_day);
        waits.iter_mut().for_each(|wait| wait.until = wait.until.min(self.deadline_to_leave(round, wait.stop)));
        for view in self.horizon.views() {
            let day = &*view.day_timetable;
            on_the_day.clear();
            on_the_day.extend(waits.iter().filter_map(|wait| wait.within(view)));
            for (index, &wait) in on_the_day.iter().enumerate() {
                if day.is_worth_prefetching() {
                    let ahead = |steps: usize| on_the_day.get(index + steps).unwrap_or(&wait);
                    day.prefetch_stop(ahead(8).stop);
                    day.prefetch_routes(ahead(4).stop);
                    day.prefetch_times(ahead(2).stop);
                }
                self.board_on_day(round, view, wait, |_, _| true);
            }
        }
        waits.clear();
        (self.scratch.waiting.waits, self.scratch.waiting.on_the_day) = (waits, on_the_day);
    }
}

/// Returns the time that a transfer takes, between two runs at their stops in the order of the search.
pub fn transfer_time(
    horizon: &SearchHorizon,
    filter: &Filter,
    footpath: &Footpath,
    from: (RunKey, StopId),
    to: (RunKey, StopId),
    is_via: bool,
) -> Seconds {
    if footpath.least == footpath.most {
        return filter.transfer(footpath, footpath.least, is_via);
    }
    let side = |(run, stop): (RunKey, StopId)| (stop, horizon.traits(run).identity);
    let (from, to) = horizon.network.direction.order(side(from), side(to));
    filter.transfer_between(footpath, from, to, is_via)
}
