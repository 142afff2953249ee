//! Notices that a journey repeats: "every 5 min".

use std::fmt;

use crate::advice::times::by_the_clock;
use crate::engine::Journey;
use crate::timetable::{Moment, Seconds};

const FEWEST_GAPS: usize = 2;
const LONGEST_GAP: Seconds = Seconds::hours(2);
/// Up to this, the gaps may be uneven: nobody plans around them.
const TURN_UP_AND_GO: Seconds = Seconds::minutes(12);

/// The time between one journey and the next on the same lines. It is displayed as `every 5 min` or `every 4–7 min`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Headway {
    /// The shortest gap in the list, in whole minutes.
    pub shortest: Seconds,
    /// The longest of them.
    pub longest: Seconds,
}

impl fmt::Display for Headway {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.shortest.0 / 60, self.longest.0 / 60) {
            (60, 60) => write!(formatter, "every hour"),
            (120, 120) => write!(formatter, "every 2 hours"),
            (shortest, longest) if shortest == longest => write!(formatter, "every {shortest} min"),
            (shortest, longest) => write!(formatter, "every {shortest}–{longest} min"),
        }
    }
}

/// Whether two journeys take the same lines, and board the first at the same stop.
pub(crate) fn is_same_pattern(one: &Journey, other: &Journey) -> bool {
    let first_stop = |journey: &Journey| journey.rides().next().map(|ride| ride.start().stop);
    first_stop(one) == first_stop(other)
        && one.rides().map(|ride| &ride.run.line().name).eq(other.rides().map(|ride| &ride.run.line().name))
}

/// How often the journey repeats among `others`, which are in order, from its own departure to the end of the list. A
/// short list is looked past.
pub(super) fn of<'a>(
    journey: &Journey,
    others: impl Iterator<Item = &'a Journey>,
    list_ends: Moment,
) -> Option<Headway> {
    let repeats = others.filter(|other| other.departure >= journey.departure && is_same_pattern(journey, other));
    let counted = repeats.enumerate().take_while(|&(gaps, other)| gaps <= FEWEST_GAPS || other.departure <= list_ends);
    let boarding = |journey: &Journey| Some(journey.rides().next()?.start().scheduled_departure);
    let mut departures: Vec<Moment> = counted.filter_map(|(_, other)| boarding(other)).collect();
    departures.sort_unstable();
    departures.dedup();
    regular(&departures)
}

/// The gaps between departures, if they are even enough to be a pattern.
fn regular(departures: &[Moment]) -> Option<Headway> {
    let gaps: Vec<Seconds> = departures.windows(2).map(|pair| by_the_clock(pair[0], pair[1])).collect();
    let (&shortest, &longest) = (gaps.iter().min()?, gaps.iter().max()?);
    let is_even = longest <= TURN_UP_AND_GO || (longest - shortest).0 * 5 <= shortest.0;
    let is_pattern = gaps.len() >= FEWEST_GAPS && is_even && shortest >= Seconds::minutes(1) && longest <= LONGEST_GAP;
    is_pattern.then_some(Headway { shortest, longest })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(minutes: &[i64]) -> Option<String> {
        regular(&minutes.iter().map(|minute| Moment(minute * 60)).collect::<Vec<_>>()).map(|it| it.to_string())
    }

    #[test]
    fn only_even_or_short_gaps_are_a_pattern() {
        assert_eq!(words(&[0, 5, 10, 15]).unwrap(), "every 5 min");
        assert_eq!(words(&[0, 4, 11, 16]).unwrap(), "every 4–7 min");
        assert_eq!(words(&[0, 60, 120]).unwrap(), "every hour");
        assert_eq!([words(&[0, 30]), words(&[0, 15, 60, 75]), words(&[0, 180, 360])], [None, None, None]);
    }
}
