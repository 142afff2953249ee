//! Values as people type them.

pub(crate) mod options;
pub(crate) mod present;
pub(crate) mod spot;
pub(crate) mod typed;
