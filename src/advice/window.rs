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

impl Stretch {
    pub fn length(self) -> Seconds {
        Seconds::hours(24 * self.days)
    }
}

/// What a window held when it stopped growing.
#[derive(Debug)]
pub(super) struct Grown<T> {
    /// In order of time.
    pub found: Vec<T>,
    /// The end of the window that is further from its start.
    pub far: Moment,
}

/// Collects what `look` finds in adjacent windows, each longer than the last, from `start` on towards `limit`, until
/// `wanted` of it `counts`. The edge of the timetable ends it too, unless the very first window lies outside.
pub(super) fn grow<T>(
    start: Moment,
    limit: Moment,
    wanted: usize,
    counts: impl Fn(&T) -> bool,
    mut look: impl FnMut(Moment, Moment) -> Result<Vec<T>, QueryError>,
) -> Result<Grown<T>, QueryError> {
    let is_forward = limit >= start;
    let mut grown = Grown { found: Vec::new(), far: start };
    let mut near = start;
    let mut length = Seconds::hours(1);
    while grown.found.iter().filter(|item| counts(item)).count() < wanted {
        grown.far = if is_forward { (near + length).min(limit) } else { (near - length).max(limit) };
        match look(near.min(grown.far), near.max(grown.far)) {
            Ok(more) if is_forward => grown.found.extend(more),
            Ok(more) => drop(grown.found.splice(..0, more)),
            Err(QueryError::OutsideTimetable { .. }) if near != start => break,
            Err(error) => return Err(error),
        }
        if grown.far == limit {
            break;
        }
        near = grown.far + Seconds(if is_forward { 1 } else { -1 });
        length = (length + length).min(Seconds::DAY);
    }
    Ok(grown)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is found of something that happens every second.
    fn seconds(start: i64, limit: i64, wanted: usize) -> Vec<i64> {
        let look = |from: Moment, until: Moment| Ok((from.0..=until.0).collect());
        grow(Moment(start), Moment(limit), wanted, |_| true, look).unwrap().found
    }

    #[test]
    fn windows_join_without_gap_or_repeat_and_end_at_the_limit() {
        let all: Vec<i64> = (0..=20_000).collect();
        assert_eq!(seconds(0, 20_000, usize::MAX), all);
        assert_eq!(seconds(20_000, 0, usize::MAX), all);
    }

    #[test]
    fn a_window_that_holds_enough_stops_growing() {
        assert_eq!(seconds(0, 20_000, 5).last(), Some(&3600));
        assert_eq!(seconds(0, 20_000, 0).last(), None);
    }
}
