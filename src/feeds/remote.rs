//! Keeps a copy of each feed that is opened by its URL.

use std::fs;
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_128;

use super::cache::{self, Cache, CachedContent, Key};
use super::record::DownloadRecord;
use crate::base::atomic::Replacement;
use crate::base::progress::Progress;
use crate::gtfs::{self, ImportError, Source, limits};
use crate::net::download::{self, Download, DownloadError};
use crate::net::{Headers, address};
use crate::store::{StoreError, file};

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
    cache: &Cache,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<(Source, Option<NewCopy>), StoreError> {
    let source =
        Source { path: path_for(url, cache), name: address::feed_name(url), label: address::without_secrets(url) };
    let path = &source.path;
    let kept = DownloadRecord::read(path).filter(|record| hash(path, progress).is_ok_and(|hash| hash == record.hash));
    let newer = match download(url, keys, &source, kept.as_ref(), cache, progress) {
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
fn path_for(url: &str, cache: &Cache) -> PathBuf {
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
    keys: &Headers,
    source: &Source,
    kept: Option<&DownloadRecord>,
    cache: &Cache,
    progress: &Progress,
) -> Result<Option<NewCopy>, StoreError> {
    let path = &source.path;
    let failed = |cause: String| StoreError::from(ImportError::Feed { feed: source.label.clone(), cause });
    if address::is_withheld(url) {
        return Err(failed(WITHHELD.to_owned()));
    }
    cache.make_folder()?;
    let replacement = Replacement::of(path).map_err(StoreError::writing(path))?;
    let known = kept.map(|record| &record.validators);
    let validators = match download::download(url, keys, known, limits::UNPACKED_BYTES, replacement.file(), progress) {
        Ok(Download::Unchanged) => return Ok(None),
        Ok(Download::New(validators)) => validators,
        Err(DownloadError::Cancelled) => return Err(StoreError::Cancelled),
        Err(error) => return Err(failed(error.to_string())),
    };
    // A page of apology is not worth keeping, even as the first copy.
    if file::head(replacement.path()).is_none() {
        gtfs::open_zip(replacement.file().try_clone().map_err(StoreError::reading(path))?).map_err(failed)?;
    }
    let record = DownloadRecord::new(source.label.clone(), hash(replacement.path(), progress)?, validators);
    Ok(Some(NewCopy { file: replacement, record }))
}

fn hash(download: &Path, progress: &Progress) -> Result<String, StoreError> {
    Ok(format!("{:032x}", cache::hash_file(download, progress)?.0))
}
