//! A journey's times as a traveller reads them.

use crate::engine::{Journey, Leg, Walk};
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

/// Whether a ride leaves in another minute than scheduled, though the journey's departure and arrival show no delay.
pub(crate) fn is_moved_only_on_the_way(journey: &Journey) -> bool {
    let is_moved = |scheduled, actual| whole_minutes(scheduled, actual) != Seconds::ZERO;
    let late = lateness(journey);
    !is_moved(journey.departure - late.departure, journey.departure)
        && !is_moved(journey.arrival - late.arrival, journey.arrival)
        && journey.rides().any(|ride| is_moved(ride.start().scheduled_departure, ride.start().departure))
}

/// The difference between the minutes that a clock shows at two instants.
pub(crate) fn whole_minutes(from: Moment, to: Moment) -> Seconds {
    Seconds::minutes((to.0.div_euclid(60) - from.0.div_euclid(60)) as i32)
}

/// The time between two instants as their clock times show it, so that 08:00 to 08:43 never reads as 44 minutes.
pub(crate) fn by_the_clock(from: Moment, to: Moment) -> Seconds {
    match whole_minutes(from, to) {
        Seconds::ZERO => to - from,
        minutes => minutes,
    }
}

/// `40 s`, `25 min`, `1h29` or `2d 3h`; to the nearest minute from one minute on.
pub(crate) fn duration(length: Seconds) -> String {
    let sign = if length.0 < 0 { "-" } else { "" };
    let seconds = length.0.unsigned_abs();
    let minutes = (seconds + 30) / 60;
    match minutes {
        _ if (1..60).contains(&seconds) => format!("{sign}{seconds} s"),
        0..60 => format!("{sign}{minutes} min"),
        60..2880 => format!("{sign}{}h{:02}", minutes / 60, minutes % 60),
        _ => format!("{sign}{}d {}h", minutes / 1440, minutes / 60 % 24),
    }
}

/// A walk is rounded up to whole minutes, so that nobody is promised too little.
pub(crate) fn walk_as_told(length: Seconds) -> Seconds {
    if length.0 < 60 { length } else { Seconds::minutes((length.0 + 59) / 60) }
}

/// How long one of a journey's walks is said to take. The first and the last stand between two times, and agree with
/// them.
pub(crate) fn walk_within(journey: &Journey, walk: &Walk) -> Seconds {
    let is_this = |leg: Option<&Leg>| matches!(leg, Some(Leg::Walk(end)) if end == walk);
    if is_this(journey.legs.first()) != is_this(journey.legs.last()) {
        by_the_clock(walk.departure, walk.arrival)
    } else {
        walk_as_told(walk.arrival - walk.departure)
    }
}

/// When a journey arrives. One on foot takes as long as its walk is said to.
pub(crate) fn arrival_as_told(journey: &Journey) -> Moment {
    match journey.legs[..] {
        [Leg::Walk(_)] => journey.departure + walk_as_told(journey.duration()),
        _ => journey.arrival,
    }
}

/// How long a journey takes, [`by_the_clock`].
pub(crate) fn takes(journey: &Journey) -> Seconds {
    by_the_clock(journey.departure, arrival_as_told(journey))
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
