//! The tables of one feed, wherever their bytes lie.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::ahead::read_ahead;
use super::zip::Zip;
use crate::gtfs::report::Report;
use crate::gtfs::table_name::TableName;
use crate::gtfs::text::clean;

/// A table without rows is no longer than this.
const EMPTY_BYTES: u64 = 1 << 16;

/// From this size on, a table is worth a thread to unpack it.
const LARGE_BYTES: u64 = 1 << 22;

pub(in crate::gtfs) enum Location<'a> {
    Memory(&'a [u8]),
    Disk(PathBuf),
    Zip(Arc<Zip>, usize),
    /// Reading it fails for this cause.
    Refused(String),
}

/// One file of a feed.
pub(in crate::gtfs) struct FeedFile<'a> {
    /// The file's name, as the feed spells it.
    pub name: String,
    /// The size in bytes when it is unpacked.
    pub size: u64,
    pub location: Location<'a>,
}

impl FeedFile<'_> {
    /// Hands the bytes to `consume`, and never more than `size` of them.
    pub fn read<T>(&self, consume: impl FnOnce(&mut dyn Read) -> T) -> io::Result<T> {
        Ok(match &self.location {
            Location::Memory(bytes) => consume(&mut &**bytes),
            Location::Disk(path) => consume(&mut File::open(path)?.take(self.size)),
            Location::Zip(zip, index) if self.size >= LARGE_BYTES => read_ahead(zip.read(*index)?, consume)?,
            Location::Zip(zip, index) => consume(&mut zip.read(*index)?),
            Location::Refused(cause) => return Err(io::Error::other(cause.as_str())),
        })
    }

    /// Tells whether it holds a header at most. A file that cannot be read is not known to be empty.
    fn has_no_rows(&self) -> bool {
        let mut bytes = Vec::new();
        if self.size > EMPTY_BYTES || !matches!(self.read(|source| source.read_to_end(&mut bytes)), Ok(Ok(_))) {
            return false;
        }
        let lines = bytes.split(|byte| b"\r\n".contains(byte));
        lines.filter(|line| line.iter().any(u8::is_ascii_alphanumeric)).count() <= 1
    }
}

/// Names a feed after its file or folder, without the extension.
pub(super) fn feed_name(path: &Path) -> String {
    // A path such as `.` names its folder only once it is resolved.
    let named = if path.file_stem().is_some() { path.to_owned() } else { path.canonicalize().unwrap_or_default() };
    clean(&named.file_stem().unwrap_or_default().to_string_lossy()).into_owned()
}

/// The files of one feed.
pub(in crate::gtfs) struct FeedFiles<'a> {
    /// The `FEED` of `FEED:id`.
    pub name: String,
    /// Messages use this to say where the feed is.
    pub label: String,
    pub tables: BTreeMap<TableName, FeedFile<'a>>,
    pub report: Report,
}

impl<'a> FeedFiles<'a> {
    /// Keeps the files that are tables.
    pub fn new(name: &str, label: &str, mut files: Vec<FeedFile<'a>>) -> Self {
        let mut tables = BTreeMap::new();
        let report = Report::default();
        let is_proper = |file: &FeedFile| TableName::ALL.iter().any(|table| table.file() == file.name);
        files.sort_by_cached_key(|file| (!is_proper(file), file.name.clone()));
        for file in files {
            let Some(table) = TableName::of_file(&file.name) else { continue };
            if let Some(FeedFile { name, .. }) = tables.get(&table) {
                report.feed(
                    "two files hold the same table; one was ignored",
                    format!("{} in favour of {name}", file.name),
                );
            } else {
                tables.insert(table, file);
            }
        }
        Self { name: clean(name).into_owned(), label: clean(label).into_owned(), tables, report }
    }

    /// Tells whether the feed lists no service at all, as opposed to service that cannot be read.
    pub fn is_empty(&self) -> bool {
        use TableName::{Calendar, CalendarDates, StopTimes, Trips};
        let are_empty = |tables: &[TableName]| {
            let mut present = tables.iter().filter_map(|table| self.tables.get(table)).peekable();
            present.peek().is_some() && present.all(FeedFile::has_no_rows)
        };
        let has_no_trips = !self.tables.contains_key(&Trips) && !self.tables.contains_key(&StopTimes);
        has_no_trips || are_empty(&[Trips]) || are_empty(&[StopTimes]) || are_empty(&[Calendar, CalendarDates])
    }

    pub fn size(&self) -> u64 {
        self.tables.values().fold(0, |sum, table| sum.saturating_add(table.size))
    }
}
