//! Gets the catalogue from a file, the cache or the web.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use xxhash_rust::xxh3::xxh3_128;

use super::read::{Contents, NoCatalogue};
use crate::base::atomic;
use crate::base::progress::Progress;
use crate::feeds::cache::{self, Cache, CachedContent, Key};
use crate::feeds::record::DownloadRecord;
use crate::net::download::{self, Download, DownloadError, Validators};
use crate::net::{Headers, address};

const PUBLIC_URL: &str = "https://files.mobilitydatabase.org/feeds_v2.csv";
const MOST_BYTES: u64 = 64 << 20;
const DAY: Duration = Duration::from_secs(24 * 3600);
const FRESH_FOR: Duration = DAY.saturating_mul(7);

/// When the server is asked whether it has a newer catalogue than the cached one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refresh {
    WhenOld,
    Now,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum CatalogueError {
    #[error("cannot get the catalogue of feeds from {origin}: {cause}")]
    Unavailable { origin: String, cause: String },
    #[error("cancelled")]
    Cancelled,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error(transparent)]
    File(#[from] io::Error),
    #[error(transparent)]
    Download(DownloadError),
    #[error(transparent)]
    Content(#[from] NoCatalogue),
    #[error("it is over the limit of {} MB", MOST_BYTES >> 20)]
    TooLarge,
    #[error("the server sent nothing")]
    NothingSent,
}

/// A sound copy in the cache.
struct Kept {
    contents: Contents,
    validators: Validators,
    /// The time since the server last vouched for it.
    age: Duration,
}

/// The file or URL that `ANYDAY_CATALOGUE` names, else the public catalogue.
pub(super) fn source() -> String {
    let named = std::env::var_os("ANYDAY_CATALOGUE").filter(|source| !source.is_empty());
    named.map_or_else(|| PUBLIC_URL.to_owned(), |source| source.to_string_lossy().into_owned())
}

pub(super) fn contents(
    source: &str,
    refresh: Refresh,
    cache: &Cache,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Contents, CatalogueError> {
    let outcome = if address::is_url(source) {
        from_web(source, refresh, cache, notes, progress)
    } else {
        read_file(Path::new(source)).and_then(|bytes| Ok(Contents::read(&bytes)?))
    };
    outcome.map_err(|fault| match fault {
        Fault::Download(DownloadError::Cancelled) => CatalogueError::Cancelled,
        _ => CatalogueError::Unavailable { origin: address::without_secrets(source), cause: fault.to_string() },
    })
}

fn from_web(
    url: &str,
    refresh: Refresh,
    cache: &Cache,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Contents, Fault> {
    let path = cache.path(CachedContent::Download, Key(xxh3_128(format!("catalogue {url}").as_bytes())));
    let Some(kept) = Kept::read(&path) else {
        return renew(url, None, &path, notes, progress)?.ok_or(Fault::NothingSent);
    };
    if refresh == Refresh::WhenOld && kept.age < FRESH_FOR {
        return Ok(kept.contents);
    }
    match renew(url, Some(&kept.validators), &path, notes, progress) {
        Ok(Some(newer)) => return Ok(newer),
        Ok(None) => cache::mark_used(&path),
        Err(fault @ Fault::Download(DownloadError::Cancelled)) => return Err(fault),
        Err(fault) => {
            notes.push(format!("cannot refresh the catalogue: {fault}; using the copy from {}", ago(kept.age)))
        }
    }
    Ok(kept.contents)
}

/// Returns `None` if the `known` copy is the newest. Only a sound catalogue is put into the cache.
fn renew(
    url: &str,
    known: Option<&Validators>,
    path: &Path,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Option<Contents>, Fault> {
    let mut bytes = Vec::new();
    let validators = match download::download(url, &Headers::default(), known, MOST_BYTES, &mut bytes, progress) {
        Ok(Download::Unchanged) => return Ok(None),
        Ok(Download::New(validators)) => validators,
        Err(DownloadError::TooLarge(_)) => return Err(Fault::TooLarge),
        Err(error) => return Err(Fault::Download(error)),
    };
    let contents = Contents::read(&bytes)?;
    let record = DownloadRecord::new(address::without_secrets(url), hash(&bytes), validators);
    if let Err(cause) = keep(&bytes, &record, path) {
        notes.push(format!("cannot keep the catalogue in the cache: {cause}"));
    }
    Ok(Some(contents))
}

fn keep(bytes: &[u8], record: &DownloadRecord, path: &Path) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    atomic::write_parts(path, &[bytes])?;
    record.write(path)
}

impl Kept {
    fn read(path: &Path) -> Option<Self> {
        let bytes = read_file(path).ok()?;
        let record = DownloadRecord::read(path).filter(|record| record.hash == hash(&bytes))?;
        let checked = fs::metadata(path).and_then(|metadata| metadata.modified()).ok()?;
        let age = checked.elapsed().unwrap_or_else(|ahead| ahead.duration());
        Some(Self { contents: Contents::read(&bytes).ok()?, validators: record.validators, age })
    }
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
