//! The way that a walk takes.

use super::join::Join;
use super::network::Streets;
use super::parts::{EdgeId, Steps, Way};
use super::point::{Length, Point};
use super::spread::Spread;
use crate::timetable::Position;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WalkRoute {
    pub length: Length,
    /// Each starts where the one before it ended.
    pub stretches: Vec<Stretch>,
}

/// The part of a walk that lies on one edge.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stretch {
    /// It is `None` for the straight line onto the streets or off them.
    pub way: Option<Way>,
    pub length: Length,
    pub points: Vec<Position>,
}

impl Stretch {
    fn straight(from: Position, to: Position, length: Length) -> Self {
        Self { way: None, length, points: vec![from, to] }
    }
}

impl Streets {
    /// Finds the shortest way between two points, if there is one within the limit.
    pub fn route(&self, from: &Join, to: &Join, steps: Steps, limit: Length) -> Option<WalkRoute> {
        let spread = Spread::until(self, *from, steps, limit, Some(to));
        let length = spread.length_to(self, to)?;
        let (start, end) = (from.point.position(), to.point.position());
        if from.shortcut(to) == Some(length) {
            return Some(WalkRoute { length, stretches: vec![Stretch::straight(start, end, length)] });
        }
        let mut stretches = if from.along_edge(to) == Some(length) {
            vec![self.stretch(from.edge, from.along, to.along)]
        } else {
            self.trace(&spread, to)?
        };
        let (onto, off) = (*stretches.first()?.points.first()?, *stretches.last()?.points.last()?);
        stretches.insert(0, Stretch::straight(start, onto, from.approach));
        stretches.push(Stretch::straight(off, end, to.approach));
        stretches.retain(|stretch| stretch.length > Length::ZERO);
        Some(WalkRoute { length, stretches })
    }

    /// Lists the stretches of a way that passes at least one node.
    fn trace(&self, spread: &Spread, goal: &Join) -> Option<Vec<Stretch>> {
        let along_to = |edge: EdgeId, end: usize| [Length::ZERO, self.parts.edges[edge].length][end];
        let (_, end) = spread.last_node(self, goal)?;
        let mut stretches = vec![self.stretch(goal.edge, along_to(goal.edge, end), goal.along)];
        let mut node = self.ends(goal)[end].0;
        while let Some(id) = spread.arrivals[&node].by {
            let edge = &self.parts.edges[id];
            let end = usize::from(edge.to == node);
            stretches.push(self.stretch(id, along_to(id, 1 - end), along_to(id, end)));
            node = [edge.to, edge.from][end];
        }
        let start = &spread.start;
        let end = self.ends(start).iter().position(|&end| end == (node, spread.arrivals[&node].length))?;
        stretches.push(self.stretch(start.edge, start.along, along_to(start.edge, end)));
        stretches.reverse();
        Some(stretches)
    }

    fn stretch(&self, edge: EdgeId, from: Length, to: Length) -> Stretch {
        let mut points = self.part(edge, from.min(to), from.max(to));
        if from > to {
            points.reverse();
        }
        Stretch { way: Some(self.parts.edges[edge].way), length: from.abs_diff(to), points }
    }

    /// Lists the points of an edge between two lengths from its start.
    pub(super) fn part(&self, edge: EdgeId, from: Length, to: Length) -> Vec<Position> {
        if from == Length::ZERO && to == self.parts.edges[edge].length {
            return self.line(edge).map(Point::position).collect();
        }
        let mut points = Vec::new();
        let mut gone = Length::ZERO;
        for (start, end) in self.parts.segments(edge) {
            let length = start.length_to(end);
            let at = |along: Length| start.towards(end, ((along - gone).metres() / length.metres()).min(1.0));
            if gone + length >= from && gone <= to {
                if points.is_empty() {
                    points.push(at(from).position());
                }
                points.push(at(to).position());
            }
            gone = gone + length;
        }
        points.dedup();
        points
    }
}
