//! A set of stops, searched by distance or by station.

use std::sync::OnceLock;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::timetable::{Lists, Position, StopId, Table, TimetableData};

type Tree = RTree<GeomWithData<[f64; 3], (StopId, Position)>>;

#[derive(Debug)]
pub(super) struct StopSet {
    members: Table<StopId, bool>,
    /// The members that each stop or station covers: its children and itself.
    by_place: Lists<StopId, StopId>,
    placed: Vec<(StopId, Position)>,
    tree: OnceLock<Tree>,
}

impl StopSet {
    pub fn new(data: &TimetableData, members: Table<StopId, bool>) -> Self {
        let stops = || data.stops.entries().filter(|&(id, _)| members[id]);
        let covered =
            stops().flat_map(|(id, stop)| [Some(id), stop.parent].into_iter().flatten().map(move |place| (place, id)));
        let placed = stops().filter_map(|(id, stop)| Some((id, stop.position?))).collect();
        Self { by_place: Lists::grouped(data.stops.len(), covered), placed, tree: OnceLock::new(), members }
    }

    /// Builds the tree on first use.
    pub fn tree(&self) -> &Tree {
        let entry = |&(id, position): &(StopId, Position)| GeomWithData::new(position.in_space(), (id, position));
        self.tree.get_or_init(|| RTree::bulk_load(self.placed.iter().map(entry).collect()))
    }

    pub fn has(&self, stop: StopId) -> bool {
        self.members[stop]
    }

    pub fn of_place(&self, place: StopId) -> &[StopId] {
        &self.by_place[place]
    }

    /// Lists the members within `radius` metres.
    pub fn near(&self, centre: Position, radius: f64) -> impl Iterator<Item = StopId> + '_ {
        self.around(centre, radius).filter(move |&(_, at)| centre.metres_to(at) <= radius).map(|(stop, _)| stop)
    }

    /// Counts the members within `radius` metres, and perhaps a few just beyond.
    pub fn count_near(&self, centre: Position, radius: f64) -> usize {
        self.around(centre, radius).count()
    }

    fn around(&self, centre: Position, radius: f64) -> impl Iterator<Item = (StopId, Position)> + '_ {
        self.tree().locate_within_distance(centre.in_space(), (radius + 0.01).powi(2)).map(|entry| entry.data)
    }
}
