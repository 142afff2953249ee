//! From a list of changes to the runs as they leave them. This needs only the timetable.

mod amended;
mod amendments;
mod extra;
mod live;
mod named;
mod outages;
mod resolve;
mod stops;
mod tally;

pub use self::amended::{AmendedCall, AmendedRun, RunId};
pub use self::amendments::{Amendments, ChangeError};
pub use self::resolve::{extend, resolve, scheduled_trip};
pub use self::stops::NewStops;
