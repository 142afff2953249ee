//! Downloads into a file that takes no other's place yet, hashes it on the way, and checks what kind of file it is.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use xxhash_rust::xxh3::Xxh3;

use crate::base::atomic::Replacement;
use crate::base::progress::Progress;
use crate::gtfs::{self, limits};
use crate::net::download::{self, Download, DownloadError, Target, Validators};
use crate::store::{StoreError, file};

/// The whole planet takes about 90 GB.
const MOST_EXTRACT_BYTES: u64 = 256 << 30;

/// What a download must be to be worth keeping. A page of apology is none of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expected {
    Feed,
    FeedOrTimetable,
    Extract,
}

/// A download, which vanishes unless its file is committed.
pub(super) struct Received {
    pub file: Replacement,
    pub bytes: u64,
    pub hash: String,
    pub validators: Validators,
}

pub(super) enum Failure {
    Server(DownloadError),
    /// What came is not what was expected, for this reason.
    Content(String),
    /// No other server would do better: the disk has failed, or the user has cancelled.
    Local(StoreError),
}

impl Expected {
    fn most_bytes(self) -> u64 {
        if self == Self::Extract { MOST_EXTRACT_BYTES } else { limits::UNPACKED_BYTES }
    }

    fn check(self, path: &Path) -> Result<(), Failure> {
        match self {
            Self::Extract if is_extract(path) => Ok(()),
            Self::Extract => Err(Failure::Content("it is not an OpenStreetMap .osm.pbf file".to_owned())),
            Self::FeedOrTimetable if file::head(path).is_some() => Ok(()),
            Self::Feed | Self::FeedOrTimetable => {
                let zip = File::open(path).map_err(StoreError::reading(path)).map_err(Failure::Local)?;
                gtfs::open_zip(zip).map(drop).map_err(Failure::Content)
            }
        }
    }
}

/// Whether a file begins as an `.osm.pbf` does, with the name of its first block.
pub(super) fn is_extract(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = |file: File| file.take(64).read_to_end(&mut head);
    path.is_file() && File::open(path).and_then(read).is_ok() && memchr::memmem::find(&head, b"\x09OSMHeader").is_some()
}

/// Downloads a replacement for `path`. Returns `None` if the `known` copy is the newest.
pub(super) fn receive(
    target: &Target,
    known: Option<&Validators>,
    expected: Expected,
    path: &Path,
    progress: &Progress,
) -> Result<Option<Received>, Failure> {
    let cannot_write = |cause| Failure::Local(StoreError::writing(path)(cause));
    let file = Replacement::of(path).map_err(cannot_write)?;
    let mut sink = Hashing { file: file.file(), hasher: Xxh3::new(), bytes: 0 };
    let validators = match download::download_target(target, known, expected.most_bytes(), &mut sink, progress) {
        Ok(Download::Unchanged) => return Ok(None),
        Ok(Download::New(validators)) => validators,
        Err(DownloadError::Cancelled) => return Err(Failure::Local(StoreError::Cancelled)),
        Err(DownloadError::Disk(cause)) => return Err(cannot_write(cause)),
        Err(error) => return Err(Failure::Server(error)),
    };
    expected.check(file.path())?;
    Ok(Some(Received { bytes: sink.bytes, hash: format!("{:032x}", sink.hasher.digest128()), validators, file }))
}

struct Hashing<'a> {
    file: &'a File,
    hasher: Xxh3,
    bytes: u64,
}

impl Write for Hashing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes)?;
        self.hasher.update(&bytes[..count]);
        self.bytes += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
