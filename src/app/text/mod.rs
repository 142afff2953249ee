//! Values as people read them.

pub(crate) mod cells;
pub(crate) mod colour;
pub(crate) mod format;
pub(crate) mod names;
pub(crate) mod time;
