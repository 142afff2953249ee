//! A journey's times as a traveller reads them.

use crate::engine::Journey;
use crate::timetable::{Moment, Seconds};

/// By how much a journey leaves and arrives after its scheduled times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lateness {
    pub departure: Seconds,
    pub arrival: Seconds,
}

pub(crate) fn lateness(journey: &Journey) -> Lateness {
    let first = journey.rides().next().map(|ride| ride.start());
    let last = journey.rides().next_back().map(|ride| ride.end());
    Lateness {
        departure: first.map_or(Seconds::ZERO, |call| call.departure - call.scheduled_departure),
        arrival: last.map_or(Seconds::ZERO, |call| call.arrival - call.scheduled_arrival),
    }
}

/// When the rider would set off if the first ride were on time.
pub(crate) fn scheduled_departure(journey: &Journey) -> Moment {
    journey.departure - lateness(journey).departure
}

/// The time between two instants as their clock times show it, so that 08:00 to 08:43 never reads as 44 minutes.
pub(crate) fn by_the_clock(from: Moment, to: Moment) -> Seconds {
    match to.0.div_euclid(60) - from.0.div_euclid(60) {
        0 => to - from,
        minutes => Seconds::minutes(minutes as i32),
    }
}

/// How long a journey takes, [`by_the_clock`].
pub(crate) fn takes(journey: &Journey) -> Seconds {
    by_the_clock(journey.departure, journey.arrival)
}

/// How long it would take with every ride on time.
pub(crate) fn takes_by_schedule(journey: &Journey) -> Seconds {
    by_the_clock(scheduled_departure(journey), journey.arrival - lateness(journey).arrival)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_agrees_with_the_times_beside_it() {
        let shown = |from, to| by_the_clock(Moment(from), Moment(to)).0;
        assert_eq!([shown(0, 43 * 60 + 30), shown(59, 43 * 60), shown(5, 45)], [43 * 60, 43 * 60, 40]);
    }
}
