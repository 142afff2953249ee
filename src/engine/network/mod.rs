//! The timetable arranged for searching: merged trips, routes, day classes and daily schedules.

mod arrangement;
mod budgets;
mod calendar;
mod day_timetable;
mod directed;
mod direction;
mod in_seat;
mod key;
mod merged;
mod partition;
mod routes;
mod transit_data;

pub use self::arrangement::Arrangement;
pub use self::budgets::Budgets;
pub use self::calendar::{Calendar, DayClassId, DayTypeId};
pub use self::day_timetable::{DayTimetable, RouteDepartures};
pub use self::directed::Network;
pub use self::direction::Direction;
pub use self::in_seat::{ContinuingId, DayShortcuts, InSeatTarget, InSeatTransfers, LaterRuns, Shortcut, Shortcuts};
pub use self::key::RunKey;
pub use self::merged::{MergedTripId, MergedTrips};
pub use self::partition::{Days, Partition, RouteLists, UnroutedTrip};
pub use self::routes::*;
pub use self::transit_data::{CACHE_BYTES, CacheKey, TransitData};

/// The most rides in a journey.
pub const MAX_RIDES: usize = 16;
