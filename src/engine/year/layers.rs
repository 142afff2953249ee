//! The routes that a search can ride: the scheduled ones, and those that changes add to each day.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::tables::RouteTables;
use crate::engine::network::{Direction, Network, RouteStopId, TransitData};
use crate::engine::overlay::{Overlay, Patch};
use crate::timetable::{Day, Id};

pub struct Layer {
    pub tables: Arc<RouteTables>,
    /// It is `None` for the schedule.
    pub patch: Option<Arc<Patch>>,
    /// Where its route stops begin among those of all layers.
    first_slot: usize,
}

impl Layer {
    /// Returns the number of a route stop among those of all layers.
    #[inline(always)]
    pub fn slot(&self, route_stop: RouteStopId) -> usize {
        self.first_slot + route_stop.index()
    }
}

pub struct Layers<'a> {
    pub transit: &'a TransitData,
    pub overlay: &'a Overlay,
    pub network: &'a Network,
    pub scheduled: Layer,
    changed: FxHashMap<Day, Layer>,
    pub slot_count: usize,
}

impl<'a> Layers<'a> {
    pub fn new(transit: &'a TransitData, overlay: &'a Overlay, direction: Direction) -> Self {
        let network = transit.network(direction);
        let mut slot_count = network.routes.stops.len();
        let mut changed = FxHashMap::default();
        for day in transit.calendar.days() {
            let Some(patch) = overlay.patch(transit, direction, day) else { continue };
            let first_slot = slot_count;
            slot_count += patch.routes.stops.len();
            let tables = Arc::new(RouteTables::new(patch.routes.clone()));
            changed.insert(day, Layer { tables, patch: Some(patch), first_slot });
        }
        let scheduled = Layer { tables: RouteTables::scheduled(transit, direction), patch: None, first_slot: 0 };
        Self { transit, overlay, network, scheduled, changed, slot_count }
    }

    pub fn changed_on(&self, day: Day) -> Option<&Layer> {
        self.changed.get(&day)
    }

    pub fn all(&self) -> impl Iterator<Item = &Layer> {
        [&self.scheduled].into_iter().chain(self.changed.values())
    }
}
