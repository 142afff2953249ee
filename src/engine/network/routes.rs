//! Trips arranged in routes: the flat arrays that the search and the preprocessing read.

use std::ops::Range;

use crate::timetable::{DaySetId, Id, Identity, Known, Mode, Seconds, StopId, Table, id_types};

id_types! {
    /// Courses with the same halts, of which none overtakes another, on one day or across days.
    pub RouteId;
    /// A trip as the engine sees it, numbered by route and then by time. It may stand for several of the timetable.
    pub CourseId;
    /// One call of one route. The halts of a route are numbered in a row.
    pub HaltId;
}

impl HaltId {
    #[inline]
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline]
    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }

    /// The halts from this one up to `end`, which is left out.
    #[inline]
    pub fn until(self, end: Self) -> impl DoubleEndedIterator<Item = Self> {
        (self.0..end.0).map(Self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Halt {
    pub stop: StopId,
    pub can_board: bool,
    pub can_alight: bool,
    /// The route lets riders off at this stop again later.
    pub is_revisited: bool,
    /// Rules for trips or lines apply to changes from this stop.
    pub has_rules: bool,
}

const _: () = assert!(size_of::<Halt>() == 8);

#[derive(Clone, Debug)]
pub struct Route {
    pub first: HaltId,
    /// One past the last.
    pub end: HaltId,
    pub courses: Range<u32>,
    /// Riders can stay aboard some course past its last call, so a later course can be worth waiting for.
    pub runs_through: bool,
}

impl Route {
    pub fn course_ids(&self) -> impl Iterator<Item = CourseId> + use<> {
        self.courses.clone().map(CourseId)
    }

    pub fn halt_count(&self) -> usize {
        self.end.index() - self.first.index()
    }
}

/// The part of a course that the inner loops read.
#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub first: HaltId,
    /// Where its offsets begin in `arrivals` and `departures`.
    pub offsets: u32,
    pub start: Seconds,
    pub route: RouteId,
}

const _: () = assert!(size_of::<Course>() == 16);

/// What rules and options ask of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traits {
    pub identity: Identity,
    pub mode: Mode,
    pub step_free: Known,
    pub bicycles: Known,
}

/// The rest of a course.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// The number that the maker of the routes gave it.
    pub source: u32,
    pub days: DaySetId,
    pub traits: Traits,
    pub runs_through: bool,
}

#[derive(Debug, Default)]
pub struct Routes {
    pub routes: Table<RouteId, Route>,
    pub halts: Table<HaltId, Halt>,
    pub courses: Table<CourseId, Course>,
    pub details: Table<CourseId, Detail>,
    /// By `source`.
    pub course_of: Vec<CourseId>,
    pub arrivals: Vec<Seconds>,
    pub departures: Vec<Seconds>,
}

impl Routes {
    #[inline]
    pub fn route_of(&self, course: CourseId) -> &Route {
        &self.routes[self.courses[course].route]
    }

    #[inline]
    pub fn arrival(&self, course: CourseId, halt: HaltId) -> Seconds {
        let course = &self.courses[course];
        course.start + self.arrivals[course.offset_of(halt)]
    }

    #[inline]
    pub fn departure(&self, course: CourseId, halt: HaltId) -> Seconds {
        let course = &self.courses[course];
        course.start + self.departures[course.offset_of(halt)]
    }

    /// Every halt at which riders can get on, with its route.
    pub fn boarding_halts(&self) -> impl Iterator<Item = (RouteId, HaltId)> + '_ {
        let halts =
            self.routes.entries().flat_map(|(id, route)| route.first.until(route.end).map(move |halt| (id, halt)));
        halts.filter(|&(_, halt)| self.halts[halt].can_board)
    }

    pub fn call_count(&self) -> usize {
        self.routes.iter().map(|route| route.courses.len() * route.halt_count()).sum()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.halts) + size_of_val(&*self.arrivals) * 2 + self.courses.len() * 64
    }
}

impl Course {
    #[inline]
    pub fn offset_of(&self, halt: HaltId) -> usize {
        self.offsets as usize + halt.index() - self.first.index()
    }
}
