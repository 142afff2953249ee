//! Values as people type them.

pub(crate) mod feed;
pub(crate) mod language;
pub(crate) mod options;
pub(crate) mod place;
pub(crate) mod present;
pub(crate) mod start;
pub(crate) mod typed;
