//! The open timetable.

use super::shared::Shared;
use crate::advice::doubts::Doubts;
use crate::engine::Engine;
use crate::places::PlaceIndex;
use crate::timetable::Timetable;
use crate::tui::geometry::network_map::NetworkMap;

/// All that is fixed once a timetable is open.
#[derive(Debug)]
pub(crate) struct World {
    pub scheduled: Shared<Engine>,
    pub places: PlaceIndex,
    pub network_map: NetworkMap,
    pub doubts: Doubts,
}

impl World {
    pub fn timetable(&self) -> &Timetable {
        self.scheduled.timetable()
    }
}
