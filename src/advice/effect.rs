//! What the changes in force do to a list of journeys.

use std::ops::RangeInclusive;

use super::journeys::{criteria, is_same_way};
use super::query::Query;
use super::recommend::HOPELESS_WAIT;
use super::rows::{Fate, MoreBroken, Outcome, Row};
use super::{times, way_on};
use crate::engine::Journey;
use crate::timetable::Moment;

/// Of so many broken journeys in a row, the rest are only counted.
const BROKEN_IN_A_ROW: usize = 3;

/// Gives the `rows` that leave in `window` their fates and outcomes, and brings back the `planned` rows that the
/// changes spoil, but for those on a run that live data has deleted.
pub(super) fn compare_with_schedule(
    changed: Query,
    rows: &mut Vec<Row>,
    planned: Vec<Row>,
    window: &RangeInclusive<Moment>,
) {
    let mut was_planned = vec![false; rows.len()];
    let mut spoilt = Vec::new();
    let mut is_any_touched = false;
    for old in &planned {
        let replay = changed.engine.replay(&old.journey, changed.options);
        let is_touched = replay.broken.is_some() || criteria(&replay.journey) != criteria(&old.journey);
        is_any_touched |= is_touched;
        if replay.journey.rides().any(|ride| ride.run.is_deleted()) {
            continue;
        }
        if let Some(index) = successor(rows, &replay.journey, &old.journey, replay.broken.is_none()) {
            was_planned[index] = true;
            let row = &mut rows[index];
            row.outcome = is_touched.then(|| outcome(Some(&old.journey), Some(&row.journey)));
        } else if is_touched {
            let fate = replay.broken.map_or(Fate::Overtaken, Fate::Broken);
            let instead = soonest(changed, rows, old.journey.departure);
            let outcome = Some(outcome(Some(&old.journey), instead.as_ref()));
            spoilt.push(Row { fate, outcome, is_much_slower: old.is_much_slower, ..Row::new(replay.journey) });
        }
    }
    let engine = changed.engine.scheduled();
    let schedule = Schedule { query: Query { engine: &engine, ..changed }, rows: &planned, window, is_any_touched };
    for (row, was_planned) in rows.iter_mut().zip(was_planned) {
        if !was_planned {
            schedule.account_for_newcomer(row);
        }
    }
    rows.splice(..0, spoilt);
    // By scheduled departure, so that a row stays put while its delay grows.
    rows.sort_by_key(|row| times::scheduled_departure(&row.journey));
    count_long_runs_of_broken(rows);
}

/// Advice has a way on for some broken journeys that no row replaces, since it walks further than the rows do.
pub(super) fn count_in_ways_on(changed: Query, rows: &mut [Row]) {
    for row in rows {
        if let (Fate::Broken(broken), Some(Outcome::Interrupted { .. } | Outcome::Stranded)) = (row.fate, row.outcome)
            && let Some(way) = way_on::advised(changed, &row.journey, broken)
            && way_on::wait(&row.journey, broken, &way) <= HOPELESS_WAIT
        {
            row.outcome = Some(Outcome::Arrives {
                later: way.arrival - (row.journey.arrival - times::lateness(&row.journey).arrival),
                more_changes: way.transfers.cast_signed() - row.journey.transfers.cast_signed(),
            });
        }
    }
}

/// The journey that arrives first for a rider who sets off at `start`: one of the rows, if any leaves by then.
fn soonest(query: Query, rows: &[Row], start: Moment) -> Option<Journey> {
    let later = rows.iter().map(|row| &row.journey).filter(|journey| journey.departure >= start);
    later.min_by_key(|journey| journey.arrival).cloned().or_else(|| query.soonest(start))
}

/// A suspended line would otherwise fill the list, and push what still runs out of sight.
fn count_long_runs_of_broken(rows: &mut Vec<Row>) {
    let is_broken = |row: &Row| matches!(row.fate, Fate::Broken(_));
    let mut listed = Vec::new();
    for together in rows.chunk_by(|one, next| is_broken(one) && is_broken(next)) {
        let (first, rest) = together.split_at(together.len().min(BROKEN_IN_A_ROW));
        listed.extend_from_slice(first);
        match (rest, listed.last_mut()) {
            ([.., _, last], Some(row)) => {
                let last_departure = times::scheduled_departure(&last.journey);
                row.more_broken = Some(MoreBroken { count: rest.len(), last_departure });
            }
            _ => listed.extend_from_slice(rest),
        }
    }
    *rows = listed;
}

/// The row that stands for a scheduled journey now: the one on the same runs, or else one that is just as good as the
/// journey has become, if that still works.
fn successor(rows: &[Row], replayed: &Journey, old: &Journey, still_works: bool) -> Option<usize> {
    let same_way = rows.iter().position(|row| is_same_way(&row.journey, old));
    same_way.or_else(|| rows.iter().position(|row| still_works && criteria(&row.journey) == criteria(replayed)))
}

/// What was listed before the changes.
struct Schedule<'a> {
    query: Query<'a>,
    rows: &'a [Row],
    window: &'a RangeInclusive<Moment>,
    is_any_touched: bool,
}

impl Schedule<'_> {
    /// A row that the schedule does not list is new, unless a delay has only moved it into the window from outside,
    /// or the changes have no part in its being there.
    fn account_for_newcomer(&self, row: &mut Row) {
        let unchanged = self.query.engine.replay(&row.journey, self.query.options);
        let departure = unchanged.journey.departure;
        let is_touched = unchanged.broken.is_some() || criteria(&unchanged.journey) != criteria(&row.journey);
        if unchanged.broken.is_none() && !self.window.contains(&departure) {
            row.outcome = is_touched.then(|| outcome(Some(&unchanged.journey), Some(&row.journey)));
        } else if is_touched || self.is_any_touched {
            row.fate = Fate::New;
            let old = soonest(self.query, self.rows, departure.min(row.journey.departure));
            row.outcome = Some(outcome(old.as_ref(), Some(&row.journey)));
        }
    }
}

fn outcome(old: Option<&Journey>, new: Option<&Journey>) -> Outcome {
    match (old, new) {
        (_, None) => Outcome::Stranded,
        (None, _) => Outcome::OnlyNow,
        (Some(old), Some(new)) if new.departure - old.departure > HOPELESS_WAIT => {
            Outcome::Interrupted { until: new.departure }
        }
        (Some(old), Some(new)) => Outcome::Arrives {
            later: new.arrival - old.arrival,
            more_changes: new.transfers.cast_signed() - old.transfers.cast_signed(),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::super::rows;
    use super::super::sample::{DATE, Sample, at};
    use super::*;
    use crate::engine::{BreakCause, Engine, When};
    use crate::timetable::{Change, LiveRun, LiveState, LiveTrip, LiveUpdates, Seconds};

    /// The rows from 08:00 to 08:30 when the first ride is so many minutes late.
    fn delayed(minutes: i32) -> Vec<Row> {
        let trips = ["in a 08:00 b 08:20", "out b 08:30 c 09:00", "next b 09:30 c 10:00"];
        let sample = Sample::new(&trips).with(&[Sample::delay("in", minutes)]);
        compared(&sample, at("08:00")..=at("08:30"))
    }

    fn compared(sample: &Sample, window: RangeInclusive<Moment>) -> Vec<Row> {
        let request = sample.query().request(When::DepartBetween(*window.start(), *window.end()));
        let listed = |engine: &Engine| rows::unmarked(engine.plan(&request).unwrap().journeys);
        let mut rows = listed(&sample.engine);
        compare_with_schedule(sample.query(), &mut rows, listed(&sample.engine.scheduled()), &window);
        rows
    }

    #[test]
    fn a_suspended_line_is_three_rows_and_a_count_and_nobody_is_told_of_a_day_late() {
        let trips: Vec<String> = (10..18).map(|hour| format!("t{hour} a {hour}:00 c {hour}:30")).collect();
        let cancelled: Vec<Change> = (10..18).map(|hour| Sample::cancel(&format!("t{hour}"))).collect();
        let sample = Sample::new(&trips.iter().map(String::as_str).collect::<Vec<_>>()).with(&cancelled);
        let rows = compared(&sample, at("09:00")..=at("34:00"));
        assert_eq!(rows.len(), 4);
        assert_eq!(rows[2].more_broken, Some(MoreBroken { count: 5, last_departure: at("17:00") }));
        assert_eq!(rows[0].outcome, Some(Outcome::Interrupted { until: at("34:00") }));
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
            let sample = sample.with(&[Change::Live(LiveUpdates::new(vec![run]))]);
            compared(&sample, at("08:00")..=at("08:30")).len()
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
