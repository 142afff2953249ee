//! A trip update with all that it takes to interpret it.

use super::ids::IdLookup;
use super::wire::TripUpdate;
use crate::timetable::Moment;

/// One trip update being read.
pub(super) struct UpdateReader<'a> {
    pub ids: &'a IdLookup<'a>,
    pub update: &'a TripUpdate,
    /// The entity's id stands in for a missing trip id.
    pub entity_id: &'a str,
    pub message_time: Option<Moment>,
}
