//! The two ends of a search, each a set of stops with a walk.

use rustc_hash::FxHashMap;

use super::Filter;
use super::place::{position_radius, stops_of};
use crate::engine::api::request::QueryError;
use crate::engine::network::Direction;
use crate::timetable::{Heading, Place, Position, Seconds, StopId, Timetable, WalkLimit};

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
    /// Whether it follows no footpath of the timetable, so that the index knows nothing of it.
    pub is_unlinked: bool,
}

pub struct Endpoint {
    /// They are sorted, and empty for a position.
    pub stops: Vec<StopId>,
    pub position: Option<Position>,
    /// The shortest for each stop at which the rides can start or end, sorted by stop.
    pub walks: Vec<AccessEgress>,
    /// The shortest for each other stop. A journey can only be on foot there.
    walks_without_ride: Vec<AccessEgress>,
}

impl Endpoint {
    /// An origin is left forward in time, a destination backward.
    fn new(timetable: &Timetable, filter: &Filter, place: &Place, direction: Direction) -> Result<Self, QueryError> {
        let stops = stops_of(timetable, place)?;
        let position = if let Place::Position(position) = place { Some(*position) } else { None };
        let is_allowed = |stop: StopId| match direction {
            Direction::Forward => filter.allows_start(stop),
            Direction::Backward => filter.allows_end(stop),
        };
        let all_walks = match position {
            Some(centre) => walks_of_position(timetable, filter, centre, direction),
            None => walks_of_stops(timetable, filter, stops.iter().copied().filter(|&own| is_allowed(own)), direction),
        };
        let (walks, walks_without_ride) = all_walks.into_iter().partition(|walk| is_allowed(walk.stop));
        Ok(Self { stops, position, walks, walks_without_ride })
    }

    pub fn origin(timetable: &Timetable, filter: &Filter, place: &Place) -> Result<Self, QueryError> {
        Self::new(timetable, filter, place, Direction::Forward)
    }

    /// Makes an end of these sorted stops alone, without any walk.
    pub fn only(stops: Vec<StopId>) -> Self {
        let at = |&stop: &StopId| AccessEgress {
            stop,
            time: Seconds::ZERO,
            is_walk: false,
            place_stop: Some(stop),
            is_unlinked: false,
        };
        Self { walks: stops.iter().map(at).collect(), stops, position: None, walks_without_ride: Vec::new() }
    }

    pub fn walk_at(&self, stop: StopId) -> Option<&AccessEgress> {
        let found = self.walks.binary_search_by_key(&stop, |walk| walk.stop);
        found.ok().map(|index| &self.walks[index])
    }

    /// Lists the walks of which the index knows nothing.
    pub fn unlinked_walks(&self) -> impl Iterator<Item = &AccessEgress> {
        self.walks.iter().filter(|walk| walk.is_unlinked)
    }

    /// Lists the shortest walk for every stop, whether or not a ride can start or end there.
    pub fn all_walks(&self) -> impl Iterator<Item = &AccessEgress> {
        self.walks.iter().chain(&self.walks_without_ride)
    }

    /// Finds the shortest walk between this end and those stops of the `other` that are allowed.
    fn shortest_walk(&self, other: &Self, is_allowed: impl Fn(StopId) -> bool) -> Option<Seconds> {
        let walks = self.all_walks().filter(|walk| other.stops.binary_search(&walk.stop).is_ok());
        walks.filter(|walk| is_allowed(walk.stop)).map(|walk| walk.time).min()
    }

    fn shares_any(&self, stops: &[StopId]) -> bool {
        stops.iter().any(|stop| self.stops.binary_search(stop).is_ok())
    }
}

/// Lists the walks between a position and the stops near it, sorted by stop.
fn walks_of_position(
    timetable: &Timetable,
    filter: &Filter,
    centre: Position,
    direction: Direction,
) -> Vec<AccessEgress> {
    let heading = match direction {
        Direction::Forward => Heading::Towards,
        Direction::Backward => Heading::Away,
    };
    let within = |limit: WalkLimit| {
        let near = timetable.walks.near(centre, limit, heading, filter.steps());
        near.map(|(stop, times)| AccessEgress {
            stop,
            time: filter.walking(times),
            is_walk: true,
            place_stop: None,
            is_unlinked: true,
        })
    };
    // The end walk goes first, as it tends to be the wider: its ways over the streets then serve for both.
    let mut walks = Vec::new();
    if let Some(longest) = filter.end_walk() {
        walks.extend(within(WalkLimit::Time(longest)).filter(|walk| walk.time <= longest));
    }
    walks.extend(within(WalkLimit::Radius(position_radius(timetable))));
    walks.retain(|walk| filter.allows_walk(walk.time));
    walks.sort_unstable();
    walks.dedup_by_key(|walk| walk.stop);
    walks
}

/// Lists the shortest walk between any of a place's stops and each stop that is linked or within `end_walk`, sorted by
/// stop.
fn walks_of_stops(
    timetable: &Timetable,
    filter: &Filter,
    own_stops: impl Iterator<Item = StopId>,
    direction: Direction,
) -> Vec<AccessEgress> {
    let heading = direction.order(Heading::Away, Heading::Towards).0;
    let mut shortest: FxHashMap<StopId, AccessEgress> = FxHashMap::default();
    for own in own_stops {
        let mut offer = |stop: StopId, time: Seconds, is_unlinked: bool| {
            if time < Seconds::NEVER {
                let walk = AccessEgress { stop, time, is_walk: stop != own, place_stop: Some(own), is_unlinked };
                shortest.entry(stop).and_modify(|known| *known = walk.min(*known)).or_insert(walk);
            }
        };
        for footpath in direction.footpaths(&timetable.walks).all(own).iter() {
            offer(footpath.stop, filter.along(footpath, footpath.on_foot), false);
        }
        filter.unlinked_walks(own, heading).for_each(|(stop, time)| offer(stop, time, true));
    }
    let mut walks: Vec<AccessEgress> = shortest.into_values().collect();
    walks.sort_unstable();
    walks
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
        let from = Endpoint::origin(timetable, filter, from)?;
        let to = Endpoint::new(timetable, filter, to, Direction::Backward)?;
        if from.shares_any(&to.stops) || from.position.is_some() && from.position == to.position {
            return Err(QueryError::SamePlace);
        }
        if from.shares_any(&filter.via) || to.shares_any(&filter.via) {
            return Err(QueryError::Invalid("the place to go via is the origin or the destination".to_owned()));
        }
        let walk = if filter.via.is_empty() { walk_all_the_way(timetable, filter, &from, &to) } else { None };
        Ok(Self { from, to, walk: walk.filter(|&walk| walk <= timetable.options().max_journey) })
    }
}

fn walk_all_the_way(timetable: &Timetable, filter: &Filter, from: &Endpoint, to: &Endpoint) -> Option<Seconds> {
    match (from.position, to.position) {
        (Some(here), Some(there)) => {
            let within = |limit| Some(filter.walking(timetable.walks.between(here, there, limit, filter.steps())?));
            let near = within(WalkLimit::Radius(position_radius(timetable)));
            let farther = filter.end_walk().and_then(|most| within(WalkLimit::Time(most)).filter(|&walk| walk <= most));
            near.into_iter().chain(farther).min().filter(|&walk| filter.allows_walk(walk))
        }
        (_, Some(_)) => to.shortest_walk(from, |stop| filter.allows_start(stop)),
        _ => from.shortest_walk(to, |stop| filter.allows_end(stop)),
    }
}
