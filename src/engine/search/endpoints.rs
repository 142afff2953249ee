//! The two ends of a search, each a set of stops with a walk.

use super::Filter;
use super::place::{position_radius, stops_of};
use crate::engine::api::request::QueryError;
use crate::engine::network::Direction;
use crate::timetable::{Place, Position, Seconds, StopId, Timetable};

/// A first or last walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AccessEgress {
    /// Where the ride starts or ends.
    pub stop: StopId,
    pub time: Seconds,
    /// Whether `stop` is not one of the place's own.
    pub is_walk: bool,
    /// The other end of the walk; `None` for a position.
    pub place_stop: Option<StopId>,
}

pub struct Endpoint {
    /// Sorted; empty for a position.
    pub stops: Vec<StopId>,
    pub position: Option<Position>,
    /// The shortest for each stop, sorted by stop.
    pub walks: Vec<AccessEgress>,
}

impl Endpoint {
    /// An origin is left forward in time, a destination backward.
    fn new(timetable: &Timetable, filter: &Filter, place: &Place, direction: Direction) -> Result<Self, QueryError> {
        let stops = stops_of(timetable, place)?;
        let position = if let Place::Position(position) = place { Some(*position) } else { None };
        let mut walks = Vec::new();
        if let Some(centre) = position {
            let near = timetable.walks.near(centre, position_radius(timetable));
            let allowed = near.filter(|&(_, time)| filter.allows_walk(time));
            walks.extend(allowed.map(|(stop, time)| AccessEgress { stop, time, is_walk: true, place_stop: None }));
        }
        for &own in &stops {
            for footpath in &direction.footpaths(&timetable.walks)[own] {
                let (stop, time) = (footpath.stop, filter.along(footpath, footpath.on_foot));
                if time < Seconds::NEVER {
                    walks.push(AccessEgress { stop, time, is_walk: stop != own, place_stop: Some(own) });
                }
            }
        }
        walks.sort_unstable();
        walks.dedup_by_key(|walk| walk.stop);
        Ok(Self { stops, position, walks })
    }

    pub fn origin(timetable: &Timetable, filter: &Filter, place: &Place) -> Result<Self, QueryError> {
        Self::new(timetable, filter, place, Direction::Forward)
    }

    pub fn walk_at(&self, stop: StopId) -> Option<&AccessEgress> {
        let found = self.walks.binary_search_by_key(&stop, |walk| walk.stop);
        found.ok().map(|index| &self.walks[index])
    }

    fn shares_any(&self, stops: &[StopId]) -> bool {
        stops.iter().any(|stop| self.stops.binary_search(stop).is_ok())
    }
}

/// An origin and a destination.
pub struct Endpoints {
    pub from: Endpoint,
    pub to: Endpoint,
    /// The walk all the way.
    pub walk: Option<Seconds>,
}

impl Endpoints {
    pub fn new(timetable: &Timetable, filter: &Filter, from: &Place, to: &Place) -> Result<Self, QueryError> {
        let (from, to) =
            (Endpoint::origin(timetable, filter, from)?, Endpoint::new(timetable, filter, to, Direction::Backward)?);
        if from.shares_any(&to.stops) || from.position.is_some() && from.position == to.position {
            return Err(QueryError::SamePlace);
        }
        if from.shares_any(&filter.via) || to.shares_any(&filter.via) {
            return Err(QueryError::Invalid("the place to go via is the origin or the destination".to_owned()));
        }
        let shortest =
            |end: &Endpoint, stops: &[StopId]| stops.iter().filter_map(|&stop| Some(end.walk_at(stop)?.time)).min();
        let walk = match (from.position, to.position) {
            (Some(here), Some(there)) => Some(here.metres_to(there))
                .filter(|&metres| metres <= position_radius(timetable))
                .map(|metres| timetable.walks.walking_time(metres))
                .filter(|&walk| filter.allows_walk(walk)),
            (_, Some(_)) => shortest(&to, &from.stops),
            _ => shortest(&from, &to.stops),
        };
        let walk = walk.filter(|&walk| filter.via.is_empty() && walk <= timetable.options().max_journey);
        Ok(Self { from, to, walk })
    }
}
