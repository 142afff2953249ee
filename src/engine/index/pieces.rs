//! The frame of an index: numbered pieces, each of which can be read and checked alone.
//!
//! The pieces come first. A directory follows, with each one's end in 64 bits and its checksum in 32, and then the
//! directory's own start and checksum. The checksums are kept apart from their pieces, so that a piece of another
//! file cannot pass for one of this.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// An index that stays in its file. Whoever opened the file does the reading.
pub trait IndexFile: Send + Sync {
    fn length(&self) -> u64;
    fn read(&self, range: Range<u64>) -> Option<Vec<u8>>;
}

pub enum IndexBytes {
    /// They were just made, or were checked as a whole.
    InMemory(Vec<u8>),
    InFile(Box<dyn IndexFile>),
}

impl IndexBytes {
    fn length(&self) -> u64 {
        match self {
            Self::InMemory(bytes) => bytes.len() as u64,
            Self::InFile(file) => file.length(),
        }
    }

    fn read(&self, range: Range<u64>) -> Option<Cow<'_, [u8]>> {
        match self {
            Self::InMemory(bytes) => bytes.get(range.start as usize..range.end as usize).map(Cow::Borrowed),
            Self::InFile(file) => file.read(range).map(Cow::Owned),
        }
    }

    fn read_checked(&self, range: Range<u64>, checksum: u32) -> Option<Cow<'_, [u8]>> {
        let bytes = self.read(range)?;
        (matches!(self, Self::InMemory(_)) || crc32fast::hash(&bytes) == checksum).then_some(bytes)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    offset: u64,
    checksum: u32,
}

impl Entry {
    const BYTES: usize = 12;

    fn read(&[offset @ .., a, b, c, d]: &[u8; Self::BYTES]) -> Self {
        Self { offset: u64::from_le_bytes(offset), checksum: u32::from_le_bytes([a, b, c, d]) }
    }

    fn write(self, bytes: &mut Vec<u8>) {
        bytes.extend(self.offset.to_le_bytes());
        bytes.extend(self.checksum.to_le_bytes());
    }
}

#[derive(Default)]
pub struct PieceWriter {
    bytes: Vec<u8>,
    directory: Vec<u8>,
}

impl PieceWriter {
    pub fn push(&mut self, piece: &[u8]) {
        self.bytes.extend_from_slice(piece);
        Entry { offset: self.bytes.len() as u64, checksum: crc32fast::hash(piece) }.write(&mut self.directory);
    }

    pub fn finish(self) -> Vec<u8> {
        let Self { mut bytes, directory } = self;
        let own = Entry { offset: bytes.len() as u64, checksum: crc32fast::hash(&directory) };
        bytes.extend(directory);
        own.write(&mut bytes);
        bytes.shrink_to_fit();
        bytes
    }
}

pub struct Pieces {
    bytes: IndexBytes,
    directory: Vec<Entry>,
    has_failed: AtomicBool,
}

impl Pieces {
    /// Reads the directory alone. Returns `None` if it is unsound.
    pub fn open(bytes: IndexBytes) -> Option<Self> {
        let end = bytes.length().checked_sub(Entry::BYTES as u64)?;
        let own = Entry::read(bytes.read(end..bytes.length())?.first_chunk()?);
        if own.offset > end {
            return None;
        }
        let entries = bytes.read_checked(own.offset..end, own.checksum)?;
        let directory: Vec<Entry> = entries.as_chunks().0.iter().map(Entry::read).collect();
        let is_sound = directory.is_sorted_by_key(|entry| entry.offset) && directory.last()?.offset == own.offset;
        is_sound.then_some(Self { bytes, directory, has_failed: AtomicBool::new(false) })
    }

    pub fn count(&self) -> usize {
        self.directory.len()
    }

    /// Returns `None` if there is no such piece, or the file no longer holds it as it was written.
    pub fn get(&self, number: usize) -> Option<Cow<'_, [u8]>> {
        let Entry { offset: end, checksum } = *self.directory.get(number)?;
        let start = number.checked_sub(1).map_or(0, |before| self.directory[before].offset);
        let piece = self.bytes.read_checked(start..end, checksum);
        if piece.is_none() {
            self.has_failed.store(true, Relaxed);
        }
        piece
    }

    /// Tells whether a piece that was asked for could not be read, or was not as it was written.
    #[cfg(feature = "cli")]
    pub fn has_failed(&self) -> bool {
        self.has_failed.load(Relaxed)
    }

    /// Reads every piece, so that [`has_failed`](Self::has_failed) speaks for all.
    #[cfg(feature = "cli")]
    pub fn check(&self) {
        (0..self.count()).for_each(|number| drop(self.get(number)));
    }

    /// Returns all the bytes, unless some are damaged.
    pub fn whole(&self) -> Option<Cow<'_, [u8]>> {
        if let IndexBytes::InMemory(bytes) = &self.bytes {
            return Some(bytes.into());
        }
        let mut copy = PieceWriter::default();
        for number in 0..self.count() {
            copy.push(&self.get(number)?);
        }
        Some(copy.finish().into())
    }
}
