//! Why bytes give no timetable, before it is known which file to blame.

use std::io;
use std::path::Path;

use super::StoreError;

#[derive(Debug)]
pub(super) enum Fault {
    Io(io::Error),
    NotATimetable,
    Damaged(String),
    Newer { version: u32, section: Option<String> },
}

impl Fault {
    pub fn damaged(cause: &str) -> Self {
        Self::Damaged(cause.to_owned())
    }

    pub fn in_file(self, path: &Path) -> StoreError {
        match self {
            Self::Io(cause) => StoreError::reading(path)(cause),
            Self::NotATimetable => StoreError::NotATimetable(path.to_owned()),
            Self::Damaged(cause) => StoreError::Damaged { path: path.to_owned(), cause },
            Self::Newer { version, section } => StoreError::Newer { path: path.to_owned(), version, section },
        }
    }
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof => Self::damaged("it is cut short"),
            _ => Self::Io(cause),
        }
    }
}
