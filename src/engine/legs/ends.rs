//! Chooses where a journey's first ride starts and where its last ends.

use std::cmp::Reverse;

use super::path::PathLeg;
use super::refine::Refiner;
use crate::engine::network::{RouteStopId, RunKey};
use crate::engine::search::endpoints::{AccessEgress, Endpoint};

impl Refiner<'_> {
    /// Returns whether either end moved.
    pub(super) fn choose_ends(&self, path: &mut [PathLeg]) -> bool {
        let last = path.len() - 1;
        let before = (path[0].board, path[last].alight);
        if let Some(start) = self.start {
            path[0].board = self.best_start(start, path);
        }
        if self.start.is_some() || last > 0 {
            path[last].alight = self.best_end(path);
        }
        before != (path[0].board, path[last].alight)
    }

    /// The rider gets on where they can set off latest, and of those where the walk is shortest.
    fn best_start(&self, start: &Endpoint, path: &[PathLeg]) -> RouteStopId {
        let leg = path[0];
        let stops = &self.horizon.view(leg.run).routes.stops;
        let open = self.horizon.ends(leg.run).0.until(leg.alight).filter(|&id| stops[id].can_board);
        let rated = open.filter_map(|id| {
            let walk = self.walk(start, leg.run, id)?;
            let sets_off = self.horizon.departure(leg.run, id) - walk.time;
            Some((Reverse(sets_off), walk.time, walk.is_walk, Reverse(id)))
        });
        let allowed = rated.filter(|&(.., Reverse(board))| self.keeps_via(path, 0, &[PathLeg { board, ..leg }]));
        allowed.min().map_or(leg.board, |(.., Reverse(id))| id)
    }

    /// The rider gets off where they arrive earliest, and of those where the walk is shortest.
    fn best_end(&self, path: &[PathLeg]) -> RouteStopId {
        let last = path.len() - 1;
        let leg = path[last];
        let stops = &self.horizon.view(leg.run).routes.stops;
        let open = leg.board.next().until(self.horizon.ends(leg.run).1.next()).filter(|&id| stops[id].can_alight);
        let rated = open.filter_map(|id| {
            let walk = self.walk(self.target, leg.run, id)?;
            Some((self.horizon.arrival(leg.run, id) + walk.time, walk.time, walk.is_walk, id))
        });
        let allowed = rated.filter(|&(.., alight)| self.keeps_via(path, last, &[PathLeg { alight, ..leg }]));
        allowed.min().map_or(leg.alight, |(.., id)| id)
    }

    fn walk<'e>(&self, endpoint: &'e Endpoint, run: RunKey, route_stop: RouteStopId) -> Option<&'e AccessEgress> {
        endpoint.walk_at(self.horizon.stop(run, route_stop)).filter(|walk| self.filter.allows_stop(walk.stop))
    }
}
