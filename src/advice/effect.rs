//! What the changes in force do to a list of journeys.

use std::ops::RangeInclusive;

use super::journeys::{criteria, is_same_way};
use super::query::Query;
use super::rows::{self, Fate, Outcome, Row};
use super::times;
use crate::engine::{Journey, When};
use crate::timetable::Moment;

/// Gives the `rows` that leave in `window` their fates and outcomes, and brings back the scheduled journeys that the
/// changes spoil, but for those on a run that live data has deleted.
pub(super) fn compare_with_schedule(changed: Query, rows: &mut Vec<Row>, window: &RangeInclusive<Moment>) {
    let engine = changed.engine.scheduled();
    let scheduled = Query { engine: &engine, ..changed };
    let Ok(planned) = scheduled.plan(When::DepartBetween(*window.start(), *window.end())) else { return };
    let mut was_planned = vec![false; rows.len()];
    let mut spoilt = Vec::new();
    for old in rows::unmarked(planned.journeys) {
        let replay = changed.engine.replay(&old.journey, changed.options);
        if replay.journey.rides().any(|ride| ride.run.is_deleted()) {
            continue;
        }
        if let Some(index) = successor(rows, &replay.journey, &old.journey, replay.broken.is_none()) {
            was_planned[index] = true;
            let row = &mut rows[index];
            let is_moved = criteria(&row.journey) != criteria(&old.journey);
            row.outcome = is_moved.then(|| outcome(Some(&old.journey), Some(&row.journey)));
        } else if replay.broken.is_some() || criteria(&replay.journey) != criteria(&old.journey) {
            let fate = replay.broken.map_or(Fate::Overtaken, Fate::Broken);
            let outcome = outcome(Some(&old.journey), changed.soonest(old.journey.departure).as_ref());
            spoilt.push(Row { journey: replay.journey, fate, outcome: Some(outcome), ..old });
        }
    }
    for (row, was_planned) in rows.iter_mut().zip(was_planned) {
        if !was_planned {
            account_for_newcomer(scheduled, row, window);
        }
    }
    rows.splice(..0, spoilt);
    // By scheduled departure, so that a row stays put while its delay grows.
    rows.sort_by_key(|row| times::scheduled_departure(&row.journey));
}

/// The row that stands for a scheduled journey now: the one on the same runs, or else one that is just as good as the
/// journey has become, if that still works.
fn successor(rows: &[Row], replayed: &Journey, old: &Journey, still_works: bool) -> Option<usize> {
    let same_way = rows.iter().position(|row| is_same_way(&row.journey, old));
    same_way.or_else(|| rows.iter().position(|row| still_works && criteria(&row.journey) == criteria(replayed)))
}

/// A row that the schedule does not list is new, unless a delay has only moved it into the window from outside.
fn account_for_newcomer(scheduled: Query, row: &mut Row, window: &RangeInclusive<Moment>) {
    let unchanged = scheduled.engine.replay(&row.journey, scheduled.options);
    let departure = unchanged.journey.departure;
    if unchanged.broken.is_none() && !window.contains(&departure) {
        row.outcome = Some(outcome(Some(&unchanged.journey), Some(&row.journey)));
    } else {
        row.fate = Fate::New;
        let old = scheduled.soonest(departure.min(row.journey.departure));
        row.outcome = Some(outcome(old.as_ref(), Some(&row.journey)));
    }
}

fn outcome(old: Option<&Journey>, new: Option<&Journey>) -> Outcome {
    match (old, new) {
        (_, None) => Outcome::Stranded,
        (None, _) => Outcome::OnlyNow,
        (Some(old), Some(new)) => Outcome::Arrives {
            later: new.arrival - old.arrival,
            more_changes: new.transfers.cast_signed() - old.transfers.cast_signed(),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::super::sample::{DATE, Sample, at};
    use super::*;
    use crate::engine::BreakCause;
    use crate::timetable::{Change, LiveRun, LiveState, LiveTrip, LiveUpdates, Seconds};

    /// The rows from 08:00 to 08:30 when the first ride is so many minutes late.
    fn delayed(minutes: i32) -> Vec<Row> {
        let trips = ["in a 08:00 b 08:20", "out b 08:30 c 09:00", "next b 09:30 c 10:00"];
        let sample = Sample::new(&trips).with(&[Sample::delay("in", minutes)]);
        let window = at("08:00")..=at("08:30");
        let answer = sample.query().plan(When::DepartBetween(*window.start(), *window.end())).unwrap();
        let mut rows = rows::unmarked(answer.journeys);
        compare_with_schedule(sample.query(), &mut rows, &window);
        rows
    }

    #[test]
    fn a_delay_that_the_transfer_absorbs_keeps_the_journey() {
        let [row] = &delayed(5)[..] else { panic!("one row") };
        assert_eq!(row.fate, Fate::Kept);
        assert_eq!(row.outcome, Some(Outcome::Arrives { later: Seconds::ZERO, more_changes: 0 }));
    }

    #[test]
    fn a_journey_on_a_cancelled_run_stays_listed_but_not_one_on_a_deleted_run() {
        let listed = |state: LiveState| {
            let sample = Sample::new(&["bus a 08:00 c 09:00"]);
            let timetable = sample.engine.timetable();
            let trip = LiveTrip::Scheduled(timetable.trips_named("bus")[0]);
            let run = LiveRun { trip, day: timetable.day(DATE), state, details: Default::default() };
            let sample = sample.with(&[Change::Live(LiveUpdates(vec![run].into()))]);
            let mut rows = Vec::new();
            compare_with_schedule(sample.query(), &mut rows, &(at("08:00")..=at("08:30")));
            rows.len()
        };
        assert_eq!([LiveState::Cancelled, LiveState::Deleted].map(listed), [1, 0]);
    }

    #[test]
    fn a_missed_transfer_stays_listed_before_the_journey_that_replaces_it() {
        let [old, new] = &delayed(15)[..] else { panic!("two rows") };
        assert!(matches!(old.fate, Fate::Broken(broken) if broken.cause == BreakCause::Missed));
        assert_eq!(new.fate, Fate::New);
        let an_hour_later = Some(Outcome::Arrives { later: Seconds::hours(1), more_changes: 0 });
        assert_eq!([old.outcome, new.outcome], [an_hour_later; 2]);
    }
}
