//! Finds where a shape passes the stops of a trip, and cuts it there.

use super::plane::{self, Plane, Point};
use crate::timetable::flat;
use crate::timetable::{Position, Shapes};

/// A shape misses a stop that is more metres away.
const FAR: f64 = 500.0;
/// `shape_dist_traveled` is believed if it puts every call within so many metres of its stop.
const NEAR: f64 = 100.0;
/// A stop may lie so many metres before the one that it follows, as the bays of a station do.
const STEP_BACK: f64 = 30.0;
/// A simplified piece strays at most so many metres.
const TOLERANCE: f64 = 4.0;
/// Only the nearest passes by a stop are tried.
const MOST_PASSES: usize = 12;
/// A pass follows one of so many before it, which bounds the work for a trip of very many calls.
const LOOK_BACK: usize = 256;
/// So many segments are passed over at once if their box is far from a stop.
const BLOCK: usize = 16;
const STEPS_PER_DEGREE: f64 = 1e7;

/// A row of `shapes.txt`, kept small since there can be many millions.
#[derive(Clone, Copy)]
pub(in crate::gtfs::tables) struct ShapePoint {
    pub sequence: u32,
    steps: [i32; 2],
    /// It is NaN if it is blank.
    distance: f32,
}

impl ShapePoint {
    pub fn new(sequence: u32, position: Position, distance: Option<f64>) -> Self {
        let steps = [position.latitude, position.longitude].map(|degrees| (degrees * STEPS_PER_DEGREE).round() as i32);
        Self { sequence, steps, distance: distance.map_or(f32::NAN, |distance| distance as f32) }
    }

    fn position(&self) -> Position {
        let [latitude, longitude] = self.steps.map(|steps| f64::from(steps) / STEPS_PER_DEGREE);
        Position { latitude, longitude }
    }
}

/// For each call but the last, the bends up to the next as an encoded polyline, unless the shape misses either stop.
pub(super) type Cut = Vec<Option<String>>;

/// Returns `None` unless the shape passes most of the stops in their order. `distances` may be empty.
pub(super) fn at_stops(rows: &[ShapePoint], stops: &[Option<Position>], distances: &[f32]) -> Option<Cut> {
    let plane = Plane::at(rows.first()?.position());
    let line = Line::new(rows, &plane)?;
    let stops: Vec<_> = stops.iter().map(|stop| stop.map(|position| plane.point(position))).collect();
    let spots = line.spots_by_distance(&stops, distances).unwrap_or_else(|| line.spots_by_nearness(&stops));
    let cut: Cut = spots.windows(2).map(|pair| Some(line.piece(pair[0]?, pair[1]?))).collect();
    (2 * spots.iter().flatten().count() > stops.len() && cut.iter().any(Option::is_some)).then_some(cut)
}

/// A place on a line.
#[derive(Clone, Copy)]
struct Spot {
    segment: usize,
    point: Point,
    /// Metres from the start.
    along: f64,
}

/// Where a line comes closer to a stop than just before and after.
#[derive(Clone, Copy)]
struct Pass {
    spot: Spot,
    aside: f64,
}

/// A pass as the last of the best sequence that leads to it.
struct Link {
    call: usize,
    spot: Spot,
    score: f64,
    before: Option<usize>,
}

/// A shape with two points or more, of which no neighbours are equal.
struct Line {
    rows: Vec<ShapePoint>,
    points: Vec<Point>,
    along: Vec<f64>,
}

impl Line {
    fn new(rows: &[ShapePoint], plane: &Plane) -> Option<Self> {
        let mut rows = rows.to_vec();
        rows.dedup_by_key(|row| row.steps);
        let points: Vec<Point> = rows.iter().map(|row| plane.point(row.position())).collect();
        let mut along = vec![0.0];
        for (index, pair) in points.windows(2).enumerate() {
            along.push(along[index] + flat::metres(pair[0], pair[1]));
        }
        (points.len() >= 2).then_some(Self { rows, points, along })
    }

    fn spot(&self, segment: usize, share: f64) -> Spot {
        Spot {
            segment,
            point: flat::between(self.points[segment], self.points[segment + 1], share),
            along: self.along[segment] + (self.along[segment + 1] - self.along[segment]) * share,
        }
    }

    /// The unit does not matter, as long as both tables have the same. If they differ, the spots miss their stops.
    fn spots_by_distance(&self, stops: &[Option<Point>], distances: &[f32]) -> Option<Vec<Option<Spot>>> {
        if distances.is_empty() || !distances.is_sorted() || !self.rows.is_sorted_by_key(|row| row.distance) {
            return None;
        }
        let spot = |(stop, &distance): (&Option<Point>, &f32)| {
            let segment = self.rows.partition_point(|row| row.distance <= distance).clamp(1, self.rows.len() - 1) - 1;
            let (start, end) = (self.rows[segment].distance, self.rows[segment + 1].distance);
            let share = if end > start { ((distance - start) / (end - start)).clamp(0.0, 1.0) } else { 0.0 };
            let spot = self.spot(segment, share.into());
            stop.is_none_or(|stop| flat::metres(stop, spot.point) <= NEAR).then_some(Some(spot))
        };
        stops.iter().zip(distances).map(spot).collect()
    }

    /// Picks the passes that serve the most stops in their order, and then lie nearest to them. The nearest pass of each
    /// stop alone would be wrong on a loop, or on a street that is taken both ways.
    fn spots_by_nearness(&self, stops: &[Option<Point>]) -> Vec<Option<Spot>> {
        let boxes = self.boxes();
        let mut links: Vec<Link> = Vec::new();
        for (call, stop) in stops.iter().enumerate() {
            let Some(stop) = *stop else { continue };
            let earlier = links.len().saturating_sub(LOOK_BACK)..links.len();
            for Pass { spot, aside } in self.passes(&boxes, stop) {
                let behind = earlier.clone().filter(|&link| links[link].spot.along <= spot.along + STEP_BACK);
                let before = behind.max_by(|&one, &other| links[one].score.total_cmp(&links[other].score));
                let score = before.map_or(0.0, |link| links[link].score) + 2.0 * FAR - aside;
                links.push(Link { call, spot, score, before });
            }
        }
        let mut spots = vec![None; stops.len()];
        let best = links.iter().max_by(|one, other| one.score.total_cmp(&other.score));
        for link in std::iter::successors(best, |link| Some(&links[link.before?])) {
            spots[link.call] = Some(link.spot);
        }
        spots
    }

    /// Returns the lower and the upper corner around each block of segments.
    fn boxes(&self) -> Vec<[Point; 2]> {
        let corners = |first: usize| {
            let points = self.points[first..].iter().take(BLOCK + 1);
            points.fold([self.points[first]; 2], |[low, high], point| {
                [[low[0].min(point[0]), low[1].min(point[1])], [high[0].max(point[0]), high[1].max(point[1])]]
            })
        };
        (0..self.points.len() - 1).step_by(BLOCK).map(corners).collect()
    }

    fn passes(&self, boxes: &[[Point; 2]], stop: Point) -> Vec<Pass> {
        let segments = self.points.len() - 1;
        let share_on = |segment: usize| flat::nearest_share(self.points[segment], self.points[segment + 1], stop);
        let is_near =
            |[low, high]: [Point; 2]| (0..2).all(|axis| (low[axis] - FAR..=high[axis] + FAR).contains(&stop[axis]));
        let blocks = (0..boxes.len()).filter(|&block| is_near(boxes[block]));
        let mut passes: Vec<Pass> = Vec::new();
        for segment in blocks.flat_map(|block| block * BLOCK..segments.min((block + 1) * BLOCK)) {
            let share = share_on(segment);
            let was_nearer = share == 0.0 && segment > 0;
            let comes_nearer = share == 1.0 && segment + 1 < segments && share_on(segment + 1) > 0.0;
            if was_nearer || comes_nearer {
                continue;
            }
            let spot = self.spot(segment, share);
            let pass = Pass { spot, aside: flat::metres(stop, spot.point) };
            match passes.last_mut() {
                _ if pass.aside > FAR => {}
                // A wobbly line passes many times in one go.
                Some(last) if spot.along - last.spot.along < STEP_BACK => {
                    *last = if pass.aside < last.aside { pass } else { *last }
                }
                _ => passes.push(pass),
            }
        }
        passes.sort_by(|one, other| one.aside.total_cmp(&other.aside));
        passes.truncate(MOST_PASSES);
        passes
    }

    fn piece(&self, from: Spot, to: Spot) -> String {
        let inner = self.points.get(from.segment + 1..=to.segment).unwrap_or_default();
        let points = [&[from.point], inner, &[to.point]].concat();
        let bends = plane::simplified(&points, TOLERANCE).into_iter();
        Shapes::polyline(bends.map(|index| self.rows[from.segment + index].position()))
    }
}
