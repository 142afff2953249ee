//! The rounds of the search. Each boards, rides, and walks on to other stops, and so adds one ride.

use std::mem::take;

use super::boarding::Spell;
use super::layers::Layers;
use super::mask::{DayMask, merged};
use super::state::{Boarding, ExitId, Search};
use crate::engine::network::{RouteStop, RunTraits};
use crate::timetable::{Footpath, Id, Identity, Seconds, StopId};

/// How a run came to be ridden.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    /// Such runs are ridden in their routes' order, so each can leave to the earlier ones what those have done.
    Boarded,
    InSeat,
}

impl<const W: usize> Search<'_, W> {
    /// Goes on from the riders who were made ready without a ride. It reports each arrival at the target that is news,
    /// with its rides and days.
    pub fn run(&mut self, mut report: impl FnMut(usize, Seconds, DayMask<W>)) {
        let mut spells = Vec::new();
        for rides in 1..=self.goals.max_rides {
            while let Some(stop) = self.fresh_stops.pop() {
                self.board_fresh(stop, rides - 1, &mut spells);
            }
            if self.boardings.is_empty() && self.staying_aboard.is_empty() {
                return;
            }
            self.ride_all(rides);

            // A round may find a day's arrival and then a better one.
            let mut reported = DayMask::NONE;
            for (time, days) in merged(take(&mut self.news)) {
                if !(days - reported).is_empty() {
                    report(rides, time, days - reported);
                }
                reported |= days;
            }
            while let Some(exit) = self.fresh_exits.pop() {
                self.walk_on(exit, rides, &mut spells);
            }
        }
    }

    fn ride_all(&mut self, rides: usize) {
        let mut boardings = take(&mut self.boardings);
        boardings.sort_unstable_by_key(|it| (it.run, it.route_stop));
        self.taken.clear();
        for together in boardings.chunk_by(|one, other| one.run == other.run) {
            self.ride(together, rides, Entry::Boarded);
        }
        boardings.clear();
        // One step along all chains at a time, so that the early runs come first and prune the late ones.
        while !self.staying_aboard.is_empty() {
            for (run, days) in merged(take(&mut self.staying_aboard)) {
                self.stay_aboard(run, rides, days, &mut boardings);
            }
            for seated in boardings.drain(..) {
                self.ride(&[seated], rides, Entry::InSeat);
                if self.views.all[seated.run.view].layer.tables.routes.details[seated.run.trip].has_in_seat {
                    self.staying_aboard.push((seated.run, seated.days));
                }
            }
        }
        self.boardings = boardings;
    }

    /// Rides one run from its first boarding on. The others join on the way.
    fn ride(&mut self, boardings: &[Boarding<W>], rides: usize, entry: Entry) {
        let Boarding { run, mut route_stop, .. } = boardings[0];
        let view = &self.views.all[run.view];
        let (layer, routes) = (view.layer, &*view.layer.tables.routes);
        let last = routes.route_of(run.trip).end.previous();
        let mut joining = boardings.iter().peekable();
        let mut aboard = DayMask::NONE;
        while route_stop < last {
            while let Some(boarding) = joining.next_if(|it| it.route_stop == route_stop) {
                aboard |= boarding.days;
            }
            if entry == Entry::Boarded {
                let taken = self.taken.at(layer.slot(route_stop));
                aboard -= *taken;
                *taken |= aboard;
            }
            if aboard.is_empty() {
                let Some(next) = joining.peek() else { return };
                route_stop = next.route_stop;
                continue;
            }

            route_stop = route_stop.next();
            let here = routes.stops[route_stop];
            let time = view.start + routes.arrival(run.trip, route_stop);
            aboard &= self.goals.alive(self.bounds.aboard(layer.slot(route_stop)), rides, time);
            if aboard.is_empty() || self.alight(here, &routes.details[run.trip].traits, rides, time, aboard) {
                continue;
            }
            if here.can_board {
                // Whoever was here in time with fewer rides has boarded this run, or an earlier one.
                let departure = view.start + routes.departure(run.trip, route_stop);
                aboard = self.ready[here.stop].unbeaten(departure, rides - 1, aboard);
            }
        }
    }

    /// Returns whether getting off here is news on any day.
    #[inline(always)]
    fn alight(&mut self, here: RouteStop, run: &RunTraits, rides: usize, time: Seconds, days: DayMask<W>) -> bool {
        if !here.can_alight || !self.filter.allows_stop(here.stop) {
            return false;
        }
        let alive = days & self.goals.alive(self.bounds.alighted(here.stop), rides, time);
        if alive.is_empty() {
            return false;
        }
        let id = if here.has_rules {
            let Layers { transit, network, .. } = self.views.layers;
            let side = network.direction.alighting_side();
            self.exit(here.stop, transit.timetable.walks.rules.identity_at(side, here.stop, run.identity))
        } else {
            ExitId::new(here.stop.index())
        };
        let exit = &mut self.exits[id];
        let new = exit.arrived.unbeaten(time, rides, alive);
        if new.is_empty() {
            return false;
        }
        if exit.arrived.insert(time, rides, new) {
            self.fresh_exits.push(id);
        }
        if exit.last_walk < Seconds::NEVER {
            let arrival = time + exit.last_walk;
            self.news.push((arrival, self.goals.arrive(rides, arrival, new)));
        }
        true
    }

    /// Follows the footpaths from an exit for its fresh labels.
    fn walk_on(&mut self, id: ExitId, rides: usize, fresh: &mut Vec<Spell<W>>) {
        let exit = &mut self.exits[id];
        let from = (exit.stop, exit.run);
        let (goals, bound) = (&self.goals, self.bounds.alighted(exit.stop));
        fresh.clear();
        exit.arrived.settle(rides, |time, days| fresh.push((time, days & goals.alive(bound, rides, time))));
        fresh.retain(|(_, days)| !days.is_empty());
        if fresh.is_empty() || rides == self.goals.max_rides {
            return;
        }
        let filter = self.filter;
        let Layers { transit, network, .. } = self.views.layers;
        for footpath in &network.direction.footpaths(&transit.timetable.walks)[from.0] {
            let least = filter.transfer(footpath, footpath.least, false);
            if least >= Seconds::NEVER || !filter.allows_stop(footpath.stop) {
                continue;
            }
            let most =
                if footpath.least == footpath.most { least } else { filter.transfer(footpath, footpath.most, false) };
            for &(time, days) in fresh.iter() {
                if least < most {
                    self.board_by_rules(from, footpath, rides, (time, days), [least, most]);
                }
                if most < Seconds::NEVER {
                    self.make_ready(footpath.stop, rides, time + most, days);
                }
            }
        }
    }

    /// Boards the runs that leave so soon after an arrival that it depends on the rules whether they are made.
    #[cold]
    fn board_by_rules(
        &mut self,
        from: (StopId, Identity),
        footpath: &Footpath,
        rides: usize,
        (arrival, days): Spell<W>,
        [least, most]: [Seconds; 2],
    ) {
        let (stop, filter) = (footpath.stop, self.filter);
        let alive = days & self.goals.alive(self.bounds.ready(stop), rides, arrival + least);
        let waiting = self.ready[stop].unbeaten(arrival + least, rides, alive);
        let direction = self.views.layers.network.direction;
        let is_made = |departure: Seconds, run: &RunTraits| {
            let (off, on) = direction.order(from, (stop, run.identity));
            arrival + filter.transfer_between(footpath, off, on, false) <= departure
        };
        self.sweep(stop, rides, &[(arrival + least, waiting), (arrival + most, DayMask::NONE)], is_made);
    }
}
