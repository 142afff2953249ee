//! Tools that know nothing of timetables.

pub mod cache;
pub mod prefetch;
pub mod sieve;
