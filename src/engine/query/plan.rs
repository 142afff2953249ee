//! The best journeys between two places.

use super::Context;
use super::pair::Query;
use crate::engine::api::journey::Answer;
use crate::engine::api::request::{QueryError, Request, When};
use crate::engine::network::Heading;

pub fn plan(context: Context, request: &Request) -> Result<Answer, QueryError> {
    let query = Query::new(context, &request.from, &request.to, &request.options)?;
    let mut journeys = match request.when {
        When::DepartAt(time) => {
            context.check_dates(&request.from, time, time)?;
            query.at_time(Heading::Forward, time)
        }
        When::ArriveBy(time) => {
            context.check_dates(&request.to, time, time)?;
            query.at_time(Heading::Backward, time)
        }
        When::DepartBetween(from, until) => {
            context.check_dates(&request.from, from, until)?;
            query.window(from, until)
        }
    };
    journeys.sort_by_key(|journey| (journey.departure, journey.arrival));
    Ok(Answer { journeys, walk: query.ends.walk })
}
