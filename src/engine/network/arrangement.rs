//! Which trips are merged and how they are sorted into routes, in the form that a timetable file keeps.
//!
//! Checking an arrangement is several times quicker than finding one.

use serde::{Deserialize, Serialize};

use super::{MergedTripId, MergedTrips, RouteLists, Routes};
use crate::timetable::{Table, Timetable, TripId};

/// Each number is given as the step from the one before, since small numbers are stored in fewer bytes.
#[derive(Debug, Serialize, Deserialize)]
pub struct Arrangement {
    /// The merged trip of each trip.
    merged_trips: Vec<i32>,
    /// The merged trips of each forward route, in order.
    routes: Vec<Vec<i32>>,
}

impl Arrangement {
    /// Whether a file keeps this timetable's arrangement. The copies of a frequency trip take no room there, so where
    /// most trips are such copies it would outweigh the timetable.
    pub fn is_kept_for(timetable: &Timetable) -> bool {
        let trips = &timetable.data.trips;
        trips.iter().filter(|trip| trip.headway.is_some()).count() <= trips.len() / 2
    }

    pub fn of(merged: &MergedTrips, forward: &Routes) -> Self {
        let routes = forward.routes.iter().map(|route| steps(route.trip_ids().map(|it| forward.details[it].source)));
        Self { merged_trips: steps(merged.merged_trip_of.iter().map(|merged| merged.0)), routes: routes.collect() }
    }

    pub fn merged_trip_of(&self) -> Table<TripId, MergedTripId> {
        sums(&self.merged_trips).map(MergedTripId).collect()
    }

    pub fn route_lists(&self) -> RouteLists {
        self.routes.iter().map(|route| sums(route)).collect()
    }
}

fn steps(numbers: impl Iterator<Item = u32>) -> Vec<i32> {
    numbers.scan(0, |last, number| Some(number.wrapping_sub(std::mem::replace(last, number)).cast_signed())).collect()
}

fn sums(steps: &[i32]) -> impl Iterator<Item = u32> {
    let mut sum = 0_u32;
    steps.iter().map(move |&step| {
        sum = sum.wrapping_add_signed(step);
        sum
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::engine::network::TransitData;
    use crate::timetable::{CallTime, Day, DaySet, Seconds, TimetableData, Trip};

    /// Makes trips along two stops of the demo, each from its start and duration in minutes, and its day.
    fn timetable(trips: &[(i32, i32, i32)]) -> Arc<Timetable> {
        let mut data = TimetableData {
            rules: Vec::new(),
            in_seat_transfers: Vec::new(),
            shapes: Default::default(),
            streets: None,
            tariffs: Vec::new(),
            ..demo().data
        };
        let model = data.trips[TripId(0)].clone();
        let ends = data.patterns[model.pattern][..2].to_vec();
        let pattern = data.patterns.push(ends);
        let at = |minutes| CallTime { arrival: Seconds::minutes(minutes), departure: Seconds::minutes(minutes) };
        let timings: Vec<_> = (0..=24 * 60 * 2).map(|minutes| data.timings.push([at(0), at(minutes)])).collect();
        let trip = |&(start, minutes, day): &(i32, i32, i32)| Trip {
            pattern,
            timing: timings[minutes as usize],
            start: Seconds::minutes(start),
            days: data.day_sets.push(DaySet::from_iter([Day(day)])),
            ..model.clone()
        };
        data.trips = trips.iter().map(trip).collect();
        Arc::new(Timetable::new(data).unwrap())
    }

    fn demo() -> Timetable {
        crate::demo::timetable("2026-07-04".parse().unwrap())
    }

    fn is_accepted(trips: &[(i32, i32, i32)], merged: &[u32], routes: &[&[u32]]) -> bool {
        let routes = routes.iter().map(|route| steps(route.iter().copied())).collect();
        let arrangement = Arrangement { merged_trips: steps(merged.iter().copied()), routes };
        TransitData::restore(timetable(trips), &arrangement).is_some()
    }

    #[test]
    fn what_is_restored_is_what_was_derived() {
        let derived = TransitData::new(Arc::new(demo()));
        let arrangement = Arrangement::of(&derived.merged, &derived.forward.routes);
        let restored = TransitData::restore(derived.timetable.clone(), &arrangement).unwrap();
        let whole = |TransitData { merged, calendar, forward, .. }: &TransitData| {
            (merged.day_sets.clone(), format!("{:?}", (&merged.members, &merged.days, calendar, forward)))
        };
        assert!(whole(&restored) == whole(&derived));
    }

    #[test]
    fn only_alike_trips_of_different_days_are_merged() {
        assert!(is_accepted(&[(0, 10, 0), (0, 10, 1)], &[0, 0], &[&[0]]));
        for other in [(0, 10, 0), (1, 10, 1), (0, 11, 1)] {
            assert!(!is_accepted(&[(0, 10, 0), other], &[0, 0], &[&[0]]), "{other:?}");
        }
        for merged in [&[0][..], &[0, 2], &[1, 0], &[0, 1, 1]] {
            assert!(!is_accepted(&[(0, 10, 0), (0, 10, 1)], merged, &[&[0, 1]]), "{merged:?}");
        }
    }

    #[test]
    fn every_merged_trip_has_one_place_in_the_routes() {
        let with = |routes| is_accepted(&[(0, 10, 0), (5, 10, 0)], &[0, 1], routes);
        assert!(with(&[&[0, 1]]) && with(&[&[1], &[0]]));
        for routes in [&[&[0][..]][..], &[&[1, 0]], &[&[0, 1], &[1]], &[&[0, 1], &[]], &[&[0, 1, 2]]] {
            assert!(!with(routes), "{routes:?}");
        }
    }

    #[test]
    fn no_run_of_a_route_overtakes_another() {
        let with = |trips: [_; 3]| is_accepted(&trips, &[0, 1, 2], &[&[0, 1, 2]]);
        assert!(with([(0, 30, 0), (5, 10, 1), (10, 20, 0)]));
        assert!(!with([(0, 30, 0), (5, 10, 1), (10, 19, 0)]));
        assert!(with([(0, 30, 1), (5, 10, 0), (22 * 60, 60, 0)]));
        assert!(!with([(0, 30, 1), (5, 10, 0), (23 * 60, 4 * 60, 0)]));
    }
}
