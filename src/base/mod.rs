//! What every other part builds on: progress reports, atomic writes, memory, threads, signals, paths and folders.

pub(crate) mod atomic;
#[cfg(feature = "cli")]
pub(crate) mod folders;
pub(crate) mod memory;
pub(crate) mod paths;
pub(crate) mod progress;
#[cfg(feature = "cli")]
pub(crate) mod signals;
pub(crate) mod threads;
