//! When service days start, and which of them are alike.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::MergedTrips;
use crate::timetable::{Day, Id, Moment, Seconds, Table, Timetable, TimingId, id_types};

id_types! {
    /// Days on which the same trips run.
    pub DayTypeId;
    /// Days whose whole neighbourhood is alike, in trips and in day lengths. They need the same transfers.
    pub DayClassId;
}

/// Day starts are kept for this many days around the span.
const MARGIN: i32 = 100;

#[derive(Debug)]
pub struct Calendar {
    starts: Vec<Moment>,
    day_types: Vec<DayTypeId>,
    classes: Vec<DayClassId>,
    /// One day of each class.
    pub class_days: Table<DayClassId, Day>,
    /// The offsets of the days into which a transfer can lead.
    pub neighbourhood: RangeInclusive<i32>,
    /// The earliest and the latest time of any trip.
    pub times: RangeInclusive<Seconds>,
    /// The first and the last instant at which anything moves.
    pub moving: RangeInclusive<Moment>,
    pub shortest_day: Seconds,
}

impl Calendar {
    pub fn new(timetable: &Timetable, merged: &MergedTrips) -> Self {
        let data = &timetable.data;
        let count = data.day_count as i32;
        let starts: Vec<Moment> = (-MARGIN..count + MARGIN).map(|day| timetable.day_start(Day(day))).collect();
        let within = &starts[MARGIN as usize..(MARGIN + count) as usize];
        let shortest_day = within.windows(2).map(|pair| pair[1] - pair[0]).fold(Seconds::DAY, Seconds::min);

        let (mut earliest, mut latest) = (Seconds::ZERO, Seconds::ZERO);
        let (mut first_move, mut last_move) = (Moment(i64::MAX), Moment(i64::MIN));
        let ends: Vec<_> = data.day_sets.iter().map(|days| days.iter().next().zip(days.last())).collect();
        let durations: Table<TimingId, Seconds> =
            data.timings.iter().map(|times| times[times.len() - 1].arrival).collect();
        for trip in data.trips.iter() {
            let (begin, end) = (trip.start, trip.start + durations[trip.timing]);
            (earliest, latest) = (earliest.min(begin), latest.max(end));
            if let Some((first, last)) = ends[trip.days.index()] {
                first_move = first_move.min(within[first.0 as usize] + begin);
                last_move = last_move.max(within[last.0 as usize] + end);
            }
        }

        // Two hours allow for clock changes.
        let days_in = |time: Seconds| (time + Seconds::hours(2)).0 / Seconds::DAY.0;
        let mut calendar = Self {
            starts,
            day_types: day_types(merged, count),
            classes: Vec::new(),
            class_days: Table::default(),
            neighbourhood: -days_in(latest - earliest)..=days_in(latest - earliest + data.options.max_journey),
            times: earliest..=latest,
            moving: first_move..=last_move,
            shortest_day,
        };
        let mut known = FxHashMap::default();
        for day in (0..count).map(Day) {
            let outline = calendar.outline(calendar.neighbours(day), calendar.start(day));
            calendar.classes.push(*known.entry(outline).or_insert_with(|| calendar.class_days.push(day)));
        }
        calendar
    }

    pub fn days(&self) -> impl DoubleEndedIterator<Item = Day> + use<> {
        (0..self.day_types.len() as i32).map(Day)
    }

    pub fn neighbours(&self, day: Day) -> impl Iterator<Item = Day> + use<> {
        self.neighbourhood.clone().map(move |offset| day + offset)
    }

    /// The outline is equal for two stretches of days if a search that counts time from `origin` cannot tell them
    /// apart.
    pub fn outline(&self, days: impl Iterator<Item = Day>, origin: Moment) -> Vec<Option<(DayTypeId, Seconds)>> {
        days.map(|day| self.day_type(day).map(|day_type| (day_type, self.start(day) - origin))).collect()
    }

    /// This is exact within a hundred days of the span.
    pub fn start(&self, day: Day) -> Moment {
        self.starts[(day.0 + MARGIN).clamp(0, self.starts.len() as i32 - 1) as usize]
    }

    pub fn day_type(&self, day: Day) -> Option<DayTypeId> {
        self.day_types.get(usize::try_from(day.0).ok()?).copied()
    }

    /// The day must be one of the span.
    pub fn class(&self, day: Day) -> DayClassId {
        self.classes[day.0 as usize]
    }

    /// Returns the days of the span whose runs can move between two instants, given that their times lie in `times`.
    pub fn days_between(&self, from: Moment, until: Moment, times: &RangeInclusive<Seconds>) -> RangeInclusive<i32> {
        let within = &self.starts[MARGIN as usize..][..self.day_types.len()];
        let first = within.partition_point(|&start| start + *times.end() < from);
        let end = within.partition_point(|&start| start + *times.start() <= until);
        first as i32..=end as i32 - 1
    }
}

/// Tells the days apart by 64 day sets at a time.
fn day_types(merged: &MergedTrips, day_count: i32) -> Vec<DayTypeId> {
    let mut types = vec![DayTypeId(0); day_count as usize];
    for sets in merged.day_sets.chunks(u64::BITS as usize) {
        let mut numbers = FxHashMap::default();
        for (first, types) in (0..).step_by(64).zip(types.chunks_mut(64)) {
            let words: Vec<u64> = sets.iter().map(|days| days.word_from(Day(first))).collect();
            for (bit, day_type) in types.iter_mut().enumerate() {
                let running = words.iter().fold(0, |running, word| running << 1 | word >> bit & 1);
                let next = DayTypeId::new(numbers.len());
                *day_type = *numbers.entry((*day_type, running)).or_insert(next);
            }
        }
        if numbers.len() == types.len() {
            break;
        }
    }
    types
}
