//! Lays the gathered ways into the street network.

use super::gather::{Gathered, Path};
use super::id_set::IdSet;
use super::pavements;
use super::vicinity::Vicinity;
use super::walkable::{Barrier, Walkable};
use crate::timetable::{Point, StreetsBuilder, Way};

const EXAMPLES: usize = 3;

/// The nodes that ways name and the extract lacks.
#[derive(Default)]
pub(super) struct MissingNodes {
    ids: IdSet,
    pub count: u64,
    pub examples: Vec<String>,
}

impl MissingNodes {
    fn note(&mut self, path: &Path, node: i64) {
        if self.ids.insert(node) {
            self.count += 1;
            if self.examples.len() < EXAMPLES {
                self.examples.push(format!("way {}: node {node}", path.id));
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Node {
    id: i64,
    at: Point,
    barrier: Option<Barrier>,
}

/// Joins pieces that follow each other and are alike into the builder's ways.
struct Pen<'a> {
    builder: &'a mut StreetsBuilder,
    line: Vec<(i64, Point)>,
    way: Option<Way>,
    /// Each way that reaches a shut gate ends there under a key of its own, so that they do not meet.
    spare_key: i64,
}

impl Pen<'_> {
    fn draw(&mut self, from: Node, to: Node, way: Way) {
        if self.way != Some(way) || from.barrier == Some(Barrier::Shut) {
            self.lift();
            self.way = Some(way);
            self.push(from);
        }
        self.push(to);
    }

    fn push(&mut self, node: Node) {
        if node.barrier == Some(Barrier::Shut) {
            self.spare_key += 1;
            self.line.push((self.spare_key, node.at));
        } else {
            self.line.push((node.id, node.at));
        }
    }

    fn lift(&mut self) {
        if let Some(way) = self.way.take() {
            self.builder.way(&self.line, way);
            self.line.clear();
        }
    }
}

/// Adds the ways, cut where a node is missing or far from the stops.
pub(super) fn lay(gathered: &Gathered, vicinity: &Vicinity, builder: &mut StreetsBuilder) -> MissingNodes {
    let pavement_names = pavements::names(gathered);
    let mut missing = MissingNodes::default();
    let mut pen = Pen { builder, line: Vec::new(), way: None, spare_key: i64::MIN };
    for path in &gathered.paths {
        let Walkable { kind, level, has_steps, .. } = path.walkable;
        let mut name = path.name;
        let mut previous: Option<Node> = None;
        for &id in &path.nodes {
            let at = gathered.nodes.get(id);
            if at.is_none() {
                missing.note(path, id);
            }
            let near = at.filter(|at| vicinity.contains(at.position()));
            let node = near.map(|at| Node { id, at, barrier: gathered.barriers.get(&id).copied() });
            match (previous, node) {
                (Some(from), Some(to)) if from.id == to.id => {}
                (Some(from), Some(to)) => {
                    if pavements::lacks_name(path) {
                        // A piece that rounds a corner keeps the name of the one before.
                        name = pavement_names.get(&[from.id, to.id]).copied().unwrap_or(name);
                    }
                    let has_steps = has_steps || [from.barrier, to.barrier].contains(&Some(Barrier::Step));
                    pen.draw(from, to, Way { name, kind, has_steps, level });
                }
                _ => pen.lift(),
            }
            previous = node;
        }
        pen.lift();
    }
    missing
}
