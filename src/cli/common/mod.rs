//! What several commands share.

pub(crate) mod alerts;
pub(crate) mod allocator;
pub(crate) mod fetching;
pub(crate) mod flags;
pub(crate) mod import_flags;
pub(crate) mod inquiry;
pub(crate) mod output;
pub(crate) mod progress_bar;
pub(crate) mod prompt;
