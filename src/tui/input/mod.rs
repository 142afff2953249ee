//! What keys and the mouse mean, whatever state the planner is in.

pub(super) mod action;
pub(super) mod key_event;
pub(super) mod keys;
pub(super) mod pointer;
pub(super) mod steering;
pub(super) mod wording;
