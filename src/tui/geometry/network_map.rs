//! The network as a flat drawing: a point for each place and a stroke wherever a trip joins two.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::ground::{Extent, Point};
use crate::places::PlaceIndex;
use crate::timetable::{EARTH_RADIUS, Id, Mode, Place, Position, Seconds, StopId, Table, Timetable, id_types};

id_types! {
    /// A place, by its rank in [`PlaceIndex::places`].
    pub(crate) PlaceRank;
}

#[derive(Debug)]
pub(crate) struct NetworkMap {
    origin: Position,
    place_ranks: Table<StopId, Option<PlaceRank>>,
    /// `None` for a place without a position or without service.
    pub points: Table<PlaceRank, Option<Point>>,
    pub strokes: Vec<(PlaceRank, PlaceRank)>,
    /// The places with a point, the most worth naming first.
    pub landmarks: Vec<(PlaceRank, Point)>,
    /// `None` if the feed has no positions.
    pub extent: Option<Extent>,
}

impl NetworkMap {
    pub fn new(timetable: &Timetable, index: &PlaceIndex) -> Self {
        let places = index.places();
        let place_rank = |stop| index.place_of(stop).and_then(|place| places.element_offset(place)).map(PlaceRank::new);
        let place_ranks: Table<StopId, _> = timetable.stops().map(|(stop, _)| place_rank(stop)).collect();
        let origin =
            places.iter().find_map(|place| place.position).unwrap_or(Position { latitude: 0.0, longitude: 0.0 });
        let served = places.iter().map(|place| if place.busyness > 0 { place.position } else { None });
        let points: Table<PlaceRank, _> = served.map(|position| position.map(|at| flatten(origin, at))).collect();

        let mut strokes = FxHashSet::default();
        for pattern in timetable.data.patterns.iter() {
            let drawn: Vec<PlaceRank> = pattern
                .iter()
                .filter_map(|call| place_ranks[call.stop])
                .filter(|&place_rank| points[place_rank].is_some())
                .collect();
            strokes.extend(drawn.windows(2).map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))));
        }
        let strokes = without_short_cuts(strokes.into_iter().filter(|(one, other)| one != other).collect(), &points);

        let mut landmarks: Vec<(PlaceRank, Point)> =
            points.entries().filter_map(|(place_rank, at)| Some((place_rank, (*at)?))).collect();
        landmarks.sort_by_key(|(place_rank, _)| {
            let place = &places[place_rank.index()];
            let weight = if place.modes.contains(&Mode::Rail) { 4 } else { 1 };
            Reverse(place.busyness.isqrt() * weight * place.modes.len() as u64)
        });
        let extent = Extent::around(landmarks.iter().map(|&(_, point)| point));
        Self { origin, place_ranks, points, strokes, landmarks, extent }
    }

    /// A travel time in which a good part of a network of this size is reached.
    pub fn fitting_budget(&self) -> Seconds {
        let mut metres: Vec<u32> =
            self.landmarks.iter().map(|(_, point)| point.metres_to(Point::default()) as u32).collect();
        metres.sort_unstable();
        match metres.get(metres.len() / 2).copied().unwrap_or(0) {
            ..5_000 => Seconds::minutes(45),
            5_000..11_000 => Seconds::hours(1),
            11_000..50_000 => Seconds::hours(2),
            50_000..600_000 => Seconds::hours(4),
            _ => Seconds::hours(24),
        }
    }

    pub fn place_rank(&self, stop: StopId) -> Option<PlaceRank> {
        self.place_ranks[stop]
    }

    pub fn rank_of(&self, place: &Place) -> Option<PlaceRank> {
        match place {
            Place::Stops(stops) => self.place_rank(*stops.first()?),
            Place::Position(_) => None,
        }
    }

    pub fn stop_point(&self, stop: StopId) -> Option<Point> {
        self.points[self.place_rank(stop)?]
    }

    pub fn place_point(&self, place: &Place) -> Option<Point> {
        match place {
            Place::Stops(stops) => self.stop_point(*stops.first()?),
            Place::Position(position) => Some(flatten(self.origin, *position)),
        }
    }

    /// The place with the least `cost`, among those that have one.
    pub fn cheapest(&self, cost: impl Fn(Point) -> Option<f32>) -> Option<PlaceRank> {
        let costs = self.landmarks.iter().filter_map(|&(place_rank, point)| Some((cost(point)?, place_rank)));
        costs.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, place_rank)| place_rank)
    }
}

fn flatten(origin: Position, position: Position) -> Point {
    let degrees_east = (position.longitude - origin.longitude + 540.0).rem_euclid(360.0) - 180.0;
    Point {
        east: (degrees_east.to_radians() * origin.latitude.to_radians().cos() * EARTH_RADIUS) as f32,
        north: ((position.latitude - origin.latitude).to_radians() * EARTH_RADIUS) as f32,
    }
}

/// Leaves out the stroke of an express that runs along slower services, which would blur every corridor.
fn without_short_cuts(
    mut strokes: Vec<(PlaceRank, PlaceRank)>,
    points: &Table<PlaceRank, Option<Point>>,
) -> Vec<(PlaceRank, PlaceRank)> {
    const LONGEST_DETOUR: f32 = 1.3;
    let metres = |one: PlaceRank, other: PlaceRank| {
        points[one].zip(points[other]).map_or(0.0, |(one, other)| one.metres_to(other))
    };
    strokes.sort_by_cached_key(|&(one, other)| (metres(one, other) as u32, one, other));
    let mut neighbours: Table<PlaceRank, Vec<PlaceRank>> = Table::filled(points.len(), Vec::new());
    strokes.retain(|&(start, end)| {
        // A* along the shorter strokes kept so far.
        let limit = metres(start, end) * LONGEST_DETOUR;
        let mut seen = FxHashSet::default();
        let mut open = BinaryHeap::from([(Reverse(0u32), 0u32, start)]);
        while let Some((_, covered, place_rank)) = open.pop() {
            if place_rank == end {
                return false;
            }
            for &next in if seen.insert(place_rank) { &neighbours[place_rank][..] } else { &[] } {
                let covered = covered as f32 + metres(place_rank, next);
                let estimate = covered + metres(next, end);
                if estimate <= limit {
                    open.push((Reverse(estimate as u32), covered as u32, next));
                }
            }
        }
        neighbours[start].push(end);
        neighbours[end].push(start);
        true
    });
    strokes
}
