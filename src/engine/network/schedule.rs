//! The departures of one day, stop by stop.

use super::{CourseId, Detail, HaltId, Routes};
use crate::timetable::{Lists, Seconds, StopId};

/// The runs of one route that leave one halt on the day, in order.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub halt: HaltId,
    pub first_course: CourseId,
    pub last_departure: Seconds,
    pub runs_through: bool,
    departures: u32,
    courses: u32,
    count: u32,
}

/// The runs of one route from which riders can get off at one halt on the day.
#[derive(Clone, Copy, Debug)]
struct Landing {
    halt: HaltId,
    courses: u32,
    count: u32,
}

#[derive(Debug)]
pub struct Schedule {
    pub columns: Lists<StopId, Column>,
    landings: Lists<StopId, Landing>,
    pub first_departure: Seconds,
    pub last_departure: Seconds,
    departures: Vec<Seconds>,
    courses: Vec<CourseId>,
}

impl Schedule {
    pub fn new(routes: &Routes, stop_count: usize, runs: impl Fn(&Detail) -> bool) -> Self {
        let (mut departures, mut courses, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        let mut landings = Vec::new();
        let (mut first_departure, mut last_departure) = (Seconds::NEVER, -Seconds::NEVER);
        for route in routes.routes.iter() {
            let begin = courses.len();
            courses.extend(route.course_ids().filter(|&course| runs(&routes.details[course])));
            let running = &courses[begin..];
            let Some(&first_course) = running.first() else { continue };
            for halt in route.first.until(route.end).filter(|&halt| routes.halts[halt].can_alight) {
                let landing = Landing { halt, courses: begin as u32, count: running.len() as u32 };
                landings.push((routes.halts[halt].stop, landing));
            }
            for halt in route.first.until(route.end).filter(|&halt| routes.halts[halt].can_board) {
                let top = departures.len();
                departures.extend(running.iter().map(|&course| routes.departure(course, halt)));
                let column = Column {
                    halt,
                    first_course,
                    last_departure: departures[departures.len() - 1],
                    runs_through: route.runs_through,
                    departures: top as u32,
                    courses: begin as u32,
                    count: running.len() as u32,
                };
                first_departure = first_departure.min(departures[top]);
                last_departure = last_departure.max(column.last_departure);
                columns.push((routes.halts[halt].stop, column));
            }
        }
        departures.shrink_to_fit();
        let (columns, landings) = (Lists::grouped(stop_count, columns), Lists::grouped(stop_count, landings));
        Self { columns, landings, first_departure, last_departure, departures, courses }
    }

    /// The runs of a column that leave at or after `from`.
    #[inline]
    pub fn runs_from(&self, column: &Column, from: Seconds) -> (&[Seconds], &[CourseId]) {
        let departures = &self.departures[column.departures as usize..][..column.count as usize];
        let first = if departures[0] >= from { 0 } else { departures.partition_point(|&departure| departure < from) };
        (&departures[first..], &self.courses[column.courses as usize..][first..departures.len()])
    }

    /// Those of them that leave before `until`.
    pub fn runs(
        &self,
        column: &Column,
        from: Seconds,
        until: Seconds,
    ) -> impl DoubleEndedIterator<Item = (Seconds, CourseId)> {
        let (departures, courses) = self.runs_from(column, from);
        let count = departures.partition_point(|&departure| departure < until);
        departures[..count].iter().copied().zip(courses.iter().copied())
    }

    /// Each halt at which riders can get off at a stop, with the runs that get there.
    pub fn landings(&self, stop: StopId) -> impl Iterator<Item = (HaltId, &[CourseId])> + Clone {
        self.landings[stop].iter().map(|it| (it.halt, &self.courses[it.courses as usize..][..it.count as usize]))
    }

    pub fn bytes(&self) -> usize {
        self.columns.bytes() + self.landings.bytes() + size_of_val(&*self.departures) + size_of_val(&*self.courses)
    }
}
