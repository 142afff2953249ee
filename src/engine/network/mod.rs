//! The timetable arranged for searching: merged trips, routes, day classes and daily schedules.

mod calendar;
mod catalogue;
mod core;
mod directed;
mod heading;
mod key;
mod partition;
mod routes;
mod schedule;

pub use self::core::{CACHE_BYTES, Cached, Core};
pub use calendar::{Calendar, ClassId, KindId};
pub use catalogue::{Catalogue, GroupId};
pub use directed::Network;
pub use heading::Heading;
pub use key::RunKey;
pub use partition::{Draft, Partition};
pub use routes::*;
pub use schedule::Schedule;

/// The most rides in a journey.
pub const MAX_RIDES: usize = 16;
