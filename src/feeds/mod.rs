//! Opens what the user names as a source, with the cache of imports and downloads behind it.

pub(crate) mod cache;
pub(crate) mod catalogue;
mod located;
mod open;
mod record;
mod remote;

pub(crate) use self::located::locate;
pub(crate) use self::open::{Opened, REPORT_HINT, is_timetable, open};
