//! What every other part builds on: progress reports, atomic writes, memory, threads, signals, paths, folders and sorted
//! lists.

pub(crate) mod atomic;
#[cfg(feature = "cli")]
pub(crate) mod folders;
pub(crate) mod memory;
pub(crate) mod paths;
pub(crate) mod progress;
#[cfg(feature = "cli")]
pub(crate) mod signals;
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the program prices journeys"))]
pub(crate) mod sorted;
pub(crate) mod threads;
