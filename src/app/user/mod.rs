//! What is kept for the user between runs.

mod comments;
pub(crate) mod data;
pub(crate) mod keyring;
pub(crate) mod settings;
pub(crate) mod shelf;
pub(crate) mod short_name;
mod stored;
