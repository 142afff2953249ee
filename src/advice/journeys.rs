//! Lists of journeys as travellers ask for them, made of the engine's three kinds of search.

use super::query::Query;
use super::start::Start;
use super::window::{Grown, Stretch, grow};
use crate::engine::{Answer, Journey, QueryError, When};
use crate::timetable::{Moment, Seconds};

/// The journeys that leave in a window of time.
#[derive(Debug)]
pub(super) struct Window {
    pub answer: Answer,
    /// The end of the window that is further from the chosen time.
    pub far: Moment,
}

/// Grows a window from `start` towards `limit` until `wanted` of its journeys count.
pub(super) fn window(
    query: Query,
    start: Moment,
    limit: Moment,
    wanted: usize,
    counts: impl Fn(&Journey) -> bool,
) -> Result<Window, QueryError> {
    let mut walk = None;
    let look = |from, until| {
        let answer = query.plan(When::DepartBetween(from, until))?;
        walk = answer.walk;
        Ok(answer.journeys)
    };
    let Grown { found, far } = grow(start, limit, wanted, counts, look)?;
    Ok(Window { answer: Answer { journeys: found, walk }, far })
}

/// The window from `start` on that holds the rows of `stretch`. Windows overshoot, so it may hold more. If nothing
/// leaves within the stretch, it reaches as far as a single search would: the length of the longest journey.
pub(super) fn ahead(query: Query, start: Moment, stretch: Stretch) -> Result<Window, QueryError> {
    let limit = start + stretch.length();
    let near = window(query, start, limit, stretch.rows, |_| true)?;
    let furthest = start + query.timetable().options().max_journey;
    if stretch.rows == 0 || !near.answer.journeys.is_empty() || furthest <= limit {
        return Ok(near);
    }
    match window(query, limit + Seconds(1), furthest, stretch.rows, |_| true) {
        Ok(further) if further.answer.journeys.is_empty() => Ok(near),
        Err(QueryError::OutsideTimetable { .. }) => Ok(near),
        further => further,
    }
}

/// The first `count` journeys of the 24 hours from `start` on, and any that leave together with the last of them.
pub(crate) fn next(query: Query, start: Moment, count: usize) -> Result<Answer, QueryError> {
    let mut answer = ahead(query, start, Stretch { rows: count, days: 1 })?.answer;
    if let Some(last) = answer.journeys.get(count.saturating_sub(1)).map(|journey| journey.departure) {
        answer.journeys.retain(|journey| journey.departure <= last);
    }
    Ok(answer)
}

/// The part of a day that a list covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coverage {
    From(Moment),
    AllDay,
}

/// The [`next`] journeys, or the last ones of the [`Start::day_to_fill_from`].
pub(crate) fn leaving(query: Query, start: &Start, count: usize) -> Result<(Answer, Coverage), QueryError> {
    let mut answer = next(query, start.moment, count)?;
    let departures = answer.journeys.iter().map(|journey| journey.departure);
    let Some(day) = start.day_to_fill_from(query.origin_zone(), departures, count) else {
        return Ok((answer, Coverage::From(start.moment)));
    };
    let mut whole_day = query.plan(When::DepartBetween(*day.start(), start.moment - Seconds(1)))?.journeys;
    whole_day.extend(answer.journeys.iter().filter(|journey| day.contains(&journey.departure)).cloned());
    let left_out = whole_day.len().saturating_sub(count);
    if !whole_day.is_empty() {
        answer.journeys = whole_day.split_off(left_out);
    }
    let coverage = match answer.journeys.first() {
        Some(first) if left_out > 0 => Coverage::From(first.departure),
        _ => Coverage::AllDay,
    };
    Ok((answer, coverage))
}

/// The best journeys that arrive by `limit`, and earlier ones of the 24 hours before it until there are `count`.
pub(crate) fn arriving(query: Query, limit: Moment, count: usize) -> Result<Answer, QueryError> {
    let mut answer = query.plan(When::ArriveBy(limit))?;
    let latest = |journeys: &[Journey]| journeys.iter().map(|journey| journey.arrival).max();
    let mut before = latest(&answer.journeys);
    while let Some(arrival) = before
        && answer.journeys.len() < count
        && limit - arrival < Seconds::DAY
    {
        let mut earlier = match query.plan(When::ArriveBy(arrival - Seconds(1))) {
            Err(QueryError::OutsideTimetable { .. }) => break,
            earlier => earlier?.journeys,
        };
        before = latest(&earlier);
        earlier.retain(|new| answer.journeys.iter().all(|known| criteria(known) != criteria(new)));
        answer.journeys.extend(earlier.into_iter().rev().take(count - answer.journeys.len()));
    }
    answer.journeys.sort_by_key(criteria);
    Ok(answer)
}

/// All by which one journey is better than another.
pub(super) fn criteria(journey: &Journey) -> (Moment, Moment, u8) {
    (journey.departure, journey.arrival, journey.transfers)
}

/// Whether two journeys ride the same runs, whatever their times.
pub(crate) fn is_same_way(one: &Journey, other: &Journey) -> bool {
    one.rides().map(|ride| &ride.run).eq(other.rides().map(|ride| &ride.run))
}

#[cfg(test)]
mod tests {
    use super::super::sample::{Sample, at};
    use super::*;

    fn departures(answer: Answer) -> Vec<Moment> {
        answer.journeys.iter().map(|journey| journey.departure).collect()
    }

    #[test]
    fn the_next_journeys_are_those_of_24_hours() {
        let sample = Sample::new(&["early a 06:00 c 07:00", "late a 18:00 c 19:00"]);
        let next = |count| departures(next(sample.query(), at("12:00"), count).unwrap());
        assert_eq!(next(1), [at("18:00")]);
        assert_eq!(next(9), [at("18:00"), at("30:00")]);
    }

    #[test]
    fn a_day_without_a_journey_is_looked_past() {
        let sample = Sample::new(&["bus a 18:00 c 19:00"]).with(&[Sample::cancel("bus")]);
        assert_eq!(departures(next(sample.query(), at("12:00"), 1).unwrap()), [at("42:00")]);
    }
}
