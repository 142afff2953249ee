//! Values as people type them.

#[cfg(test)]
mod address_tests;
pub(crate) mod feed;
pub(crate) mod language;
pub(crate) mod options;
pub(crate) mod payer;
pub(crate) mod place;
pub(crate) mod present;
#[cfg(test)]
pub(crate) mod sample_town;
pub(crate) mod start;
pub(crate) mod typed;
