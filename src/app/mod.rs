//! What the commands and the planner share: typed and printed values, what is kept for the user, and exports.

pub(crate) mod compare;
pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod format;
pub(crate) mod itinerary;
pub(crate) mod journeys;
pub(crate) mod memory;
pub(crate) mod options;
mod present;
pub(crate) mod scenario;
pub(crate) mod season;
pub(crate) mod settings;
pub(crate) mod source;
pub(crate) mod spot;
mod stored;
pub(crate) mod typed;
pub(crate) mod wire;

pub(crate) use present::{check_pinned_time, now, opening_day, today, why_not_today};
