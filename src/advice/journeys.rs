//! Lists of journeys as travellers ask for them, made of the engine's three kinds of search.

use crate::engine::{Answer, Engine, Journey, QueryError, Request, When};
use crate::timetable::{Moment, Seconds};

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
