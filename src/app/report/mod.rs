//! Answers in words, and as files to take along.

pub(crate) mod alerts;
pub(crate) mod board;
pub(crate) mod catalogue;
pub(crate) mod changes;
pub(crate) mod compare;
pub(crate) mod doubts;
pub(crate) mod edition;
pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod extract;
pub(crate) mod fare;
pub(crate) mod impact;
pub(crate) mod itinerary;
pub(crate) mod live;
pub(crate) mod nearby;
pub(crate) mod recommendation;
pub(crate) mod rider;
pub(crate) mod season;
pub(crate) mod step;
pub(crate) mod walk;
pub(crate) mod way_on;
