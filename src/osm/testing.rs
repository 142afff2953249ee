//! Writes tiny extracts for tests. It uses nothing else of the crate, so `tests/it` can include it by its path.

#![allow(dead_code, reason = "each kind of test uses a part")]

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use prost::encoding;

/// An invented extract. Tags are written as `highway=residential|name=Mill Lane`.
#[derive(Clone, Default)]
pub struct Extract {
    texts: Vec<String>,
    nodes: Vec<Node>,
    ways: Vec<Vec<u8>>,
    relations: Vec<Vec<u8>>,
}

#[derive(Clone)]
struct Node {
    north: i64,
    east: i64,
    tags: Vec<[u64; 2]>,
}

/// Encodes a field that holds text or other fields.
pub fn field(tag: u32, content: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding::bytes::encode(tag, &content.to_vec(), &mut bytes);
    bytes
}

pub fn number(tag: u32, value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding::uint64::encode(tag, &value, &mut bytes);
    bytes
}

pub fn numbers(tag: u32, values: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding::uint64::encode_packed(tag, &Vec::from_iter(values), &mut bytes);
    bytes
}

/// Encodes each value as its difference from the one before.
pub fn differences(tag: u32, values: impl IntoIterator<Item = i64>) -> Vec<u8> {
    let steps = values.into_iter().scan(0, |last, value| Some(value.wrapping_sub(std::mem::replace(last, value))));
    let mut bytes = Vec::new();
    encoding::sint64::encode_packed(tag, &Vec::from_iter(steps), &mut bytes);
    bytes
}

/// Puts a header of this kind before a `Blob` message.
pub fn frame(kind: &str, blob: &[u8]) -> Vec<u8> {
    let header = [field(1, kind.as_bytes()), number(3, blob.len() as u64)].concat();
    [&(header.len() as u32).to_be_bytes(), &*header, blob].concat()
}

pub fn header(required_features: &[&str]) -> Vec<u8> {
    let features: Vec<u8> = required_features.iter().flat_map(|feature| field(4, feature.as_bytes())).collect();
    frame("OSMHeader", &field(1, &features))
}

/// Makes a file of these `PrimitiveBlock` messages.
pub fn file(blocks: &[Vec<u8>]) -> Vec<u8> {
    let packed = blocks.iter().flat_map(|block| {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(block).expect("memory can be written");
        let packed = encoder.finish().expect("memory can be written");
        frame("OSMData", &[number(2, block.len() as u64), field(3, &packed)].concat())
    });
    header(&["OsmSchema-V0.6", "DenseNodes"]).into_iter().chain(packed).collect()
}

impl Extract {
    fn text(&mut self, text: &str) -> u64 {
        let index = self.texts.iter().position(|known| known == text).unwrap_or_else(|| {
            self.texts.push(text.to_owned());
            self.texts.len() - 1
        });
        index as u64 + 1
    }

    fn tags(&mut self, tags: &str) -> Vec<[u64; 2]> {
        let pairs = tags.split('|').filter_map(|tag| tag.split_once('='));
        pairs.map(|(key, value)| [self.text(key), self.text(value)]).collect()
    }

    fn element(&mut self, id: usize, tags: &str) -> Vec<u8> {
        let tags = self.tags(tags);
        let (keys, values) = (tags.iter().map(|tag| tag[0]), tags.iter().map(|tag| tag[1]));
        [number(1, id as u64), numbers(2, keys), numbers(3, values)].concat()
    }

    /// Adds a node and returns its id.
    pub fn node(&mut self, latitude: f64, longitude: f64, tags: &str) -> i64 {
        let tags = self.tags(tags);
        self.nodes.push(Node { north: (latitude * 1e7).round() as i64, east: (longitude * 1e7).round() as i64, tags });
        self.nodes.len() as i64
    }

    /// Adds a way through these nodes and returns its id.
    pub fn way(&mut self, nodes: &[i64], tags: &str) -> i64 {
        let way = [self.element(self.ways.len() + 1, tags), differences(8, nodes.iter().copied())].concat();
        self.ways.push(field(3, &way));
        self.ways.len() as i64
    }

    /// Adds a way through new nodes at these latitudes and longitudes, and returns their ids.
    pub fn line(&mut self, points: &[(f64, f64)], tags: &str) -> Vec<i64> {
        let nodes: Vec<i64> = points.iter().map(|&(latitude, longitude)| self.node(latitude, longitude, "")).collect();
        self.way(&nodes, tags);
        nodes
    }

    /// Adds a multipolygon with these outer ways.
    pub fn multipolygon(&mut self, ways: &[i64], tags: &str) {
        let outer = self.text("outer");
        let relation = [
            self.element(self.relations.len() + 1, &format!("type=multipolygon|{tags}")),
            numbers(8, ways.iter().map(|_| outer)),
            differences(9, ways.iter().copied()),
            numbers(10, ways.iter().map(|_| 1)),
        ];
        self.relations.push(field(4, &relation.concat()));
    }

    /// Makes a `PrimitiveBlock` of one group.
    pub fn block(&self, group: &[u8]) -> Vec<u8> {
        let texts = self.texts.iter().flat_map(|text| field(1, text.as_bytes()));
        [field(1, &field(1, b"").into_iter().chain(texts).collect::<Vec<_>>()), field(2, group)].concat()
    }

    /// Returns the blocks of nodes, ways and relations, with at most so many in each.
    pub fn blocks(&self, size: usize) -> Vec<Vec<u8>> {
        self.groups(size).iter().map(|group| self.block(group)).collect()
    }

    pub fn groups(&self, size: usize) -> Vec<Vec<u8>> {
        let dense = self.nodes.chunks(size).zip((1..).step_by(size)).map(|(nodes, first_id)| {
            let lists = [
                differences(1, (first_id..).take(nodes.len())),
                differences(8, nodes.iter().map(|node| node.north)),
                differences(9, nodes.iter().map(|node| node.east)),
                numbers(10, nodes.iter().flat_map(|node| node.tags.iter().flatten().copied().chain([0]))),
            ];
            field(2, &lists.concat())
        });
        let others = self.ways.chunks(size).chain(self.relations.chunks(size)).map(<[_]>::concat);
        dense.chain(others).collect()
    }

    /// Returns the content of an `.osm.pbf` file.
    pub fn bytes(&self) -> Vec<u8> {
        file(&self.blocks(8000))
    }
}
