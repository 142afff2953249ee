//! Picks the sensible one among journeys that are equal in arrival and transfers.
//!
//! The search's own journeys leave too early and transfer wherever it happened to look first. Four steps mend that,
//! each in its own file: `ends`, `meetings`, `later` and `stay`.

use rustc_hash::FxHashMap;

use super::path::{Joint, PathLeg};
use crate::engine::network::RouteStopId;
use crate::engine::search::Filter;
use crate::engine::search::endpoints::Endpoint;
use crate::engine::search::horizon::SearchHorizon;
use crate::engine::search::on_demand::transfer_time;
use crate::timetable::{Footpath, Seconds};

/// Every step but the move of a stay gains something for good, so two or three passes are the rule. This bound guards
/// against a stay that is moved to and fro. A path is a valid journey after any pass, only perhaps not the most
/// sensible.
const MAX_PASSES: usize = 32;

/// Whether the departure is still open, as it is unless a window's search has fixed it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Departure {
    Open,
    Fixed,
}

/// Which runs may take the place of a ride after the first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Substitutes {
    /// These are enough where every transfer of the journey works as it is.
    Later,
    All,
}

/// A place where riders can transfer between two routes.
#[derive(Clone, Copy)]
pub(super) struct Meeting<'a> {
    pub alight: RouteStopId,
    pub board: RouteStopId,
    pub footpath: &'a Footpath,
}

pub struct Refiner<'a> {
    pub(super) horizon: &'a SearchHorizon<'a>,
    pub(super) filter: &'a Filter<'a>,
    /// It is `None` if the first leg is given, and must stay as it is.
    pub(super) start: Option<&'a Endpoint>,
    pub(super) target: &'a Endpoint,
    /// By the two routes' first labels, the shortest walk first. A window asks for the same pairs often.
    pub(super) meetings: FxHashMap<(usize, usize), Vec<Meeting<'a>>>,
}

impl<'a> Refiner<'a> {
    pub fn new(horizon: &'a SearchHorizon, filter: &'a Filter, start: &'a Endpoint, target: &'a Endpoint) -> Self {
        Self { start: Some(start), ..Self::after_first_leg(horizon, filter, target) }
    }

    /// Makes a refiner that leaves the first leg alone. The departure must be [`Departure::Fixed`].
    pub fn after_first_leg(horizon: &'a SearchHorizon, filter: &'a Filter, target: &'a Endpoint) -> Self {
        Self { horizon, filter, start: None, target, meetings: FxHashMap::default() }
    }

    /// Each step can open the way for another, so they are repeated until none gains anything.
    pub fn refine(&mut self, mut path: Vec<PathLeg>, departure: Departure) -> Vec<PathLeg> {
        for _ in 0..MAX_PASSES {
            let has_moved = self.choose_stops(&mut path);
            if let Some(later) = self.later_path(&path, departure, Substitutes::Later) {
                path = later;
            } else if has_moved && path.len() > 1 {
                // A transfer that has moved may leave room for its neighbours to move.
            } else if let Some(moved) = self.with_stay_moved(&path, departure) {
                path = moved;
            } else {
                return path;
            }
        }
        debug_assert!(false, "the legs do not settle: {path:?}");
        path
    }

    /// Keeps the runs, and chooses anew where to get on and off them. Returns whether anything moved.
    fn choose_stops(&mut self, path: &mut [PathLeg]) -> bool {
        let mut has_moved = self.choose_ends(path);
        for index in 1..path.len() {
            if let Some(better) = self.better_transfer(path, index) {
                path[index - 1..=index].copy_from_slice(&better);
                has_moved = true;
            }
        }
        has_moved
    }

    /// Returns the time left over if the transfer works.
    pub(super) fn spare(&self, from: &PathLeg, to: &PathLeg, footpath: &Footpath) -> Option<Seconds> {
        let horizon = self.horizon;
        let is_via = to.joint == Joint::STAY;
        let gap = horizon.departure(to.run, to.board) - horizon.arrival(from.run, from.alight);
        if gap < footpath.least || is_via && !self.gets_off_at_via(from, to) {
            return None;
        }
        let off = (from.run, horizon.stop(from.run, from.alight));
        let spare = gap - transfer_time(horizon, self.filter, footpath, off, (to.run, footpath.stop), is_via);
        (spare >= Seconds::ZERO).then_some(spare)
    }

    pub(super) fn gets_off_at_via(&self, from: &PathLeg, to: &PathLeg) -> bool {
        let (here, there) = (self.horizon.stop(from.run, from.alight), self.horizon.stop(to.run, to.board));
        self.filter.is_via(self.horizon.network.direction.order(here, there).0)
    }

    pub(super) fn footpath(&self, from: &PathLeg, to: &PathLeg) -> Option<&'a Footpath> {
        let horizon = self.horizon;
        let (here, there) = (horizon.stop(from.run, from.alight), horizon.stop(to.run, to.board));
        let footpaths = &horizon.network.direction.footpaths(&horizon.transit.timetable.walks)[here];
        footpaths.binary_search_by_key(&there, |footpath| footpath.stop).ok().map(|index| &footpaths[index])
    }

    pub(super) fn can_transfer(&self, from: &PathLeg, to: &PathLeg) -> bool {
        self.footpath(from, to).is_some_and(|footpath| self.spare(from, to, footpath).is_some())
    }
}
