//! The timetable that is open, and the changes laid over it.

pub(crate) mod scenario;
pub(crate) mod source;
