//! Exact journey planning on any day of a GTFS timetable.
//!
//! [`gtfs::import`] makes a [`Timetable`] from feeds, an [`Engine`] answers questions about it, and [`store`] keeps
//! both in a file. [`osm`] adds streets, [`places`] finds stops by name, and [`advise`] picks the journey that a local would take. Depend on
//! it with `default-features = false` to leave out the terminal and the network. Dates are those of `chrono` 0.4.
//!
//! This plans a journey on the bundled demo, delays its last ride, and plans again:
//!
//! ```
//! use anyday::places::PlaceIndex;
//! use anyday::{Change, Engine, Progress, Request, Seconds, When};
//!
//! let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
//! let engine = Engine::new(anyday::demo::timetable(date));
//! engine.preprocess(&Progress::new())?; // Optional: the same answers, sooner.
//!
//! let timetable = engine.timetable();
//! let places = PlaceIndex::new(timetable);
//! let (from, to) = (places.resolve(timetable, "aurach universitat")?, places.resolve(timetable, "firnegg")?);
//! let eight = timetable.zone_at(&from).moment(date.and_hms_opt(8, 0, 0).unwrap());
//! let request = Request::new(from, to, When::DepartAt(eight));
//!
//! let answer = engine.plan(&request)?;
//! let soonest = answer.journeys.iter().min_by_key(|journey| journey.arrival).unwrap();
//! for ride in soonest.rides() {
//!     let call = ride.start();
//!     let time = timetable.zone(call.stop).local(call.departure).time();
//!     println!("{time} {} from {}", ride.run.line().name, timetable.stop(call.stop).name);
//! }
//!
//! let last_ride = soonest.rides().next_back().unwrap();
//! let delayed = engine.with_changes(&[Change::delay(last_ride.run.name(), Seconds::minutes(10))])?;
//! assert!(delayed.plan(&request)?.journeys.iter().all(|journey| journey.arrival > soonest.arrival));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "the library uses only a part"))]
mod advice;
#[cfg(feature = "cli")]
mod app;
mod base;
#[cfg(feature = "cli")]
mod cli;
pub mod demo;
mod engine;
#[cfg(feature = "cli")]
mod feeds;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
#[doc(hidden)]
pub mod fuzzing;
pub mod gtfs;
#[cfg(feature = "cli")]
mod net;
pub mod osm;
pub mod places;
pub mod store;
mod timetable;
#[cfg(feature = "cli")]
mod tui;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use advice::impact::testing as impact_testing;
pub use advice::recommend::{Advice, Headway, Profile, Role, Suggestion, UnknownProfile, advise};
pub use base::progress::{Cancelled, Progress};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{Allocator as ProgramAllocator, main as run_program};
pub use engine::{
    Answer, BoardEntry, BoardKind, Call, ChangeError, DaySummary, Engine, Journey, Leg, Need, Options, QueryError,
    ReachSeason, Reached, Request, Ride, Run, Via, Walk, When,
};
#[doc(hidden)]
pub use engine::{Break, BreakCause, Replay, Step};
pub use timetable::{
    Access, Change, ExtraCall, ExtraTrip, Finding, Frequency, ImportOptions, Known, Line, LineId, LiveUpdates, Mode,
    Moment, NewStop, Operator, OperatorId, Place, Position, RunName, Seconds, Stop, StopId, StopKind, Timetable,
    UnknownMode, Zone,
};
