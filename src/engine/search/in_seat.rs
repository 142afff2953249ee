//! Staying aboard from the last call of one run into another, which is no transfer.

use super::queue::{Predecessor, SegmentId, TripSegment};
use super::state::Search;
use crate::engine::network::RunKey;
use crate::timetable::Id;

impl Search<'_> {
    /// Queues, in the same round, the runs that the run of an empty segment continues as. An earlier run of its route
    /// does not continue as these, so the labels have no say in whether to look.
    pub(super) fn stay_aboard(&mut self, round: usize, segment: TripSegment) {
        let horizon = self.horizon;
        if !self.begin_following(round, segment.run, segment.stage) {
            return;
        }
        let mut open = vec![SegmentId::new(self.scratch.queue.push(segment))];
        while let Some(id) = open.pop() {
            for run in horizon.in_seat_targets(self.scratch.queue[id].run) {
                if !self.filter.allows_run(horizon.traits(run)) {
                    continue;
                }
                let empty = TripSegment::empty(run, horizon.ends(run).0.next(), Predecessor::InSeat(id), segment.stage);
                let next = self.mark(round, horizon.view(run), empty);
                let next = SegmentId::new(self.scratch.queue.push(next));
                if self.begin_following(round, run, segment.stage) {
                    open.push(next);
                }
            }
        }
    }

    /// Returns false if there is nothing to gain past the run's end, or if riders of no later round have looked there.
    fn begin_following(&mut self, round: usize, run: RunKey, stage: u8) -> bool {
        let horizon = self.horizon;
        if !horizon.has_in_seat(run) || horizon.arrival(run, horizon.ends(run).1) >= self.goal.limits.at(round) {
            return false;
        }
        let followed = self.scratch.followed.entry((run, stage)).or_insert(usize::MAX);
        let is_new = round < *followed;
        *followed = round.min(*followed);
        is_new
    }
}
