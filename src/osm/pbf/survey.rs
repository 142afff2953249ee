//! Looks over a block before `osmpbf` reads it.
//!
//! That crate trusts its input: it panics on an unknown type of member, adds up differences without a check, and stops
//! without a word at the end of the shortest of several lists. The field numbers are those of `osmformat.proto`.

use std::ops::RangeInclusive;

use super::wire::{Damage, Value, each_field, signed};
use crate::osm::limits;

const OUT_OF_RANGE: Damage = "has a number that is out of range";
const UNEVEN: Damage = "has lists that do not match";

/// Within these bounds, a coordinate times the granularity plus the offset cannot overflow.
const COORDINATE: i64 = 1 << 40;
const GRANULARITY: u64 = 1 << 20;

/// What a block holds.
#[derive(Clone, Default)]
pub(in crate::osm) struct Contents {
    /// These are the lowest and the highest id, if there are nodes.
    pub node_ids: Option<RangeInclusive<i64>>,
    pub ways: usize,
    pub relations: usize,
    items: usize,
}

/// The sum of a list of differences, which must stay within a bound.
struct Sum {
    value: i64,
    bound: i64,
    terms: usize,
}

impl Sum {
    fn within(bound: i64) -> Self {
        Self { value: 0, bound, terms: 0 }
    }

    fn add(&mut self, term: u64) -> Result<(), Damage> {
        let bounds = -self.bound..=self.bound;
        self.value = self.value.checked_add(signed(term)).ok_or(OUT_OF_RANGE)?;
        self.terms += 1;
        require(bounds.contains(&self.value) && bounds.contains(&signed(term)), OUT_OF_RANGE)
    }

    fn add_all(&mut self, terms: Value) -> Result<(), Damage> {
        terms.each_number(|term| self.add(term))
    }
}

fn require(holds: bool, damage: Damage) -> Result<(), Damage> {
    if holds { Ok(()) } else { Err(damage) }
}

impl Contents {
    pub(super) fn survey(block: &[u8]) -> Result<Self, Damage> {
        let mut contents = Self::default();
        each_field(block, |field, value| {
            contents.count_item()?;
            match field {
                1 => each_field(value.bytes()?, |_, _| contents.count_item()),
                2 => contents.group(value.bytes()?),
                17 => require((1..=GRANULARITY).contains(&value.number()?), OUT_OF_RANGE),
                19 | 20 => require((-COORDINATE..=COORDINATE).contains(&(value.number()? as i64)), OUT_OF_RANGE),
                _ => Ok(()),
            }
        })?;
        Ok(contents)
    }

    fn count_item(&mut self) -> Result<(), Damage> {
        self.items += 1;
        require(self.items <= limits::BLOCK_ITEMS, "is over the limit of 2 million texts, ways and relations")
    }

    fn count_node(&mut self, id: i64) {
        self.node_ids = Some(self.node_ids.as_ref().map_or(id..=id, |ids| id.min(*ids.start())..=id.max(*ids.end())));
    }

    fn group(&mut self, group: &[u8]) -> Result<(), Damage> {
        each_field(group, |field, value| {
            self.count_item()?;
            match field {
                1 => self.node(value.bytes()?)?,
                2 => self.dense_nodes(value.bytes()?)?,
                3 => self.ways += 1,
                4 => self.relation(value.bytes()?)?,
                _ => {}
            }
            Ok(())
        })
    }

    fn node(&mut self, node: &[u8]) -> Result<(), Damage> {
        each_field(node, |field, value| {
            match field {
                1 => self.count_node(signed(value.number()?)),
                8 | 9 => Sum::within(COORDINATE).add(value.number()?)?,
                _ => {}
            }
            Ok(())
        })
    }

    fn dense_nodes(&mut self, nodes: &[u8]) -> Result<(), Damage> {
        let [mut id, mut latitude, mut longitude] = [i64::MAX, COORDINATE, COORDINATE].map(Sum::within);
        each_field(nodes, |field, value| match field {
            1 => value.each_number(|term| id.add(term).map(|()| self.count_node(id.value))),
            5 => edit_history(value.bytes()?),
            8 => latitude.add_all(value),
            9 => longitude.add_all(value),
            _ => Ok(()),
        })?;
        require(id.terms == latitude.terms && id.terms == longitude.terms, UNEVEN)
    }

    fn relation(&mut self, relation: &[u8]) -> Result<(), Damage> {
        self.relations += 1;
        let mut member = Sum::within(i64::MAX);
        each_field(relation, |field, value| match field {
            9 => member.add_all(value),
            10 => value.each_number(|kind| require(kind <= 2, "has a member of an unknown type")),
            _ => Ok(()),
        })
    }
}

/// Checks the times, changesets, user ids and user names of nodes, which the crate adds up though nobody asks.
fn edit_history(info: &[u8]) -> Result<(), Damage> {
    let mut sums = [i64::MAX, i64::MAX, i32::MAX.into(), i32::MAX.into()].map(Sum::within);
    each_field(info, |field, value| match field {
        2..=5 => sums[field as usize - 2].add_all(value),
        _ => Ok(()),
    })
}
