//! Finds the street along which each piece of an unnamed pavement runs.

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;

use super::gather::{Gathered, Path};
use crate::timetable::{Level, NameId, WayKind};

/// A pavement lies at most so many metres from the middle of its street.
const FARTHEST: f64 = 25.0;
/// This is the cosine of the widest angle between them, 30°.
const LEAST_ALIGNMENT: f64 = 0.866;
/// A longer piece of street, in metres, would have to be compared with too many pavements.
const LONGEST_PIECE: f64 = 1000.0;

type Vector = [f64; 3];

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The straight line between two nodes of a way.
struct Piece {
    nodes: [i64; 2],
    start: Vector,
    step: Vector,
    length: f64,
}

impl Piece {
    fn at(&self, share: f64) -> Vector {
        [0, 1, 2].map(|axis| self.start[axis] + share * self.step[axis])
    }

    fn metres_to(&self, point: Vector) -> f64 {
        let share = dot(minus(point, self.start), self.step) / (self.length * self.length);
        let gap = minus(point, self.at(share.clamp(0.0, 1.0)));
        dot(gap, gap).sqrt()
    }

    fn runs_along(&self, other: &Self) -> bool {
        dot(self.step, other.step).abs() >= LEAST_ALIGNMENT * self.length * other.length
    }

    fn surroundings(&self) -> AABB<Vector> {
        let bounds = AABB::from_corners(self.start, self.at(1.0));
        AABB::from_corners(bounds.lower().map(|it| it - FARTHEST), bounds.upper().map(|it| it + FARTHEST))
    }
}

fn pieces<'a>(gathered: &'a Gathered, path: &'a Path) -> impl Iterator<Item = Piece> + 'a {
    path.nodes.windows(2).filter_map(|pair| {
        let start = gathered.nodes.get(pair[0])?.position().in_space();
        let step = minus(gathered.nodes.get(pair[1])?.position().in_space(), start);
        let length = dot(step, step).sqrt();
        (length > 0.0 && length <= LONGEST_PIECE).then_some(Piece { nodes: [pair[0], pair[1]], start, step, length })
    })
}

pub(super) fn lacks_name(path: &Path) -> bool {
    path.walkable.is_pavement && path.name == NameId::NONE
}

/// Returns the name of the nearest street that runs the same way, by the two nodes of each piece that has one.
pub(super) fn names(gathered: &Gathered) -> FxHashMap<[i64; 2], NameId> {
    let unnamed = gathered.paths.iter().filter(|path| lacks_name(path));
    let pavements: Vec<Piece> = unnamed.flat_map(|path| pieces(gathered, path)).collect();
    if pavements.is_empty() {
        return FxHashMap::default();
    }
    let middles = pavements.iter().enumerate().map(|(index, piece)| GeomWithData::new(piece.at(0.5), index));
    let middles = RTree::bulk_load(middles.collect());
    let mut nearest = vec![(FARTHEST, NameId::NONE); pavements.len()];
    let is_street = |path: &&Path| {
        path.name != NameId::NONE && path.walkable.kind != WayKind::Path && path.walkable.level != Level::Hidden
    };
    for street in gathered.paths.iter().filter(is_street) {
        for piece in pieces(gathered, street) {
            for middle in middles.locate_in_envelope(&piece.surroundings()) {
                let metres = piece.metres_to(*middle.geom());
                if metres < nearest[middle.data].0 && piece.runs_along(&pavements[middle.data]) {
                    nearest[middle.data] = (metres, street.name);
                }
            }
        }
    }
    let named = pavements.iter().zip(nearest).filter(|(_, (_, name))| *name != NameId::NONE);
    named.map(|(piece, (_, name))| (piece.nodes, name)).collect()
}
