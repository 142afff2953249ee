//! What the commands and the planner share.

pub(crate) mod typed;
