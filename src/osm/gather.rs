//! Gathers what lies near the stops, in three passes over an extract whose blocks may come in any order.
//!
//! Most nodes are corners of buildings, and few of those are needed. So the first pass notes only the ids of the near
//! nodes, the second keeps the useful ways that touch one, and the third fetches the positions of just their nodes.

use std::io::{Read, Seek};

use rustc_hash::FxHashMap;

use super::error::Fault;
use super::id_set::IdSet;
use super::label::{Label, labels};
use super::limits;
use super::pbf::{Block, Contents, Pbf};
use super::tags::Tags;
use super::vicinity::Vicinity;
use super::walkable::{self, Barrier, Walkable};
use crate::timetable::{NameId, Point, Position, StreetsBuilder};

/// The usual writers close a block when it holds so many elements.
const FULL_BLOCK: usize = 8000;

/// What an extract has near the stops.
#[derive(Default)]
pub(super) struct Gathered {
    /// These are in the order of their ids.
    pub paths: Vec<Path>,
    pub labelled_nodes: Vec<(Label<NameId>, Point)>,
    /// A label comes with the lines of a way or a multipolygon.
    pub labelled_outlines: Vec<(Label<NameId>, Outline)>,
    pub barriers: FxHashMap<i64, Barrier>,
    pub main_entrances: Vec<(i64, Point)>,
    pub nodes: Nodes,
    /// This is the mean position of all the nodes in the file.
    pub middle: Option<Position>,
}

/// A way on which one may walk.
pub(super) struct Path {
    pub id: i64,
    pub name: NameId,
    pub walkable: Walkable,
    pub nodes: Box<[i64]>,
}

pub(super) enum Outline {
    Way(Box<[i64]>),
    Multipolygon(Box<[Box<[i64]>]>),
}

impl Outline {
    pub fn lines(&self) -> &[Box<[i64]>] {
        match self {
            Self::Way(nodes) => std::slice::from_ref(nodes),
            Self::Multipolygon(lines) => lines,
        }
    }
}

/// The positions of nodes, in the order of their ids.
#[derive(Default)]
pub(super) struct Nodes(Vec<(i64, Point)>);

impl Nodes {
    pub fn get(&self, id: i64) -> Option<Point> {
        self.0.binary_search_by_key(&id, |&(id, _)| id).ok().map(|index| self.0[index].1)
    }
}

/// What the tags of a way or a multipolygon make of it.
struct Uses {
    path: Option<(Walkable, String)>,
    labels: Vec<Label<String>>,
}

impl Uses {
    fn of(tags: Tags) -> Self {
        let path = Walkable::of(tags).map(|walkable| (walkable, walkable::name(tags)));
        Self { path, labels: labels(tags) }
    }

    fn is_empty(&self) -> bool {
        self.path.is_none() && self.labels.is_empty()
    }
}

struct FoundWay {
    id: i64,
    nodes: Box<[i64]>,
    uses: Uses,
}

/// What the first pass finds in a block.
#[derive(Default)]
struct Sighting {
    contents: Contents,
    near: Vec<i64>,
    labelled: Vec<(Label<String>, Point)>,
    barriers: Vec<(i64, Barrier)>,
    main_entrances: Vec<(i64, Point)>,
    ring_ways: Vec<i64>,
    sum: PositionSum,
}

#[derive(Default)]
struct PositionSum {
    north: f64,
    east: f64,
    count: f64,
}

impl Sighting {
    fn of(block: &Block, vicinity: &Vicinity) -> Result<Self, Fault> {
        let mut found = Self { contents: block.contents.clone(), ..Self::default() };
        if block.contents.node_ids.is_none() && block.contents.relations == 0 {
            return Ok(found);
        }
        let elements = block.decode()?;
        let is_near = |_, at: Position| {
            found.sum.north += at.latitude;
            found.sum.east += at.longitude;
            found.sum.count += 1.0;
            vicinity.contains(at)
        };
        elements.each_node(is_near, |id, at, tags| {
            found.near.push(id);
            if tags.is_empty() {
                return;
            }
            found.labelled.extend(labels(tags).into_iter().map(|label| (label, at.into())));
            found.barriers.extend(Barrier::of(tags).map(|barrier| (id, barrier)));
            if tags.is("entrance", "main") {
                found.main_entrances.push((id, at.into()));
            }
        })?;
        elements.each_multipolygon(|ways, tags| {
            if !Uses::of(tags).is_empty() {
                found.ring_ways.extend(ways);
            }
        })?;
        Ok(found)
    }
}

/// Picks a few corners of a house, which are enough to find its middle.
fn some_corners(nodes: &[i64]) -> Box<[i64]> {
    match nodes {
        &[first, _, opposite, _, last] if first == last => [first, opposite].into(),
        _ => nodes.iter().copied().step_by(nodes.len().div_ceil(8).max(1)).collect(),
    }
}

struct Gatherer<'a, R> {
    pbf: &'a Pbf<'a, R>,
    builder: &'a mut StreetsBuilder,
    gathered: Gathered,
    blocks: Vec<Contents>,
    /// These are the nodes whose positions are needed.
    wanted: IdSet,
    points: usize,
}

pub(super) fn gather<R: Read + Seek + Send>(
    pbf: &Pbf<R>,
    vicinity: &Vicinity,
    builder: &mut StreetsBuilder,
) -> Result<Gathered, Fault> {
    let gathered = Gathered::default();
    let mut gatherer = Gatherer { pbf, builder, gathered, blocks: Vec::new(), wanted: IdSet::default(), points: 0 };
    let (near, ring_ways) = gatherer.find_near_nodes(vicinity)?;
    check_ending(&gatherer.blocks)?;
    let rings = gatherer.read_ways(&near, &ring_ways)?;
    drop((near, ring_ways));
    gatherer.read_multipolygons(&rings)?;
    gatherer.read_positions()?;
    let mut gathered = gatherer.gathered;
    // Extracts that were joined end to end have some ways twice.
    gathered.paths.sort_by_key(|path| path.id);
    gathered.paths.dedup_by_key(|path| path.id);
    Ok(gathered)
}

/// The format marks no end, but a file has its nodes, ways and relations in that order and seldom ends on a full block.
fn check_ending(blocks: &[Contents]) -> Result<(), Fault> {
    if blocks.iter().all(|block| block.ways == 0) {
        return Err(Fault::new("the extract has no ways: it is cut short, or was made without streets"));
    }
    if blocks.iter().all(|block| block.relations == 0) && blocks.last().is_some_and(|last| last.ways == FULL_BLOCK) {
        return Err(Fault::cut_short("it ends on a full block of ways, with no relations after it"));
    }
    Ok(())
}

impl<R: Read + Seek + Send> Gatherer<'_, R> {
    /// Returns the ids of the near nodes, and those of the ways of all useful multipolygons.
    fn find_near_nodes(&mut self, vicinity: &Vicinity) -> Result<(IdSet, IdSet), Fault> {
        let mut near = IdSet::default();
        let mut near_count = 0;
        let mut ring_ways = IdSet::default();
        let mut sum = PositionSum::default();
        let pbf = self.pbf;
        let take = |found: Sighting| {
            self.blocks.push(found.contents);
            near_count += found.near.len();
            near.extend(found.near);
            ring_ways.extend(found.ring_ways);
            sum.north += found.sum.north;
            sum.east += found.sum.east;
            sum.count += found.sum.count;
            self.gathered.barriers.extend(found.barriers);
            self.gathered.main_entrances.extend(found.main_entrances);
            for (label, at) in found.labelled {
                self.gathered.labelled_nodes.push((label.map(|text| self.builder.name(&text)), at));
            }
            limits::check(near_count, limits::NEAR_NODES, "nodes near the stops")?;
            self.check_limits()
        };
        pbf.pass("Finding the stops in the extract", |_| true, |block| Sighting::of(block, vicinity), take)?;
        self.gathered.middle =
            (sum.count > 0.0).then(|| Position { latitude: sum.north / sum.count, longitude: sum.east / sum.count });
        Ok((near, ring_ways))
    }

    /// Keeps the useful ways, and returns the nodes of those that multipolygons are made of.
    fn read_ways(&mut self, near: &IdSet, ring_ways: &IdSet) -> Result<FxHashMap<i64, Box<[i64]>>, Fault> {
        let read = |block: &Block| {
            let mut ways = Vec::new();
            let visit = |id, nodes: &[i64], tags: Tags<'_>| {
                let uses = Uses::of(tags);
                if !uses.is_empty() || ring_ways.contains(id) {
                    ways.push(FoundWay { id, nodes: nodes.into(), uses });
                }
            };
            block.decode()?.each_way(|node| near.contains(node), visit)?;
            Ok(ways)
        };
        let mut rings = FxHashMap::default();
        let has_ways: Vec<bool> = self.blocks.iter().map(|block| block.ways > 0).collect();
        let pbf = self.pbf;
        let take = |ways: Vec<FoundWay>| {
            for FoundWay { id, nodes, uses } in ways {
                self.keep(uses, &[(id, &nodes)])?;
                if ring_ways.contains(id) {
                    self.points += nodes.len();
                    rings.insert(id, nodes);
                }
            }
            self.check_limits()
        };
        pbf.pass("Reading streets", |number| has_ways[number], read, take)?;
        Ok(rings)
    }

    fn read_multipolygons(&mut self, rings: &FxHashMap<i64, Box<[i64]>>) -> Result<(), Fault> {
        let read = |block: &Block| {
            let mut areas = Vec::new();
            block.decode()?.each_multipolygon(|ways, tags| {
                let ways: Vec<_> = ways.iter().filter_map(|&way| Some((way, &**rings.get(&way)?))).collect();
                if !ways.is_empty() {
                    areas.push((Uses::of(tags), ways));
                }
            })?;
            Ok(areas)
        };
        let has_relations: Vec<bool> = self.blocks.iter().map(|block| block.relations > 0).collect();
        let pbf = self.pbf;
        let take = |areas: Vec<(Uses, Vec<_>)>| areas.into_iter().try_for_each(|(uses, ways)| self.keep(uses, &ways));
        pbf.pass("Reading squares and parks", |number| has_relations[number], read, take)
    }

    /// Keeps a way, or the ways of a multipolygon. One walks along the edge of an area.
    fn keep(&mut self, uses: Uses, ways: &[(i64, &[i64])]) -> Result<(), Fault> {
        if let Some((walkable, name)) = uses.path {
            let name = self.builder.name(&name);
            for &(id, nodes) in ways {
                self.want(nodes)?;
                self.gathered.paths.push(Path { id, name, walkable, nodes: nodes.into() });
            }
        }
        for label in uses.labels {
            let mut lines = Vec::new();
            for &(_, nodes) in ways {
                let line = if matches!(label, Label::House { .. }) { some_corners(nodes) } else { nodes.into() };
                self.want(&line)?;
                lines.push(line);
            }
            let outline = match <[_; 1]>::try_from(lines) {
                Ok([line]) => Outline::Way(line),
                Err(lines) => Outline::Multipolygon(lines.into()),
            };
            self.gathered.labelled_outlines.push((label.map(|text| self.builder.name(&text)), outline));
        }
        Ok(())
    }

    fn want(&mut self, nodes: &[i64]) -> Result<(), Fault> {
        self.points += nodes.len();
        self.wanted.extend(nodes.iter().copied());
        self.check_limits()
    }

    fn read_positions(&mut self) -> Result<(), Fault> {
        let read = |block: &Block| {
            let mut nodes = Vec::new();
            block.decode()?.each_node(|id, _| self.wanted.contains(id), |id, at, _| nodes.push((id, at.into())))?;
            Ok(nodes)
        };
        let holds_wanted = self.wanted.range_test();
        let mut nodes: Vec<(i64, Point)> = Vec::new();
        let take = |found: Vec<(i64, Point)>| {
            nodes.extend(found);
            limits::check(nodes.len(), limits::POINTS, "points of ways near the stops")
        };
        let is_wanted = |number: usize| self.blocks[number].node_ids.as_ref().is_some_and(&holds_wanted);
        self.pbf.pass("Placing streets", is_wanted, read, take)?;
        if !nodes.is_sorted_by_key(|&(id, _)| id) {
            nodes.sort_by_key(|&(id, _)| id);
        }
        nodes.dedup_by_key(|&mut (id, _)| id);
        self.gathered.nodes = Nodes(nodes);
        Ok(())
    }

    fn check_limits(&self) -> Result<(), Fault> {
        let places = self.gathered.labelled_nodes.len() + self.gathered.labelled_outlines.len();
        limits::check(places, limits::PLACES, "addresses and landmarks near the stops")?;
        limits::check(self.points, limits::POINTS, "points of ways near the stops")
    }
}
