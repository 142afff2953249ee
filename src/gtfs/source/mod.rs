//! Finds the feeds in a folder or zip.

mod ahead;
mod archive;
pub(super) mod files;
pub(super) mod reader;
mod zip;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use self::archive::is_zip;
use self::files::{FeedFile, FeedFiles, Location, feed_name};
#[cfg(feature = "cli")]
pub(crate) use self::zip::open_zip;
use super::ImportError;
use super::table_name::TableName;
use super::text::clean;
use crate::base::progress::Progress;

const NO_TABLES: &str = "not a GTFS feed: it holds no stops.txt, stop_times.txt or other GTFS table";

/// A zip or folder to import.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub path: PathBuf,
    /// The `FEED` of `FEED:id`.
    pub name: String,
    /// What messages call it.
    pub label: String,
}

impl Source {
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), name: feed_name(path), label: clean(&path.to_string_lossy()).into_owned() }
    }

    /// Lists the files on disk whose content decides the timetable, in a fixed order.
    pub fn files(&self) -> Result<Vec<PathBuf>, ImportError> {
        let fail = |cause| unreadable(&self.label, &cause);
        if !fs::metadata(&self.path).map_err(fail)?.is_dir() {
            return Ok(vec![self.path.clone()]);
        }
        let tables = tables_in(&self.path).map_err(fail)?;
        if !tables.is_empty() {
            return Ok(tables);
        }
        // Unpacking a zip often wraps the feed in one more folder.
        let inner = entries(&self.path).map_err(fail)?.into_iter().filter_map(|path| tables_in(&path).ok());
        let mut inner: Vec<Vec<PathBuf>> = inner.filter(|tables| !tables.is_empty()).collect();
        match inner.len() {
            0 if entries(&self.path).map_err(fail)?.iter().any(|path| is_zip(&file_name(path))) => {
                Err(ImportError::feed(&self.label, "it holds zips, but no GTFS table; name the zips that you want"))
            }
            0 => Err(ImportError::feed(&self.label, NO_TABLES)),
            1 => Ok(inner.remove(0)),
            count => Err(ImportError::feed(&self.label, format!("it holds {count} feeds; name those that you want"))),
        }
    }

    pub(super) fn feeds(&self, progress: &Progress) -> Result<Vec<FeedFiles<'static>>, ImportError> {
        let fail = |cause| unreadable(&self.label, &cause);
        if self.path.is_dir() {
            let stored = |path: PathBuf| {
                Ok(FeedFile { name: file_name(&path), size: path.metadata()?.len(), location: Location::Disk(path) })
            };
            let files = self.files()?.into_iter().map(stored).collect::<io::Result<_>>().map_err(fail)?;
            return Ok(vec![FeedFiles::new(&self.name, &self.label, files)]);
        }
        if TableName::of_file(&file_name(&self.path)).is_some() && self.path.exists() {
            return Err(ImportError::feed(&self.label, "this is one table of a feed; give the folder that holds it"));
        }
        let feeds = archive::feeds_in(File::open(&self.path).map_err(fail)?, &self.name, &self.label, progress)?;
        if feeds.is_empty() {
            return Err(ImportError::feed(&self.label, NO_TABLES));
        }
        Ok(feeds)
    }
}

fn unreadable(label: &str, cause: &io::Error) -> ImportError {
    match cause.kind() {
        io::ErrorKind::NotFound => ImportError::feed(label, "no such file or folder"),
        _ => ImportError::feed(label, cause),
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn tables_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let is_table = |path: &PathBuf| TableName::of_file(&file_name(path)).is_some() && path.is_file();
    Ok(entries(folder)?.into_iter().filter(is_table).collect())
}
