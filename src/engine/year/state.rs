//! All that one search knows. It is kept from one departure to the next, the latest first.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::bag::Bag;
use super::bounds::Bounds;
use super::goals::Goals;
use super::mask::DayMask;
use super::views::{ViewId, Views};
use crate::engine::network::{RouteStopId, RouteTripId};
use crate::engine::search::Filter;
use crate::timetable::{Id, Identity, Seconds, StopId, Table, id_types};

id_types! {
    /// A stop, as it is for riders who get off runs that its transfer rules treat alike. The stops themselves come
    /// first.
    pub ExitId;
}

/// A run in a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ViewRun {
    pub view: ViewId,
    pub trip: RouteTripId,
}

#[derive(Clone, Copy, Debug)]
pub struct Boarding<const W: usize> {
    pub run: ViewRun,
    pub route_stop: RouteStopId,
    pub days: DayMask<W>,
}

/// The days on which an earlier run has left each route stop, since the table was last cleared.
pub struct Taken<const W: usize> {
    slots: Vec<(u32, DayMask<W>)>,
    /// Slots with another number are from before, so clearing costs nothing.
    now: u32,
}

impl<const W: usize> Taken<W> {
    pub fn clear(&mut self) {
        self.now += 1;
    }

    #[inline(always)]
    pub fn at(&mut self, slot: usize) -> &mut DayMask<W> {
        let slot = &mut self.slots[slot];
        if slot.0 != self.now {
            *slot = (self.now, DayMask::NONE);
        }
        &mut slot.1
    }
}

pub struct Exit<const W: usize> {
    pub stop: StopId,
    pub run: Identity,
    pub arrived: Bag<W>,
    /// The last walk to the target, if there is one from here.
    pub last_walk: Seconds,
}

pub struct Search<'a, const W: usize> {
    pub views: &'a Views<'a, W>,
    pub filter: &'a Filter<'a>,
    pub bounds: Bounds,
    /// How many stops have been swept since the bounds were measured.
    pub sweeps: usize,
    pub goals: Goals<W>,
    /// When riders can board at each stop. Footpaths do not chain, so this is apart from when they got off there.
    pub ready: Table<StopId, Bag<W>>,
    pub exits: Table<ExitId, Exit<W>>,
    named_exits: FxHashMap<(StopId, Identity), ExitId>,
    /// By rides, the days on which someone has stayed aboard past a run's end.
    pub stayed_aboard: FxHashMap<ViewRun, Vec<(usize, DayMask<W>)>>,
    pub taken: Taken<W>,

    // The work of the round at hand.
    pub fresh_stops: Vec<StopId>,
    pub boardings: Vec<Boarding<W>>,
    pub staying_aboard: Vec<(ViewRun, DayMask<W>)>,
    pub fresh_exits: Vec<ExitId>,
    pub news: Vec<(Seconds, DayMask<W>)>,
}

impl<'a, const W: usize> Search<'a, W> {
    pub fn new(views: &'a Views<'a, W>, filter: &'a Filter<'a>, bounds: Bounds, goals: Goals<W>) -> Self {
        let stops = views.layers.transit.timetable.data.stops.ids();
        let exit = |stop| Exit { stop, run: Identity::default(), arrived: Bag::default(), last_walk: Seconds::NEVER };
        Self {
            views,
            filter,
            bounds,
            sweeps: 0,
            goals,
            ready: Table::filled(stops.len(), Bag::default()),
            exits: stops.map(exit).collect(),
            named_exits: FxHashMap::default(),
            stayed_aboard: FxHashMap::default(),
            taken: Taken { slots: vec![(0, DayMask::NONE); views.layers.slot_count], now: 0 },
            fresh_stops: Vec::new(),
            boardings: Vec::new(),
            staying_aboard: Vec::new(),
            fresh_exits: Vec::new(),
            news: Vec::new(),
        }
    }

    /// Forgets all labels, to look for the journeys with these numbers of rides.
    pub fn begin_pass(&mut self, rides: RangeInclusive<usize>) {
        self.goals.open_for(rides);
        self.ready.iter_mut().for_each(|bag| bag.labels.clear());
        self.exits.iter_mut().for_each(|exit| exit.arrived.labels.clear());
        self.stayed_aboard.clear();
    }

    /// Returns the exit at a stop for a run, given the part of its identity that the rules there name.
    pub fn exit(&mut self, stop: StopId, run: Identity) -> ExitId {
        let plain = ExitId::new(stop.index());
        if run == Identity::default() {
            return plain;
        }
        let last_walk = self.exits[plain].last_walk;
        let add = || self.exits.push(Exit { stop, run, arrived: Bag::default(), last_walk });
        *self.named_exits.entry((stop, run)).or_insert_with(add)
    }

    /// Lets a rider board at a stop from `time` on, on those of `days` on which that may lead to news.
    #[inline(always)]
    pub fn make_ready(&mut self, stop: StopId, rides: usize, time: Seconds, days: DayMask<W>) {
        let alive = days & self.goals.alive(self.bounds.ready(stop), rides, time);
        if alive.is_empty() {
            return;
        }
        let new = self.ready[stop].unbeaten(time, rides, alive);
        if !new.is_empty() && self.ready[stop].insert(time, rides, new) {
            self.fresh_stops.push(stop);
        }
    }
}
