//! What every other part builds on: progress reports, atomic writes, signals and the program's folders.

pub(crate) mod atomic;
#[cfg(feature = "cli")]
pub(crate) mod folders;
pub(crate) mod progress;
#[cfg(all(unix, feature = "cli"))]
pub(crate) mod signals;
