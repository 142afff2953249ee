//! Exact journey planning on any day of a GTFS timetable.

#[cfg(feature = "cli")]
mod app;
#[cfg(feature = "cli")]
mod cli;
pub mod demo;
mod engine;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
#[doc(hidden)]
pub mod fuzzing;
pub mod gtfs;
#[cfg(feature = "net")]
mod net;
pub mod places;
mod progress;
pub mod store;
mod timetable;
#[cfg(feature = "cli")]
mod tui;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as run_program;
pub use engine::{
    Answer, BoardEntry, BoardKind, Call, ChangeError, DaySummary, Engine, Journey, Leg, Need, Options, QueryError,
    Reached, Request, Ride, Run, Via, Walk, When,
};
pub use progress::{Cancelled, Progress};
pub use timetable::{
    Access, Change, ExtraCall, ExtraTrip, Finding, ImportOptions, Known, Line, LineId, LiveUpdates, Mode, Moment,
    Operator, OperatorId, Place, Position, RunName, Seconds, Stop, StopId, StopKind, Timetable, UnknownMode, Zone,
};
