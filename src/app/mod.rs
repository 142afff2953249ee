//! What the commands and the planner share.
