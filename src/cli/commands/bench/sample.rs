//! Seeded random questions.

use anyhow::{Result, ensure};
use chrono::NaiveDate;

use crate::engine::{Engine, Request, When};
use crate::timetable::{Day, RunName, Seconds, StopId, Timetable, TripId, Zone};

pub(super) struct Sampler<'a> {
    timetable: &'a Timetable,
    random: fastrand::Rng,
    /// The day for what is measured on one day.
    pub day: Day,
    /// The trips that run on that day, and the stops at which they call.
    pub trips: Vec<TripId>,
    stops: Vec<StopId>,
}

impl<'a> Sampler<'a> {
    pub fn new(engine: &'a Engine, date: Option<NaiveDate>, seed: u64) -> Result<Self> {
        let timetable = engine.timetable();
        let busiest = || (0..).map(Day).zip(timetable.runs_per_day()).min_by_key(|&(_, runs)| std::cmp::Reverse(runs));
        let day = date.map(|date| timetable.day(date)).or_else(|| Some(busiest()?.0)).unwrap_or(Day(0));
        let trips: Vec<TripId> =
            timetable.data.trips.ids().filter(|&id| timetable.trip_days(id).contains(day)).collect();
        let mut patterns: Vec<_> = trips.iter().map(|&trip| timetable.data.trips[trip].pattern).collect();
        patterns.sort_unstable();
        patterns.dedup();
        let calls = patterns.into_iter().flat_map(|pattern| &timetable.data.patterns[pattern]);
        let mut stops: Vec<StopId> = calls.map(|call| call.stop).collect();
        stops.sort_unstable();
        stops.dedup();
        ensure!(stops.len() >= 2, "nothing runs between two stops on {}", timetable.date(day));
        Ok(Self { timetable, random: fastrand::Rng::with_seed(seed), day, trips, stops })
    }

    pub fn any_day(&mut self) -> Day {
        Day(self.random.i32(0..self.timetable.data.day_count as i32))
    }

    /// Between two random stops. `when` gets the origin's zone, the date, and a random time of day.
    pub fn request(&mut self, day: Day, when: impl Fn(&Zone, NaiveDate, Seconds) -> When) -> Request {
        let from = self.random.usize(..self.stops.len());
        let to = (from + self.random.usize(1..self.stops.len())) % self.stops.len();
        let time = Seconds(self.random.i32(0..Seconds::DAY.0));
        let when = when(self.timetable.zone(self.stops[from]), self.timetable.date(day), time);
        Request::new(self.stops[from], self.stops[to], when)
    }

    pub fn requests(&mut self, count: usize, when: impl Fn(&Zone, NaiveDate, Seconds) -> When + Copy) -> Vec<Request> {
        (0..count).map(|_| self.request(self.day, when)).collect()
    }

    /// Different runs of the day, each with a delay of 1 to 30 minutes.
    pub fn delays(&mut self, count: usize) -> Vec<(TripId, Seconds)> {
        self.random.shuffle(&mut self.trips);
        self.trips.iter().take(count).map(|&trip| (trip, Seconds::minutes(self.random.i32(1..=30)))).collect()
    }

    pub fn name(&self, trip: TripId) -> RunName {
        let trip = &self.timetable.data.trips[trip];
        RunName::new(trip.id.as_str(), self.timetable.date(self.day)).starting_at(trip.start - trip.zone_shift)
    }
}

pub(super) fn depart_at(zone: &Zone, date: NaiveDate, time: Seconds) -> When {
    When::DepartAt(zone.midnight(date) + time)
}

pub(super) fn whole_day(zone: &Zone, date: NaiveDate, _: Seconds) -> When {
    When::whole_day(zone, date)
}
