//! Files with good checksums and any content, for tests and fuzzing.

use std::io::Cursor;
use std::path::Path;

use super::{StoreError, file, format2, sections};
use crate::engine::Engine;
use crate::timetable::TimetableData;

/// Opens the bytes of a whole file.
pub(crate) fn open(bytes: &[u8]) -> Result<Engine, StoreError> {
    file::read(Cursor::new(bytes), Path::new("file"))
}

/// Lists the bytes of each section of a timetable.
pub(crate) fn section_bytes(data: &TimetableData) -> Vec<Vec<u8>> {
    format2::sections(data, None).into_iter().map(|section| section.bytes.into_owned()).collect()
}

/// Makes a file of this timetable in which one section holds other bytes. The sections' numbers go round.
pub(crate) fn with_section(data: &TimetableData, number: usize, bytes: &[u8]) -> Vec<u8> {
    let mut all = format2::sections(data, None);
    let count = all.len();
    all[number % count].bytes = bytes.into();
    sections::join(&all)
}

/// Makes a file of this timetable with these bytes as its index.
pub(crate) fn with_index(data: &TimetableData, index: &[u8]) -> Vec<u8> {
    sections::join(&format2::sections(data, Some(index)))
}
