//! Every rule about what a traveller is told. The commands and the planner only present what they find here.

pub(crate) mod board;
pub(crate) mod compare;
pub(crate) mod day;
pub(crate) mod doubts;
pub(crate) mod effect;
pub(crate) mod empty;
pub(crate) mod journeys;
pub(crate) mod listing;
pub(crate) mod live;
pub(crate) mod marks;
pub(crate) mod query;
pub(crate) mod rows;
#[cfg(test)]
mod sample;
pub(crate) mod season;
pub(crate) mod start;
pub(crate) mod times;
pub(crate) mod transfers;
pub(crate) mod way_on;
pub(crate) mod window;
