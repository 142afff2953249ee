//! Dates, times, measures and positions as people type them. Errors are sentences for the user.

mod date;
mod instant;
mod measure;
mod position;
#[cfg(test)]
mod tests;
mod text;
mod time;
mod when;

pub(crate) use self::date::{date, weekday};
pub(crate) use self::instant::Instant;
pub(crate) use self::measure::{distance, duration, speed};
pub(crate) use self::position::position;
pub(crate) use self::text::plain;
pub(crate) use self::time::{TimeOfDay, service_time, time};
pub(crate) use self::when::{When, date_or_both, time_or_both};
