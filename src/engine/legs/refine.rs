//! Picks the sensible one among journeys that are equal in arrival and transfers.
//!
//! The search's own journeys leave too early and change wherever it happened to look first.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::path::{Joint, PathLeg};
use crate::engine::network::{RouteStopId, RunKey};
use crate::engine::search::Filter;
use crate::engine::search::boarding::transfer_time;
use crate::engine::search::endpoints::Endpoint;
use crate::engine::search::horizon::SearchHorizon;
use crate::timetable::{Footpath, Id, Seconds, StopId};

/// Which runs may take the place of a ride after the first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    /// Enough where every change of the journey works as it is.
    Later,
    All,
}

/// A place where riders can change between two routes.
#[derive(Clone, Copy)]
struct Meeting<'a> {
    alight: RouteStopId,
    board: RouteStopId,
    footpath: &'a Footpath,
}

pub struct Refiner<'a> {
    pub(super) horizon: &'a SearchHorizon<'a>,
    pub(super) filter: &'a Filter<'a>,
    start: &'a Endpoint,
    target: &'a Endpoint,
    /// By the labels of the two routes' first route stops, the shortest walk first. A window asks for the same pairs
    /// often.
    meetings: FxHashMap<(usize, usize), Vec<Meeting<'a>>>,
}

impl<'a> Refiner<'a> {
    pub fn new(horizon: &'a SearchHorizon, filter: &'a Filter, start: &'a Endpoint, target: &'a Endpoint) -> Self {
        Self { horizon, filter, start, target, meetings: FxHashMap::default() }
    }

    /// `may_leave_later` is false where the search has fixed the departure too. Each step can open the way for another.
    pub fn refine(&mut self, path: &mut Vec<PathLeg>, may_leave_later: bool) {
        const MAX_PASSES: usize = 32;
        for _ in 0..MAX_PASSES {
            let mut changed = self.choose_ends(path);
            for index in 1..path.len() {
                changed |= self.choose_transfer(&mut path[index - 1..=index]);
            }
            let goes_on = may_leave_later && self.leave_later(path, Runs::Later) || changed && path.len() > 1;
            if !goes_on && !self.move_stay(path, may_leave_later) {
                return;
            }
        }
    }

    /// Gets on where the rider can set off latest, and off where the arrival is earliest; then with the shortest walk.
    fn choose_ends(&self, path: &mut [PathLeg]) -> bool {
        let (horizon, last) = (self.horizon, path.len() - 1);
        let before = (path[0].board, path[last].alight);
        let walk = |end: &Endpoint, run: RunKey, route_stop: RouteStopId| {
            let walk_at = end.walk_at(horizon.stop(run, route_stop)).filter(|it| self.filter.allows_stop(it.stop))?;
            Some((walk_at.time, walk_at.is_walk))
        };

        let PathLeg { run, board, alight, .. } = path[0];
        let stops = &horizon.view(run).routes.stops;
        let starts = horizon.ends(run).0.until(alight).filter(|&route_stop| stops[route_stop].can_board).filter_map(
            |route_stop| {
                walk(self.start, run, route_stop)
                    .map(|walk| (walk.0 - horizon.departure(run, route_stop), walk, Reverse(route_stop)))
            },
        );
        path[0].board = starts.min().map_or(board, |(_, _, Reverse(route_stop))| route_stop);

        let PathLeg { run, board, alight, .. } = path[last];
        let stops = &horizon.view(run).routes.stops;
        let ends = board
            .next()
            .until(horizon.ends(run).1.next())
            .filter(|&route_stop| stops[route_stop].can_alight)
            .filter_map(|route_stop| {
                walk(self.target, run, route_stop)
                    .map(|walk| (walk.0 + horizon.arrival(run, route_stop), walk, route_stop))
            });
        path[last].alight = ends.min().map_or(alight, |(_, _, route_stop)| route_stop);
        before != (path[0].board, path[last].alight)
    }

    fn find_meetings(&self, from: RunKey, to: RunKey) -> Vec<Meeting<'a>> {
        let (horizon, filter) = (self.horizon, self.filter);
        let stops = |run: RunKey| {
            let ((first, last), stops) = (horizon.ends(run), &horizon.view(run).routes.stops);
            first
                .until(last.next())
                .map(|id| (id, stops[id]))
                .filter(|(_, route_stop)| filter.allows_stop(route_stop.stop))
        };
        // A small Bloom filter: most footpaths lead to no stop of the second route.
        let bit = |stop: StopId| (stop.index() / 64 % 32, 1 << (stop.index() % 64));
        let mut is_boarded = [0_u64; 32];
        stops(to).for_each(|(_, route_stop)| is_boarded[bit(route_stop.stop).0] |= bit(route_stop.stop).1);
        let (footpaths, mut meetings) =
            (horizon.network.direction.footpaths(&horizon.transit.timetable.walks), Vec::new());
        for (alight, here) in stops(from).filter(|(_, route_stop)| route_stop.can_alight) {
            for footpath in footpaths[here.stop]
                .iter()
                .filter(|footpath| is_boarded[bit(footpath.stop).0] & bit(footpath.stop).1 != 0)
            {
                let there =
                    stops(to).filter(|(_, route_stop)| route_stop.stop == footpath.stop && route_stop.can_board);
                meetings.extend(there.map(|(board, _)| Meeting { alight, board, footpath }));
            }
        }
        meetings.sort_by_key(|meeting| filter.walk(meeting.footpath));
        meetings
    }

    /// The time left over if the change works.
    fn spare(&self, from: &PathLeg, to: &PathLeg, footpath: &Footpath) -> Option<Seconds> {
        let (horizon, is_via) = (self.horizon, to.joint == Joint::Transfer { is_via: true });
        let gap = horizon.departure(to.run, to.board) - horizon.arrival(from.run, from.alight);
        let (here, there) = (horizon.stop(from.run, from.alight), footpath.stop);
        if gap < footpath.least || is_via && !self.gets_off_at_via(from, to) {
            return None;
        }
        let spare = gap - transfer_time(horizon, self.filter, footpath, (from.run, here), (to.run, there), is_via);
        (spare >= Seconds::ZERO).then_some(spare)
    }

    pub(super) fn gets_off_at_via(&self, from: &PathLeg, to: &PathLeg) -> bool {
        let (here, there) = (self.horizon.stop(from.run, from.alight), self.horizon.stop(to.run, to.board));
        self.filter.is_via(self.horizon.network.direction.order(here, there).0)
    }

    pub(super) fn footpath(&self, from: &PathLeg, to: &PathLeg) -> Option<&'a Footpath> {
        let footpaths = &self.horizon.network.direction.footpaths(&self.horizon.transit.timetable.walks)
            [self.horizon.stop(from.run, from.alight)];
        let stop = self.horizon.stop(to.run, to.board);
        footpaths.binary_search_by_key(&stop, |footpath| footpath.stop).ok().map(|index| &footpaths[index])
    }

    pub(super) fn can_transfer(&self, from: &PathLeg, to: &PathLeg) -> bool {
        self.footpath(from, to).is_some_and(|footpath| self.spare(from, to, footpath).is_some())
    }

    /// Changes between two legs where the walk is shortest, then where there is most time.
    pub(super) fn choose_transfer(&mut self, pair: &mut [PathLeg]) -> bool {
        let (from, to) = (pair[0], pair[1]);
        if to.joint == Joint::InSeat {
            return false;
        }
        let route = |run: RunKey| self.horizon.view(run).labels + self.horizon.ends(run).0.index();
        let key = (route(from.run), route(to.run));
        if !self.meetings.contains_key(&key) {
            self.meetings.insert(key, self.find_meetings(from.run, to.run));
        }
        let rate = |from: &PathLeg, to: &PathLeg, footpath: &Footpath| {
            Some((self.filter.walk(footpath), -self.spare(from, to, footpath)?))
        };
        let Some(mut best) = self.footpath(&from, &to).and_then(|footpath| rate(&from, &to, footpath)) else {
            return false;
        };
        for meeting in self.meetings[&key].iter().filter(|it| it.alight > from.board && it.board < to.alight) {
            if self.filter.walk(meeting.footpath) > best.0 {
                break;
            }
            let moved = [PathLeg { alight: meeting.alight, ..from }, PathLeg { board: meeting.board, ..to }];
            if let Some(better) = rate(&moved[0], &moved[1], meeting.footpath).filter(|&rating| rating < best) {
                best = better;
                pair.copy_from_slice(&moved);
            }
        }
        pair != [from, to]
    }
}
