//! Lists of journeys as travellers ask for them, made of the engine's three kinds of search.

use chrono::NaiveDate;

use crate::engine::{Answer, Engine, Journey, LONG_WAIT, QueryError, Request, When};
use crate::timetable::{Moment, Seconds, Zone};

/// The longest time between two rides, if it is over four hours.
pub(crate) fn long_wait(journey: &Journey) -> Option<Seconds> {
    let waits = journey.rides().zip(journey.rides().skip(1)).filter(|(_, next)| !next.stay_seated);
    waits.map(|(ride, next)| next.start().departure - ride.end().arrival).max().filter(|&wait| wait > LONG_WAIT)
}

/// The last second of a date.
pub(crate) fn end_of_day(zone: &Zone, date: NaiveDate) -> Moment {
    zone.midnight(date.succ_opt().unwrap_or(date)) - Seconds(1)
}

/// The window from 00:00:00 to 23:59:59 at the origin.
pub(crate) fn whole_day(zone: &Zone, date: NaiveDate) -> When {
    When::DepartBetween(zone.midnight(date), end_of_day(zone, date))
}

fn ask(engine: &Engine, request: &Request, when: When) -> Result<Answer, QueryError> {
    engine.plan(&Request { when, ..request.clone() })
}

/// The first `count` journeys from `start` on, and any that leave together with the last of them. It looks 24 hours
/// ahead, or as far as the longest journey if nothing leaves before.
pub(crate) fn next(engine: &Engine, request: &Request, start: Moment, count: usize) -> Result<Answer, QueryError> {
    let mut ahead = Seconds::hours(1);
    let mut answer = ask(engine, request, When::DepartBetween(start, start + ahead))?;
    while answer.journeys.len() < count {
        let longest = engine.timetable().options().max_journey.max(Seconds::DAY);
        let further = (ahead + ahead).min(if answer.journeys.is_empty() { longest } else { Seconds::DAY });
        if further <= ahead {
            break;
        }
        match ask(engine, request, When::DepartBetween(start + ahead + Seconds(1), start + further)) {
            Err(QueryError::OutsideTimetable { .. }) => break,
            more => answer.journeys.extend(more?.journeys),
        }
        ahead = further;
    }
    if let Some(last) = answer.journeys.get(count.saturating_sub(1)).map(|journey| journey.departure) {
        answer.journeys.retain(|journey| journey.departure <= last);
    }
    Ok(answer)
}

/// The best journeys that arrive by `limit`, and earlier ones of the 24 hours before it until there are `count`.
pub(crate) fn arriving(engine: &Engine, request: &Request, limit: Moment, count: usize) -> Result<Answer, QueryError> {
    let mut answer = ask(engine, request, When::ArriveBy(limit))?;
    let latest = |journeys: &[Journey]| journeys.iter().map(|journey| journey.arrival).max();
    let key = |journey: &Journey| (journey.departure, journey.arrival, journey.transfers);
    let mut before = latest(&answer.journeys);
    while let Some(arrival) = before.filter(|&arrival| answer.journeys.len() < count && limit - arrival < Seconds::DAY)
    {
        let mut earlier = match ask(engine, request, When::ArriveBy(arrival - Seconds(1))) {
            Err(QueryError::OutsideTimetable { .. }) => break,
            earlier => earlier?.journeys,
        };
        before = latest(&earlier);
        earlier.retain(|new| answer.journeys.iter().all(|known| key(known) != key(new)));
        answer.journeys.extend(earlier.into_iter().rev().take(count - answer.journeys.len()));
    }
    answer.journeys.sort_by_key(key);
    Ok(answer)
}

/// Of the journeys that leave on `date`, the last one, and the last with each smaller number of changes. Those with a
/// long wait count only if there are no others.
pub(crate) fn last(engine: &Engine, request: &Request, date: NaiveDate) -> Result<Answer, QueryError> {
    let mut answer = ask(engine, request, whole_day(engine.timetable().zone_at(&request.from), date))?;
    if answer.journeys.iter().any(|journey| long_wait(journey).is_none()) {
        answer.journeys.retain(|journey| long_wait(journey).is_none());
    }
    answer.journeys.sort_by_key(|journey| (std::cmp::Reverse(journey.departure), journey.transfers));
    answer.journeys.dedup_by(|earlier, kept| earlier.transfers >= kept.transfers);
    answer.journeys.reverse();
    Ok(answer)
}
