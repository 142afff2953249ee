//! The shortest ways over streets, from every point to every other by Floyd and Warshall.

use std::collections::HashMap;
use std::sync::Mutex;

use super::clock::Secs;
use super::network::{Point, metres};

pub type Centimetres = i64;

const NO_WAY: Centimetres = 1 << 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WayKind {
    Street,
    Steps,
    Tunnel,
    Bridge,
}

#[derive(Clone, Debug)]
pub struct Way {
    /// Positions in [`StreetMap::points`].
    pub points: Vec<usize>,
    pub kind: WayKind,
}

/// A straight piece of a way.
#[derive(Clone, Copy)]
struct Piece {
    ends: [usize; 2],
    length: Centimetres,
    kind: WayKind,
}

#[derive(Clone, Copy)]
pub struct Join {
    point: Point,
    piece: usize,
    along: Centimetres,
    approach: Centimetres,
}

pub struct StreetMap {
    pub points: Vec<Point>,
    pub ways: Vec<Way>,
    pub speed: f64,
    pieces: Vec<Piece>,
    any_way: Vec<Vec<Centimetres>>,
    step_free: Vec<Vec<Centimetres>>,
    /// For each point, the length of all that is connected with it.
    extents: Vec<Centimetres>,
    /// The joins found so far, by the bits of their arguments.
    joins: Mutex<HashMap<[u64; 3], Option<Join>>>,
}

impl std::fmt::Debug for StreetMap {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} m/s over {:?} through {:?}", self.speed, self.ways, self.points)
    }
}

fn centimetres(one: Point, other: Point) -> Centimetres {
    (metres(one, other) * 100.0).ceil() as Centimetres
}

fn all_shortest<'a>(count: usize, pieces: impl Iterator<Item = &'a Piece>) -> Vec<Vec<Centimetres>> {
    let mut lengths = vec![vec![NO_WAY; count]; count];
    (0..count).for_each(|point| lengths[point][point] = 0);
    for &Piece { ends: [one, other], length, .. } in pieces {
        lengths[one][other] = lengths[one][other].min(length);
        lengths[other][one] = lengths[one][other];
    }
    for middle in 0..count {
        let onward = lengths[middle].clone();
        for row in &mut lengths {
            let first = row[middle];
            row.iter_mut().zip(&onward).for_each(|(length, second)| *length = (*length).min(first + second));
        }
    }
    lengths
}

impl StreetMap {
    pub fn new(points: Vec<Point>, ways: Vec<Way>, speed: f64) -> Self {
        let mut pieces = Vec::new();
        for way in &ways {
            pieces.extend(way.points.windows(2).map(|ends| Piece {
                ends: [ends[0], ends[1]],
                length: centimetres(points[ends[0]], points[ends[1]]),
                kind: way.kind,
            }));
        }
        let any_way = all_shortest(points.len(), pieces.iter());
        let step_free = all_shortest(points.len(), pieces.iter().filter(|piece| piece.kind != WayKind::Steps));
        let extent = |lengths: &Vec<Centimetres>| {
            pieces.iter().filter(|piece| lengths[piece.ends[0]] < NO_WAY).map(|piece| piece.length).sum()
        };
        let extents = any_way.iter().map(extent).collect();
        Self { points, ways, speed, pieces, any_way, step_free, extents, joins: Mutex::default() }
    }

    pub fn join(&self, point: Point, farthest: f64) -> Option<Join> {
        let key = [point.0, point.1, farthest].map(f64::to_bits);
        *self.joins.lock().unwrap().entry(key).or_insert_with(|| self.nearest(point, farthest))
    }

    /// Tries every piece that a person would step onto.
    fn nearest(&self, point: Point, farthest: f64) -> Option<Join> {
        let least_extent = self.extents.iter().copied().max()?.min(500_000);
        let squeeze = point.0.to_radians().cos();
        let feet = self.pieces.iter().enumerate().filter_map(|(index, piece)| {
            let handicap = match piece.kind {
                WayKind::Street => 0.0,
                WayKind::Bridge => 10.0,
                WayKind::Steps | WayKind::Tunnel => return None,
            };
            let [start, end] = piece.ends.map(|end| self.points[end]);
            let (north, east) = (end.0 - start.0, (end.1 - start.1) * squeeze);
            let projected = (point.0 - start.0) * north + (point.1 - start.1) * squeeze * east;
            let share = (projected / (north * north + east * east)).clamp(0.0, 1.0);
            let degrees = (start.0 + north * share - point.0).hypot((start.1 - point.1) * squeeze + east * share);
            let away = degrees.to_radians() * 6_371_000.0;
            let between = |from: f64, to: f64| ((from + (to - from) * share) * 1e7).round() / 1e7;
            let foot = (between(start.0, end.0), between(start.1, end.1));
            let join =
                Join { point, piece: index, along: centimetres(start, foot), approach: centimetres(point, foot) };
            (self.extents[piece.ends[0]] >= least_extent).then_some((away + handicap, join))
        });
        feet.filter(|foot| foot.0 <= farthest).min_by(|one, other| one.0.total_cmp(&other.0)).map(|foot| foot.1)
    }

    pub fn time(&self, from: &Join, to: &Join, step_free: bool) -> Option<Secs> {
        let lengths = if step_free { &self.step_free } else { &self.any_way };
        let ends = |join: &Join| {
            let piece = self.pieces[join.piece];
            [(piece.ends[0], join.along), (piece.ends[1], piece.length - join.along)]
        };
        let mut ways = Vec::new();
        for (start, first) in ends(from) {
            ways.extend(ends(to).map(|(end, last)| first + lengths[start][end] + last));
        }
        ways.extend((from.piece == to.piece).then_some((from.along - to.along).abs()));
        let approaches = from.approach + to.approach;
        let line = centimetres(from.point, to.point);
        let length = if line <= approaches { line } else { approaches + ways.into_iter().min()? };
        (length < NO_WAY).then(|| (length as f64 / 100.0 / self.speed).ceil() as Secs)
    }
}
