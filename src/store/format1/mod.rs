//! Reads format 1, which is no longer written: a header, the whole timetable in one piece, and an index.
//!
//! The index is never read, since it is of a layout that the engine has left behind.

mod layout;
mod upgrade;

use std::io::{Read, Seek};

use super::bytes::{self, read_u32, read_u64};
use super::codec;
use super::fault::Fault;
use crate::engine::Engine;
use crate::timetable::Timetable;

pub(super) const FORMAT_VERSION: u32 = 1;
/// The header ends with a checksum of four bytes.
const HEADER_BYTES: u64 = 44;
const TIMETABLE_LENGTH_AT: usize = 12;
const TIMETABLE_CHECKSUM_AT: usize = 20;
const INDEX_LENGTH_AT: usize = 28;

pub(super) fn read(mut source: impl Read + Seek) -> Result<Engine, Fault> {
    let header = bytes::read_header(&mut source, HEADER_BYTES - 4)?;
    let length = read_u64(&mut &header[TIMETABLE_LENGTH_AT..])?;
    let index_length = read_u64(&mut &header[INDEX_LENGTH_AT..])?;
    bytes::check_size(&mut source, HEADER_BYTES.saturating_add(length).saturating_add(index_length))?;
    let bytes = bytes::read_at(&mut source, HEADER_BYTES, length)?;
    if crc32fast::hash(&bytes) != read_u32(&mut &header[TIMETABLE_CHECKSUM_AT..])? {
        return Err(Fault::damaged("the checksum of its timetable does not match"));
    }
    let data = codec::decode(&bytes).and_then(upgrade::timetable).ok_or_else(undecodable)?;
    Timetable::new(data).map(Engine::new).map_err(Fault::Damaged)
}

/// Reads the name, with which the timetable starts.
#[cfg(feature = "cli")]
pub(super) fn name(mut source: impl Read + Seek) -> Result<String, Fault> {
    let header = bytes::read_header(&mut source, HEADER_BYTES - 4)?;
    let length = read_u64(&mut &header[TIMETABLE_LENGTH_AT..])?;
    codec::decode(&bytes::read_at(&mut source, HEADER_BYTES, length.min(4096))?).ok_or_else(undecodable)
}

fn undecodable() -> Fault {
    Fault::damaged("its timetable cannot be decoded")
}
