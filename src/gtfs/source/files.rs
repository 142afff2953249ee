//! The tables of one feed, wherever their bytes lie.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use zip::ZipArchive;

use crate::gtfs::report::Report;
use crate::gtfs::table_name::TableName;
use crate::gtfs::text::clean;

pub(in crate::gtfs) type Archive = Rc<RefCell<ZipArchive<BufReader<File>>>>;

pub(in crate::gtfs) enum Location<'a> {
    Memory(&'a [u8]),
    Disk(PathBuf),
    Zip(Archive, usize),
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
            Location::Zip(archive, index) => {
                let mut archive = archive.borrow_mut();
                let source = archive.by_index(*index).map_err(|cause| {
                    io::Error::other(format!("{cause}; unpack the zip with another program and open the folder"))
                })?;
                consume(&mut SizeCheckedReader { source, left: self.size })
            }
        })
    }
}

/// Holds a zip to the size that it states, on which the limits were checked.
struct SizeCheckedReader<R> {
    source: R,
    left: u64,
}

impl<R: Read> Read for SizeCheckedReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |cause: &str| io::Error::other(format!("the zip is damaged ({cause})"));
        let count = self.source.read(buffer).map_err(|cause| damaged(&cause.to_string()))?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| damaged("it holds more than it states"))?;
        Ok(count)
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

    pub fn size(&self) -> u64 {
        self.tables.values().fold(0, |sum, table| sum.saturating_add(table.size))
    }
}
