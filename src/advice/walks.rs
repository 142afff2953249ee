//! What a traveller is told of a walk over the streets: its way, its length and its main streets.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::engine::{Journey, Leg, Need, Options, Walk};
use crate::timetable::{Place, Position, StopId, Streets, Timetable, WalkEnd, WalkRoute};

/// More would be directions, which the map gives better.
pub(crate) const MOST_STREETS: usize = 3;
/// A street is worth naming if the walk is at most so many times as long as its part of it.
const LEAST_PART: f64 = 8.0;

/// The stops between which a walk goes. `None` is the position at that end of the journey.
pub(crate) type WalkStops = [Option<StopId>; 2];

/// How one walk goes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WalkWay {
    pub metres: u32,
    pub has_steps: bool,
    pub points: Vec<Position>,
    /// Each name once, in the order in which they are walked, with the metres along it.
    streets: Vec<(String, f64)>,
}

impl WalkWay {
    fn new(streets: &Streets, route: &WalkRoute) -> Self {
        let mut named: Vec<(String, f64)> = Vec::new();
        for stretch in &route.stretches {
            let name = stretch.way.map_or("", |way| streets.name(way.name));
            let metres = stretch.length.metres();
            match named.iter_mut().find(|(known, _)| known == name) {
                Some((_, sum)) => *sum += metres,
                None if name.is_empty() => {}
                None => named.push((name.to_owned(), metres)),
            }
        }
        let mut points: Vec<Position> = route.stretches.iter().flat_map(|stretch| &stretch.points).copied().collect();
        points.dedup();
        Self {
            metres: route.length.metres().round() as u32,
            has_steps: route.stretches.iter().any(|stretch| stretch.way.is_some_and(|way| way.has_steps)),
            points,
            streets: named,
        }
    }

    /// The streets that carry most of the walk, in the order in which they are walked.
    pub fn main_streets(&self, most: usize) -> Vec<&str> {
        let mut main: Vec<_> = self.streets.iter().enumerate().collect();
        main.retain(|(_, (_, metres))| metres * LEAST_PART >= f64::from(self.metres));
        main.sort_by_key(|(_, (_, metres))| Reverse(*metres as u32));
        main.truncate(most);
        main.sort_by_key(|&(order, _)| order);
        main.into_iter().map(|(_, (name, _))| name.as_str()).collect()
    }
}

/// The ways of walks on journeys between two places. A walk that was timed by its straight line has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct WalkWays(BTreeMap<WalkStops, WalkWay>);

impl WalkWays {
    pub const NONE: &Self = &Self(BTreeMap::new());

    pub fn of_journeys<'a>(
        timetable: &Timetable,
        ends: [&Place; 2],
        options: &Options,
        journeys: impl IntoIterator<Item = &'a Journey>,
    ) -> Self {
        Self::find(timetable, ends, options, &walks_of(journeys))
    }

    pub fn find(timetable: &Timetable, ends: [&Place; 2], options: &Options, walks: &[WalkStops]) -> Self {
        let Some(streets) = timetable.streets() else { return Self::default() };
        let end = |stop: Option<StopId>, place: &Place| match (stop, place) {
            (Some(stop), _) => Some(WalkEnd::Stop(stop)),
            (None, Place::Position(position)) => Some(WalkEnd::Position(*position)),
            (None, Place::Stops(_)) => None,
        };
        let way = |&[from, to]: &WalkStops| {
            let route = timetable.walk_route(end(from, ends[0])?, end(to, ends[1])?, options.step_free != Need::No)?;
            Some(([from, to], WalkWay::new(streets, &route)))
        };
        Self(walks.iter().filter_map(way).collect())
    }

    pub fn of(&self, walk: &Walk) -> Option<&WalkWay> {
        self.0.get(&[walk.from, walk.to])
    }

    /// The ways of a journey's walks, in their order.
    pub fn along(&self, journey: &Journey) -> impl Iterator<Item = &WalkWay> {
        walks(journey).filter_map(|walk| self.of(walk))
    }
}

/// What the engine's journeys leave out about getting there on foot.
#[derive(Clone, Copy)]
pub(crate) struct OnFoot<'a> {
    /// Of the origin and the destination, where that is a position with a name, such as an address.
    pub names: [Option<&'a str>; 2],
    pub ways: &'a WalkWays,
}

pub(crate) fn walks(journey: &Journey) -> impl Iterator<Item = &Walk> {
    journey.legs.iter().filter_map(|leg| if let Leg::Walk(walk) = leg { Some(walk) } else { None })
}

/// Each walk of these journeys once.
pub(crate) fn walks_of<'a>(journeys: impl IntoIterator<Item = &'a Journey>) -> Vec<WalkStops> {
    let mut all: Vec<WalkStops> = journeys.into_iter().flat_map(walks).map(|walk| [walk.from, walk.to]).collect();
    all.sort_unstable();
    all.dedup();
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_streets_are_named_in_the_order_of_the_walk() {
        let streets = [("Lane", 30.0), ("Quay", 150.0), ("Hill", 130.0), ("High Street", 500.0), ("Row", 190.0)];
        let streets = streets.map(|(name, metres)| (name.to_owned(), metres)).into();
        let way = WalkWay { metres: 1000, has_steps: false, points: Vec::new(), streets };
        assert_eq!(way.main_streets(1), ["High Street"]);
        assert_eq!(way.main_streets(3), ["Quay", "High Street", "Row"]);
        assert_eq!(way.main_streets(9), ["Quay", "Hill", "High Street", "Row"]);
    }
}
