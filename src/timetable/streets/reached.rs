//! The streets that can be walked to in the time left, from many starts at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::join::Join;
use super::network::Streets;
use super::parts::{EdgeId, NodeId, Steps};
use super::point::Length;
use crate::timetable::{Position, Seconds, Table};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ReachedStretch {
    pub points: Vec<Position>,
    /// The time gone at its first and its last point.
    pub times: [Seconds; 2],
}

/// Time is counted as the length that could be walked in it.
#[derive(Clone, Copy)]
struct Reached {
    earliest: Length,
    /// The most that any rider who gets here may still walk.
    left: Length,
}

impl Streets {
    /// Each start comes with the time gone by then, and with how long the rider may walk from there.
    pub fn reached(&self, starts: &[(Join, Seconds, Seconds)], steps: Steps) -> Vec<ReachedStretch> {
        let starts: Vec<(Join, Reached)> = starts
            .iter()
            .map(|&(join, gone, left)| (join, Reached { earliest: self.length(gone), left: self.length(left) }))
            .collect();
        let nodes = self.reached_nodes(&starts, steps);
        let mut stretches = Vec::new();
        for (id, edge) in self.parts.edges.entries().filter(|(_, edge)| steps.allow(edge.way.has_steps)) {
            match (nodes[edge.from], nodes[edge.to]) {
                (Some(from), Some(to)) if from.left + to.left >= edge.length => {
                    let times = [from, to].map(|end| self.time(end.earliest));
                    stretches.push(ReachedStretch { points: self.part(id, Length::ZERO, edge.length), times });
                }
                (from, to) => {
                    stretches.extend(from.map(|from| self.onward(id, Length::ZERO, from)));
                    stretches.extend(to.map(|to| self.backward(id, edge.length, to)));
                }
            }
        }
        for (join, start) in starts {
            if let Some(on_edge) = start.after(join.approach) {
                stretches.push(self.onward(join.edge, join.along, on_edge));
                stretches.push(self.backward(join.edge, join.along, on_edge));
            }
        }
        stretches
    }

    /// A later rider goes on from a node only with more left than all earlier ones.
    fn reached_nodes(&self, starts: &[(Join, Reached)], steps: Steps) -> Table<NodeId, Option<Reached>> {
        let mut nodes: Table<NodeId, Option<Reached>> = Table::filled(self.parts.nodes.len(), None);
        let entry = |node: NodeId, rider: Reached| (Reverse(rider.earliest), rider.left, node);
        let mut queue = BinaryHeap::new();
        for (join, start) in starts {
            queue.extend(self.ends(join).iter().filter_map(|&(node, length)| Some(entry(node, start.after(length)?))));
        }
        while let Some((Reverse(earliest), left, node)) = queue.pop() {
            if nodes[node].is_some_and(|known| known.left >= left) {
                continue;
            }
            let rider = Reached { earliest, left };
            nodes[node].get_or_insert(rider).left = left;
            let turns = self.turns()[node].iter().filter(|turn| steps.allow(turn.has_steps));
            queue.extend(turns.filter_map(|turn| Some(entry(turn.to, rider.after(turn.length)?))));
        }
        nodes
    }

    fn onward(&self, edge: EdgeId, along: Length, rider: Reached) -> ReachedStretch {
        let end = (along + rider.left).min(self.parts.edges[edge].length);
        let times = [rider.earliest, rider.earliest + (end - along)].map(|length| self.time(length));
        ReachedStretch { points: self.part(edge, along, end), times }
    }

    fn backward(&self, edge: EdgeId, along: Length, rider: Reached) -> ReachedStretch {
        let start = along - rider.left;
        let times = [rider.earliest + (along - start), rider.earliest].map(|length| self.time(length));
        ReachedStretch { points: self.part(edge, start, along), times }
    }
}

impl Reached {
    fn after(self, length: Length) -> Option<Self> {
        (length <= self.left).then(|| Self { earliest: self.earliest + length, left: self.left - length })
    }
}
