//! The journeys between two places on every day of the timetable.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use chrono::NaiveDate;
use rustc_hash::FxHashMap;

use super::Context;
use super::pair::PairSearch;
use crate::base::progress::Progress;
use crate::engine::api::request::{Options, QueryError};
use crate::engine::api::season::DaySummary;
use crate::engine::support::cache::lock;
use crate::timetable::{Day, Moment, Place, Seconds, Zone};

#[derive(Clone, Copy)]
struct Window {
    date: NaiveDate,
    from: Moment,
    until: Moment,
}

/// Makes one summary for each date of the span, in order. It uses all cores, and searches days that are alike only
/// once.
pub fn season(context: Context, from: &Place, to: &Place, options: &Options) -> Result<Vec<DaySummary>, QueryError> {
    let (days, first) = (Mutex::new(Vec::new()), *context.timetable().span().start());
    season_streamed(context, from, to, options, first, &Progress::new(), &|day| lock(&days).push(day))?;
    let mut days = std::mem::take(&mut *lock(&days));
    days.sort_by_key(|day| day.date);
    Ok(days)
}

/// Does the same, but hands the days over as they come, those nearest to `around` first.
pub fn season_streamed(
    context: Context,
    from: &Place,
    to: &Place,
    options: &Options,
    around: NaiveDate,
    progress: &Progress,
    deliver: &(dyn Fn(DaySummary) + Sync),
) -> Result<(), QueryError> {
    let query = PairSearch::new(context, from, to, options)?;
    let zone = context.timetable().zone_at(from);
    let groups = alike_days(context, zone, around);
    progress.begin("Searching every day", groups.len() as u64);
    let next = AtomicUsize::new(0);
    let work = || {
        while !progress.is_cancelled() {
            let Some(alike) = groups.get(next.fetch_add(1, Relaxed)) else { return };
            let mut outlines = query.outlines(alike[0].from, alike[0].until);
            outlines.sort_unstable();
            let outlines: Arc<[_]> = outlines.into();
            alike.iter().for_each(|day| deliver(DaySummary::new(day.date, zone, outlines.clone(), query.ends.walk)));
            progress.advance(1);
        }
    };
    // Threads of its own leave rayon's free for the short jobs of other searches, which must not wait for a season.
    std::thread::scope(|scope| {
        for _ in 1..rayon::current_num_threads() {
            scope.spawn(work);
        }
        work();
    });
    progress.check().map_err(|_| QueryError::Cancelled)
}

/// Returns the dates of the span in groups whose windows see the same runs at the same times.
fn alike_days(context: Context, zone: &Zone, around: NaiveDate) -> Vec<Vec<Window>> {
    let (transit, timetable) = (context.transit, context.timetable());
    let window = |day: Day| Window {
        date: timetable.date(day),
        from: zone.midnight(timetable.date(day)),
        until: zone.midnight(timetable.date(day + 1)) - Seconds(1),
    };
    let mut windows: Vec<Window> = transit.calendar.days().map(window).collect();
    windows.sort_by_key(|window| (window.date - around).abs());
    let (mut groups, mut known): (Vec<Vec<Window>>, _) = (Vec::new(), FxHashMap::default());
    for window in windows {
        let end = window.until + timetable.options().max_journey;
        let days = transit.calendar.days_between(window.from, end, &context.overlay.times).map(Day);
        let changed = days.clone().any(|day| context.overlay.bears_on(day)).then_some(window.date);
        let outline = (transit.calendar.outline(days, window.from), window.until - window.from, changed);
        let group = *known.entry(outline).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(window);
    }
    groups
}
