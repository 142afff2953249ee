//! Opens what the user names as a source, with the cache of imports and downloads behind it.

pub(crate) mod cache;
pub(crate) mod catalogue;
mod located;
pub(crate) mod obtain;
mod open;
pub(crate) mod origin;
mod record;
mod remote;

pub(crate) use self::located::locate;
pub(crate) use self::open::{Opened, REPORT_HINT, is_timetable, lost_service, open, open_located};
