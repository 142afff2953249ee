//! The frame of format 2: a directory of named sections, each with its own checksum. docs/formats.md gives the layout.

use std::borrow::Cow;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::bytes::{self, MAGIC, read_array, read_u32, read_u64};
use super::fault::Fault;

pub(super) const FORMAT_VERSION: u32 = 2;
const NAME_BYTES: usize = 16;
/// The magic bytes, the format version and the number of sections come before the directory.
const DIRECTORY_START: usize = MAGIC.len() + 4 + 4;
const ENTRY_BYTES: usize = NAME_BYTES + 4 + 4 + 8 + 4;
const CHECKSUM_BYTES: usize = 4;
const MAX_SECTIONS: usize = 1024;
/// The flag of a section without which answers would be wrong.
const REQUIRED: u32 = 1;

/// What a section holds, and in which layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SectionKind {
    /// The name has at most 16 bytes of ASCII.
    pub name: &'static str,
    pub version: u32,
    /// A reader that does not know a required section refuses the file. It passes over any other.
    pub is_required: bool,
}

/// A section that is to be written.
#[derive(Clone)]
pub(super) struct Section<'a> {
    pub kind: SectionKind,
    pub bytes: Cow<'a, [u8]>,
}

/// Makes the header, after which the sections' bytes must follow in this order.
pub(super) fn header(sections: &[Section]) -> Vec<u8> {
    let mut header = MAGIC.to_vec();
    header.extend(FORMAT_VERSION.to_le_bytes());
    header.extend((sections.len() as u32).to_le_bytes());
    for Section { kind, bytes } in sections {
        let mut name = [0; NAME_BYTES];
        name[..kind.name.len()].copy_from_slice(kind.name.as_bytes());
        header.extend(name);
        header.extend(kind.version.to_le_bytes());
        header.extend(if kind.is_required { REQUIRED } else { 0 }.to_le_bytes());
        header.extend((bytes.len() as u64).to_le_bytes());
        header.extend(crc32fast::hash(bytes).to_le_bytes());
    }
    header.extend(crc32fast::hash(&header).to_le_bytes());
    header
}

/// Makes the bytes of a whole file.
#[cfg(any(test, feature = "cli"))]
pub(super) fn join(sections: &[Section]) -> Vec<u8> {
    let mut whole = header(sections);
    for section in sections {
        whole.extend_from_slice(&section.bytes);
    }
    whole
}

/// What the directory says of one section.
struct SectionHeader {
    name: String,
    version: u32,
    is_required: bool,
    start: u64,
    length: u64,
    checksum: u32,
}

impl SectionHeader {
    fn read(mut fields: &[u8], start: u64) -> io::Result<Self> {
        let name: [u8; NAME_BYTES] = read_array(&mut fields)?;
        let name = name.split(|&byte| byte == 0).next().unwrap_or_default();
        Ok(Self {
            name: name.escape_ascii().to_string(),
            version: read_u32(&mut fields)?,
            is_required: read_u32(&mut fields)? & REQUIRED != 0,
            start,
            length: read_u64(&mut fields)?,
            checksum: read_u32(&mut fields)?,
        })
    }

    fn is(&self, kind: SectionKind) -> bool {
        self.name == kind.name && self.version == kind.version
    }
}

/// A file whose directory has been read and checked. Each section is read only when it is asked for.
pub(super) struct SectionFile<R> {
    source: R,
    entries: Vec<SectionHeader>,
}

impl<R: Read + Seek> SectionFile<R> {
    /// Reads the directory, and refuses a file with a required section that is not among the `known`.
    pub fn open(mut source: R, known: &[SectionKind]) -> Result<Self, Fault> {
        source.seek(SeekFrom::Start(DIRECTORY_START as u64 - 4))?;
        let count = read_u32(&mut source)? as usize;
        if count > MAX_SECTIONS {
            return Err(Fault::Damaged(format!("its header lists {count} sections")));
        }
        let header = bytes::read_header(&mut source, (DIRECTORY_START + count * ENTRY_BYTES) as u64)?;
        let mut entries = Vec::new();
        let mut end = (header.len() + CHECKSUM_BYTES) as u64;
        for fields in header[DIRECTORY_START..].chunks(ENTRY_BYTES) {
            let entry = SectionHeader::read(fields, end)?;
            end = end.saturating_add(entry.length);
            entries.push(entry);
        }
        bytes::check_size(&mut source, end)?;
        let is_unknown = |entry: &SectionHeader| !known.iter().any(|&kind| entry.is(kind));
        match entries.iter().find(|entry| entry.is_required && is_unknown(entry)) {
            Some(entry) => Err(Fault::Newer { version: FORMAT_VERSION, section: Some(entry.name.clone()) }),
            None => Ok(Self { source, entries }),
        }
    }

    /// Tells where a section lies in the file.
    pub fn extent(&self, kind: SectionKind) -> Option<Range<u64>> {
        self.entries.iter().find(|entry| entry.is(kind)).map(|entry| entry.start..entry.start + entry.length)
    }

    pub fn into_source(self) -> R {
        self.source
    }

    /// Reads and checks one section. Returns `None` if the file has none of that name and version.
    pub fn read(&mut self, kind: SectionKind) -> Result<Option<Vec<u8>>, Fault> {
        let Some(entry) = self.entries.iter().find(|entry| entry.is(kind)) else { return Ok(None) };
        let bytes = bytes::read_at(&mut self.source, entry.start, entry.length)?;
        if crc32fast::hash(&bytes) != entry.checksum {
            return Err(Fault::Damaged(format!("the checksum of its section \"{}\" does not match", kind.name)));
        }
        Ok(Some(bytes))
    }
}
