//! What the commands and the planner share: typed and printed values, what is kept for the user, and exports.

pub(crate) mod input;
pub(crate) mod json;
pub(crate) mod report;
pub(crate) mod saving;
pub(crate) mod session;
pub(crate) mod text;
pub(crate) mod user;
