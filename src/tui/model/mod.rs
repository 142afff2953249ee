//! All that the planner knows. Only `update` changes it, and views only draw it.

pub(super) mod alerts;
mod app;
pub(super) mod board;
pub(super) mod change_list;
mod changes;
pub(super) mod clock;
pub(super) mod commands;
pub(super) mod course;
pub(super) mod dialog;
pub(super) mod edition;
pub(super) mod effects;
pub(super) mod find;
mod journey_map;
pub(super) mod line;
mod notice;
pub(super) mod options;
pub(super) mod palette;
mod planner;
pub(super) mod point;
mod present;
pub(super) mod reach;
pub(super) mod ride;
pub(super) mod season;
pub(super) mod setting;
mod shown_alerts;
pub(super) mod simulation;
pub(super) mod traffic;
pub(super) mod views;
pub(super) mod year;

pub(super) use self::app::{App, Loading};
pub(super) use self::notice::{Notice, Tone};
pub(super) use self::planner::{Outbox, Planner};
