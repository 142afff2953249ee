//! Every rule about what a traveller is told. The commands and the planner only present what they find here.
//!
//! The library offers the recommendation, so that and what it stands on are built without the program too.

#[cfg(feature = "cli")]
pub(crate) mod alerts;
pub(crate) mod around;
#[cfg(feature = "cli")]
pub(crate) mod board;
#[cfg(feature = "cli")]
pub(crate) mod compare;
#[cfg(feature = "cli")]
pub(crate) mod day;
pub(crate) mod doubts;
#[cfg(feature = "cli")]
pub(crate) mod edition;
#[cfg(feature = "cli")]
pub(crate) mod effect;
#[cfg(feature = "cli")]
pub(crate) mod empty;
#[cfg(feature = "cli")]
pub(crate) mod fares;
#[cfg(feature = "cli")]
pub(crate) mod impact;
pub(crate) mod journeys;
#[cfg(feature = "cli")]
pub(crate) mod listing;
#[cfg(feature = "cli")]
pub(crate) mod live;
#[cfg(feature = "cli")]
pub(crate) mod marks;
#[cfg(feature = "cli")]
pub(crate) mod nearby;
pub(crate) mod query;
#[cfg(feature = "cli")]
pub(crate) mod reach;
pub(crate) mod recommend;
#[cfg(feature = "cli")]
pub(crate) mod rider;
#[cfg(feature = "cli")]
pub(crate) mod rows;
#[cfg(test)]
mod sample;
#[cfg(feature = "cli")]
pub(crate) mod season;
mod sources;
pub(crate) mod start;
#[cfg(feature = "cli")]
pub(crate) mod step;
pub(crate) mod times;
#[cfg(feature = "cli")]
pub(crate) mod transfers;
#[cfg(feature = "cli")]
pub(crate) mod vehicles;
#[cfg(feature = "cli")]
pub(crate) mod walks;
#[cfg(feature = "cli")]
pub(crate) mod way_on;
pub(crate) mod window;
#[cfg(feature = "cli")]
pub(crate) mod year;
