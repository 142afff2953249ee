//! The search from one place to all stops, on every day of the timetable.

use std::collections::BTreeMap;

use chrono::NaiveTime;

use super::{Context, reach};
use crate::base::progress::Progress;
use crate::engine::api::request::{Options, QueryError};
use crate::engine::api::season::ReachSeason;
use crate::timetable::{Place, Seconds};

pub fn reach_season(
    context: Context,
    from: &Place,
    at: NaiveTime,
    budget: Seconds,
    options: &Options,
    progress: &Progress,
) -> Result<ReachSeason, QueryError> {
    let timetable = context.timetable();
    let count = timetable.data.day_count as usize;
    let first_date = *timetable.span().start();
    let mut stops = BTreeMap::new();
    for (day, date) in first_date.iter_days().take(count).enumerate() {
        progress.check().map_err(|_| QueryError::Cancelled)?;
        let start = timetable.zone_at(from).moment(date.and_time(at));
        for reached in reach(context, from, start, budget, options)? {
            stops.entry(reached.stop).or_insert_with(|| vec![Seconds::NEVER; count])[day] = reached.arrival - start;
        }
    }
    Ok(ReachSeason { first_date, groups: (0..count).collect(), stops: stops.into_iter().collect() })
}
