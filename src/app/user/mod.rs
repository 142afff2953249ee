//! What is kept for the user between runs.

pub(crate) mod data;
pub(crate) mod settings;
mod stored;
