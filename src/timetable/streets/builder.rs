//! Makes [`Streets`] from ways, and finds where those meet.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::network::Streets;
use super::parts::{About, Edge, House, LONGEST_STEP, Landmark, Locality, NameId, NodeId, Parts, Way};
use super::point::{Length, Point};
use crate::timetable::{Id, Table};

/// A way is cut where two of its points are farther apart than this, about 23 km. It then has a stray point, or crosses
/// the 180th meridian.
const LONGEST_GAP: u32 = 16 * LONGEST_STEP;
/// Connected ways that are shorter than this in all are an island, unless there is nothing longer.
const ISLAND_METRES: f64 = 5000.0;

#[derive(Debug)]
pub(crate) struct StreetsBuilder {
    names: IndexSet<String, FxBuildHasher>,
    /// The keys and points of all ways, one way after another.
    points: Vec<(i64, Point)>,
    ways: Vec<(Range<usize>, Way)>,
    houses: Vec<House>,
    landmarks: Vec<Landmark>,
    localities: Vec<Locality>,
}

impl Default for StreetsBuilder {
    fn default() -> Self {
        let names = IndexSet::from_iter([String::new()]);
        Self { names, points: vec![], ways: vec![], houses: vec![], landmarks: vec![], localities: vec![] }
    }
}

impl StreetsBuilder {
    pub fn name(&mut self, text: &str) -> NameId {
        NameId::new(self.names.get_index_of(text).unwrap_or_else(|| self.names.insert_full(text.to_owned()).0))
    }

    /// Adds a way. Ways meet at points that have the same key.
    pub fn way(&mut self, points: &[(i64, Point)], way: Way) {
        let pieces = points.chunk_by(|one, next| one.1.steps_to(next.1) <= LONGEST_GAP);
        for piece in pieces.filter(|piece| piece.len() > 1) {
            self.ways.push((self.points.len()..self.points.len() + piece.len(), way));
            self.points.extend(piece);
        }
    }

    pub fn house(&mut self, house: House) {
        self.houses.push(house);
    }

    pub fn landmark(&mut self, landmark: Landmark) {
        self.landmarks.push(landmark);
    }

    pub fn locality(&mut self, locality: Locality) {
        self.localities.push(locality);
    }

    pub fn finish(self, about: About) -> Streets {
        let mut nodes = self.node_keys();
        let mut parts = Parts {
            about,
            names: self.names.into_iter().collect(),
            nodes: Table::default(),
            edges: Table::default(),
            bends: Vec::new(),
            bend_ends: Table::default(),
            houses: self.houses,
            landmarks: self.landmarks,
            localities: self.localities,
        };
        for (range, way) in self.ways {
            let mut start = None;
            let mut bends = Vec::new();
            for &(key, point) in &self.points[range] {
                let Some(node) = nodes.get_mut(&key) else {
                    bends.push(point);
                    continue;
                };
                let end = *node.get_or_insert_with(|| parts.nodes.push(point));
                if let Some(start) = start {
                    add_edge(&mut parts, start, &bends, end, way);
                }
                start = Some(end);
                bends.clear();
            }
        }
        mark_islands(&mut parts);
        Streets::new(parts)
    }

    /// Finds the keys at which ways meet or end.
    fn node_keys(&self) -> FxHashMap<i64, Option<NodeId>> {
        let mut keys: Vec<i64> = self.points.iter().map(|&(key, _)| key).collect();
        keys.sort_unstable();
        let shared = keys.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
        let ends = self.ways.iter().flat_map(|(range, _)| [self.points[range.start].0, self.points[range.end - 1].0]);
        shared.chain(ends).map(|key| (key, None)).collect()
    }
}

fn add_edge(parts: &mut Parts, from: NodeId, bends: &[Point], to: NodeId, way: Way) {
    let mut before = parts.nodes[from];
    for &point in bends.iter().chain([&parts.nodes[to]]) {
        let pieces = before.steps_to(point) / LONGEST_STEP + 1;
        parts.bends.extend((1..=pieces).map(|piece| before.towards(point, f64::from(piece) / f64::from(pieces))));
        before = point;
    }
    // The last of them is the end itself.
    parts.bends.pop();
    parts.bend_ends.push(parts.bends.len() as u32);
    let id = parts.edges.push(Edge { from, to, length: Length::ZERO, way, is_island: false });
    parts.edges[id].length = parts.segments(id).map(|(from, to)| from.length_to(to)).sum();
}

fn mark_islands(parts: &mut Parts) {
    let mut leaders: Table<NodeId, NodeId> = parts.nodes.ids().collect();
    for edge in parts.edges.iter() {
        let (one, other) = (leader(&mut leaders, edge.from), leader(&mut leaders, edge.to));
        leaders[one.max(other)] = one.min(other);
    }
    let mut lengths: Table<NodeId, Length> = Table::filled(parts.nodes.len(), Length::ZERO);
    for edge in parts.edges.iter() {
        let length = &mut lengths[leader(&mut leaders, edge.from)];
        *length = *length + edge.length;
    }
    let least = lengths.iter().copied().max().unwrap_or_default().min(Length::of(ISLAND_METRES));
    for edge in parts.edges.iter_mut() {
        edge.is_island = lengths[leader(&mut leaders, edge.from)] < least;
    }
}

/// Finds the node that stands for all that are connected with this one.
fn leader(leaders: &mut Table<NodeId, NodeId>, mut node: NodeId) -> NodeId {
    while leaders[node] != node {
        leaders[node] = leaders[leaders[node]];
        node = leaders[node];
    }
    node
}
