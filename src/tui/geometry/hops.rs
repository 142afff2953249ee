//! The rides from one call to the next, and which of them to draw for the places that are reached.

use std::ops::RangeInclusive;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::ground::Point;
use crate::advice::reach::{PlaceRank, Ways};
use crate::timetable::{Day, DaySet, PatternId, Seconds, StopId, Table, Timetable};

/// All rides from one place to another without a call between at which riders get off.
#[derive(Debug)]
pub(super) struct Hop {
    /// From its start to its end, by the places that it passes.
    pub path: Vec<PlaceRank>,
    quickest: Seconds,
    service: Service,
}

#[derive(Clone, Debug, Default)]
struct Service {
    days: DaySet,
    /// The most days by which a trip outlasts its service day.
    overrun: i32,
}

impl Service {
    fn runs_within(&self, days: &RangeInclusive<Day>) -> bool {
        (days.start().0 - self.overrun..=days.end().0).any(|day| self.days.contains(Day(day)))
    }
}

/// A hop to a place in reach: the time that it leaves unexplained, the hop, and when its ends are reached.
type Approach<'a> = (Seconds, &'a Hop, [Seconds; 2]);

/// Gives the points by which a path through places is drawn.
type Along<'a> = &'a dyn Fn(&[PlaceRank]) -> Vec<Point>;

/// A straight piece of a way to a place in reach.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Track {
    pub ends: [Point; 2],
    /// When each end is passed.
    pub takes: [Seconds; 2],
    /// The start and the end of the hop that it is part of.
    pub joins: [PlaceRank; 2],
}

/// The hops between the places that `drawn` gives for stops.
pub(super) fn all(timetable: &Timetable, drawn: impl Fn(StopId) -> Option<PlaceRank>) -> Vec<Hop> {
    let data = &timetable.data;
    let mut services: Table<PatternId, Service> = Table::filled(data.patterns.len(), Service::default());
    // For each call, the least time from the call before.
    let mut rides: Table<PatternId, Vec<Seconds>> = Table::filled(data.patterns.len(), Vec::new());
    let mut seen_days = FxHashSet::default();
    let mut seen_timings = FxHashSet::default();
    for trip in data.trips.iter() {
        let service = &mut services[trip.pattern];
        let timing = &data.timings[trip.timing];
        let end = trip.start + timing[timing.len() - 1].arrival;
        service.overrun = service.overrun.max(end.0 / Seconds::DAY.0);
        if seen_days.insert((trip.pattern, trip.days)) {
            service.days.add_all(&data.day_sets[trip.days]);
        }
        if seen_timings.insert((trip.pattern, trip.timing)) {
            let rides = &mut rides[trip.pattern];
            rides.resize(timing.len(), Seconds::NEVER);
            for (least, pair) in rides[1..].iter_mut().zip(timing.windows(2)) {
                *least = (*least).min(pair[1].arrival - pair[0].departure);
            }
        }
    }

    let mut hops: IndexMap<Vec<PlaceRank>, (Seconds, Service), FxBuildHasher> = IndexMap::default();
    for (pattern, calls) in data.patterns.entries().filter(|&(pattern, _)| !rides[pattern].is_empty()) {
        // The places since the last at which riders get off, each with the time at which it is left.
        let mut behind: Vec<(PlaceRank, Seconds)> = Vec::new();
        let mut time = Seconds::ZERO;
        for (number, call) in calls.iter().enumerate() {
            time += if number == 0 { Seconds::ZERO } else { rides[pattern][number] };
            let Some(place) = drawn(call.stop) else { continue };
            for (first, &(_, left)) in behind.iter().enumerate().filter(|(_, (start, _))| *start != place) {
                // Hops from the places between would make the work grow with the square of such calls.
                if first == 0 || first + 1 == behind.len() {
                    let path = behind[first..].iter().map(|&(passed, _)| passed).chain([place]).collect();
                    let (quickest, service) = hops.entry(path).or_insert((Seconds::NEVER, Service::default()));
                    *quickest = (*quickest).min(time - left);
                    service.days.add_all(&services[pattern].days);
                    service.overrun = service.overrun.max(services[pattern].overrun);
                }
            }
            if call.drop_off.is_open() {
                behind.clear();
            }
            behind.push((place, time));
        }
    }
    hops.into_iter().map(|(path, (quickest, service))| Hop { path, quickest, service }).collect()
}

/// Joins each place in reach to the one that it is likeliest reached from, and to its neighbours in reach. An express
/// is thus drawn all the way, past the stations that are not reached. The earliest tracks come first.
pub(super) fn tracks(
    hops: &[Hop],
    place_count: usize,
    along: Along,
    ways: &Ways,
    budget: Seconds,
    days: &RangeInclusive<Day>,
) -> Vec<Track> {
    let mut tracks = Vec::new();
    // For each place, the hop to it that leaves the least time unexplained.
    let mut likeliest: Table<PlaceRank, Option<Approach>> = Table::filled(place_count, None);
    for hop in hops {
        let [start, end] = hop.ends();
        let Some((left, reached)) = ways[start].zip(ways[end]) else { continue };
        if left.takes + hop.quickest > budget || !hop.service.runs_within(days) {
            continue;
        }
        let takes = [left.takes, reached.takes];
        let spare = reached.takes - left.takes - hop.quickest;
        if hop.path.len() == 2 {
            tracks.extend(hop.tracks(along, takes));
        }
        if spare >= Seconds::ZERO && likeliest[end].is_none_or(|(least, ..)| spare < least) {
            likeliest[end] = Some((spare, hop, takes));
        }
    }
    let expresses = likeliest.iter().flatten().filter(|(_, hop, _)| hop.path.len() > 2);
    tracks.extend(expresses.flat_map(|&(_, hop, takes)| hop.tracks(along, takes)));
    tracks.sort_by_key(|track| track.takes[0] + track.takes[1]);
    tracks
}

impl Hop {
    fn ends(&self) -> [PlaceRank; 2] {
        [self.path[0], self.path[self.path.len() - 1]]
    }

    /// Shares out the time between the ends by distance.
    fn tracks(&self, along: Along, [left, reached]: [Seconds; 2]) -> Vec<Track> {
        let path = along(&self.path);
        let whole = path.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum::<f32>().max(1.0);
        let time_at = |metres: f32| left + Seconds(((reached - left).0 as f32 * metres / whole) as i32);
        let mut covered = 0.0;
        let mut tracks = Vec::new();
        for pair in path.windows(2) {
            let next = covered + pair[0].metres_to(pair[1]);
            tracks.push(Track { ends: [pair[0], pair[1]], takes: [covered, next].map(time_at), joins: self.ends() });
            covered = next;
        }
        tracks
    }
}
