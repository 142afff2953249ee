//! Files with good checksums and any content, for tests and fuzzing.

use std::io::Cursor;
use std::path::Path;

use super::sections::Section;
use super::{StoreError, codec, file, format2, sections};
use crate::engine::Engine;
use crate::timetable::TimetableData;

/// Opens the bytes of a whole file.
pub(crate) fn open(bytes: &[u8]) -> Result<Engine, StoreError> {
    file::read(Cursor::new(bytes.to_vec()), Path::new("file"))
}

/// Lists the bytes of each section of an engine's timetable, and last those of its routes.
pub(crate) fn section_bytes(engine: &Engine) -> Vec<Vec<u8>> {
    let sections = format2::sections(&engine.timetable().data, None);
    let routes = engine.arrangement().map(|arrangement| codec::encode(&arrangement));
    sections.into_iter().map(|section| section.bytes.into_owned()).chain(routes).collect()
}

/// Makes a file of this timetable in which one section holds other bytes. The sections' numbers go round.
///
/// It has routes only if those are that section, since they would refuse most other timetables.
pub(crate) fn with_section(data: &TimetableData, number: usize, bytes: &[u8]) -> Vec<u8> {
    let mut all = format2::sections(data, None);
    let number = number % (all.len() + 1);
    match all.get_mut(number) {
        Some(section) => section.bytes = bytes.into(),
        None => all.push(Section { kind: format2::ROUTES, bytes: bytes.into() }),
    }
    sections::join(&all)
}

/// Makes a file of this timetable with these bytes as its index.
pub(crate) fn with_index(data: &TimetableData, index: &[u8]) -> Vec<u8> {
    sections::join(&format2::sections(data, Some(index)))
}
