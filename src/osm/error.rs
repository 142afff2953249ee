//! Why an extract gives no streets.

use std::io;

use crate::base::progress::Cancelled;

/// Why streets could not be added. A missing node is no error: it goes into
/// [`Timetable::report`](crate::Timetable::report).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StreetsError {
    /// The extract cannot be read, is no PBF file, is cut short or damaged, is over a limit, or covers no stop.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Extract {
        /// The extract's path.
        file: String,
        /// What is wrong.
        cause: String,
    },
    /// An option is out of range.
    #[error("{0}")]
    Options(String),
    /// The caller asked the work to stop.
    #[error("cancelled")]
    Cancelled,
}

/// An error that does not know its file yet.
#[derive(Debug)]
pub(super) enum Fault {
    Cause(String),
    Cancelled,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self::Cause(cause.into())
    }

    pub fn cut_short(sign: &str) -> Self {
        Self::Cause(format!("the extract is cut short: {sign}; download it again"))
    }

    pub fn in_file(self, file: &str) -> StreetsError {
        match self {
            Self::Cause(cause) => StreetsError::Extract { file: file.to_owned(), cause },
            Self::Cancelled => StreetsError::Cancelled,
        }
    }
}

impl From<Cancelled> for Fault {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Cause(format!("the extract cannot be read: {error}"))
    }
}
