//! The timetable that is open, and the changes laid over it.

mod renamed;
pub(crate) mod scenario;
pub(crate) mod source;
