//! Values as people read them.

pub(crate) mod format;
