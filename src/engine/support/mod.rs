//! Tools that know nothing of timetables.

pub mod branchless;
pub mod cache;
pub mod example;
pub mod prefetch;
