//! The streets in their plain form. The order and types of all fields are the layout of the file's section `streets`.

use serde::{Deserialize, Serialize};

use super::point::{Length, Point};
use crate::timetable::{Id, Table, id_types};

id_types! {
    /// A point where ways meet or end.
    pub(crate) NodeId;
    /// The piece of a way between two nodes.
    pub(crate) EdgeId;
    /// A name, a house number or a kind of landmark.
    pub(crate) NameId;
}

impl NameId {
    /// The empty name.
    pub const NONE: Self = Self(0);
}

/// No two points in a row are farther apart, in latitude or longitude. It is about 1.4 km, and bounds the grid's size.
pub(super) const LONGEST_STEP: u32 = 1 << 17;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct About {
    /// What the streets were read from, such as the name of an extract.
    pub source: String,
    /// Whom to credit wherever they are shown. It may be empty.
    pub credit: String,
    /// Riders walk so many metres a second on them.
    pub speed: f64,
    /// Whether walks between two stops follow them too, and not only those from or to a position.
    pub times_changes: bool,
}

/// What is known of a street or path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Way {
    pub name: NameId,
    pub kind: WayKind,
    pub has_steps: bool,
    pub level: Level,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum WayKind {
    Main,
    Street,
    Path,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Level {
    Ground,
    Bridge,
    /// It lies in a tunnel, underground or indoors.
    Hidden,
}

/// Whether a rider takes ways with steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Steps {
    Taken,
    Avoided,
}

impl Steps {
    pub fn avoided_if(is_step_free: bool) -> Self {
        if is_step_free { Self::Avoided } else { Self::Taken }
    }

    pub(super) fn allow(self, has_steps: bool) -> bool {
        self == Self::Taken || !has_steps
    }
}

/// An edge is walked in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub length: Length,
    pub way: Way,
    /// Whether it belongs to a few paths that are cut off from all others.
    pub is_island: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct House {
    pub street: NameId,
    pub number: NameId,
    pub town: NameId,
    pub at: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Landmark {
    pub name: NameId,
    /// It is a plain word, such as `hospital`.
    pub kind: NameId,
    pub at: Point,
}

/// The centre of a settlement or of a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Locality {
    pub name: NameId,
    pub size: LocalitySize,
    pub at: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum LocalitySize {
    City,
    Town,
    Village,
    Quarter,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Parts {
    pub about: About,
    /// The first is the empty name.
    pub names: Table<NameId, String>,
    pub nodes: Table<NodeId, Point>,
    pub edges: Table<EdgeId, Edge>,
    /// The points between the ends of all edges, one edge after another.
    pub bends: Vec<Point>,
    /// Where those of each edge end.
    pub bend_ends: Table<EdgeId, u32>,
    pub houses: Vec<House>,
    pub landmarks: Vec<Landmark>,
    pub localities: Vec<Locality>,
}

impl Parts {
    /// Lists the points of an edge, with its ends.
    pub fn line(&self, id: EdgeId) -> impl DoubleEndedIterator<Item = Point> + Clone {
        let edge = &self.edges[id];
        let start = self.bend_ends.split_at(id.index()).0.last().copied().unwrap_or(0);
        let bends = &self.bends[start as usize..self.bend_ends[id] as usize];
        [self.nodes[edge.from]].into_iter().chain(bends.iter().copied()).chain([self.nodes[edge.to]])
    }

    /// Lists the straight pieces of an edge.
    pub fn segments(&self, id: EdgeId) -> impl Iterator<Item = (Point, Point)> {
        self.line(id).zip(self.line(id).skip(1))
    }

    /// Checks that all that it refers to is there, and that its numbers are in range.
    pub fn is_sound(&self) -> bool {
        let is_name = |name: NameId| self.names.has(name);
        let is_point = |point: &Point| point.position().is_on_earth();
        let is_edge = |edge: &Edge| self.nodes.has(edge.from) && self.nodes.has(edge.to) && is_name(edge.way.name);
        let is_house = |house: &House| [house.street, house.number, house.town].into_iter().all(is_name);
        self.names.first().is_some_and(String::is_empty)
            && self.nodes.iter().chain(&self.bends).all(is_point)
            && self.edges.iter().all(is_edge)
            && self.bend_ends.len() == self.edges.len()
            && self.bend_ends.is_sorted()
            && self.bend_ends.last().map_or(0, |&end| end as usize) == self.bends.len()
            && self.edges.ids().all(|edge| self.segments(edge).all(|(from, to)| from.steps_to(to) <= LONGEST_STEP))
            && self.houses.iter().all(|house| is_house(house) && is_point(&house.at))
            && self.landmarks.iter().all(|it| is_name(it.name) && is_name(it.kind) && is_point(&it.at))
            && self.localities.iter().all(|it| is_name(it.name) && is_point(&it.at))
    }
}
