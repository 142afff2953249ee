//! A journey on which a finding can be seen.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::known::{KnownLine, Service, place_of};
use crate::places::PlaceIndex;
use crate::timetable::{Day, StopId, Timetable};

/// Two places, each known by its first stop, and a day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Example {
    pub ends: [StopId; 2],
    pub day: Day,
    /// The same weekday with the usual service, if the day has less.
    pub usual_day: Option<Day>,
}

/// Keeps the first few examples with different places.
pub(super) fn shortlist(examples: impl Iterator<Item = Example>) -> Vec<Example> {
    let mut seen = BTreeSet::new();
    examples.filter(|example| seen.insert(example.ends)).take(MOST_EXAMPLES).collect()
}

#[derive(Clone, Copy)]
pub(super) struct Network<'a> {
    pub timetable: &'a Timetable,
    pub index: &'a PlaceIndex,
}

impl Network<'_> {
    /// Returns 0 if either has no position.
    pub fn metres(self, one: StopId, other: StopId) -> f64 {
        let [one, other] = [one, other].map(|stop| self.timetable.stop(stop).position);
        one.zip(other).map_or(0.0, |(one, other)| one.metres_to(other))
    }

    /// Returns the ends of a line's most common run.
    pub fn course(self, line: &KnownLine) -> Option<[StopId; 2]> {
        let runs = |service: &Service| self.timetable.data.day_sets[service.days].len() as i64;
        self.best_ends(line, runs, |service| self.ends(service))
    }

    /// Returns rides that a line offers more often on one day than on another: its busiest stretch, and its whole way.
    pub fn rides_gained(self, line: &KnownLine, on: Day, against: Option<Day>) -> Vec<[StopId; 2]> {
        let runs = |service: &Service, day| i64::from(self.timetable.data.day_sets[service.days].contains(day));
        let gain = |service: &Service| runs(service, on) - against.map_or(0, |day| runs(service, day));
        let busiest = self.best_ends(line, gain, |service| self.busiest_stretch(service));
        busiest.into_iter().chain(self.best_ends(line, gain, |service| self.ends(service))).collect()
    }

    /// Returns the busiest place from which one would ride to this one for the day.
    pub fn town(self, place: StopId) -> Option<StopId> {
        let stops = self.timetable.stops().map(|(stop, _)| stop);
        let around = stops.filter(|&stop| (BEYOND_A_WALK..=NEAR_TOWN).contains(&self.metres(place, stop)));
        around.map(|stop| place_of(self.index, stop)).max_by_key(|&other| self.busyness(other))
    }

    fn busyness(self, place: StopId) -> u64 {
        self.index.place_of(place).map_or(0, |place| place.busyness)
    }

    /// Guesses how many ride from one place to another: more if that is busy, and more if it is far.
    fn draw(self, from: StopId, to: StopId) -> (bool, u64) {
        let metres = self.metres(from, to);
        (metres > BEYOND_A_WALK, (self.busyness(to) as f64 * metres.max(1.0).sqrt()) as u64)
    }

    /// Returns a run's busiest place and the one that draws most riders from there, in the order of its calls.
    fn busiest_stretch(self, service: &Service) -> Option<[StopId; 2]> {
        let calls = self.timetable.data.patterns[service.pattern].iter();
        let open = calls.filter(|call| call.pickup.is_open() || call.drop_off.is_open());
        let places: Vec<(usize, StopId)> = open.map(|call| place_of(self.index, call.stop)).enumerate().collect();
        let hub = *places.iter().min_by_key(|&&(_, place)| Reverse(self.busyness(place)))?;
        let others = places.iter().filter(|&&(_, place)| place != hub.1);
        let other = *others.max_by_key(|&&(_, place)| self.draw(hub.1, place))?;
        Some([hub.min(other).1, hub.max(other).1])
    }

    /// Returns a ride on a day between a place and the one that draws most riders from it, if possible towards it.
    pub fn ends_at(self, line: &KnownLine, place: StopId, on: Day) -> Option<[StopId; 2]> {
        let runs = |service: &Service| i64::from(self.timetable.data.day_sets[service.days].contains(on));
        let hub = |others: Vec<StopId>| {
            let others = others.into_iter().filter(|&other| other != place);
            others.max_by_key(|&other| self.draw(place, other))
        };
        let calls = |service: &Service| &self.timetable.data.patterns[service.pattern];
        let towards = |service: &Service| {
            let calls = calls(service);
            let end =
                calls.iter().rposition(|call| call.drop_off.is_open() && place_of(self.index, call.stop) == place)?;
            let before = calls[..end].iter().filter(|call| call.pickup.is_open());
            Some([hub(before.map(|call| place_of(self.index, call.stop)).collect())?, place])
        };
        let away = |service: &Service| {
            let calls = calls(service);
            let start =
                calls.iter().position(|call| call.pickup.is_open() && place_of(self.index, call.stop) == place)?;
            let after = calls[start..].iter().filter(|call| call.drop_off.is_open());
            Some([place, hub(after.map(|call| place_of(self.index, call.stop)).collect())?])
        };
        self.best_ends(line, runs, towards).or_else(|| self.best_ends(line, runs, away))
    }

    /// Returns a run's first place and the one farthest from it, which on a loop is not its last.
    fn ends(self, service: &Service) -> Option<[StopId; 2]> {
        let mut calls = self.timetable.data.patterns[service.pattern].iter();
        let from = place_of(self.index, calls.find(|call| call.pickup.is_open())?.stop);
        let onward = calls.filter(|call| call.drop_off.is_open()).map(|call| place_of(self.index, call.stop));
        Some([from, onward.filter(|&to| to != from).max_by_key(|&to| self.metres(from, to) as u64)?])
    }

    /// Adds up a score for each trip, and returns the ends with the highest, if that is above 0.
    fn best_ends(
        self,
        line: &KnownLine,
        score: impl Fn(&Service) -> i64,
        ends: impl Fn(&Service) -> Option<[StopId; 2]>,
    ) -> Option<[StopId; 2]> {
        let mut scores: BTreeMap<[StopId; 2], i64> = BTreeMap::new();
        for services in line.services.chunk_by(|one, next| one.pattern == next.pattern) {
            let score: i64 = services.iter().map(|service| score(service) * i64::from(service.trips)).sum();
            if score != 0
                && let Some(ends) = ends(&services[0])
            {
                *scores.entry(ends).or_default() += score;
            }
        }
        scores.into_iter().filter(|&(_, score)| score > 0).max_by_key(|&(_, score)| score).map(|(ends, _)| ends)
    }
}

/// Between places closer than so many metres, a planner advises walking.
const BEYOND_A_WALK: f64 = 1500.0;
/// A place's town is at most so many metres away.
const NEAR_TOWN: f64 = 15_000.0;
/// Each may cost a search of the whole year.
pub(super) const MOST_EXAMPLES: usize = 8;
