//! The timetable file and the cache of imported feeds.
