//! When live data is too old to rely on.

use std::time::Duration;

use crate::timetable::Seconds;

/// Operators are asked to keep their data under 90 seconds old. This is twice that.
const FRESH_FOR: Seconds = Seconds::minutes(3);
/// Data ages between polls, and one or two may fail.
const FRESH_FOR_POLLS: u32 = 3;

/// Whether data of this age is stale. `poll_interval` is `None` for data that is fetched once.
pub(crate) fn is_stale(age: Seconds, poll_interval: Option<Duration>) -> bool {
    let polls = poll_interval.unwrap_or_default().saturating_mul(FRESH_FOR_POLLS);
    age > FRESH_FOR && Duration::from_secs(age.0.unsigned_abs().into()) > polls
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_is_stale_after_three_minutes_and_three_polls() {
        let stale =
            |ages: [i32; 3], poll: Option<u64>| ages.map(|age| is_stale(Seconds(age), poll.map(Duration::from_secs)));
        assert_eq!(stale([-600, 180, 181], None), [false, false, true]);
        assert_eq!(stale([91, 180, 181], Some(30)), [false, false, true]);
        assert_eq!(stale([181, 900, 901], Some(300)), [false, false, true]);
    }
}
