//! GTFS-Realtime: what a message means, and how the program fetches one.

pub(crate) mod encode;
