//! Finds the blocks of a file, and unpacks them.
//!
//! `osmpbf` takes some files that are cut short for whole ones, and does not hand out a block's bytes to be checked.

use std::io::{Read, Seek, SeekFrom};

use flate2::bufread::ZlibDecoder;

use super::wire::{Damage, GARBLED, each_field};
use crate::base::progress::Progress;
use crate::osm::error::Fault;
use crate::osm::limits;

/// Where a packed block lies in the file.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub kind: FrameKind,
    pub start: u64,
    pub length: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FrameKind {
    Header,
    Data,
    Unknown,
}

pub(super) fn damaged(start: u64, damage: Damage) -> Fault {
    Fault::new(format!("the extract cannot be used: the block at byte {start} {damage}"))
}

/// Lists the blocks. It reads only their headers, so a file that is cut short is refused at once.
pub(super) fn list(file: &mut (impl Read + Seek), progress: &Progress) -> Result<Vec<Frame>, Fault> {
    let size = file.seek(SeekFrom::End(0))?;
    check_format(&read_at(file, 0, size.min(512) as usize)?)?;
    let mut frames = Vec::new();
    let mut at = 0;
    while at < size {
        progress.check()?;
        let check_end = |end: u64| {
            if end <= size {
                return Ok(());
            }
            Err(Fault::cut_short(&format!("it ends after {size} bytes, in the middle of a block")))
        };
        check_end(at + 4)?;
        let header_length = read_at(file, at, 4)?.iter().fold(0, |length, &byte| length << 8 | u32::from(byte));
        if header_length >= limits::HEADER_BYTES {
            return Err(damaged(at, GARBLED));
        }
        let start = at + 4 + u64::from(header_length);
        check_end(start)?;
        let frame = frame(&read_at(file, at + 4, header_length as usize)?, start).map_err(|it| damaged(at, it))?;
        at = start + frame.length as u64;
        check_end(at)?;
        frames.push(frame);
        limits::check(frames.len(), limits::BLOCKS, "blocks")?;
    }
    Ok(frames)
}

pub(super) fn read_at(file: &mut (impl Read + Seek), start: u64, length: usize) -> Result<Vec<u8>, Fault> {
    let mut bytes = vec![0; length];
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

const TOO_LARGE: Damage = "is over the format's limit of 32 MB";

fn frame(header: &[u8], start: u64) -> Result<Frame, Damage> {
    let mut kind = None;
    let mut length = None;
    each_field(header, |field, value| {
        match field {
            1 => kind = Some(value.bytes()?),
            3 => length = Some(value.number()?),
            _ => {}
        }
        Ok(())
    })?;
    let kind = match kind.ok_or(GARBLED)? {
        b"OSMHeader" => FrameKind::Header,
        b"OSMData" => FrameKind::Data,
        // The format asks readers to pass over blocks of other kinds, but a damaged name must not lose data.
        other if other.starts_with(b"OSM") || other.ends_with(b"Data") => return Err(GARBLED),
        _ => FrameKind::Unknown,
    };
    let length = usize::try_from(length.ok_or(GARBLED)?).ok().filter(|&length| length < limits::BLOCK_BYTES);
    Ok(Frame { kind, start, length: length.ok_or(TOO_LARGE)? })
}

/// Refuses what does not begin like a PBF file, and says what it is instead.
fn check_format(start: &[u8]) -> Result<(), Fault> {
    const SIGNATURE: &[u8] = b"\x0a\x09OSMHeader";
    let has = |part: &[u8]| start.windows(part.len()).any(|window| window.eq_ignore_ascii_case(part));
    let is_too_short_to_tell = start.len() < 4 + SIGNATURE.len() && SIGNATURE.starts_with(&start[start.len().min(4)..]);
    let what = match start {
        [] => "it is empty",
        [0] | [0, 0, ..] if has(SIGNATURE) || is_too_short_to_tell => return Ok(()),
        [b'B', b'Z', b'h', ..] | [0x1f, 0x8b, ..] => {
            "it is packed with bzip2 or gzip; if it holds XML, `osmium cat FILE -o city.osm.pbf` converts it"
        }
        [b'P', b'K', ..] => "it is a zip, such as a feed or a shapefile",
        _ if has(b"<osm") => "it is OpenStreetMap's XML, which `osmium cat FILE -o city.osm.pbf` converts",
        _ if has(b"<html") || has(b"<!doctype html") => "it is a web page, perhaps one that links to the extract",
        _ => "it does not begin like one",
    };
    Err(Fault::new(format!("this is not an OpenStreetMap PBF file (.osm.pbf): {what}")))
}

pub(super) fn unpack(packed: &[u8]) -> Result<Vec<u8>, Damage> {
    let mut block = None;
    each_field(packed, |field, value| {
        match field {
            1 | 3 if block.is_some() => return Err(GARBLED),
            1 => block = Some(value.bytes()?.to_vec()),
            3 => block = Some(inflate(value.bytes()?)?),
            4..=7 => return Err("is not packed with zlib; `osmium cat FILE -o city.osm.pbf` packs it so"),
            _ => {}
        }
        Ok(())
    })?;
    block.ok_or(GARBLED)
}

fn inflate(packed: &[u8]) -> Result<Vec<u8>, Damage> {
    let mut block = Vec::with_capacity(3 * packed.len());
    let mut decoder = ZlibDecoder::new(packed).take(limits::BLOCK_BYTES as u64);
    decoder.read_to_end(&mut block).map_err(|_| "is damaged and does not unpack")?;
    if block.len() < limits::BLOCK_BYTES { Ok(block) } else { Err(TOO_LARGE) }
}
