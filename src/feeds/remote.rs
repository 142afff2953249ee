//! Keeps a copy of each feed or extract that is opened by its URL.

use std::fs;
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_128;

use super::cache::{self, Cache, CachedContent, Key};
use super::receive::{self, Expected, Failure, Received};
use super::record::DownloadRecord;
use crate::base::atomic::Replacement;
use crate::base::progress::Progress;
use crate::gtfs::{ImportError, Source};
use crate::net::download::Target;
use crate::net::{Headers, address};
use crate::store::StoreError;

const WITHHELD: &str = "its query or password is not stored, so name the whole URL again to download it";

/// A download that has not yet taken the place of the copy in the cache. It vanishes if it is dropped.
pub(super) struct NewCopy {
    file: Replacement,
    record: DownloadRecord,
}

impl NewCopy {
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Puts it in the place of the copy at `path`.
    pub fn keep(self, path: &Path) -> Result<(), StoreError> {
        self.file.commit().and_then(|()| self.record.write(path)).map_err(StoreError::writing(path))
    }
}

/// Says that the copy in the cache serves because of `error`.
pub(super) fn note_on_earlier_copy(error: &StoreError) -> String {
    format!("{error}; using the copy that was downloaded earlier")
}

/// Returns the copy in the cache, and beside it any newer download. If the server has none to give, an earlier copy
/// serves, with a note.
pub(super) fn fetch(
    url: &str,
    keys: &Headers,
    expected: Expected,
    cache: &Cache,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<(Source, Option<NewCopy>), StoreError> {
    let source =
        Source { path: path_for(url, cache), name: address::feed_name(url), label: address::without_secrets(url) };
    let path = &source.path;
    let kept = sound_copy(path, progress);
    let newer = match download(url, keys, expected, &source, kept.as_ref(), cache, progress) {
        Ok(Some(first)) if kept.is_none() => {
            // There is nothing to lose, and an import that fails for its options need not download again.
            first.keep(path)?;
            None
        }
        Err(error) if kept.is_some() && !matches!(error, StoreError::Cancelled) => {
            notes.push(note_on_earlier_copy(&error));
            None
        }
        outcome => outcome?,
    };
    cache::mark_used(path);
    Ok((source, newer))
}

/// A copy is filed under its URL as that is stored, so that it can be found without the URL's secrets.
pub(super) fn path_for(url: &str, cache: &Cache) -> PathBuf {
    let path_of = |url: &str| cache.path(CachedContent::Download, Key(xxh3_128(url.as_bytes())));
    let path = path_of(&address::for_storing(url));
    // The first release filed it under the whole URL. If it cannot be moved, it is downloaded anew.
    let old_path = path_of(url);
    if !path.exists() && fs::rename(&old_path, &path).is_ok() {
        let _ = fs::rename(DownloadRecord::path_beside(&old_path), DownloadRecord::path_beside(&path));
    }
    path
}

/// Returns `None` if the `kept` copy is the newest.
fn download(
    url: &str,
    headers: &Headers,
    expected: Expected,
    source: &Source,
    kept: Option<&DownloadRecord>,
    cache: &Cache,
    progress: &Progress,
) -> Result<Option<NewCopy>, StoreError> {
    let failed = |cause: String| StoreError::from(ImportError::Feed { feed: source.label.clone(), cause });
    if address::is_withheld(url) {
        return Err(failed(WITHHELD.to_owned()));
    }
    cache.make_folder()?;
    let target = Target { url, name: &source.name, headers, api_key: None };
    match receive::receive(&target, kept.map(|record| &record.validators), expected, &source.path, progress) {
        Ok(received) => Ok(received.map(|Received { file, hash, validators, .. }| NewCopy {
            file,
            record: DownloadRecord::new(source.label.clone(), hash, validators),
        })),
        Err(Failure::Server(error)) => Err(failed(error.to_string())),
        Err(Failure::Content(cause)) => Err(failed(cause)),
        Err(Failure::Local(error)) => Err(error),
    }
}

/// Returns the record of the copy at `path`, if that still is what was downloaded.
pub(super) fn sound_copy(path: &Path, progress: &Progress) -> Option<DownloadRecord> {
    let is_sound = |record: &DownloadRecord| {
        cache::hash_file(path, progress).is_ok_and(|hash| format!("{:032x}", hash.0) == record.hash)
    };
    DownloadRecord::read(path).filter(is_sound)
}
