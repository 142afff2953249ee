//! Turns the bytes of one table into rows of fields, however the file was saved.

pub(super) mod encoding;
pub(super) mod field;
mod header;
mod lines;
mod record;
pub(super) mod rows;
pub(super) mod values;
