//! What is kept for the user between runs.

pub(crate) mod memory;
pub(crate) mod settings;
mod stored;
