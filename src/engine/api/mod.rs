//! The types in which callers ask and are answered.

pub mod journey;
pub mod request;
pub mod run;
pub mod season;
#[cfg(feature = "cli")]
mod way;
