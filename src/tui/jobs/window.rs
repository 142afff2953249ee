//! A window of time that grows until it holds enough.

use crate::engine::QueryError;
use crate::timetable::{Moment, Seconds};

/// How much to list on one side of the chosen time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub rows: usize,
    /// The furthest to look.
    pub days: i32,
}

/// Collects what `look` finds in adjacent windows, each longer than the last, from `start` on towards `limit`, until
/// enough of it `counts`. Returns it in order of time, with the far end of the last window.
pub(super) fn grow<T>(
    start: Moment,
    limit: Moment,
    wanted: usize,
    counts: impl Fn(&T) -> bool,
    mut look: impl FnMut(Moment, Moment) -> Result<Vec<T>, QueryError>,
) -> Result<(Vec<T>, Moment), QueryError> {
    let (mut found, mut near, mut far, mut length) = (Vec::new(), start, start, Seconds::hours(1));
    let forward = limit >= start;
    while found.iter().filter(|item| counts(item)).count() < wanted {
        far = if forward { (near + length).min(limit) } else { (near - length).max(limit) };
        match look(near.min(far), near.max(far)) {
            Ok(more) if forward => found.extend(more),
            Ok(more) => drop(found.splice(..0, more)),
            Err(QueryError::OutsideTimetable { .. }) if near != start => break,
            Err(error) => return Err(error),
        }
        if far == limit {
            break;
        }
        near = far + Seconds(if forward { 1 } else { -1 });
        length = (length + length).min(Seconds::DAY);
    }
    Ok((found, far))
}
