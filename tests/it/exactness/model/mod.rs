//! The journey model, written out as plainly as possible. Nothing in here uses the crate.

pub mod change;
pub mod clock;
pub mod connections;
mod in_seat;
pub mod network;
pub mod question;
pub mod search;
pub mod streets;
pub mod walks;
pub mod world;
