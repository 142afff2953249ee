//! The search from one place to all stops, on every day of the timetable.

use chrono::NaiveTime;

use super::Context;
use super::reach::{ReachQuestion, reach};
use crate::base::progress::Progress;
use crate::engine::api::request::{Options, QueryError};
use crate::engine::api::season::ReachSeason;
use crate::engine::year::{self, Window};
use crate::timetable::{Day, Place, Seconds, StopId, Table};

pub fn reach_season(
    context: Context,
    from: &Place,
    at: NaiveTime,
    budget: Seconds,
    options: &Options,
    progress: &Progress,
) -> Result<ReachSeason, QueryError> {
    let (transit, timetable) = (context.transit, context.timetable());
    let question = ReachQuestion::new(timetable, from, budget, options)?;
    let zone = timetable.zone_at(from);
    let window = |day: Day| {
        let start = zone.moment(timetable.date(day).and_time(at));
        Window { day, from: start, until: start }
    };
    let alike = year::alike(transit, context.overlay, transit.calendar.days().map(window), question.budget);
    let windows: Vec<Window> = alike.iter().map(|group| group[0]).collect();
    let mut times = if year::suits(transit) {
        let asked = (&question.filter, &question.origin);
        let found = year::arrivals_by_group((transit, context.overlay), asked, &windows, question.budget, progress);
        found.map_err(|_| QueryError::Cancelled)?
    } else {
        day_by_day(context, from, &windows, budget, options, progress)?
    };
    for (stop, walk) in question.on_foot() {
        times[stop].resize(windows.len(), Seconds::NEVER);
        times[stop].iter_mut().for_each(|time| *time = walk.min(*time));
    }

    let mut groups = vec![0; timetable.data.day_count as usize];
    for (group, members) in alike.iter().enumerate() {
        members.iter().for_each(|window| groups[window.day.0 as usize] = group);
    }
    let stops = times.ids().map(|stop| (stop, std::mem::take(&mut times[stop])));
    let stops = stops.filter(|(stop, times)| !times.is_empty() && question.is_destination(*stop)).collect();
    Ok(ReachSeason { first_date: *timetable.span().start(), groups, stops })
}

fn day_by_day(
    context: Context,
    from: &Place,
    windows: &[Window],
    budget: Seconds,
    options: &Options,
    progress: &Progress,
) -> Result<Table<StopId, Vec<Seconds>>, QueryError> {
    progress.begin("Searching every day", windows.len() as u64);
    let mut times: Table<StopId, Vec<Seconds>> = Table::filled(context.transit.stop_count(), Vec::new());
    for (group, window) in windows.iter().enumerate() {
        progress.check().map_err(|_| QueryError::Cancelled)?;
        for reached in reach(context, from, window.from, budget, options)? {
            times[reached.stop].resize(windows.len(), Seconds::NEVER);
            times[reached.stop][group] = reached.arrival - window.from;
        }
        progress.advance(1);
    }
    Ok(times)
}
