//! The last journey of a day.

use std::cmp::Reverse;

use chrono::NaiveDate;

use super::Context;
use super::plan;
use crate::engine::api::journey::Answer;
use crate::engine::api::request::{Options, QueryError, Request, When};
use crate::timetable::Place;

/// Of the journeys that leave on `date`, the last one, and the last with each smaller number of transfers. Those that
/// wait over four hours at a change count only if there are no others.
pub fn last_journeys(
    context: Context,
    from: &Place,
    to: &Place,
    date: NaiveDate,
    options: &Options,
) -> Result<Answer, QueryError> {
    let when = When::whole_day(context.timetable().zone_at(from), date);
    let mut answer = plan(context, &Request { from: from.clone(), to: to.clone(), when, options: options.clone() })?;
    if answer.journeys.iter().any(|journey| journey.long_wait().is_none()) {
        answer.journeys.retain(|journey| journey.long_wait().is_none());
    }
    answer.journeys.sort_by_key(|journey| (Reverse(journey.departure), journey.transfers));
    answer.journeys.dedup_by(|earlier, kept| earlier.transfers >= kept.transfers);
    answer.journeys.reverse();
    Ok(answer)
}
