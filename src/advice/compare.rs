//! What differs between the journeys of two days.

use std::collections::BTreeSet;

use crate::engine::Journey;
use crate::timetable::{Seconds, Zone};

/// How a journey fares against the pinned day's journey that leaves at the same time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Same,
    /// The pinned day has none at that time.
    Gained,
    Slower(Seconds),
    Faster(Seconds),
    /// As fast, with so many more changes; fewer if negative.
    OtherChanges(i8),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Comparison {
    /// One for each journey of the day.
    pub verdicts: Vec<Verdict>,
    /// The indices of the pinned day's journeys that the day lacks.
    pub lost: Vec<usize>,
    /// The lines ridden on the day but not on the pinned one.
    pub lines_gained: Vec<String>,
    /// The lines ridden on the pinned day only.
    pub lines_lost: Vec<String>,
}

/// Pairs the journeys by their departure on the clocks of `zone`, the origin's.
pub(crate) fn days(zone: &Zone, pinned: &[Journey], day: &[Journey]) -> Comparison {
    let times = |journeys: &[Journey]| -> Vec<_> {
        journeys.iter().map(|journey| zone.local(journey.departure).time()).collect()
    };
    let (pinned_times, day_times) = (times(pinned), times(day));
    let mut lost: Vec<usize> = (0..pinned.len()).collect();
    let mut verdicts = vec![Verdict::Gained; day.len()];
    // Several journeys may leave together; those with as many changes belong together.
    for must_change_alike in [true, false] {
        for (index, journey) in day.iter().enumerate() {
            let is_partner = |&old: &usize| {
                pinned_times[old] == day_times[index]
                    && (!must_change_alike || pinned[old].transfers == journey.transfers)
            };
            if let (Verdict::Gained, Some(at)) = (verdicts[index], lost.iter().position(is_partner)) {
                verdicts[index] = verdict(&pinned[lost.remove(at)], journey);
            }
        }
    }
    let (before, after) = (lines(pinned), lines(day));
    let only = |these: &BTreeSet<&str>, others| these.difference(others).map(|&name| name.to_owned()).collect();
    Comparison { verdicts, lost, lines_gained: only(&after, &before), lines_lost: only(&before, &after) }
}

fn lines(journeys: &[Journey]) -> BTreeSet<&str> {
    journeys.iter().flat_map(Journey::rides).map(|ride| ride.run.line().name.as_str()).collect()
}

fn verdict(old: &Journey, new: &Journey) -> Verdict {
    match new.duration() - old.duration() {
        Seconds::ZERO if new.transfers == old.transfers => Verdict::Same,
        Seconds::ZERO => Verdict::OtherChanges(new.transfers.cast_signed() - old.transfers.cast_signed()),
        longer if longer > Seconds::ZERO => Verdict::Slower(longer),
        shorter => Verdict::Faster(-shorter),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timetable::Moment;

    #[test]
    fn journeys_are_paired_by_the_clock_across_a_clock_change() {
        let zone = Zone::named("Europe/Zurich").unwrap();
        let journey = |departure: &str, minutes, transfers| {
            let departure: Moment = zone.moment(format!("2026-{departure}:00:00").parse().unwrap());
            Journey { departure, arrival: departure + Seconds::minutes(minutes), transfers, legs: Vec::new() }
        };
        let winter = [
            journey("01-05T08", 30, 1),
            journey("01-05T08", 50, 0),
            journey("01-05T09", 30, 1),
            journey("01-05T10", 30, 1),
        ];
        let summer = [
            journey("07-06T08", 50, 0),
            journey("07-06T09", 45, 2),
            journey("07-06T10", 30, 0),
            journey("07-06T11", 30, 1),
        ];
        let comparison = days(&zone, &winter, &summer);
        let slower = Verdict::Slower(Seconds::minutes(15));
        assert_eq!(comparison.verdicts, [Verdict::Same, slower, Verdict::OtherChanges(-1), Verdict::Gained]);
        assert_eq!(comparison.lost, [0]);
    }
}
