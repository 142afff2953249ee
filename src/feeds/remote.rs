//! Keeps a copy of each feed that is opened by its URL.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_128;

use super::cache::{self, Cache, CachedContent, Key};
use super::record::DownloadRecord;
use crate::base::atomic::Replacement;
use crate::base::progress::Progress;
use crate::gtfs::{self, ImportError, Source, limits};
use crate::net::address;
use crate::net::download::{self, Download, DownloadError};
use crate::store::{StoreError, file};

fn hash(download: &Path, progress: &Progress) -> Result<String, StoreError> {
    Ok(format!("{:032x}", cache::hash_file(download, progress)?.0))
}

/// The newest copy to be had. If the server has none to give, an earlier one serves, with a note.
pub(super) fn fetch(
    url: &str,
    cache: &Cache,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Source, StoreError> {
    let source = Source {
        path: cache.path(CachedContent::Download, Key(xxh3_128(url.as_bytes()))),
        name: address::feed_name(url),
        label: address::without_secrets(url),
    };
    let path = &source.path;
    let kept = DownloadRecord::read(path).filter(|record| hash(path, progress).is_ok_and(|hash| hash == record.hash));
    match refresh(url, &source, kept.as_ref(), cache, progress) {
        Err(StoreError::Cancelled) => return Err(StoreError::Cancelled),
        Err(error) if kept.is_some() => notes.push(format!("{error}; using the copy that was downloaded earlier")),
        outcome => outcome?,
    }
    cache::mark_used(path);
    Ok(source)
}

fn refresh(
    url: &str,
    source: &Source,
    kept: Option<&DownloadRecord>,
    cache: &Cache,
    progress: &Progress,
) -> Result<(), StoreError> {
    let path = &source.path;
    let failed = |cause: String| StoreError::from(ImportError::Feed { feed: source.label.clone(), cause });
    cache.make_folder()?;
    let replacement = Replacement::of(path).map_err(StoreError::writing(path))?;
    let known = kept.map(|record| &record.validators);
    let validators = match download::download(url, known, limits::UNPACKED_BYTES, replacement.file(), progress) {
        Ok(Download::Unchanged) => return Ok(()),
        Ok(Download::New(validators)) => validators,
        Err(DownloadError::Cancelled) => return Err(StoreError::Cancelled),
        Err(error) => return Err(failed(error.to_string())),
    };
    // A page of apology must not take the place of a good feed.
    if file::head(replacement.path()).is_none() {
        gtfs::open_zip(replacement.file().try_clone().map_err(StoreError::reading(path))?).map_err(failed)?;
    }
    let hash = hash(replacement.path(), progress)?;
    let record = DownloadRecord::new(source.label.clone(), hash, validators);
    replacement.commit().and_then(|()| record.write(path)).map_err(StoreError::writing(path))
}
