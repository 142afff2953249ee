//! Turns the bytes of one table into rows of fields, however the file was saved.

pub(super) mod encoding;
pub(super) mod field;
pub(super) mod lines;
pub(super) mod record;
pub(super) mod values;
