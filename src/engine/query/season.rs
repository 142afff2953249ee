//! The journeys between two places on every day of the timetable.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::Context;
use super::pair::PairSearch;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::api::request::{Options, QueryError};
use crate::engine::api::season::{DaySummary, Outline};
use crate::engine::support::cache::lock;
use crate::engine::year::{self, Window};
use crate::timetable::{Day, Place, Zone};

/// Two places and the options, checked, and the days in groups that are alike.
pub struct SeasonSearch<'a> {
    context: Context<'a>,
    pair: PairSearch<'a>,
    zone: &'a Zone,
    groups: Vec<Vec<Window>>,
    is_day_by_day: bool,
}

impl<'a> SeasonSearch<'a> {
    pub fn new(context: Context<'a>, from: &Place, to: &Place, options: &'a Options) -> Result<Self, QueryError> {
        let pair = PairSearch::new(context, from, to, options)?;
        let (transit, timetable) = (context.transit, context.timetable());
        let zone = timetable.zone_at(from);
        let window = |day: Day| {
            let date = timetable.date(day);
            Window { day, from: zone.midnight(date), until: zone.end_of_day(date) }
        };
        let groups = year::alike(transit, context.overlay, transit.calendar.days().map(window), pair.longest());
        // A label would have to say whether the via is behind it.
        let is_day_by_day = options.via.is_some() || !year::suits(transit);
        Ok(Self { context, pair, zone, groups, is_day_by_day })
    }

    /// Makes it search each group of days on its own, as it must with a via.
    pub fn day_by_day(self) -> Self {
        Self { is_day_by_day: true, ..self }
    }

    /// Has the days nearest to a date searched first, if they are searched one by one.
    #[cfg(feature = "cli")]
    pub fn nearest_first(mut self, date: chrono::NaiveDate) -> Self {
        let around = self.context.timetable().day(date);
        let distance = |group: &Vec<Window>| group.iter().map(|window| window.day.0.abs_diff(around.0)).min();
        if self.is_day_by_day {
            self.groups.sort_by_cached_key(distance);
        }
        self
    }

    /// Makes one summary for each date of the span, in order.
    pub fn all(&self) -> Result<Vec<DaySummary>, QueryError> {
        let days = Mutex::new(Vec::new());
        self.stream(&Progress::new(), &|day| lock(&days).push(day))?;
        let mut days = std::mem::take(&mut *lock(&days));
        days.sort_by_key(|day| day.date);
        Ok(days)
    }

    /// Hands the days over as they come. It uses all cores.
    pub fn stream(&self, progress: &Progress, deliver: &(dyn Fn(DaySummary) + Sync)) -> Result<(), QueryError> {
        let summarise = |group: usize, mut outlines: Vec<Outline>| {
            outlines.sort_unstable();
            let outlines: Arc<[Outline]> = outlines.into();
            for window in &self.groups[group] {
                let date = self.context.timetable().date(window.day);
                deliver(DaySummary::new(date, self.zone, outlines.clone(), self.pair.ends.walk));
            }
        };
        let windows: Vec<Window> = self.groups.iter().map(|group| group[0]).collect();
        let outcome = if self.is_day_by_day {
            self.search_each(&windows, progress, &summarise)
        } else {
            let Self { context: Context { transit, overlay, .. }, pair, .. } = self;
            let asked = (&pair.filter, &pair.ends);
            year::outlines_by_group((transit, overlay), asked, &windows, pair.longest(), progress, summarise)
        };
        outcome.map_err(|_| QueryError::Cancelled)
    }

    fn search_each(
        &self,
        windows: &[Window],
        progress: &Progress,
        deliver: &(dyn Fn(usize, Vec<Outline>) + Sync),
    ) -> Result<(), Cancelled> {
        progress.begin("Searching every day", windows.len() as u64);
        let next = AtomicUsize::new(0);
        let work = || {
            while !progress.is_cancelled() {
                let group = next.fetch_add(1, Relaxed);
                let Some(window) = windows.get(group) else { return };
                deliver(group, self.pair.outlines(window.from, window.until));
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
        progress.check()
    }
}
