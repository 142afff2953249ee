//! Finds the feeds in a folder or zip.

pub(super) mod files;
pub(super) mod reader;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use zip::ZipArchive;

use self::files::{Archive, FeedFiles, Location, Stored};
use super::table_name::TableName;
use super::text::clean;
use super::{ImportError, limits};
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
        // A path such as `.` names its folder only once it is resolved.
        let named = if path.file_stem().is_some() { path.to_owned() } else { path.canonicalize().unwrap_or_default() };
        let name = clean(&named.file_stem().unwrap_or_default().to_string_lossy()).into_owned();
        Self { path: path.to_owned(), name, label: clean(&path.to_string_lossy()).into_owned() }
    }

    /// The files on disk whose content decides the timetable, in a fixed order.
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
                Ok(Stored { name: file_name(&path), size: path.metadata()?.len(), location: Location::Disk(path) })
            };
            let files = self.files()?.into_iter().map(stored).collect::<io::Result<_>>().map_err(fail)?;
            return Ok(vec![FeedFiles::new(&self.name, &self.label, files)]);
        }
        if TableName::of_file(&file_name(&self.path)).is_some() && self.path.exists() {
            return Err(ImportError::feed(&self.label, "this is one table of a feed; give the folder that holds it"));
        }
        let mut search = ZipSearch { progress, feeds: Vec::new(), ignored: Vec::new(), zips: 0, unpacked: 0 };
        search.visit(File::open(&self.path).map_err(fail)?, &self.name, &self.label, 1)?;
        let ZipSearch { feeds, ignored, .. } = search;
        let Some(first) = feeds.first() else { return Err(ImportError::feed(&self.label, NO_TABLES)) };
        for name in ignored {
            first.report.feed("a zip or folder beside the feed was not read", name);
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

fn is_zip(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".zip")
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
    /// A zip that holds one feed gives it its own name.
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
        let Contents { mut folders, zips } = list(&archive).map_err(fail)?;
        let has_times =
            |files: &[Stored]| files.iter().any(|file| TableName::of_file(&file.name) == Some(TableName::StopTimes));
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

    fn visit_inner(&mut self, zips: Vec<Stored>, label: &str, depth: usize) -> Result<(), ImportError> {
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
            self.visit(file, &Source::at(Path::new(&zip.name)).name, &label, depth + 1)?;
            if self.feeds.len() == found {
                self.ignored.push(zip.name);
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Contents {
    /// The tables, by the parts of their folder's name.
    folders: BTreeMap<Vec<String>, Vec<Stored<'static>>>,
    zips: Vec<Stored<'static>>,
}

fn list(archive: &Archive) -> Result<Contents, String> {
    let mut contents = Contents::default();
    let mut zip = archive.borrow_mut();
    for index in 0..zip.len() {
        let path = clean(zip.name_for_index(index).unwrap_or_default()).into_owned();
        let mut parts: Vec<&str> = path.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
        let Some(name) = parts.pop().filter(|name| !name.starts_with('.') && !parts.contains(&"__MACOSX")) else {
            continue;
        };
        let is_zip = is_zip(name);
        if path.ends_with('/') || !is_zip && TableName::of_file(name).is_none() {
            continue;
        }
        let entry = zip.by_index_raw(index).map_err(|cause| format!("the zip is damaged at {path} ({cause})"))?;
        let size = entry.size();
        if size > limits::ANY_RATIO_BYTES && size / limits::PACKING_RATIO > entry.compressed_size() {
            let (megabytes, ratio) = (size >> 20, limits::PACKING_RATIO);
            return Err(format!("{path} unpacks to {megabytes} MB, over the limit of {ratio} times its packed size"));
        }
        let location = Location::Zip(Rc::clone(archive), index);
        if is_zip {
            contents.zips.push(Stored { name: path.clone(), size, location });
        } else {
            let folder = parts.into_iter().map(str::to_owned).collect();
            contents.folders.entry(folder).or_default().push(Stored { name: name.to_owned(), size, location });
        }
    }
    contents.zips.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(contents)
}
