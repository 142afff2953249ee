//! The two ends of a search, each a set of stops with a walk.

use super::Filter;
use super::place::{position_radius, stops_of};
use crate::engine::api::request::QueryError;
use crate::engine::network::Heading;
use crate::timetable::{Place, Position, Seconds, StopId, Timetable};

/// A first or last walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Approach {
    /// Where the ride starts or ends.
    pub stop: StopId,
    pub time: Seconds,
    /// Whether `stop` is not one of the place's own.
    pub is_walk: bool,
    /// The other end of the walk; `None` for a position.
    pub place_stop: Option<StopId>,
}

pub struct End {
    /// Sorted; empty for a position.
    pub stops: Vec<StopId>,
    pub position: Option<Position>,
    /// The shortest for each stop, sorted by stop.
    pub approaches: Vec<Approach>,
}

impl End {
    /// An origin is left heading forward, a destination heading backward.
    fn new(timetable: &Timetable, filter: &Filter, place: &Place, heading: Heading) -> Result<Self, QueryError> {
        let (walks, stops) = (&timetable.walks, stops_of(timetable, place)?);
        let position = if let Place::Position(position) = place { Some(*position) } else { None };
        let mut approaches = Vec::new();
        for (stop, time) in position.into_iter().flat_map(|centre| walks.near(centre, position_radius(timetable))) {
            approaches.extend(filter.allows_walk(time).then_some(Approach {
                stop,
                time,
                is_walk: true,
                place_stop: None,
            }));
        }
        for &own in &stops {
            approaches.extend(heading.links(walks)[own].iter().filter_map(|link| {
                let time = filter.along(link, link.on_foot);
                let approach = Approach { stop: link.stop, time, is_walk: link.stop != own, place_stop: Some(own) };
                (time < Seconds::NEVER).then_some(approach)
            }));
        }
        approaches.sort_unstable();
        approaches.dedup_by_key(|approach| approach.stop);
        Ok(Self { stops, position, approaches })
    }

    pub fn origin(timetable: &Timetable, filter: &Filter, place: &Place) -> Result<Self, QueryError> {
        Self::new(timetable, filter, place, Heading::Forward)
    }

    pub fn approach(&self, stop: StopId) -> Option<&Approach> {
        let found = self.approaches.binary_search_by_key(&stop, |approach| approach.stop);
        found.ok().map(|index| &self.approaches[index])
    }

    fn shares_any(&self, stops: &[StopId]) -> bool {
        stops.iter().any(|stop| self.stops.binary_search(stop).is_ok())
    }
}

/// An origin and a destination.
pub struct Ends {
    pub from: End,
    pub to: End,
    /// The walk all the way.
    pub walk: Option<Seconds>,
}

impl Ends {
    pub fn new(timetable: &Timetable, filter: &Filter, from: &Place, to: &Place) -> Result<Self, QueryError> {
        let (from, to) = (End::origin(timetable, filter, from)?, End::new(timetable, filter, to, Heading::Backward)?);
        if from.shares_any(&to.stops) || from.position.is_some() && from.position == to.position {
            return Err(QueryError::SamePlace);
        }
        if from.shares_any(&filter.via) || to.shares_any(&filter.via) {
            return Err(QueryError::Invalid("the place to go via is the origin or the destination".to_owned()));
        }
        let shortest =
            |end: &End, stops: &[StopId]| stops.iter().filter_map(|&stop| Some(end.approach(stop)?.time)).min();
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
