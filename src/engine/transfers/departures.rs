//! The departures of the whole calendar, halt by halt, in which preprocessing looks for the next run.

use std::sync::OnceLock;

use super::hops::Hops;
use crate::engine::network::{CourseId, HaltId, RouteId, Routes};
use crate::timetable::{DaySetId, Id, Lists, Seconds, StopId, Table, Timetable};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Departure {
    pub time: Seconds,
    pub course: CourseId,
    pub days: DaySetId,
}

/// A halt at which riders can get on.
#[derive(Clone, Copy)]
pub struct Entry {
    pub route: RouteId,
    pub halt: HaltId,
    /// No run of the route leaves before the first time, or after the last.
    pub first: Seconds,
    pub last: Seconds,
}

pub struct Departures {
    pub entries: Lists<StopId, Entry>,
    /// Both made on first use, because a repair touches few routes.
    sorted: Table<RouteId, OnceLock<Box<[Departure]>>>,
    hops: Table<RouteId, OnceLock<Hops>>,
}

impl Departures {
    pub fn new(routes: &Routes, timetable: &Timetable) -> Self {
        let mut entries = Vec::new();
        for (id, route) in routes.routes.entries() {
            let ends = |course| (routes.departure(course, route.first), routes.arrival(course, route.end.previous()));
            let widest = |all: (Seconds, Seconds), one: (Seconds, Seconds)| (all.0.min(one.0), all.1.max(one.1));
            let (first, last) = route.course_ids().map(ends).reduce(widest).unwrap_or_default();
            let halts = route.first.until(route.end).filter(|&halt| routes.halts[halt].can_board);
            entries.extend(halts.map(|halt| (routes.halts[halt].stop, Entry { route: id, halt, first, last })));
        }
        let hops = routes.routes.iter().map(|_| OnceLock::new()).collect();
        let sorted = routes.routes.iter().map(|_| OnceLock::new()).collect();
        Self { entries: Lists::grouped(timetable.data.stops.len(), entries), hops, sorted }
    }

    #[inline]
    pub fn hops(&self, routes: &Routes, route: RouteId, timetable: &Timetable) -> &Hops {
        self.hops[route].get_or_init(|| Hops::new(routes, &routes.routes[route], timetable))
    }

    /// By time. Courses that share no day may overtake each other, so this is not always the route's order.
    #[inline]
    pub fn at(&self, routes: &Routes, entry: &Entry) -> &[Departure] {
        let route = &routes.routes[entry.route];
        let count = route.courses.len();
        let all = self.sorted[entry.route].get_or_init(|| {
            let mut all = Vec::with_capacity(count * (route.halt_count() - 1));
            for halt in route.first.until(route.end.previous()) {
                let begin = all.len();
                all.extend(route.course_ids().map(|course| Departure {
                    time: routes.departure(course, halt),
                    course,
                    days: routes.details[course].days,
                }));
                all[begin..].sort();
            }
            all.into()
        });
        &all[(entry.halt.index() - route.first.index()) * count..][..count]
    }
}

/// The index of the first departure at or after `time`. Trips are reduced in order, so `hint` is seldom far off.
#[inline]
pub fn seek(departures: &[Departure], time: Seconds, hint: &mut u32) -> usize {
    const NEAR: usize = 6;
    if departures[0].time >= time {
        return 0;
    }
    let mut index = (*hint as usize).clamp(1, departures.len());
    let is_far = index > NEAR && departures[index - NEAR].time >= time
        || departures.get(index + NEAR).is_some_and(|departure| departure.time < time);
    if is_far {
        index = departures.partition_point(|departure| departure.time < time);
    } else {
        while departures[index - 1].time >= time {
            index -= 1;
        }
        while departures.get(index).is_some_and(|departure| departure.time < time) {
            index += 1;
        }
    }
    *hint = index as u32;
    index
}
