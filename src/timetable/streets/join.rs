//! Joins a point to the street that a person would step onto.

use super::network::Streets;
use super::parts::{EdgeId, Level};
use super::point::{Length, Point, STEPS_PER_DEGREE};
use crate::timetable::flat::{self, METRES_PER_DEGREE};

const METRES_PER_STEP: f64 = METRES_PER_DEGREE / STEPS_PER_DEGREE;
/// A bridge counts as so many metres farther away, since what lies beneath it is the likelier.
const BRIDGE_HANDICAP: f64 = 10.0;
/// Most points are this close to a street, so a small search is tried first.
const CLOSE_METRES: f64 = 30.0;

/// How a point is reached from the streets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Join {
    pub(super) point: Point,
    pub(super) edge: EdgeId,
    /// The length from the edge's start to where it is left.
    pub(super) along: Length,
    /// The straight line from there to the point.
    pub(super) approach: Length,
}

impl Join {
    /// Returns the straight line to another point, if the two are nearer to each other than to their streets.
    pub(super) fn shortcut(&self, other: &Self) -> Option<Length> {
        let approaches = self.approach + other.approach;
        let northward = f64::from(self.point.north.abs_diff(other.point.north)) * METRES_PER_STEP;
        if northward > approaches.metres() + 1.0 {
            return None;
        }
        Some(self.point.min(other.point).length_to(self.point.max(other.point))).filter(|&line| line <= approaches)
    }

    /// Returns the way to another point that passes no node, if both are joined to one edge.
    pub(super) fn along_edge(&self, other: &Self) -> Option<Length> {
        (self.edge == other.edge).then(|| self.approach + self.along.abs_diff(other.along) + other.approach)
    }
}

/// The point of a segment that is nearest to another.
#[derive(Clone, Copy)]
struct Foot {
    metres: f64,
    edge: EdgeId,
    segment: usize,
    point: Point,
}

impl Streets {
    /// Joins a point to the nearest way within so many metres that is in the open, has no steps and is no island.
    pub fn join(&self, point: Point, farthest: f64) -> Option<Join> {
        let foot = self.nearest(point, CLOSE_METRES.min(farthest)).or_else(|| self.nearest(point, farthest))?;
        let mut along = Length::ZERO;
        for (segment, (from, to)) in self.parts.segments(foot.edge).enumerate().take(foot.segment + 1) {
            along = along + from.length_to(if segment == foot.segment { foot.point } else { to });
        }
        let along = along.min(self.parts.edges[foot.edge].length);
        Some(Join { point, edge: foot.edge, along, approach: point.length_to(foot.point) })
    }

    fn nearest(&self, centre: Point, farthest: f64) -> Option<Foot> {
        let squeeze = libm::cos(centre.position().latitude.to_radians()).max(0.01);
        let on_plane = |point: Point| {
            let north = f64::from(point.north) - f64::from(centre.north);
            let east = f64::from(point.east) - f64::from(centre.east);
            [north * METRES_PER_STEP, east * METRES_PER_STEP * squeeze]
        };
        let corner = |metres: f64| Point {
            north: centre.north.saturating_add((metres / METRES_PER_STEP) as i32),
            east: centre.east.saturating_add((metres / METRES_PER_STEP / squeeze) as i32),
        };
        let mut best: Option<Foot> = None;
        for id in self.grid().within(corner(-farthest), corner(farthest)) {
            let edge = &self.parts.edges[id];
            if edge.is_island || edge.way.has_steps || edge.way.level == Level::Hidden {
                continue;
            }
            let handicap = if edge.way.level == Level::Bridge { BRIDGE_HANDICAP } else { 0.0 };
            for (segment, (from, to)) in self.parts.segments(id).enumerate() {
                let (start, end) = (on_plane(from), on_plane(to));
                let share = flat::nearest_share(start, end, [0.0; 2]);
                let metres = flat::metres(flat::between(start, end, share), [0.0; 2]) + handicap;
                if metres <= farthest && best.is_none_or(|best| (metres, id) < (best.metres, best.edge)) {
                    best = Some(Foot { metres, edge: id, segment, point: from.towards(to, share) });
                }
            }
        }
        best
    }
}
