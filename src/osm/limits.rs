//! How much of an extract is taken on. docs/streets.md lists the limits.

use super::error::Fault;

/// The format sets this limit for a block's header.
pub(super) const HEADER_BYTES: u32 = 64 << 10;
/// The format sets this limit for a block, packed or not.
pub(super) const BLOCK_BYTES: usize = 32 << 20;
pub(super) const BLOCKS: usize = 2_000_000;
/// This limits the texts, ways and relations of a block. Each takes far more room in memory than in the file.
pub(super) const BLOCK_ITEMS: usize = 2_000_000;
/// OpenStreetMap allows 255 characters. A tag with a longer value is ignored.
pub(super) const VALUE_BYTES: usize = 4 * 255;
/// So many numbers are taken from one `addr:housenumber`.
pub(super) const LISTED_NUMBERS: usize = 32;
/// This limits the nodes near the stops, of which only the ids are held.
pub(super) const NEAR_NODES: usize = 1_000_000_000;
/// This limits the points of all the ways that are kept.
pub(super) const POINTS: usize = 200_000_000;
/// This limits the addresses, landmarks and localities together.
pub(super) const PLACES: usize = 50_000_000;

pub(super) fn check(count: usize, limit: usize, things: &str) -> Result<(), Fault> {
    if count <= limit {
        return Ok(());
    }
    Err(Fault::new(format!("the extract is over the limit of {limit} {things}; use one of a smaller region")))
}
