//! The open timetable.

use super::shared::Shared;
use crate::advice::doubts::Doubts;
use crate::base::threads::side_by_side;
use crate::engine::Engine;
use crate::places::PlaceIndex;
use crate::timetable::Timetable;
use crate::tui::geometry::network_map::NetworkMap;

/// All that is fixed once a timetable is open, until a change adds a stop or takes one back.
#[derive(Debug)]
pub(crate) struct World {
    pub scheduled: Shared<Engine>,
    pub places: PlaceIndex,
    pub network_map: NetworkMap,
    pub doubts: Doubts,
}

impl World {
    /// `scheduled` has no changes.
    pub fn new(scheduled: Shared<Engine>) -> Self {
        let timetable = scheduled.timetable();
        let ((network_map, places), doubts) = side_by_side(
            || {
                let places = PlaceIndex::new(timetable);
                (NetworkMap::new(timetable, &places), places)
            },
            || {
                // The first change would otherwise sort all trips between two frames.
                timetable.trips_named("");
                Doubts::of(timetable)
            },
        );
        Self { scheduled, places, network_map, doubts }
    }

    /// Returns the world that has the stops of a changed engine, which is mostly `world` itself.
    pub fn of_changed(world: &Shared<Self>, changed: &Engine) -> Shared<Self> {
        if world.has_timetable_of(changed) {
            world.clone()
        } else {
            Shared::new(Self::new(Shared::new(changed.scheduled())))
        }
    }

    pub fn has_timetable_of(&self, engine: &Engine) -> bool {
        std::ptr::eq(self.timetable(), engine.timetable())
    }

    pub fn timetable(&self) -> &Timetable {
        self.scheduled.timetable()
    }
}
