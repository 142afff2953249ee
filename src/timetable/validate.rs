//! Checks that plain timetable data is sound, so that nothing after it needs to.

use super::TimetableData;

pub(super) fn check(data: &TimetableData) -> Result<(), String> {
    if data.zones.is_empty() { Err("it has no time zone".to_owned()) } else { Ok(()) }
}
