//! Finds the sources on this machine, and lets a new download replace the copy before it only once it has been read.

use std::path::{Path, PathBuf};

use super::cache::Cache;
use super::receive::{self, Expected};
use super::remote::{self, NewCopy};
use crate::base::progress::Progress;
use crate::gtfs::{ImportError, Source};
use crate::net::{Keys, address, is_url};
use crate::store::StoreError;

/// The sources, after any download.
pub(crate) struct Located(Vec<LocatedFeed>);

struct LocatedFeed {
    /// For a URL, this is the copy in the cache.
    kept: Source,
    newer: Option<NewCopy>,
}

impl LocatedFeed {
    fn newest(&self) -> Source {
        let path = self.newer.as_ref().map_or(self.kept.path.as_path(), NewCopy::path);
        Source { path: path.to_owned(), ..self.kept.clone() }
    }
}

/// Downloads those of the sources that are URLs, unless the cache has their newest copy.
pub(crate) fn locate(
    sources: &[String],
    keys: &Keys,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Located, StoreError> {
    if let Some(source) = sources.iter().find(|source| address::lacks_scheme(source)) {
        let feed = address::without_secrets(source);
        return Err(ImportError::Feed { feed, cause: address::NO_SCHEME.to_owned() }.into());
    }
    if let Some(extract) = sources.iter().find(|source| is_extract(source)) {
        let feed = address::without_secrets(extract);
        let cause = "it is a map, not a timetable; name a GTFS feed, and give this file to --streets";
        return Err(ImportError::Feed { feed, cause: cause.to_owned() }.into());
    }
    let headers = keys.for_feeds(sources).map_err(|error| ImportError::Options(error.to_string()))?;
    let mut entries = Vec::new();
    for (source, headers) in sources.iter().zip(&headers) {
        let (kept, newer) = if is_url(source) {
            remote::fetch(source, headers, Expected::FeedOrTimetable, &Cache::of_user()?, notes, progress)?
        } else {
            (Source::at(Path::new(source)), None)
        };
        entries.push(LocatedFeed { kept, newer });
    }
    let located = Located(entries);
    if sources.iter().any(|source| is_url(source)) {
        Cache::of_user()?.trim(&located.lasting_paths());
    }
    Ok(located)
}

/// A URL is judged by its name, so that gigabytes are not downloaded in vain.
fn is_extract(source: &str) -> bool {
    if is_url(source) {
        address::without_secrets(source).ends_with(".pbf")
    } else {
        receive::is_extract(Path::new(source))
    }
}

impl Located {
    /// Lists the newest copy of each source.
    pub fn sources(&self) -> Vec<Source> {
        self.0.iter().map(LocatedFeed::newest).collect()
    }

    /// Lists where the sources lie once they have been read.
    pub(super) fn lasting_paths(&self) -> Vec<PathBuf> {
        self.0.iter().map(|entry| entry.kept.path.clone()).collect()
    }

    /// Has `read` read the sources, and then keeps the new downloads. One that cannot be read gives way to the copy
    /// before it, with a note. If that does not help, the first error stands.
    pub fn read<T>(
        mut self,
        notes: &mut Vec<String>,
        mut read: impl FnMut(&[Source]) -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        let mut failures = Vec::new();
        let value = loop {
            let error = match read(&self.sources()) {
                Ok(value) => break value,
                Err(StoreError::Cancelled) => return Err(StoreError::Cancelled),
                Err(error) => error,
            };
            let Some(suspect) = self.suspect(&error) else {
                return Err(failures.into_iter().next().unwrap_or(error));
            };
            failures.push(blame(&suspect.kept, error));
            suspect.newer = None;
        };
        notes.extend(failures.iter().map(remote::note_on_earlier_copy));
        for LocatedFeed { kept, newer } in self.0 {
            if let Some(Err(error)) = newer.map(|copy| copy.keep(&kept.path)) {
                notes.push(format!("the download is not cached: {error}"));
            }
        }
        Ok(value)
    }

    /// Finds the new download that `error` names, else any.
    fn suspect(&mut self, error: &StoreError) -> Option<&mut LocatedFeed> {
        let text = error.to_string();
        let new_downloads = self.0.iter_mut().filter(|entry| entry.newer.is_some());
        new_downloads.max_by_key(|entry| text.contains(&entry.kept.label))
    }
}

/// Makes an error name the source, if it does not yet.
fn blame(source: &Source, error: StoreError) -> StoreError {
    let cause = error.to_string();
    if cause.contains(&source.label) { error } else { ImportError::Feed { feed: source.label.clone(), cause }.into() }
}
