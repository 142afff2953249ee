//! The timetable that is open, and the changes laid over it.

pub(crate) mod choice;
pub(crate) mod editions;
mod lasting;
mod renamed;
pub(crate) mod scenario;
pub(crate) mod source;
pub(crate) mod streets;
pub(crate) mod timetables;
