//! A timetable with the stops that changes add.

use std::sync::Arc;

use super::{Extension, Id, NewStop, Stop, StopId, StopKind, Timetable, ZoneId, walks};

impl Timetable {
    /// Makes a copy with `stops` after its own, in which all ids mean what they did. The error says that there are too
    /// many links on foot.
    pub(crate) fn extended(self: &Arc<Self>, stops: &[NewStop]) -> Result<Self, String> {
        let mut data = self.data.clone();
        for new in stops {
            data.stops.push(Stop {
                id: new.id.clone(),
                name: new.name.clone(),
                other_names: Vec::new(),
                code: String::new(),
                platform: String::new(),
                position: Some(new.position),
                kind: StopKind::Stop,
                parent: None,
                step_free: new.step_free,
                zone: self.stop_for_zone(new.position).map_or(ZoneId(0), |stop| self.stop(stop).zone),
            });
        }
        let extension = Some(Extension { original: self.clone(), stops: stops.to_vec() });
        Ok(Self { extension, ..Self::with_most_links(data, walks::MAX_LINKS)? })
    }

    /// Returns the timetable without any stops that changes have added.
    pub(crate) fn original(&self) -> &Self {
        self.extension.as_ref().map_or(self, |extension| &extension.original)
    }

    /// Returns the stops that changes have added, in the order of their ids.
    pub(crate) fn new_stops(&self) -> &[NewStop] {
        self.extension.as_ref().map_or(&[], |extension| &extension.stops)
    }

    /// Returns the id that stands for a new stop, by its index in a list of them.
    pub(crate) fn new_stop_id(&self, index: usize) -> StopId {
        StopId::new(self.original().data.stops.len() + index)
    }

    /// Is the inverse of [`new_stop_id`](Self::new_stop_id), and returns `None` for a stop of the feed.
    pub(crate) fn new_stop_index(&self, stop: StopId) -> Option<usize> {
        stop.index().checked_sub(self.original().data.stops.len())
    }
}
