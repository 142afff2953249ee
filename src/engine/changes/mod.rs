//! From a list of changes to the runs as they leave them. This needs only the timetable.

mod amended;
mod amendments;
mod resolve;

pub use self::amended::{AmendedCall, AmendedRun, RunId};
pub use self::amendments::{Amendments, ChangeError};
pub use self::resolve::{resolve, scheduled_trip};
