//! The network as a flat drawing: a point for each place and a stroke wherever a trip joins two.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::ops::{Range, RangeInclusive};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ground::{Extent, Point};
use super::hops::{self, Hop, Track};
use super::strokes::{self, Ends, Stroke, ends};
use crate::advice::reach::{PlaceRank, Ways};
use crate::base::threads::side_by_side;
use crate::engine::Run;
use crate::places::PlaceIndex;
use crate::timetable::{Day, EARTH_RADIUS, Place, Position, Seconds, StopId, Table, Timetable};

#[derive(Debug)]
pub(crate) struct NetworkMap {
    origin: Position,
    place_ranks: Table<StopId, Option<PlaceRank>>,
    /// `None` for a place without a position or without service.
    pub points: Table<PlaceRank, Option<Point>>,
    /// Those that matter most come first.
    strokes: IndexMap<Ends, Stroke, FxBuildHasher>,
    hops: Vec<Hop>,
    /// The places with a point, the most worth naming first.
    pub landmarks: Vec<(PlaceRank, Point)>,
    /// `None` if the feed has no positions.
    pub extent: Option<Extent>,
}

impl NetworkMap {
    pub fn new(timetable: &Timetable, index: &PlaceIndex) -> Self {
        let places = index.places();
        let place_ranks: Table<StopId, _> = timetable.stops().map(|(stop, _)| PlaceRank::of(index, stop)).collect();
        let origin =
            places.iter().find_map(|place| place.position).unwrap_or(Position { latitude: 0.0, longitude: 0.0 });
        let served = places.iter().map(|place| if place.busyness > 0 { place.position } else { None });
        let points: Table<PlaceRank, _> = served.map(|position| position.map(|at| flatten(origin, at))).collect();

        let drawn = |stop| place_ranks[stop].filter(|&place| points[place].is_some());
        let (mut hops, links) = side_by_side(|| hops::all(timetable, drawn), || strokes::links(timetable, drawn));
        let mut kept: Vec<Ends> = links.keys().copied().collect();
        let detours = take_short_cuts(&mut kept, &points, |ends| links[&ends].piece.is_some());
        hops.iter_mut().for_each(|hop| hop.path = along_strokes(&hop.path, &detours));
        kept.sort_by_cached_key(|ends| Reverse(links[ends].weight));
        let stroke = |ends: Ends| {
            let link = links[&ends];
            let mut way = Vec::from_iter(points[ends.0]);
            if let Some((piece, is_reversed)) = link.piece {
                way.extend(timetable.data.shapes.bends(piece).map(|bend| flatten(origin, bend)));
                if is_reversed {
                    way[1..].reverse();
                }
            }
            way.extend(points[ends.1]);
            (ends, Stroke { line: link.line, points: way })
        };
        let strokes = kept.into_iter().map(stroke).collect();

        let mut landmarks: Vec<(PlaceRank, Point)> =
            points.entries().filter_map(|(place_rank, at)| Some((place_rank, (*at)?))).collect();
        landmarks.sort_by_key(|(place_rank, _)| place_rank.naming_order(index));
        let extent = Extent::around(landmarks.iter().map(|&(_, point)| point));
        Self { origin, place_ranks, points, strokes, hops, landmarks, extent }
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

    /// The lines to draw between the places that are reached on some of `days`.
    pub fn tracks(&self, ways: &Ways, budget: Seconds, days: &RangeInclusive<Day>) -> Vec<Track> {
        hops::tracks(&self.hops, self.points.len(), &|path| self.along(path), ways, budget, days)
    }

    /// Those that matter most come first.
    pub fn strokes(&self) -> impl Iterator<Item = &Stroke> {
        self.strokes.values()
    }

    /// The points of the strokes through these places.
    fn along(&self, path: &[PlaceRank]) -> Vec<Point> {
        let mut along = Vec::from_iter(self.points[path[0]]);
        for pair in path.windows(2) {
            let points = self.strokes.get(&ends(pair[0], pair[1])).into_iter().flat_map(|stroke| &stroke.points);
            if pair[0] < pair[1] { along.extend(points.skip(1)) } else { along.extend(points.rev().skip(1)) }
        }
        along
    }

    /// Around an origin and other places, if any of those has a point.
    pub fn extent_of(&self, origin: &Place, others: impl Iterator<Item = PlaceRank>) -> Option<Extent> {
        let mut points = others.filter_map(|place| self.points[place]).peekable();
        points.peek()?;
        Extent::around(points.chain(self.place_point(origin)))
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

    pub fn point(&self, position: Position) -> Point {
        flatten(self.origin, position)
    }

    /// Is the inverse of [`point`](Self::point), to about a metre. It returns `None` beyond a pole.
    pub fn position(&self, point: Point) -> Option<Position> {
        let degrees = |metres: f32| (f64::from(metres) / EARTH_RADIUS).to_degrees();
        let rounded = |degrees: f64| (degrees * 1e5).round() / 1e5;
        let east = self.origin.longitude + degrees(point.east) / self.origin.latitude.to_radians().cos();
        let latitude = rounded(self.origin.latitude + degrees(point.north));
        let position = Position { latitude, longitude: rounded((east + 180.0).rem_euclid(360.0) - 180.0) };
        position.is_on_earth().then_some(position)
    }

    /// The way of a run, from the first of these calls to the one after the last.
    pub fn way(&self, run: &Run, calls: Range<usize>) -> Vec<Point> {
        calls.flat_map(|call| run.way(call)).map(|position| self.point(position)).collect()
    }

    pub fn place_point(&self, place: &Place) -> Option<Point> {
        match place {
            Place::Stops(stops) => self.stop_point(*stops.first()?),
            Place::Position(position) => Some(self.point(*position)),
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

/// For each stroke that is left out, the places between its first end and its second.
type Detours = FxHashMap<Ends, Vec<PlaceRank>>;

/// Takes out the stroke of an express that runs along slower services, which would blur every corridor. One that
/// has a shape stays, since that shows where it really runs.
fn take_short_cuts(
    strokes: &mut Vec<Ends>,
    points: &Table<PlaceRank, Option<Point>>,
    has_shape: impl Fn(Ends) -> bool,
) -> Detours {
    const LONGEST_DETOUR: f32 = 1.3;
    let metres = |one: PlaceRank, other: PlaceRank| {
        points[one].zip(points[other]).map_or(0.0, |(one, other)| one.metres_to(other))
    };
    strokes.sort_by_cached_key(|&(one, other)| (metres(one, other) as u32, one, other));
    let mut neighbours: Table<PlaceRank, Vec<PlaceRank>> = Table::filled(points.len(), Vec::new());
    let mut detours = Detours::default();
    strokes.retain(|&(start, end)| {
        // A* along the shorter strokes kept so far. It runs from the end, so that the way back is in order.
        let limit = metres(start, end) * LONGEST_DETOUR;
        let mut came_from = FxHashMap::default();
        let mut open = BinaryHeap::new();
        if !has_shape((start, end)) {
            open.push((Reverse(0u32), 0u32, end, end));
        }
        while let Some((_, covered, place, before)) = open.pop() {
            if place == start {
                let back = std::iter::successors(Some(before), |place| came_from.get(place).copied());
                detours.insert((start, end), back.take_while(|&place| place != end).collect());
                return false;
            }
            let Entry::Vacant(entry) = came_from.entry(place) else { continue };
            entry.insert(before);
            for &next in &neighbours[place] {
                let covered = covered as f32 + metres(place, next);
                let estimate = covered + metres(next, start);
                if estimate <= limit {
                    open.push((Reverse(estimate as u32), covered as u32, next, place));
                }
            }
        }
        neighbours[start].push(end);
        neighbours[end].push(start);
        true
    });
    detours
}

/// The path with the places that it passes on the map.
fn along_strokes(path: &[PlaceRank], detours: &Detours) -> Vec<PlaceRank> {
    let mut along = vec![path[0]];
    for pair in path.windows(2) {
        let passed = detours.get(&ends(pair[0], pair[1])).into_iter().flatten();
        if pair[0] < pair[1] {
            along.extend(passed)
        } else {
            along.extend(passed.rev())
        }
        along.push(pair[1]);
    }
    along
}
