//! The arrivals at the target that would still be news, on each day and with each number of rides.
//!
//! Only times at which a run really gets there count. So once a day has a journey, the next must make that day's
//! previous real arrival, which is far tighter than being a second earlier.

use std::ops::RangeInclusive;

use super::bounds::Bound;
use super::mask::{DayMask, merged};
use crate::timetable::Seconds;

const MINUTE: i32 = 60;

pub struct Goals<const W: usize> {
    /// The real arrivals in order, and [`Seconds::NEVER`] after them.
    times: Vec<Seconds>,
    days: Vec<DayMask<W>>,
    /// For each minute of the search, the first goal in or after it.
    by_minute: Vec<u32>,
    /// By rides and goal, the days on which that goal or a later one is still news. The first row stands for all below
    /// too, and the last for all above.
    open: Vec<Vec<DayMask<W>>>,
    /// The numbers of rides of the journeys that are looked for.
    fewest_rides: usize,
    pub max_rides: usize,
}

impl<const W: usize> Goals<W> {
    /// No arrival may be before time zero.
    pub fn new(arrivals: Vec<(Seconds, DayMask<W>)>) -> Self {
        let (times, days): (Vec<_>, Vec<_>) =
            merged(arrivals).into_iter().chain([(Seconds::NEVER, DayMask::NONE)]).unzip();
        let mut by_minute = Vec::new();
        for (goal, time) in times[..times.len() - 1].iter().enumerate() {
            by_minute.resize((time.0 / MINUTE + 1) as usize, goal as u32);
        }
        Self { times, days, by_minute, open: Vec::new(), fewest_rides: 0, max_rides: 0 }
    }

    /// Makes every goal news again, for journeys with these numbers of rides. Those with fewer must all be known.
    pub fn open_for(&mut self, rides: RangeInclusive<usize>) {
        let mut open = self.days.clone();
        for goal in (1..open.len()).rev() {
            open[goal - 1] = open[goal - 1] | open[goal];
        }
        self.open = vec![open];
        (self.fewest_rides, self.max_rides) = rides.into_inner();
    }

    /// Returns the first goal at or after a time.
    #[inline(always)]
    fn goal(&self, time: Seconds) -> usize {
        let Some(&first) = self.by_minute.get((time.0 / MINUTE) as usize) else { return self.times.len() - 1 };
        let mut goal = first as usize;
        while self.times[goal] < time {
            goal += 1;
        }
        goal
    }

    #[inline(always)]
    fn row(&self, rides: usize) -> &[DayMask<W>] {
        &self.open[rides.saturating_sub(self.fewest_rides).min(self.open.len() - 1)]
    }

    /// Returns the days on which a rider can still bring news who has taken `rides` by `time`.
    #[inline(always)]
    pub fn alive(&self, bound: &Bound, rides: usize, time: Seconds) -> DayMask<W> {
        let fewest = rides + usize::from(bound.rides);
        if fewest > self.max_rides {
            return DayMask::NONE;
        }
        let mut days = self.row(fewest)[self.goal(time + bound.times[0])];
        for more in 1..bound.times.len() {
            if bound.times[more] < bound.times[more - 1] && fewest + more <= self.max_rides {
                days |= self.row(fewest + more)[self.goal(time + bound.times[more])];
            }
        }
        days
    }

    /// Takes in a real arrival, and returns the days on which it is news. One before all goals counts as the first.
    pub fn arrive(&mut self, rides: usize, time: Seconds, days: DayMask<W>) -> DayMask<W> {
        let goal = self.goal(time);
        let news = days & self.row(rides)[goal];
        if !news.is_empty() {
            let is_goal = self.times[goal] == time && (news - self.days[goal]).is_empty();
            debug_assert!(is_goal || time < self.times[0], "an arrival is no goal");
            let row = rides.saturating_sub(self.fewest_rides);
            while self.open.len() <= row {
                self.open.push(self.row(rides).to_vec());
            }
            self.close(row, goal, news);
        }
        news
    }

    /// Returns a time after which no arrival is news on any day.
    pub fn latest_open(&self) -> Seconds {
        let open = self.open[0].partition_point(|days| !days.is_empty());
        self.times[open.saturating_sub(1)]
    }

    /// Rules out every arrival at or after a time.
    pub fn close_from(&mut self, time: Seconds) {
        self.close(0, self.goal(time), DayMask::ALL);
    }

    /// Rules out the first goal on the days on which no other is open.
    pub fn close_lone_first(&mut self) {
        for row in &mut self.open {
            row[0] = row[0] & row[1];
        }
    }

    fn close(&mut self, first_row: usize, goal: usize, days: DayMask<W>) {
        for row in &mut self.open[first_row..] {
            // What is closed in one row is closed in all above.
            if (row[goal] & days).is_empty() {
                return;
            }
            for later in row[goal..].iter_mut().take_while(|later| !(**later & days).is_empty()) {
                *later -= days;
            }
            let mut without_real_arrival = days;
            for earlier in (0..goal).rev() {
                without_real_arrival = (without_real_arrival - self.days[earlier]) & row[earlier];
                if without_real_arrival.is_empty() {
                    break;
                }
                row[earlier] -= without_real_arrival;
            }
        }
    }
}
