//! The timetable arranged for searching: merged trips, routes, day classes and daily schedules.

mod calendar;
mod day_timetable;
mod directed;
mod direction;
mod key;
mod merged;
mod partition;
mod routes;
mod transit_data;

pub use self::transit_data::{CACHE_BYTES, CacheKey, TransitData};
pub use calendar::{Calendar, DayClassId, DayTypeId};
pub use day_timetable::DayTimetable;
pub use directed::Network;
pub use direction::Direction;
pub use key::RunKey;
pub use merged::{MergedTripId, MergedTrips};
pub use partition::{Partition, UnroutedTrip};
pub use routes::*;

/// The most rides in a journey.
pub const MAX_RIDES: usize = 16;
