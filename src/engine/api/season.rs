//! The answers about every day of a timetable.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use chrono::{NaiveDate, NaiveTime, TimeDelta};
use xxhash_rust::xxh3::Xxh3;

use crate::timetable::{Moment, Seconds, StopId, Zone};

/// The minutes from which the typical time is taken: twelve hours from 07:00.
const TYPICAL_FROM: NaiveTime = NaiveTime::from_hms_opt(7, 0, 0).expect("a time of day");
const TYPICAL_MINUTES: usize = 720;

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
    /// The median time to get there, waiting included, for someone who sets off at any minute from 07:00 to 18:59.
    /// There is none if the day's last journey leaves before half of those minutes are over.
    pub typical: Option<Seconds>,
    /// The fewest transfers.
    pub fewest_transfers: Option<u8>,
    /// When the first journey leaves.
    pub first_departure: Option<Moment>,
    /// When the last journey leaves.
    pub last_departure: Option<Moment>,
    /// The journeys, by departure and then by duration. Days that are alike share them.
    pub(crate) outlines: Arc<[Outline]>,
    /// Equal on days whose journeys have the same wall-clock departures, durations and transfers.
    pub(crate) signature: u64,
}

/// A journey of a day, without its legs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outline {
    /// The time that has passed since the date began at the origin.
    pub departure: Seconds,
    pub duration: Seconds,
    pub transfers: u8,
}

impl DaySummary {
    /// `zone` is the origin's, and `walk` the walk all the way.
    pub(crate) fn new(date: NaiveDate, zone: &Zone, outlines: Arc<[Outline]>, walk: Option<Seconds>) -> Self {
        let midnight = zone.midnight(date);
        let is_plain_day = zone.end_of_day(date) + Seconds(1) - midnight == Seconds::DAY;
        let since_midnight = |time: NaiveTime| match is_plain_day {
            true => Seconds((time - NaiveTime::MIN).num_seconds() as i32),
            false => zone.moment(date.and_time(time)) - midnight,
        };
        let on_the_clock = |time: Seconds| match is_plain_day {
            true => time,
            false => Seconds((zone.local(midnight + time).time() - NaiveTime::MIN).num_seconds() as i32),
        };
        let mut hasher = Xxh3::new();
        outlines.iter().for_each(|it| Outline { departure: on_the_clock(it.departure), ..*it }.hash(&mut hasher));
        let minutes =
            (0..TYPICAL_MINUTES as i64).map(|minute| since_midnight(TYPICAL_FROM + TimeDelta::minutes(minute)));
        let fastest = outlines.iter().map(|it| it.duration).min();
        Self {
            date,
            journeys: outlines.len(),
            fastest,
            typical: typical(&outlines, walk, minutes.collect()),
            fewest_transfers: outlines.iter().map(|it| it.transfers).min(),
            first_departure: outlines.first().map(|it| midnight + it.departure),
            last_departure: outlines.last().map(|it| midnight + it.departure),
            signature: hasher.finish(),
            outlines,
        }
    }
}

/// The median time from each of `starts` to the earliest arrival. Of an even number, it is the lower middle one.
fn typical(outlines: &[Outline], walk: Option<Seconds>, mut starts: Vec<Seconds>) -> Option<Seconds> {
    starts.sort_unstable();
    let mut later = outlines.iter().rev().peekable();
    let mut arrival = None;
    for start in starts.iter_mut().rev() {
        while let Some(journey) = later.next_if(|journey| journey.departure >= *start) {
            arrival = Some(arrival.unwrap_or(Seconds::NEVER).min(journey.departure + journey.duration));
        }
        *start = arrival.map_or(Seconds::NEVER, |arrival| arrival - *start).min(walk.unwrap_or(Seconds::NEVER));
    }
    let middle = (starts.len() - 1) / 2;
    let median = *starts.select_nth_unstable(middle).1;
    (median < Seconds::NEVER).then_some(median)
}

/// How long it takes from one origin to each stop, at one time of day, on every date of the span.
/// [`Engine::reach_season`](crate::Engine::reach_season) makes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReachSeason {
    pub(in crate::engine) first_date: NaiveDate,
    /// For each date, its group of alike days.
    pub(in crate::engine) groups: Vec<usize>,
    /// Sorted by stop, each with a time for every group; [`Seconds::NEVER`] where it is not reached.
    pub(in crate::engine) stops: Vec<(StopId, Vec<Seconds>)>,
}

impl ReachSeason {
    /// Returns the dates of the timetable's span.
    pub fn dates(&self) -> impl Iterator<Item = NaiveDate> + use<> {
        self.first_date.iter_days().take(self.groups.len())
    }

    /// Returns the stops that are reached on some date.
    pub fn stops(&self) -> impl Iterator<Item = StopId> + '_ {
        self.stops.iter().map(|&(stop, _)| stop)
    }

    /// Returns the time to a stop on each of the [`dates`](Self::dates).
    pub fn times_to(&self, stop: StopId) -> impl Iterator<Item = Option<Seconds>> + '_ {
        let times = self.stops.binary_search_by_key(&stop, |&(stop, _)| stop).ok().map(|index| &self.stops[index].1);
        self.groups.iter().map(move |&group| reached(times?[group]))
    }

    /// Returns the stops that are reached on a date, each with its time. A date outside the span has none.
    pub fn on(&self, date: NaiveDate) -> impl Iterator<Item = (StopId, Seconds)> + '_ {
        let day = usize::try_from((date - self.first_date).num_days()).ok();
        let group = day.and_then(|day| self.groups.get(day).copied());
        self.stops.iter().filter_map(move |(stop, times)| Some((*stop, reached(times[group?])?)))
    }
}

fn reached(time: Seconds) -> Option<Seconds> {
    (time < Seconds::NEVER).then_some(time)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typical_minutes(departures: impl Iterator<Item = i32>, walk: Option<i32>) -> Option<i32> {
        let outline = |at| Outline { departure: Seconds::minutes(at), duration: Seconds::minutes(20), transfers: 0 };
        let (date, zone) = ("2026-06-01".parse().unwrap(), Zone::named("UTC").unwrap());
        let day = DaySummary::new(date, &zone, departures.map(outline).collect(), walk.map(Seconds::minutes));
        day.typical.map(|time| time.0 / 60)
    }

    #[test]
    fn the_typical_time_holds_half_a_headway_unless_the_day_ends_early_or_walking_is_quicker() {
        let hourly = |last: i32| (6..=last).map(|hour| hour * 60);
        assert_eq!(typical_minutes(hourly(22), None), Some(49));
        assert_eq!(typical_minutes(hourly(22), Some(30)), Some(30));
        assert_eq!([typical_minutes(hourly(13), None), typical_minutes(hourly(12), None)], [Some(79), None]);
    }
}
