//! The shortest ways from one point, by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::join::Join;
use super::network::Streets;
use super::parts::{EdgeId, NodeId, Steps};
use super::point::Length;

/// In a town, about the square of a limit over this many metres is the number of nodes within it.
const METRES_PER_NODE: f64 = 30.0;
const MOST_EXPECTED: usize = 7000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    pub length: Length,
    /// The last edge, or `None` at an end of the start's own edge.
    pub by: Option<EdgeId>,
}

/// The shortest way from a start to every node within a limit.
#[derive(Debug)]
pub(crate) struct Spread {
    pub(super) start: Join,
    steps: Steps,
    limit: Length,
    pub(super) arrivals: FxHashMap<NodeId, Arrival>,
}

impl Spread {
    pub fn new(streets: &Streets, start: Join, steps: Steps, limit: Length) -> Self {
        Self::until(streets, start, steps, limit, None)
    }

    /// With a `goal`, it ends as soon as the way there is known, and is of use for nothing else.
    pub(super) fn until(streets: &Streets, start: Join, steps: Steps, limit: Length, goal: Option<&Join>) -> Self {
        let expected = if goal.is_some() { 0 } else { (limit.metres() / METRES_PER_NODE).powi(2) as usize };
        let arrivals = FxHashMap::with_capacity_and_hasher(expected.min(MOST_EXPECTED), FxBuildHasher);
        let mut spread = Self { start, steps, limit, arrivals };
        let mut queue = BinaryHeap::new();
        for (node, length) in streets.ends(&start) {
            if spread.improve(node, Arrival { length, by: None }) {
                queue.push(Reverse((length, node)));
            }
        }
        let turns = streets.turns();
        while let Some(Reverse((length, node))) = queue.pop() {
            if spread.arrivals[&node].length < length {
                continue;
            }
            if goal.and_then(|goal| spread.length_to(streets, goal)).is_some_and(|known| known <= length) {
                break;
            }
            for turn in turns[node].iter().filter(|turn| steps.allow(turn.has_steps)) {
                let length = length + turn.length;
                let leads_on = turns[turn.to].len() > 1;
                if spread.improve(turn.to, Arrival { length, by: Some(turn.edge) }) && leads_on {
                    queue.push(Reverse((length, turn.to)));
                }
            }
        }
        spread
    }

    /// Tells whether it holds all that a spread with these arguments would.
    pub fn covers(&self, start: &Join, steps: Steps, limit: Length) -> bool {
        self.start == *start && self.steps == steps && self.limit >= limit
    }

    /// Returns the length of the shortest way to a point, if that is within the limit.
    pub fn length_to(&self, streets: &Streets, goal: &Join) -> Option<Length> {
        let by_node = self.last_node(streets, goal).map(|(length, _)| length);
        let shortest = [self.start.shortcut(goal), self.start.along_edge(goal), by_node].into_iter().flatten().min();
        shortest.filter(|&length| length <= self.limit)
    }

    /// Finds the better end of a point's edge to come by: the length to the point, and 0 for its start or 1.
    pub(super) fn last_node(&self, streets: &Streets, goal: &Join) -> Option<(Length, usize)> {
        let ends = streets.ends(goal).into_iter().enumerate();
        ends.filter_map(|(end, (node, rest))| Some((self.arrivals.get(&node)?.length + rest, end))).min()
    }

    fn improve(&mut self, node: NodeId, arrival: Arrival) -> bool {
        if arrival.length > self.limit {
            return false;
        }
        match self.arrivals.entry(node) {
            Entry::Occupied(known) if known.get().length <= arrival.length => false,
            entry => {
                entry.insert_entry(arrival);
                true
            }
        }
    }
}

impl Streets {
    /// Returns the start and the end of a point's edge, each with its length from the point.
    pub(super) fn ends(&self, join: &Join) -> [(NodeId, Length); 2] {
        let edge = &self.parts.edges[join.edge];
        [(edge.from, join.approach + join.along), (edge.to, join.approach + (edge.length - join.along))]
    }
}
