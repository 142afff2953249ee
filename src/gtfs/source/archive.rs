//! Finds the feeds in a zip, and in the zips inside it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::files::{FeedFile, FeedFiles, Location, feed_name};
use super::zip::{Zip, open_zip};
use crate::base::progress::Progress;
use crate::gtfs::table_name::TableName;
use crate::gtfs::text::clean;
use crate::gtfs::{ImportError, limits};

/// Finds the feeds in a zip. What lies beside them and is not read goes into the report of the first.
pub(super) fn feeds_in(
    file: File,
    name: &str,
    label: &str,
    progress: &Progress,
) -> Result<Vec<FeedFiles<'static>>, ImportError> {
    let mut search = ZipSearch { progress, feeds: Vec::new(), ignored: Vec::new(), zips: 0, unpacked: 0 };
    search.visit(file, name, label, 1)?;
    let (empty, feeds): (Vec<_>, Vec<_>) = search.feeds.into_iter().partition(FeedFiles::is_empty);
    // If all are empty, reading the first will say what it lacks.
    let Some(first) = feeds.first() else { return Ok(empty) };
    for name in search.ignored {
        first.report.feed("a zip or folder beside the feed was not read", name);
    }
    for feed in empty {
        first.report.feed("one of the feeds in a zip has no service; skipped", feed.label);
    }
    Ok(feeds)
}

pub(super) fn is_zip(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".zip")
}

/// A walk through a zip and the zips inside it. Their names serve as labels only, never as paths.
struct ZipSearch<'a> {
    progress: &'a Progress,
    feeds: Vec<FeedFiles<'static>>,
    ignored: Vec<String>,
    zips: usize,
    unpacked: u64,
}

impl ZipSearch<'_> {
    /// Collects the feeds of one zip. A zip that holds one feed gives it its own name.
    fn visit(&mut self, file: File, name: &str, label: &str, depth: usize) -> Result<(), ImportError> {
        let found = self.feeds.len();
        self.collect(file, name, label, depth)?;
        if let [only] = &mut self.feeds[found..] {
            name.clone_into(&mut only.name);
        }
        Ok(())
    }

    fn collect(&mut self, file: File, name: &str, label: &str, depth: usize) -> Result<(), ImportError> {
        let fail = |cause: String| ImportError::feed(label, cause);
        let archive = Arc::new(open_zip(file).map_err(fail)?);
        let ZipContents { mut folders, zips } = list(&archive).map_err(fail)?;
        let has_times =
            |files: &[FeedFile]| files.iter().any(|file| TableName::of_file(&file.name) == Some(TableName::StopTimes));
        if !zips.is_empty() || folders.values().any(|files| has_times(files)) {
            folders.retain(|_, files| has_times(files));
        }
        let Some(top) = folders.keys().map(Vec::len).min() else { return self.visit_inner(zips, label, depth) };
        self.ignored.extend(zips.into_iter().map(|zip| zip.name));
        for (folder, files) in folders {
            if folder.len() > top {
                self.ignored.push(folder.join("/"));
            } else {
                let inner_label = folder.iter().fold(label.to_owned(), |label, part| format!("{label}/{part}"));
                self.feeds.push(FeedFiles::new(folder.last().map_or(name, String::as_str), &inner_label, files));
            }
        }
        Ok(())
    }

    fn visit_inner(&mut self, zips: Vec<FeedFile>, label: &str, depth: usize) -> Result<(), ImportError> {
        self.zips += zips.len();
        self.unpacked = zips.iter().fold(self.unpacked, |sum, zip| sum.saturating_add(zip.size));
        let over =
            |limit: String| Err(ImportError::feed(label, format!("the zips inside are over the limit of {limit}")));
        if depth == limits::ZIP_DEPTH && !zips.is_empty() {
            return over(format!("{depth} levels of nesting"));
        } else if self.zips > limits::FEEDS {
            return over(format!("{} zips", limits::FEEDS));
        } else if self.unpacked > limits::UNPACKED_BYTES {
            return over(format!("{} GB", limits::UNPACKED_BYTES >> 30));
        }
        for zip in zips {
            self.progress.check()?;
            if zip.size == 0 {
                self.ignored.push(zip.name);
                continue;
            }
            let label = format!("{label}/{}", zip.name);
            let unpack = || {
                let mut file = tempfile::tempfile()?;
                zip.read(|bytes| io::copy(bytes, &mut file))??;
                Ok(file)
            };
            let file = unpack().map_err(|cause: io::Error| ImportError::feed(&label, cause))?;
            let found = self.feeds.len();
            self.visit(file, &feed_name(Path::new(&zip.name)), &label, depth + 1)?;
            if self.feeds.len() == found {
                self.ignored.push(zip.name);
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct ZipContents {
    /// The tables, by the parts of their folder's name.
    folders: BTreeMap<Vec<String>, Vec<FeedFile<'static>>>,
    zips: Vec<FeedFile<'static>>,
}

fn list(archive: &Arc<Zip>) -> Result<ZipContents, String> {
    let mut contents = ZipContents::default();
    for (index, entry) in archive.entries.iter().enumerate() {
        let path = clean(&entry.path).into_owned();
        let mut parts: Vec<&str> = path.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
        let Some(name) = parts.pop() else { continue };
        if name.starts_with('.') || parts.contains(&"__MACOSX") {
            continue;
        }
        let is_zip = is_zip(name);
        if path.ends_with('/') || !is_zip && TableName::of_file(name).is_none() {
            continue;
        }
        let mut size = entry.size;
        let mut location = Location::Zip(Arc::clone(archive), index);
        if size > limits::ANY_RATIO_BYTES && size / limits::PACKING_RATIO > entry.packed_size {
            let megabytes = size >> 20;
            let ratio = limits::PACKING_RATIO;
            let cause = format!("{path} unpacks to {megabytes} MB, over the limit of {ratio} times its packed size");
            if !TableName::of_file(name).is_some_and(TableName::may_be_dropped) {
                return Err(cause);
            }
            size = 0;
            location = Location::Refused(cause);
        }
        if is_zip {
            contents.zips.push(FeedFile { name: path.clone(), size, location });
        } else {
            let folder = parts.into_iter().map(str::to_owned).collect();
            contents.folders.entry(folder).or_default().push(FeedFile { name: name.to_owned(), size, location });
        }
    }
    contents.zips.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(contents)
}
