//! The streets, ready to be walked and drawn.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::grid::Grid;
use super::parts::{About, Edge, EdgeId, House, Landmark, Locality, NameId, NodeId, Parts};
use super::point::{Length, Point};
use crate::timetable::{Lists, Seconds, Table};

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub edge: EdgeId,
    pub to: NodeId,
    pub length: Length,
    pub has_steps: bool,
}

/// What is derived from the parts is made when it is first needed.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Streets {
    pub(super) parts: Parts,
    #[serde(skip)]
    grid: OnceLock<Grid>,
    #[serde(skip)]
    turns: OnceLock<Lists<NodeId, Turn>>,
}

impl PartialEq for Streets {
    fn eq(&self, other: &Self) -> bool {
        self.parts == other.parts
    }
}

impl Streets {
    pub(super) fn new(parts: Parts) -> Self {
        Self { parts, grid: OnceLock::new(), turns: OnceLock::new() }
    }

    /// Makes a copy that is walked at another speed.
    #[cfg(feature = "cli")]
    pub(in crate::timetable) fn at_speed(&self, speed: f64) -> Self {
        let mut parts = self.parts.clone();
        parts.about.speed = speed;
        Self::new(parts)
    }

    pub fn about(&self) -> &About {
        &self.parts.about
    }

    pub fn name(&self, name: NameId) -> &str {
        &self.parts.names[name]
    }

    pub fn houses(&self) -> &[House] {
        &self.parts.houses
    }

    pub fn landmarks(&self) -> &[Landmark] {
        &self.parts.landmarks
    }

    pub fn localities(&self) -> &[Locality] {
        &self.parts.localities
    }

    pub fn edges(&self) -> &Table<EdgeId, Edge> {
        &self.parts.edges
    }

    pub fn node(&self, node: NodeId) -> Point {
        self.parts.nodes[node]
    }

    /// Lists the points of an edge, with its ends.
    pub fn line(&self, edge: EdgeId) -> impl DoubleEndedIterator<Item = Point> + Clone {
        self.parts.line(edge)
    }

    /// Lists the edges that touch a box, and some near it, each once.
    pub fn edges_within(&self, south_west: Point, north_east: Point) -> Vec<EdgeId> {
        let mut edges: Vec<EdgeId> = self.grid().within(south_west, north_east).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// Returns the time that a length takes, rounded up.
    pub fn time(&self, length: Length) -> Seconds {
        Seconds((length.metres() / self.parts.about.speed).ceil() as i32).min(Seconds::NEVER)
    }

    /// Returns a length that no walk of this time exceeds.
    pub fn length(&self, time: Seconds) -> Length {
        Length::of(f64::from(time.0) * self.parts.about.speed)
    }

    /// Does now what the first walk would have to wait for.
    pub fn prepare(&self) {
        self.grid();
        self.turns();
    }

    pub(in crate::timetable) fn is_sound(&self) -> bool {
        self.parts.is_sound()
    }

    /// Lists all that may be shown.
    pub(in crate::timetable) fn texts(&self) -> impl Iterator<Item = &String> {
        self.parts.names.iter().chain([&self.parts.about.source, &self.parts.about.credit])
    }

    pub(super) fn grid(&self) -> &Grid {
        self.grid.get_or_init(|| Grid::new(&self.parts))
    }

    pub(super) fn turns(&self) -> &Lists<NodeId, Turn> {
        self.turns.get_or_init(|| {
            let turns = self.parts.edges.entries().flat_map(|(id, edge)| {
                let towards = |to| Turn { edge: id, to, length: edge.length, has_steps: edge.way.has_steps };
                [(edge.from, towards(edge.to)), (edge.to, towards(edge.from))]
            });
            Lists::grouped(self.parts.nodes.len(), turns)
        })
    }
}
