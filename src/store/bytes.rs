//! What all formats share: how a file starts, and how its bytes are read.

use std::cmp::Ordering;
use std::io::{self, Read, Seek, SeekFrom};

use super::fault::Fault;
use crate::base::memory::prefer_huge_pages;

/// The high bit and the line end show a file that was passed on as text.
pub(super) const MAGIC: [u8; 8] = *b"\x89ANYDAY\n";

/// Reads the format version, which follows the magic bytes in every format.
pub(super) fn format_version(source: &mut (impl Read + Seek)) -> Result<u32, Fault> {
    let mut magic = Vec::new();
    source.rewind()?;
    source.take(MAGIC.len() as u64).read_to_end(&mut magic)?;
    if magic != MAGIC {
        return Err(Fault::NotATimetable);
    }
    Ok(read_u32(source)?)
}

pub(super) fn read_u32(source: &mut impl Read) -> io::Result<u32> {
    read_array(source).map(u32::from_le_bytes)
}

pub(super) fn read_u64(source: &mut impl Read) -> io::Result<u64> {
    read_array(source).map(u64::from_le_bytes)
}

pub(super) fn read_array<const N: usize>(source: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    source.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Reads `length` bytes from `start` on. Too little memory for them is an error like any other.
pub(super) fn read_at(source: &mut (impl Read + Seek), start: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))?;
    prefer_huge_pages(&mut bytes);
    source.seek(SeekFrom::Start(start))?;
    if source.take(length).read_to_end(&mut bytes)? as u64 != length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(bytes)
}

/// Reads the first `length` bytes, which the checksum after them must vouch for.
pub(super) fn read_header(source: &mut (impl Read + Seek), length: u64) -> Result<Vec<u8>, Fault> {
    let header = read_at(source, 0, length)?;
    if crc32fast::hash(&header) != read_u32(source)? {
        return Err(Fault::damaged("the checksum of its header does not match"));
    }
    Ok(header)
}

/// Checks that the file ends where its header says.
pub(super) fn check_size(source: &mut impl Seek, stated: u64) -> Result<(), Fault> {
    match stated.cmp(&source.seek(SeekFrom::End(0))?) {
        Ordering::Greater => Err(Fault::damaged("it is cut short")),
        Ordering::Less => Err(Fault::damaged("something was added at its end")),
        Ordering::Equal => Ok(()),
    }
}
