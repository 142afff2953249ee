//! The journeys between two places on every day of the timetable.

use std::hash::{Hash, Hasher};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use chrono::NaiveDate;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::Xxh3;

use super::Context;
use super::pair::{Outline, PairSearch};
use crate::base::progress::Progress;
use crate::engine::api::request::{Options, QueryError};
use crate::engine::support::cache::lock;
use crate::timetable::{Day, Moment, Place, Seconds, Zone};

/// The window 00:00:00 to 23:59:59 of one date at the origin.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DaySummary {
    /// The date.
    pub date: NaiveDate,
    /// How many journeys the window has.
    pub journeys: usize,
    /// The shortest duration.
    pub fastest: Option<Seconds>,
    /// The fewest transfers.
    pub fewest_transfers: Option<u8>,
    /// When the first journey leaves.
    pub first_departure: Option<Moment>,
    /// When the last journey leaves.
    pub last_departure: Option<Moment>,
    /// The journeys whose rider waits at no change for over four hours; the others only wait for another day's service.
    pub(crate) without_long_wait: usize,
    /// Equal on days whose journeys have the same wall-clock departures, durations and transfers.
    pub(crate) signature: u64,
}

#[derive(Clone, Copy)]
struct Window {
    date: NaiveDate,
    from: Moment,
    until: Moment,
}

impl DaySummary {
    /// `journeys` are those of a day that is like this one, but begins `shift` earlier.
    fn new(date: NaiveDate, zone: &Zone, journeys: &[Outline], shift: Seconds) -> Self {
        let departures = journeys.iter().map(|journey| journey.departure + shift);
        let mut hasher = Xxh3::new();
        for (journey, departure) in journeys.iter().zip(departures.clone()) {
            (zone.local(departure).time(), journey.arrival - journey.departure, journey.transfers).hash(&mut hasher);
        }
        Self {
            date,
            journeys: journeys.len(),
            fastest: journeys.iter().map(|journey| journey.arrival - journey.departure).min(),
            fewest_transfers: journeys.iter().map(|journey| journey.transfers).min(),
            first_departure: departures.clone().min(),
            last_departure: departures.max(),
            without_long_wait: journeys.iter().filter(|journey| !journey.has_long_wait).count(),
            signature: hasher.finish(),
        }
    }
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
            let journeys = query.outlines(alike[0].from, alike[0].until);
            alike.iter().for_each(|day| deliver(DaySummary::new(day.date, zone, &journeys, day.from - alike[0].from)));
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
