//! What a place in a request stands for.

use crate::engine::api::request::QueryError;
use crate::timetable::{Place, StopId, Timetable};

/// How far riders walk from or to a position, unless the walk radius is larger.
const POSITION_RADIUS: f64 = 1000.0;

/// Returns the stops that a place stands for, sorted.
pub fn stops_of(timetable: &Timetable, place: &Place) -> Result<Vec<StopId>, QueryError> {
    let invalid = |complaint: &str| Err(QueryError::Invalid(complaint.to_owned()));
    match place {
        Place::Position(position) if position.is_on_earth() => Ok(Vec::new()),
        Place::Position(_) => invalid("a latitude lies between -90 and 90, and a longitude between -180 and 180"),
        Place::Stops(stops) if stops.is_empty() => invalid("a place needs at least one stop"),
        Place::Stops(stops) if !stops.iter().all(|&stop| timetable.data.stops.has(stop)) => {
            invalid("a stop is of another timetable")
        }
        Place::Stops(stops) => {
            let mut platforms: Vec<StopId> = stops.iter().flat_map(|&stop| timetable.platforms(stop)).collect();
            platforms.sort_unstable();
            platforms.dedup();
            Ok(platforms)
        }
    }
}

pub fn position_radius(timetable: &Timetable) -> f64 {
    POSITION_RADIUS.max(timetable.options().walk_radius)
}
