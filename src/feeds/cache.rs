//! The cache: timetables built from feeds, and downloads.
//!
//! Every entry is written atomically under a name made from its key, so processes share the cache without locks.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use xxhash_rust::xxh3::Xxh3;

use super::record::DownloadRecord;
use crate::base::atomic;
use crate::base::folders::folders;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::gtfs::text::clean;
use crate::store::{StoreError, file};

const DEFAULT_MEGABYTES: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CachedContent {
    Timetable,
    Download,
}

impl CachedContent {
    fn extension(self) -> &'static str {
        match self {
            Self::Timetable => "anyday",
            Self::Download => "download",
        }
    }
}

/// A hash of all that decides an entry's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Key(pub u128);

#[derive(Debug)]
pub(crate) struct CachedFile {
    pub kind: CachedContent,
    pub bytes: u64,
    pub last_used: SystemTime,
    path: PathBuf,
}

impl CachedFile {
    /// The timetable's name, or where the download is from.
    pub fn name(&self) -> String {
        let name = match self.kind {
            CachedContent::Timetable => file::name(&self.path),
            CachedContent::Download => DownloadRecord::read(&self.path).map(|record| record.origin),
        };
        name.map_or_else(|| "(damaged)".to_owned(), |name| clean(&name).into_owned())
    }

    pub fn remove(&self) -> Result<(), StoreError> {
        // Another process may have been quicker.
        let remove = |path: &Path| match fs::remove_file(path) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(StoreError::writing(path)(cause)),
            _ => Ok(()),
        };
        remove(&self.path).and_then(|()| remove(&DownloadRecord::path_beside(&self.path)))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cache {
    pub folder: PathBuf,
    pub most_bytes: u64,
}

impl Cache {
    /// The user's cache. `ANYDAY_CACHE_MB` sets its bound.
    pub fn of_user() -> Result<Self, StoreError> {
        let megabytes = match std::env::var("ANYDAY_CACHE_MB").ok().filter(|text| !text.is_empty()) {
            None => DEFAULT_MEGABYTES,
            Some(text) => text.trim().parse().map_err(|_| {
                crate::gtfs::ImportError::Options(format!(
                    "ANYDAY_CACHE_MB must be a whole number of megabytes, not {text:?}"
                ))
            })?,
        };
        Ok(Self { folder: folders().cache, most_bytes: megabytes.saturating_mul(1 << 20) })
    }

    pub(super) fn path(&self, kind: CachedContent, key: Key) -> PathBuf {
        self.folder.join(format!("{:032x}.{}", key.0, kind.extension()))
    }

    pub(super) fn make_folder(&self) -> Result<(), StoreError> {
        fs::create_dir_all(&self.folder).map_err(StoreError::writing(&self.folder))
    }

    /// `Ok(None)` if there is no such entry.
    pub(super) fn load(&self, key: Key) -> Result<Option<Engine>, StoreError> {
        let path = self.path(CachedContent::Timetable, key);
        match file::load(&path) {
            Err(StoreError::Io { .. }) => Ok(None),
            loaded => loaded.inspect(|_| mark_used(&path)).map(Some),
        }
    }

    pub(super) fn save(&self, key: Key, engine: &Engine) -> Result<(), StoreError> {
        self.make_folder()?;
        file::save(engine, &self.path(CachedContent::Timetable, key))
    }

    /// The most recently used first. Files that the cache did not make are none of its business.
    pub fn entries(&self) -> Vec<CachedFile> {
        let entry = |(path, metadata): (PathBuf, fs::Metadata)| {
            let (key, extension) = path.file_name()?.to_str()?.split_once('.')?;
            let is_key = key.len() == 32 && key.bytes().all(|digit| digit.is_ascii_hexdigit());
            let kind = [CachedContent::Timetable, CachedContent::Download]
                .into_iter()
                .find(|kind| is_key && kind.extension() == extension)?;
            Some(CachedFile { kind, bytes: metadata.len(), last_used: metadata.modified().ok()?, path })
        };
        let mut entries: Vec<CachedFile> = self.files().filter_map(entry).collect();
        entries.sort_by(|a, b| (b.last_used, &a.path).cmp(&(a.last_used, &b.path)));
        entries
    }

    /// Removes the entries unused for longest until the rest fit, but none of those `in_use`.
    pub(super) fn trim(&self, in_use: &[PathBuf]) {
        self.remove_abandoned();
        let entries = self.entries();
        let mut total: u64 = entries.iter().map(|entry| entry.bytes).sum();
        for entry in entries.iter().rev().filter(|entry| !in_use.contains(&entry.path)) {
            if total > self.most_bytes && entry.remove().is_ok() {
                total -= entry.bytes;
            }
        }
    }

    pub fn remove_abandoned(&self) {
        atomic::remove_abandoned(&self.folder);
    }

    fn files(&self) -> impl Iterator<Item = (PathBuf, fs::Metadata)> {
        let found = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        found.filter_map(|entry| Some((entry.path(), entry.metadata().ok().filter(fs::Metadata::is_file)?)))
    }
}

/// An entry's modification time is that of its last use. In a read-only cache it just stays as it is.
pub(super) fn mark_used(path: &Path) {
    let _ = File::options().append(true).open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

pub(super) fn hash_file(path: &Path, progress: &Progress) -> Result<Key, StoreError> {
    let mut file = File::open(path).map_err(StoreError::reading(path))?;
    let mut hasher = Xxh3::new();
    let mut buffer = vec![0; 1 << 18];
    loop {
        progress.check()?;
        match file.read(&mut buffer).map_err(StoreError::reading(path))? {
            0 => return Ok(Key(hasher.digest128())),
            count => hasher.update(&buffer[..count]),
        }
    }
}
