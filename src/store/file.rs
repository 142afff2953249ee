//! Saves a timetable file in the newest format, and opens one of any format. docs/formats.md gives the layouts.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use super::fault::Fault;
use super::{StoreError, bytes, format1, format2, sections};
use crate::base::atomic;
use crate::engine::Engine;
#[cfg(any(test, feature = "cli"))]
use crate::timetable::TimetableData;

/// The format that this release writes. It reads every earlier one too.
pub(crate) const FORMAT_VERSION: u32 = sections::FORMAT_VERSION;

/// Writes an engine's timetable, and its index if it has been preprocessed. Its changes are not saved.
///
/// Whatever happens, `path` holds either what it held before or the whole new file.
///
/// ```
/// use anyday::{Engine, ImportOptions, Progress, gtfs, store};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("valley.anyday");
/// let engine = Engine::new(gtfs::import(&["tests/fixtures/valley"], &ImportOptions::default(), &Progress::new())?);
/// engine.preprocess(&Progress::new())?;
/// store::save(&engine, &path)?;
/// assert!(store::load(&path)?.is_preprocessed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// It fails with [`StoreError::Io`] if the file cannot be written: its folder does not exist, say, or the disk is full.
pub fn save(engine: &Engine, path: &Path) -> Result<(), StoreError> {
    let engine = engine.original();
    let sections = format2::sections_of(&engine);
    let header = sections::header(&sections);
    let mut parts = vec![header.as_slice()];
    parts.extend(sections.iter().map(|section| &*section.bytes));
    atomic::write_parts(path, &parts).map_err(StoreError::writing(path))
}

/// Opens a timetable file of this or any earlier release.
///
/// If it has no index that this release can use, the engine gives the same answers more slowly until
/// [`Engine::preprocess`] has rebuilt it.
///
/// ```
/// use std::path::Path;
///
/// let engine = anyday::store::load(Path::new("tests/fixtures/timetable-2.anyday"))?;
/// engine.preprocess(&anyday::Progress::new())?; // This does nothing if the file's index was usable.
/// assert_eq!(engine.timetable().name(), "timetable-feed");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// It fails with
///
/// - [`StoreError::Io`] if the file cannot be read;
/// - [`StoreError::NotATimetable`] if it is something else, such as a GTFS zip;
/// - [`StoreError::Damaged`] if it was cut short or altered;
/// - [`StoreError::Newer`] if a later release wrote it in a format that this one does not know.
pub fn load(path: &Path) -> Result<Engine, StoreError> {
    read(File::open(path).map_err(StoreError::reading(path))?, path)
}

/// Opens a timetable file as [`load`] does, from the bytes of `source`.
pub(super) fn read(mut source: impl Read + Seek + Send + 'static, path: &Path) -> Result<Engine, StoreError> {
    let engine = Format::of(&mut source).and_then(|format| match format {
        Format::First => format1::read(source),
        Format::Second => format2::read(source),
    });
    engine.map_err(|fault| fault.in_file(path))
}

/// The formats that this release reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    First,
    Second,
}

impl Format {
    fn of(source: &mut (impl Read + Seek)) -> Result<Self, Fault> {
        match bytes::format_version(source)? {
            0 => Err(Fault::damaged("its format version is 0")),
            format1::FORMAT_VERSION => Ok(Self::First),
            FORMAT_VERSION => Ok(Self::Second),
            version => Err(Fault::Newer { version, section: None }),
        }
    }

    /// Says what a new import has that a file of this format lacks.
    #[cfg(feature = "cli")]
    pub fn lacks(self) -> Option<&'static str> {
        match self {
            Self::First => Some(
                "staying aboard where lines run through, trips' directions for live data, the feed's end date, and fares",
            ),
            Self::Second => None,
        }
    }
}

/// Tells a file's format from its header alone. A file that [`load`] would refuse as newer is refused here too.
#[cfg(feature = "cli")]
pub(crate) fn format(path: &Path) -> Result<Format, StoreError> {
    let inspect = || {
        let mut file = File::open(path)?;
        let format = Format::of(&mut file)?;
        if format == Format::Second {
            format2::open(file)?;
        }
        Ok(format)
    };
    inspect().map_err(|fault: Fault| fault.in_file(path))
}

/// Makes the bytes of a file that holds this timetable and no index.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn encode(data: &TimetableData) -> Vec<u8> {
    sections::join(&format2::sections(data, None))
}

/// Reads the first bytes of a file, if they are those of a timetable file.
#[cfg(feature = "cli")]
pub(crate) fn head(path: &Path) -> Option<[u8; 8]> {
    if !path.is_file() {
        return None;
    }
    bytes::read_array(&mut File::open(path).ok()?).ok().filter(|head| *head == bytes::MAGIC)
}

/// Reads the name in a timetable file, and leaves the rest unread.
#[cfg(feature = "cli")]
pub(crate) fn name(path: &Path) -> Option<String> {
    let mut file = File::open(path).ok()?;
    match Format::of(&mut file).ok()? {
        Format::First => format1::name(file).ok(),
        Format::Second => format2::name(file).ok(),
    }
}
