//! Gets a published list, such as the catalogue of feeds, from a file, the cache or the web.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use xxhash_rust::xxh3::xxh3_128;

use super::cache::{self, Cache, CachedContent, Key};
use super::record::DownloadRecord;
use crate::base::atomic;
use crate::base::folders::folders;
use crate::base::progress::Progress;
use crate::net::download::{self, Download, DownloadError, Validators};
use crate::net::{Headers, address};

pub(super) const MOST_BYTES: u64 = 64 << 20;
const DAY: Duration = Duration::from_secs(24 * 3600);
const FRESH_FOR: Duration = DAY.saturating_mul(7);

/// When the server is asked whether it has a newer list than the cached one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refresh {
    WhenOld,
    Now,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ListError {
    #[error("cannot get the {title} from {origin}: {cause}")]
    Unavailable { title: &'static str, origin: String, cause: String },
    #[error("cancelled")]
    Cancelled,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error(transparent)]
    File(#[from] io::Error),
    #[error(transparent)]
    Download(DownloadError),
    #[error("{0}")]
    Content(String),
    #[error("it is over the limit of {} MB", MOST_BYTES >> 20)]
    TooLarge,
    #[error("the server sent nothing")]
    NothingSent,
}

/// A list that is published on the web, and how to read it.
pub(super) struct List<T> {
    /// What errors call it, as in `catalogue of feeds`.
    pub title: &'static str,
    /// What notes and the cache call it, as in `catalogue`.
    pub name: &'static str,
    /// The variable that names a file or URL in its place.
    pub variable: &'static str,
    pub public_url: &'static str,
    /// The error says why the bytes are no such list.
    pub read: fn(&[u8]) -> Result<T, String>,
}

/// A sound copy in the cache.
struct Kept<T> {
    contents: T,
    validators: Validators,
    /// The time since the server last vouched for it.
    age: Duration,
}

impl<T> List<T> {
    /// Reads the file or URL that its variable names, else the public one. It may ask a server.
    pub fn load(&self, refresh: Refresh, notes: &mut Vec<String>, progress: &Progress) -> Result<T, ListError> {
        let named = std::env::var_os(self.variable).filter(|source| !source.is_empty());
        let source = named.map_or_else(|| self.public_url.to_owned(), |source| source.to_string_lossy().into_owned());
        let outcome = if address::is_url(&source) {
            self.cached_or_fetched(&source, refresh, notes, progress)
        } else {
            read_file(Path::new(&source)).and_then(|bytes| (self.read)(&bytes).map_err(Fault::Content))
        };
        outcome.map_err(|fault| match fault {
            Fault::Download(DownloadError::Cancelled) => ListError::Cancelled,
            _ => {
                let origin = address::without_secrets(&source);
                ListError::Unavailable { title: self.title, origin, cause: fault.to_string() }
            }
        })
    }

    fn cached_or_fetched(
        &self,
        url: &str,
        refresh: Refresh,
        notes: &mut Vec<String>,
        progress: &Progress,
    ) -> Result<T, Fault> {
        let name = self.name;
        let cache = Cache { folder: folders().cache, most_bytes: u64::MAX };
        let path = cache.path(CachedContent::Download, Key(xxh3_128(format!("{name} {url}").as_bytes())));
        let Some(kept) = self.kept(&path) else {
            return self.renew(url, None, &path, notes, progress)?.ok_or(Fault::NothingSent);
        };
        if refresh == Refresh::WhenOld && kept.age < FRESH_FOR {
            return Ok(kept.contents);
        }
        match self.renew(url, Some(&kept.validators), &path, notes, progress) {
            Ok(Some(newer)) => return Ok(newer),
            Ok(None) => cache::mark_used(&path),
            Err(fault @ Fault::Download(DownloadError::Cancelled)) => return Err(fault),
            Err(fault) => {
                notes.push(format!("cannot refresh the {name}: {fault}; using the copy from {}", ago(kept.age)))
            }
        }
        Ok(kept.contents)
    }

    /// Returns `None` if the `known` copy is the newest. Only a sound list is put into the cache.
    fn renew(
        &self,
        url: &str,
        known: Option<&Validators>,
        path: &Path,
        notes: &mut Vec<String>,
        progress: &Progress,
    ) -> Result<Option<T>, Fault> {
        let mut bytes = Vec::new();
        let validators = match download::download(url, &Headers::default(), known, MOST_BYTES, &mut bytes, progress) {
            Ok(Download::Unchanged) => return Ok(None),
            Ok(Download::New(validators)) => validators,
            Err(DownloadError::TooLarge(_)) => return Err(Fault::TooLarge),
            Err(error) => return Err(Fault::Download(error)),
        };
        let contents = (self.read)(&bytes).map_err(Fault::Content)?;
        let record = DownloadRecord::new(address::without_secrets(url), hash(&bytes), validators);
        if let Err(cause) = keep(&bytes, &record, path) {
            notes.push(format!("cannot keep the {} in the cache: {cause}", self.name));
        }
        Ok(Some(contents))
    }

    fn kept(&self, path: &Path) -> Option<Kept<T>> {
        let bytes = read_file(path).ok()?;
        let record = DownloadRecord::read(path).filter(|record| record.hash == hash(&bytes))?;
        let checked = fs::metadata(path).and_then(|metadata| metadata.modified()).ok()?;
        let age = checked.elapsed().unwrap_or_else(|ahead| ahead.duration());
        Some(Kept { contents: (self.read)(&bytes).ok()?, validators: record.validators, age })
    }
}

fn keep(bytes: &[u8], record: &DownloadRecord, path: &Path) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    atomic::write_parts(path, &[bytes])?;
    record.write(path)
}

fn read_file(path: &Path) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MOST_BYTES { Err(Fault::TooLarge) } else { Ok(bytes) }
}

fn hash(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}

fn ago(age: Duration) -> String {
    match age.as_secs() / DAY.as_secs() {
        0 => "less than a day ago".to_owned(),
        1 => "a day ago".to_owned(),
        days => format!("{days} days ago"),
    }
}
