//! Reads GTFS feeds into a [`Timetable`](crate::Timetable).

pub mod realtime;
