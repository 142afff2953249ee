//! The marks for the best journeys of a list.

use super::times;
use crate::engine::Journey;

/// What a journey is best at, among those listed with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub is_fastest: bool,
    pub has_fewest_transfers: bool,
}

/// The marks of each journey. Durations count as they are shown, so two journeys that look alike are marked alike.
pub(super) fn among(journeys: &[&Journey]) -> Vec<Marks> {
    let counts = without_long_waits(journeys);
    let best_by = |measure: fn(&Journey) -> i32| {
        let values = journeys.iter().zip(&counts).map(|(journey, counts)| counts.then(|| measure(journey)));
        best(&values.collect::<Vec<_>>())
    };
    let fastest = best_by(|journey| times::takes(journey).0);
    let fewest = best_by(|journey| journey.transfers.into());
    let marks = |(is_fastest, has_fewest_transfers)| Marks { is_fastest, has_fewest_transfers };
    fastest.into_iter().zip(fewest).map(marks).collect()
}

/// Whether each journey counts. One with a long wait does only if there is no other kind.
fn without_long_waits(journeys: &[&Journey]) -> Vec<bool> {
    let all_wait = journeys.iter().all(|journey| journey.long_wait().is_some());
    journeys.iter().map(|journey| all_wait || journey.long_wait().is_none()).collect()
}

/// Whether each value is the least. None is if most are, since a mark that most journeys have tells nothing.
fn best(values: &[Option<i32>]) -> Vec<bool> {
    let least = values.iter().flatten().min();
    let sharing = values.iter().flatten().filter(|&value| Some(value) == least).count();
    let is_telling = sharing * 2 <= values.iter().flatten().count();
    values.iter().map(|value| is_telling && value.is_some() && value.as_ref() == least).collect()
}

#[cfg(test)]
mod tests {
    use super::super::sample::{DATE, Sample};
    use super::*;
    use crate::timetable::{Moment, Seconds};

    fn fastest(journeys: &[Journey]) -> Vec<bool> {
        among(&journeys.iter().collect::<Vec<_>>()).iter().map(|marks| marks.is_fastest).collect()
    }

    fn taking(seconds: &[i32]) -> Vec<Journey> {
        let journey = |&length| Journey {
            departure: Moment(0),
            arrival: Moment(0) + Seconds(length),
            transfers: 0,
            legs: vec![],
        };
        seconds.iter().map(journey).collect()
    }

    #[test]
    fn journeys_that_show_the_same_minutes_share_a_mark_unless_most_would() {
        assert_eq!(fastest(&taking(&[600, 630, 660, 900])), [true, true, false, false]);
        assert_eq!(fastest(&taking(&[600, 630, 660])), [false; 3]);
        assert_eq!(fastest(&taking(&[600])), [false]);
    }

    #[test]
    fn a_journey_with_a_long_wait_takes_no_mark_from_the_others() {
        let slow = ["slow a 06:00 c 13:00", "slower a 07:00 c 15:00"];
        let sample = Sample::new(&[slow[0], slow[1], "in a 17:00 b 17:10", "out b 22:00 c 22:10"]);
        let journeys = sample.query().plan(sample.query().whole_day(DATE)).unwrap().journeys;
        assert_eq!(fastest(&journeys), [true, false, false]);
    }
}
