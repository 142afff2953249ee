//! The planner.
//!
//! An event from [`runtime`], which alone touches the terminal, the clock and threads, comes to [`update`] as a
//! [`message`]. That changes the [`model`] and asks for [`jobs`], whose replies are further events. [`view`] draws the
//! model with [`paint`]. [`geometry`], [`input`] and [`state`] hold the plain values that all of these share.

mod geometry;
mod input;
mod jobs;
mod measure;
mod message;
mod model;
mod paint;
mod runtime;
mod state;
#[cfg(test)]
mod tests;
mod update;
mod view;

pub(crate) use self::measure::frames;
pub(crate) use self::runtime::{give_back_terminal, has_terminal, run};
pub(crate) use self::state::launch::Launch;
