//! The best journeys between two places.

use super::Context;
use super::pair::PairSearch;
use crate::engine::api::journey::Answer;
use crate::engine::api::request::{QueryError, Request, When};
use crate::engine::network::Direction;

pub fn plan(context: Context, request: &Request) -> Result<Answer, QueryError> {
    let query = PairSearch::new(context, &request.from, &request.to, &request.options)?;
    let mut journeys = match request.when {
        When::DepartAt(time) => {
            context.check_dates(&request.from, time, time)?;
            query.at_time(Direction::Forward, time)
        }
        When::ArriveBy(time) => {
            context.check_dates(&request.to, time, time)?;
            query.at_time(Direction::Backward, time)
        }
        When::DepartBetween(from, until) => {
            context.check_dates(&request.from, from, until)?;
            query.window(from, until)
        }
    };
    journeys.sort_by_key(|journey| (journey.departure, journey.arrival));
    Ok(Answer { journeys, walk: query.ends.walk })
}
