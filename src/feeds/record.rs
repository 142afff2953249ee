//! What is known of a download, in a file beside it.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::base::atomic;
use crate::net::download::Validators;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct DownloadRecord {
    version: u32,
    /// The URL without its secrets.
    pub origin: String,
    /// Ties the record to the bytes, which may be damaged or have been replaced by another process.
    pub hash: String,
    pub validators: Validators,
}

impl DownloadRecord {
    pub fn new(origin: String, hash: String, validators: Validators) -> Self {
        Self { version: VERSION, origin, hash, validators }
    }

    pub fn path_beside(download: &Path) -> PathBuf {
        download.with_extension("json")
    }

    /// `None` if the record is missing, damaged or of another version.
    pub fn read(download: &Path) -> Option<Self> {
        let record: Self = serde_json::from_slice(&fs::read(Self::path_beside(download)).ok()?).ok()?;
        (record.version == VERSION).then_some(record)
    }

    /// Tells how long ago the download was made. Its own file's time is that of its last use.
    pub fn age(download: &Path) -> Option<Duration> {
        fs::metadata(Self::path_beside(download)).ok()?.modified().ok()?.elapsed().ok()
    }

    /// Makes the download count as old. In a read-only cache it just stays as it is.
    pub fn expire(download: &Path) {
        let record = fs::File::options().append(true).open(Self::path_beside(download));
        let _ = record.and_then(|file| file.set_modified(SystemTime::UNIX_EPOCH));
    }

    pub fn write(&self, download: &Path) -> io::Result<()> {
        atomic::write_parts(&Self::path_beside(download), &[&serde_json::to_vec(self)?])
    }
}
