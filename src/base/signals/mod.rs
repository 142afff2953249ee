//! The signals that end the program, which must not leave an unfinished file behind.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub(crate) use self::unix::{ENDING, obey, obey_from_now_on};
#[cfg(windows)]
pub(crate) use self::windows::{obey, obey_from_now_on, watch};
