//! The commands, each in one file or folder.

pub(crate) mod add;
pub(crate) mod alerts;
pub(crate) mod batch;
pub(crate) mod bench;
pub(crate) mod board;
pub(crate) mod cache;
pub(crate) mod changes;
pub(crate) mod favourites;
pub(crate) mod find;
pub(crate) mod import;
pub(crate) mod info;
pub(crate) mod manual;
pub(crate) mod plan;
pub(crate) mod planner;
pub(crate) mod reach;
pub(crate) mod season;
pub(crate) mod settings;
pub(crate) mod stops;
mod streets;
pub(crate) mod timetables;
pub(crate) mod update;
