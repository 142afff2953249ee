//! Why an import fails.

use crate::base::progress::{Cancelled, Progress};

/// Why feeds gave no timetable. A bad row is no error: it goes into [`Timetable::report`](crate::Timetable::report).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// A source cannot be read, is no feed, or lacks a table.
    #[error("{feed}: {cause}")]
    #[non_exhaustive]
    Feed {
        /// The file, folder or URL.
        feed: String,
        /// What is wrong.
        cause: String,
    },
    /// A table is unusable, or a value in it is ambiguous.
    #[error("{feed}: {file}, line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Table {
        /// The file, folder or URL.
        feed: String,
        /// The table, such as `stops.txt`.
        file: String,
        /// The line in that table, counted from 1.
        line: u32,
        /// The column's name.
        column: String,
        /// What is wrong.
        cause: String,
    },
    /// An option is out of range.
    #[error("{0}")]
    Options(String),
    /// The feeds can be read, but make no timetable, or one that is over a limit.
    #[error("no timetable can be made: {0}")]
    Timetable(String),
    /// The caller asked the work to stop.
    #[error("cancelled")]
    Cancelled,
}

impl ImportError {
    pub(super) fn feed(feed: &str, cause: impl ToString) -> Self {
        Self::Feed { feed: feed.to_owned(), cause: cause.to_string() }
    }

    /// Blames the feed, unless the caller has asked to stop, which makes every read fail.
    pub(super) fn unless_cancelled(progress: &Progress, feed: &str, cause: impl ToString) -> Self {
        if progress.is_cancelled() { Self::Cancelled } else { Self::feed(feed, cause) }
    }
}

impl From<Cancelled> for ImportError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
