//! Opens what the user names as a source, with the cache of imports and downloads behind it.

pub(crate) mod cache;
pub(crate) mod catalogue;
pub(crate) mod extract;
pub(crate) mod geofabrik;
mod list;
mod located;
pub(crate) mod obtain;
mod open;
pub(crate) mod origin;
mod receive;
pub(crate) mod recipe;
mod record;
mod remote;

pub(crate) use self::located::{Located, locate};
pub(crate) use self::open::{Opened, REPORT_HINT, cannot_join, is_timetable, lost_service, open, open_located};
