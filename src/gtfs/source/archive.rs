//! Finds the feeds in a zip, and in the zips inside it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;
use std::rc::Rc;

use zip::ZipArchive;

use super::files::{Archive, FeedFile, FeedFiles, Location, feed_name};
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
    if let Some(first) = search.feeds.first() {
        for name in search.ignored {
            first.report.feed("a zip or folder beside the feed was not read", name);
        }
    }
    Ok(search.feeds)
}

pub(super) fn is_zip(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".zip")
}

/// Opens a zip, or says what the file is instead.
pub(crate) fn open_zip(mut file: File) -> Result<ZipArchive<BufReader<File>>, String> {
    let mut head = Vec::new();
    file.rewind().and_then(|()| (&file).take(1024).read_to_end(&mut head)).map_err(|cause| cause.to_string())?;
    ZipArchive::new(BufReader::new(file)).map_err(|_| {
        let text = String::from_utf8_lossy(&head).to_lowercase();
        let cause = match head.as_slice() {
            [] => "the file is empty",
            [b'P', b'K', ..] => "the zip is cut short or damaged; get it again",
            _ if ["<!doctype html", "<html", "<head", "<body"].iter().any(|tag| text.contains(tag)) => {
                "this is a web page, not a GTFS zip; look on that page for the link to the zip itself"
            }
            _ if text.starts_with("version https://git-lfs") => "this is a Git LFS pointer, not the zip itself",
            [0x1f, 0x8b, ..] | [b'7', b'z', ..] | [b'R', b'a', b'r', b'!', ..] => {
                "this archive is not a zip; unpack it and open the folder"
            }
            _ => "not a GTFS feed: it is neither a zip nor a folder",
        };
        cause.to_owned()
    })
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
        let archive = Rc::new(RefCell::new(open_zip(file).map_err(fail)?));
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

fn list(archive: &Archive) -> Result<ZipContents, String> {
    let mut contents = ZipContents::default();
    let mut zip = archive.borrow_mut();
    for index in 0..zip.len() {
        let path = clean(zip.name_for_index(index).unwrap_or_default()).into_owned();
        let mut parts: Vec<&str> = path.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
        let Some(name) = parts.pop() else { continue };
        if name.starts_with('.') || parts.contains(&"__MACOSX") {
            continue;
        }
        let is_zip = is_zip(name);
        if path.ends_with('/') || !is_zip && TableName::of_file(name).is_none() {
            continue;
        }
        let entry = zip.by_index_raw(index).map_err(|cause| format!("the zip is damaged at {path} ({cause})"))?;
        let size = entry.size();
        if size > limits::ANY_RATIO_BYTES && size / limits::PACKING_RATIO > entry.compressed_size() {
            let megabytes = size >> 20;
            let ratio = limits::PACKING_RATIO;
            return Err(format!("{path} unpacks to {megabytes} MB, over the limit of {ratio} times its packed size"));
        }
        let location = Location::Zip(Rc::clone(archive), index);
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
