//! The nodes, ways and relations of one block.

use std::borrow::Cow;
use std::io::Read;

use osmpbf::{Blob, BlobReader, HeaderBlock, PrimitiveBlock, RelMemberType};
use prost::encoding::{self, WireType};

use super::frames::damaged;
use super::survey::Contents;
use super::wire::{Damage, GARBLED};
use crate::osm::error::Fault;
use crate::osm::limits;
use crate::osm::tags::Tags;
use crate::timetable::Position;

/// A block that is unpacked and surveyed.
pub(in crate::osm) struct Block {
    pub contents: Contents,
    start: u64,
    bytes: Vec<u8>,
}

/// A block that is decoded.
pub(in crate::osm) struct Elements {
    start: u64,
    block: PrimitiveBlock,
}

/// Frames an unpacked block again, since `osmpbf` reads only whole files.
fn blob(block: &[u8]) -> Result<Blob, Damage> {
    let mut prefix = Vec::new();
    encoding::encode_key(1, WireType::LengthDelimited, &mut prefix);
    encoding::encode_varint(block.len() as u64, &mut prefix);
    let mut header = Vec::new();
    encoding::string::encode(1, &String::new(), &mut header);
    encoding::uint64::encode(3, &((prefix.len() + block.len()) as u64), &mut header);
    let frame = [&(header.len() as u32).to_be_bytes(), &*header, &prefix].concat();
    BlobReader::new(frame.chain(block)).next().and_then(Result::ok).ok_or(GARBLED)
}

pub(super) fn header(block: &[u8]) -> Result<HeaderBlock, Damage> {
    blob(block)?.to_headerblock().map_err(|_| GARBLED)
}

impl Block {
    pub(super) fn new(start: u64, bytes: Vec<u8>) -> Result<Self, Damage> {
        Ok(Self { contents: Contents::survey(&bytes)?, start, bytes })
    }

    pub fn decode(&self) -> Result<Elements, Fault> {
        let block = blob(&self.bytes).and_then(|blob| blob.to_primitiveblock().map_err(|_| GARBLED));
        Ok(Elements { start: self.start, block: block.map_err(|damage| damaged(self.start, damage))? })
    }
}

/// Turns the numbers by which an element names its tags into text.
struct TagReader<'a> {
    start: u64,
    texts: &'a [Cow<'a, str>],
    tags: Vec<(&'a str, &'a str)>,
}

impl<'a> TagReader<'a> {
    fn read<N: TryInto<usize>>(&mut self, numbers: impl Iterator<Item = (N, N)>) -> Result<Tags<'_>, Fault> {
        let (texts, start) = (self.texts, self.start);
        let text = |number: N| -> Result<&'a str, Fault> {
            let text = number.try_into().ok().and_then(|number: usize| texts.get(number));
            text.map(|text| &**text).ok_or_else(|| damaged(start, "names a text that it lacks"))
        };
        self.tags.clear();
        for (key, value) in numbers {
            let (key, value) = (text(key)?, text(value)?);
            if value.len() <= limits::VALUE_BYTES {
                self.tags.push((key, value));
            }
        }
        Ok(Tags(&self.tags))
    }
}

/// Returns the position of these billionths of degrees, unless it is off the earth.
fn position(north: i64, east: i64) -> Option<Position> {
    Some(Position { latitude: north as f64 / 1e9, longitude: east as f64 / 1e9 }).filter(|at| at.is_on_earth())
}

impl Elements {
    fn with_tags(&self, work: impl FnOnce(TagReader) -> Result<(), Fault>) -> Result<(), Fault> {
        let texts: Vec<_> = self.block.raw_stringtable().iter().map(|text| String::from_utf8_lossy(text)).collect();
        work(TagReader { start: self.start, texts: &texts, tags: Vec::new() })
    }

    /// Visits the nodes that lie on the earth and that `is_wanted` picks.
    pub fn each_node(
        &self,
        mut is_wanted: impl FnMut(i64, Position) -> bool,
        mut visit: impl FnMut(i64, Position, Tags),
    ) -> Result<(), Fault> {
        self.with_tags(|mut tags| {
            for group in self.block.groups() {
                for node in group.dense_nodes() {
                    match position(node.nano_lat(), node.nano_lon()) {
                        Some(at) if is_wanted(node.id(), at) => visit(node.id(), at, tags.read(node.raw_tags())?),
                        _ => {}
                    }
                }
                for node in group.nodes() {
                    match position(node.nano_lat(), node.nano_lon()) {
                        Some(at) if is_wanted(node.id(), at) => visit(node.id(), at, tags.read(node.raw_tags())?),
                        _ => {}
                    }
                }
            }
            Ok(())
        })
    }

    /// Visits the ways that have a node which `is_wanted` picks, each with all its nodes.
    pub fn each_way(
        &self,
        is_wanted: impl Fn(i64) -> bool,
        mut visit: impl FnMut(i64, &[i64], Tags),
    ) -> Result<(), Fault> {
        self.with_tags(|mut tags| {
            let mut nodes: Vec<i64> = Vec::new();
            for way in self.block.groups().flat_map(|group| group.ways()) {
                nodes.clear();
                for &difference in way.raw_refs() {
                    let node = difference.checked_add(nodes.last().copied().unwrap_or(0));
                    nodes.push(node.ok_or_else(|| damaged(self.start, GARBLED))?);
                }
                if nodes.iter().any(|&node| is_wanted(node)) {
                    visit(way.id(), &nodes, tags.read(way.raw_tags())?);
                }
            }
            Ok(())
        })
    }

    /// Visits the multipolygons, each with the ways of its outer and inner rings.
    pub fn each_multipolygon(&self, mut visit: impl FnMut(&[i64], Tags)) -> Result<(), Fault> {
        self.with_tags(|mut tags| {
            for relation in self.block.groups().flat_map(|group| group.relations()) {
                let tags = tags.read(relation.raw_tags())?;
                if tags.is("type", "multipolygon") {
                    let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
                    visit(&ways.map(|way| way.member_id).collect::<Vec<_>>(), tags);
                }
            }
            Ok(())
        })
    }
}
