//! The journeys between two places on every day of the timetable.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::Context;
use super::pair::PairSearch;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::api::request::{Options, QueryError};
use crate::engine::api::season::{DaySummary, Outline};
use crate::engine::support::cache::lock;
use crate::engine::year::{self, Scale, Window};
use crate::timetable::{Day, Place, Zone};

/// Two places and the options, checked, and the days in groups that are alike.
pub struct SeasonSearch<'a> {
    context: Context<'a>,
    pair: PairSearch<'a>,
    zone: &'a Zone,
    groups: Vec<Vec<Window>>,
    is_day_by_day: bool,
    scale: Scale,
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
        Ok(Self { context, pair, zone, groups, is_day_by_day, scale: Scale::of(transit) })
    }

    /// Makes it search each group of days on its own, as it must with a via.
    pub fn day_by_day(self) -> Self {
        Self { is_day_by_day: true, ..self }
    }

    /// Makes it search as it would a large network.
    pub fn on_large_scale(self) -> Self {
        Self { scale: Scale::Large, ..self }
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
            year::outlines_by_group(
                (transit, overlay),
                asked,
                &windows,
                pair.longest(),
                self.scale,
                progress,
                summarise,
            )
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

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use chrono::{NaiveDate, NaiveTime};

    use super::*;
    use crate::engine::Engine;
    use crate::timetable::{ImportOptions, Seconds};

    /// Three years in which each of twelve trips runs on days of its own.
    fn irregular() -> (Engine, Place, Place) {
        let mut trips = "route_id,service_id,trip_id\n".to_owned();
        let mut calls = "trip_id,stop_id,arrival_time,departure_time,stop_sequence\n".to_owned();
        let mut dates = "service_id,date,exception_type\n".to_owned();
        let mut dice = fastrand::Rng::with_seed(1);
        for trip in 10..22 {
            let [from, to] = if trip % 2 == 0 { ["a", "b"] } else { ["b", "c"] };
            writeln!(trips, "1,{trip},{trip}").unwrap();
            writeln!(calls, "{trip},{from},{trip}:00:00,{trip}:00:00,1\n{trip},{to},{trip}:40:00,{trip}:40:00,2")
                .unwrap();
            for date in NaiveDate::from_ymd_opt(2026, 1, 1).unwrap().iter_days().take(1000).filter(|_| dice.bool()) {
                writeln!(dates, "{trip},{},1", date.format("%Y%m%d")).unwrap();
            }
        }
        let tables = [
            ("agency.txt", "agency_name,agency_url,agency_timezone\nSample,https://sample.test,Europe/Zurich"),
            ("stops.txt", "stop_id,stop_name,stop_lat,stop_lon\na,A,47.0,8\nb,B,47.1,8\nc,C,47.2,8"),
            ("routes.txt", "route_id,route_short_name,route_type\n1,1,3"),
            ("calendar_dates.txt", &dates),
            ("trips.txt", &trips),
            ("stop_times.txt", &calls),
        ];
        let tables = tables.map(|(name, text)| (name, text.as_bytes()));
        let timetable = crate::gtfs::import_tables("t", &tables, &ImportOptions::default(), &Progress::new()).unwrap();
        let [from, to] = ["a", "c"].map(|id| timetable.find_stop(id).unwrap().into());
        (Engine::new(timetable), from, to)
    }

    #[test]
    fn more_groups_than_a_mask_holds_are_searched_in_parts() {
        let (engine, from, to) = irregular();
        let options = Options::default();
        let search = || SeasonSearch::new(engine.context(), &from, &to, &options).unwrap();
        assert!(search().groups.len() > 800);
        let days = search().all().unwrap();
        assert!(days.iter().filter(|day| day.journeys > 1).count() > 100);
        assert_eq!(days, search().day_by_day().all().unwrap());

        let (noon, budget) = (NaiveTime::from_hms_opt(12, 0, 0).unwrap(), Seconds::hours(30));
        let year = engine.reach_season(&from, noon, budget, &options, &Progress::new()).unwrap();
        for date in year.dates() {
            let start = engine.timetable().zone_at(&from).moment(date.and_time(noon));
            let mut expected = engine.reach(&from, start, budget, &options).unwrap();
            expected.sort_by_key(|reached| reached.stop);
            assert!(year.on(date).eq(expected.iter().map(|it| (it.stop, it.arrival - start))), "{date}");
        }
    }

    #[test]
    fn a_cancelled_season_hands_over_no_day() {
        let (engine, from, to) = irregular();
        let (options, progress) = (Options::default(), Progress::new());
        progress.cancel();
        let search = SeasonSearch::new(engine.context(), &from, &to, &options).unwrap();
        assert_eq!(search.stream(&progress, &|day| panic!("{day:?}")), Err(QueryError::Cancelled));
    }
}
