//! The plain values that jobs and the model share. None of them knows of a job or a screen.

pub(super) mod choice;
pub(super) mod cursor;
pub(super) mod history;
pub(super) mod launch;
pub(super) mod live;
pub(super) mod search;
pub(super) mod shared;
pub(super) mod speed;
pub(super) mod user;
pub(super) mod world;
