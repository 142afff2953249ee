//! What changes do to everyone: the connections that they break and make, and the places that are reached later.

mod assessor;
mod compare;
mod connection;
mod places;
mod ranking;
mod sites;
mod subject;
pub mod testing;

pub(crate) use self::assessor::Assessor;
pub(crate) use self::connection::{Connection, Connections, LONG_WAIT, NEXT_WITHIN, Obstacle, ahead_first};
pub(crate) use self::places::{Shift, Shifts, USUAL_BUDGET};
pub(crate) use self::ranking::{Rating, rank};
pub(crate) use self::subject::{Standing, Subject};
