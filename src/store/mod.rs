//! The timetable file, which keeps an imported and preprocessed timetable so that it opens at once.
//!
//! [`save`] writes one and [`load`] opens it, in this or any later release.

mod bulk;
mod bytes;
mod codec;
mod fault;
pub(crate) mod file;
#[cfg(any(test, all(fuzzing, feature = "cli")))]
pub(crate) mod forge;
mod format1;
mod format2;
mod index;
mod periods;
mod sections;
#[cfg(test)]
mod tests;

use std::io;
use std::path::{Path, PathBuf};

pub use self::file::{load, save};
use crate::base::progress::Cancelled;
use crate::gtfs::ImportError;

/// Why a timetable cannot be saved or opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The system refused.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried: `read` or `write`.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// The kind of refusal.
        kind: io::ErrorKind,
        /// The system's words.
        cause: String,
    },
    /// The file is something else.
    #[error("{} is not a timetable file; `anyday import` makes one from a feed", .0.display())]
    NotATimetable(PathBuf),
    /// The file was cut short or altered.
    #[error("{} is damaged: {cause}; import the feed again", path.display())]
    #[non_exhaustive]
    Damaged {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// A later release wrote the file.
    #[error(
        "{} was written by a newer anyday, in format {version}{}; upgrade, or import the feed again",
        path.display(),
        section.as_ref().map(|name| format!(" with a new section \"{name}\"")).unwrap_or_default()
    )]
    #[non_exhaustive]
    Newer {
        /// The file.
        path: PathBuf,
        /// Its format version.
        version: u32,
        /// If the format is known, this is the required section that is not.
        section: Option<String>,
    },
    /// A feed cannot be fetched or imported. Only the program opens feeds through the store.
    #[doc(hidden)]
    #[error(transparent)]
    Import(ImportError),
    /// The program's user asked the work to stop.
    #[doc(hidden)]
    #[error("cancelled")]
    Cancelled,
}

impl StoreError {
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { action: "read", path: path.to_owned(), kind: cause.kind(), cause: cause.to_string() }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { action: "write", path: path.to_owned(), kind: cause.kind(), cause: cause.to_string() }
    }
}

#[doc(hidden)]
impl From<ImportError> for StoreError {
    fn from(error: ImportError) -> Self {
        if error == ImportError::Cancelled { Self::Cancelled } else { Self::Import(error) }
    }
}

#[doc(hidden)]
impl From<Cancelled> for StoreError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
