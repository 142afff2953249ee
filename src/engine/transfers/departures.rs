//! The departures of the whole calendar, halt by halt, in which preprocessing looks for the next run.

use std::sync::OnceLock;

use crate::engine::network::{CourseId, HaltId, RouteId, Routes};
use crate::timetable::{DaySetId, Id, Lists, Seconds, StopId, Table};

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
}

pub struct Departures {
    pub entries: Lists<StopId, Entry>,
    /// Sorted on first use, because a repair touches few routes.
    sorted: Table<RouteId, OnceLock<Box<[Departure]>>>,
}

impl Departures {
    pub fn new(routes: &Routes, stop_count: usize) -> Self {
        let entries = routes.boarding_halts().map(|(route, halt)| (routes.halts[halt].stop, Entry { route, halt }));
        let sorted = routes.routes.iter().map(|_| OnceLock::new()).collect();
        Self { entries: Lists::grouped(stop_count, entries), sorted }
    }

    /// By time. Courses that share no day may overtake each other, so this is not always the route's order.
    #[inline]
    pub fn at(&self, routes: &Routes, entry: Entry) -> &[Departure] {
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
