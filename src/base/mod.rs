//! What every other part builds on: progress reports, atomic writes, memory, threads, signals and the program's folders.

pub(crate) mod atomic;
#[cfg(feature = "cli")]
pub(crate) mod folders;
pub(crate) mod memory;
pub(crate) mod progress;
#[cfg(all(unix, feature = "cli"))]
pub(crate) mod signals;
pub(crate) mod threads;
