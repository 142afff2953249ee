//! Day classes as bits, so that one pass over a trip serves many days.

use crate::engine::network::{DayClassId, RouteId, TransitData};
use crate::timetable::{DaySetId, Id, Seconds, Table, id_types};

/// A set of the classes of one batch.
pub type ClassMask = u128;

id_types! {
    /// As many consecutive day classes as [`ClassMask`] has bits.
    pub BatchId;
}

pub fn batch_count(transit: &TransitData) -> usize {
    transit.calendar.class_days.len().div_ceil(ClassMask::BITS as usize)
}

pub fn batch_of(class: DayClassId) -> (BatchId, ClassMask) {
    (BatchId(class.0 / ClassMask::BITS), 1 << (class.0 % ClassMask::BITS))
}

/// A day near the source run's, for the classes on which it starts the same time away. A clock change makes two.
pub struct Shift {
    pub days: i32,
    pub seconds: Seconds,
    /// The classes on which that day is in a day set.
    pub day_sets: Table<DaySetId, ClassMask>,
}

/// What runs around the days of one batch. Class bits do not shift, so "runs `k` days later" is a table.
pub struct Batch {
    /// They are in order of days.
    pub shifts: Vec<Shift>,
    /// By route, then by shift: the classes on which the route has any run.
    routes: Vec<ClassMask>,
}

impl Batch {
    pub fn new(transit: &TransitData, batch: BatchId) -> Self {
        let (calendar, day_sets) = (&transit.calendar, &transit.merged.day_sets);
        let days = calendar.class_days.chunks(ClassMask::BITS as usize).nth(batch.index()).unwrap_or_default();
        let mut shifts: Vec<Shift> = Vec::new();
        for offset in calendar.neighbourhood.clone() {
            for (class_bit, &day) in
                days.iter().enumerate().filter(|&(_, &day)| calendar.day_type(day + offset).is_some())
            {
                let seconds = calendar.start(day + offset) - calendar.start(day);
                let known = shifts.iter().rposition(|shift| (shift.days, shift.seconds) == (offset, seconds));
                let shift = match known {
                    Some(index) => &mut shifts[index],
                    None => {
                        shifts.push_mut(Shift { days: offset, seconds, day_sets: Table::filled(day_sets.len(), 0) })
                    }
                };
                for (classes, set) in shift.day_sets.iter_mut().zip(day_sets.iter()) {
                    *classes |= ClassMask::from(set.contains(day + offset)) << class_bit;
                }
            }
        }
        let routes = &transit.forward.routes;
        let by_route = routes.routes.iter().flat_map(|route| {
            let details = &(*routes.details)[route.trips.start as usize..route.trips.end as usize];
            shifts.iter().map(|shift| details.iter().fold(0, |classes, detail| classes | shift.day_sets[detail.days]))
        });
        Self { routes: by_route.collect(), shifts }
    }

    /// Returns one entry for each shift.
    #[inline]
    pub fn route_classes(&self, route: RouteId) -> &[ClassMask] {
        &self.routes[route.index() * self.shifts.len()..][..self.shifts.len()]
    }

    /// Returns the classes whose own day is in a day set.
    pub fn classes(&self, days: DaySetId) -> ClassMask {
        self.shifts[self.shifts.partition_point(|shift| shift.days < 0)].day_sets[days]
    }
}
