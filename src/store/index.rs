//! Hands the index to the engine: whole if it is small, and else piece by piece as searches need it.

use std::io::{Read, Seek};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::bytes;
use super::fault::Fault;
use super::sections::{SectionFile, SectionKind};
use crate::engine::{IndexBytes, IndexFile};

/// Reading and checking this much takes no time that anybody would notice.
const MOST_READ_AT_ONCE: u64 = 64 << 20;

/// The file stays open, so it does not matter if another takes its name. It is read and not mapped, so that one that is
/// cut short meanwhile makes a read fail, and not the program.
struct OpenSection<R> {
    source: Mutex<R>,
    extent: Range<u64>,
}

impl<R: Read + Seek + Send> IndexFile for OpenSection<R> {
    fn length(&self) -> u64 {
        self.extent.end - self.extent.start
    }

    fn read(&self, range: Range<u64>) -> Option<Vec<u8>> {
        let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
        bytes::read_at(&mut *source, self.extent.start + range.start, range.end - range.start).ok()
    }
}

pub(super) fn open<R: Read + Seek + Send + 'static>(
    mut file: SectionFile<R>,
    kind: SectionKind,
) -> Result<Option<IndexBytes>, Fault> {
    match file.extent(kind) {
        Some(extent) if extent.end - extent.start > MOST_READ_AT_ONCE => Ok(Some(in_file(file.into_source(), extent))),
        _ => Ok(file.read(kind)?.map(IndexBytes::InMemory)),
    }
}

pub(super) fn in_file(source: impl Read + Seek + Send + 'static, extent: Range<u64>) -> IndexBytes {
    IndexBytes::InFile(Box::new(OpenSection { source: Mutex::new(source), extent }))
}
