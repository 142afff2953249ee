//! What is kept for the user between runs.

mod comments;
pub(crate) mod data;
pub(crate) mod settings;
mod stored;
