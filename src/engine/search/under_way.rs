//! Searches for a rider who has set off already. Stored transfers will not do for them.

use super::limits::Limits;
use super::queue::{Predecessor, TripSegment, Wait};
use super::state::Search;
use crate::engine::network::{RouteStopId, RunKey};
use crate::timetable::{Seconds, StopId};

impl Search<'_> {
    /// Runs a whole search for a rider aboard a run, who may get off from the route stop `next` on.
    pub fn once_aboard(&mut self, run: RunKey, next: RouteStopId, limit: Seconds) {
        debug_assert!(!self.horizon.is_precomputed());
        self.begin(Limits::new(limit, self.filter.max_rides), false);
        // Getting on would also give the rider what the route's later runs continue as.
        let empty = TripSegment::empty(run, next, Predecessor::Start, 0);
        self.queue_new_part(0, self.horizon.view(run), empty);
        if self.horizon.transit.has_in_seat() || self.filter.is_via_met_aboard() {
            self.stay_aboard(0, empty);
        }
        self.run();
        self.take_back_marks();
    }

    /// Does the same for a rider who can be at each of these stops from its time on. `works` has the last word on a run
    /// that leaves one of them at a time.
    pub fn once_from_stops(
        &mut self,
        stops: &[(StopId, Seconds)],
        works: impl Fn(StopId, RunKey, Seconds) -> bool,
        limit: Seconds,
    ) {
        debug_assert!(!self.horizon.is_precomputed());
        self.begin(Limits::new(limit, self.filter.max_rides), false);
        for &(stop, from) in stops {
            let wait = Wait { stop, from, until: Seconds::NEVER, predecessor: Predecessor::Start, stage: 0 };
            self.board(0, wait, |run, departure| works(stop, run, departure));
        }
        self.run();
        self.take_back_marks();
    }
}
