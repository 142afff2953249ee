//! The timetable file: a header, the plain timetable, and the engine's index. docs/formats.md gives the layout.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::thread;

use bincode::config;
use bincode::error::DecodeError;
use serde::de::DeserializeOwned;

use super::StoreError;
use crate::base::atomic;
use crate::engine::Engine;
use crate::timetable::{Timetable, TimetableData};

/// The high bit and the line end show a file that was passed on as text.
const MAGIC: [u8; 8] = *b"\x89ANYDAY\n";
/// This is the version of the header and the plain timetable. Every later release reads every earlier version.
pub(crate) const FORMAT_VERSION: u32 = 1;
pub(crate) const HEADER_BYTES: usize = MAGIC.len() + 2 * SectionHeader::BYTES + 4;

/// What the header says of the timetable or the index.
#[derive(Clone, Copy)]
struct SectionHeader {
    version: u32,
    length: u64,
    checksum: u32,
}

impl SectionHeader {
    const BYTES: usize = 16;

    fn of(version: u32, bytes: &[u8]) -> Self {
        Self { version, length: bytes.len() as u64, checksum: crc32fast::hash(bytes) }
    }

    fn write(self, header: &mut Vec<u8>) {
        header.extend(self.version.to_le_bytes());
        header.extend(self.length.to_le_bytes());
        header.extend(self.checksum.to_le_bytes());
    }

    fn read(bytes: &[u8]) -> Self {
        Self {
            version: u32::from_le_bytes(array(bytes)),
            length: u64::from_le_bytes(array(&bytes[4..])),
            checksum: u32::from_le_bytes(array(&bytes[12..])),
        }
    }
}

fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    std::array::from_fn(|index| bytes[index])
}

/// Makes the header for these two sections.
pub(crate) fn header(timetable: &[u8], index: &[u8]) -> Vec<u8> {
    let mut header = MAGIC.to_vec();
    SectionHeader::of(FORMAT_VERSION, timetable).write(&mut header);
    SectionHeader::of(Engine::INDEX_VERSION, index).write(&mut header);
    header.extend(crc32fast::hash(&header).to_le_bytes());
    header
}

pub(crate) fn encode(data: &TimetableData) -> Vec<u8> {
    bincode::serde::encode_to_vec(data, config::standard()).expect("plain data has nothing that cannot be encoded")
}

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
    let timetable = encode(&engine.timetable().data);
    let index = engine.index_bytes().unwrap_or_default();
    atomic::write_parts(path, &[&header(&timetable, index), &timetable, index]).map_err(StoreError::writing(path))
}

/// Opens a timetable file of this or any earlier release.
///
/// If it has no index that this release can use, the engine gives the same answers more slowly until
/// [`Engine::preprocess`] has rebuilt it.
///
/// ```
/// use std::path::Path;
///
/// let engine = anyday::store::load(Path::new("tests/fixtures/timetable-1.anyday"))?;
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
    let file = File::open(path).map_err(StoreError::reading(path))?;
    let size = file.metadata().map_err(StoreError::reading(path))?.len();
    read(file, size, path)
}

/// Opens a timetable file as [`load`] does, from the `size` bytes of `source`.
pub(crate) fn read(mut source: impl Read, size: u64, path: &Path) -> Result<Engine, StoreError> {
    let damaged = |cause: &str| StoreError::Damaged { path: path.to_owned(), cause: cause.to_owned() };
    let mut take = |length: u64| take(&mut source, length).map_err(StoreError::reading(path));
    let (plain, index) = section_headers(&take(HEADER_BYTES as u64)?, size, path)?;
    let timetable_bytes = take(plain.length)?;
    let is_usable = index.version == Engine::INDEX_VERSION && index.length > 0;
    let (engine, index_bytes) = thread::scope(|scope| {
        let decoding = scope.spawn(move || {
            if crc32fast::hash(&timetable_bytes) != plain.checksum {
                return Err(damaged("the checksum of its timetable does not match"));
            }
            let data = decode(&timetable_bytes).map_err(|_| damaged("its timetable cannot be decoded"))?;
            Timetable::new(data).map(Engine::new).map_err(|cause| damaged(&cause))
        });
        let index_bytes = is_usable.then(|| match take(index.length)? {
            bytes if crc32fast::hash(&bytes) == index.checksum => Ok(bytes),
            _ => Err(damaged("the checksum of its index does not match")),
        });
        (decoding.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), index_bytes)
    });
    let engine = engine?;
    if let Some(bytes) = index_bytes.transpose()? {
        // One that is refused leaves the engine as if the file had none.
        engine.load_index(bytes);
    }
    Ok(engine)
}

fn take(source: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))?;
    source.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads what the header says of the timetable and of the index, which together must fill a file of `size` bytes.
fn section_headers(header: &[u8], size: u64, path: &Path) -> Result<(SectionHeader, SectionHeader), StoreError> {
    let damaged = |cause: &str| Err(StoreError::Damaged { path: path.to_owned(), cause: cause.to_owned() });
    let Some(fields) = header.strip_prefix(&MAGIC) else { return Err(StoreError::NotATimetable(path.to_owned())) };
    if header.len() < HEADER_BYTES {
        return damaged("it is cut short");
    }
    let (plain, index) = (SectionHeader::read(fields), SectionHeader::read(&fields[SectionHeader::BYTES..]));
    // Before the checksum, as a later format may keep that elsewhere.
    if plain.version > FORMAT_VERSION {
        return Err(StoreError::Newer { path: path.to_owned(), version: plain.version });
    }
    let (covered, checksum) = header.split_at(HEADER_BYTES - 4);
    if plain.version == 0 || crc32fast::hash(covered).to_le_bytes() != checksum {
        return damaged("the checksum of its header does not match");
    }
    match plain.length.saturating_add(index.length).saturating_add(HEADER_BYTES as u64).cmp(&size) {
        std::cmp::Ordering::Greater => damaged("it is cut short"),
        std::cmp::Ordering::Less => damaged("something was added at its end"),
        std::cmp::Ordering::Equal => Ok((plain, index)),
    }
}

/// Decodes within a limit. A length in the bytes is believed before it is read, so the limit, which must be a constant,
/// follows their size.
fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, DecodeError> {
    fn within<T: DeserializeOwned, const LIMIT: usize>(bytes: &[u8]) -> Result<T, DecodeError> {
        bincode::serde::decode_from_slice(bytes, config::standard().with_limit::<LIMIT>()).map(|(value, _)| value)
    }
    const SMALL: usize = 16 << 20;
    const MEDIUM: usize = 512 << 20;
    const LARGE: usize = MEDIUM.saturating_mul(32);
    // One byte can decode to a number of eight.
    match bytes.len().saturating_mul(8) {
        ..SMALL => within::<T, SMALL>(bytes),
        SMALL..MEDIUM => within::<T, MEDIUM>(bytes),
        _ => within::<T, LARGE>(bytes),
    }
}

/// Reads enough of a file for its header and name, if it starts like a timetable file.
#[cfg(feature = "cli")]
pub(crate) fn head(path: &Path) -> Option<Vec<u8>> {
    if !path.is_file() {
        return None;
    }
    take(&mut File::open(path).ok()?, 4096).ok().filter(|head| head.starts_with(&MAGIC))
}

/// Reads the name in a timetable file, and leaves the rest unread.
#[cfg(feature = "cli")]
pub(crate) fn name(path: &Path) -> Option<String> {
    decode(head(path)?.get(HEADER_BYTES..)?).ok()
}
