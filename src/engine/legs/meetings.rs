//! Chooses where to transfer between two runs that meet more than once.

use super::path::{Joint, PathLeg};
use super::refine::{Meeting, Refiner};
use crate::engine::network::RunKey;
use crate::timetable::{Footpath, Id, Seconds, StopId};

/// A small Bloom filter: it knows for sure only which stops it does not hold.
#[derive(Default)]
struct StopFilter([u64; 32]);

impl StopFilter {
    fn add(&mut self, stop: StopId) {
        self.0[stop.index() / 64 % 32] |= 1 << (stop.index() % 64);
    }

    fn may_hold(&self, stop: StopId) -> bool {
        self.0[stop.index() / 64 % 32] & 1 << (stop.index() % 64) != 0
    }
}

/// The smaller is the better: first the shorter walk, then the more time to spare.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rating {
    walk: Seconds,
    negated_spare: Seconds,
}

impl<'a> Refiner<'a> {
    /// Returns the leg at `index` and the one before it with the transfer between them in its best place, unless it is
    /// there already.
    pub(super) fn better_transfer(&mut self, path: &[PathLeg], index: usize) -> Option<[PathLeg; 2]> {
        let (from, to) = (path[index - 1], path[index]);
        if to.joint == Joint::InSeat {
            return None;
        }
        let route = |run: RunKey| self.horizon.view(run).labels + self.horizon.ends(run).0.index();
        let routes = (route(from.run), route(to.run));
        if !self.meetings.contains_key(&routes) {
            self.meetings.insert(routes, self.find_meetings(from.run, to.run));
        }

        let mut best_rating = self.rate(&from, &to, self.footpath(&from, &to)?)?;
        let mut best = None;
        let is_given = index == 1 && self.start.is_none();
        let can_end_at = |alight| if is_given { alight == from.alight } else { alight > from.board };
        for meeting in self.meetings[&routes].iter().filter(|it| can_end_at(it.alight) && it.board < to.alight) {
            if self.filter.walk(meeting.footpath) > best_rating.walk {
                break;
            }
            let moved = [PathLeg { alight: meeting.alight, ..from }, PathLeg { board: meeting.board, ..to }];
            if let Some(rating) = self.rate(&moved[0], &moved[1], meeting.footpath)
                && rating < best_rating
                && self.keeps_via(path, index - 1, &moved)
            {
                best_rating = rating;
                best = Some(moved);
            }
        }
        best
    }

    fn rate(&self, from: &PathLeg, to: &PathLeg, footpath: &Footpath) -> Option<Rating> {
        Some(Rating { walk: self.filter.walk(footpath), negated_spare: -self.spare(from, to, footpath)? })
    }

    /// Lists every footpath from the first run's route to the second's, whatever the times, the shortest first.
    fn find_meetings(&self, from: RunKey, to: RunKey) -> Vec<Meeting<'a>> {
        let Self { horizon, filter, .. } = *self;
        let calls = |run: RunKey| {
            let (first, last) = horizon.ends(run);
            let stops = &horizon.view(run).routes.stops;
            first.until(last.next()).map(|id| (id, stops[id])).filter(|(_, place)| filter.allows_stop(place.stop))
        };
        // Most footpaths lead to no stop of the second route.
        let mut second_route = StopFilter::default();
        calls(to).for_each(|(_, place)| second_route.add(place.stop));

        let footpaths = horizon.network.direction.footpaths(&horizon.transit.timetable.walks);
        let mut meetings = Vec::new();
        for (alight, here) in calls(from).filter(|(_, place)| place.can_alight) {
            for footpath in footpaths[here.stop].iter().filter(|footpath| second_route.may_hold(footpath.stop)) {
                let there = calls(to).filter(|(_, place)| place.stop == footpath.stop && place.can_board);
                meetings.extend(there.map(|(board, _)| Meeting { alight, board, footpath }));
            }
        }
        meetings.sort_by_key(|meeting| filter.walk(meeting.footpath));
        meetings
    }
}
