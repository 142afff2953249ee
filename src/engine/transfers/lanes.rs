//! Day classes as bits, so that one pass over a trip serves many days.

use std::ops::Range;

use crate::engine::network::{ClassId, Core, RouteId};
use crate::timetable::{DaySetId, Id, Seconds, Table, id_types};

/// A set of the classes of one batch.
pub type Lanes = u128;

id_types! {
    /// As many consecutive day classes as [`Lanes`] has bits.
    pub BatchId;
}

pub fn batch_count(core: &Core) -> usize {
    core.calendar.class_days.len().div_ceil(Lanes::BITS as usize)
}

pub fn lane_of(class: ClassId) -> (BatchId, Lanes) {
    (BatchId(class.0 / Lanes::BITS), 1 << (class.0 % Lanes::BITS))
}

/// A day near the source run's, for the lanes on which it starts the same time away. A clock change makes two.
pub struct Shift {
    pub days: i32,
    pub seconds: Seconds,
    /// The lanes on which that day is in a day set.
    pub day_sets: Table<DaySetId, Lanes>,
}

/// What runs around the days of one batch. Class bits do not shift, so "runs `k` days later" is a table.
pub struct Batch {
    /// In order of days.
    pub shifts: Vec<Shift>,
    /// By route, then by shift: the lanes on which the route has any run.
    routes: Vec<Lanes>,
}

impl Batch {
    pub fn new(core: &Core, batch: BatchId) -> Self {
        let (calendar, day_sets) = (&core.calendar, &core.catalogue.day_sets);
        let days = calendar.class_days.chunks(Lanes::BITS as usize).nth(batch.index()).unwrap_or_default();
        let mut shifts: Vec<Shift> = Vec::new();
        for offset in calendar.neighbourhood.clone() {
            for (lane, &day) in days.iter().enumerate().filter(|&(_, &day)| calendar.kind(day + offset).is_some()) {
                let seconds = calendar.start(day + offset) - calendar.start(day);
                let known = shifts.iter().rposition(|shift| (shift.days, shift.seconds) == (offset, seconds));
                let shift = match known {
                    Some(index) => &mut shifts[index],
                    None => {
                        shifts.push_mut(Shift { days: offset, seconds, day_sets: Table::filled(day_sets.len(), 0) })
                    }
                };
                for (lanes, set) in shift.day_sets.iter_mut().zip(day_sets.iter()) {
                    *lanes |= Lanes::from(set.contains(day + offset)) << lane;
                }
            }
        }
        let routes = &core.forward.routes;
        let by_route = routes.routes.iter().flat_map(|route| {
            let details = &(*routes.details)[route.courses.start as usize..route.courses.end as usize];
            shifts.iter().map(|shift| details.iter().fold(0, |lanes, detail| lanes | shift.day_sets[detail.days]))
        });
        Self { routes: by_route.collect(), shifts }
    }

    /// One entry for each shift.
    #[inline]
    pub fn route_lanes(&self, route: RouteId) -> &[Lanes] {
        &self.routes[route.index() * self.shifts.len()..][..self.shifts.len()]
    }

    /// The indices of the shifts by so many days.
    pub fn shifts_by(&self, days: i32) -> Range<usize> {
        self.shifts.partition_point(|shift| shift.days < days)..self.shifts.partition_point(|shift| shift.days <= days)
    }

    /// The lanes whose own day is in a day set.
    pub fn lanes(&self, days: DaySetId) -> Lanes {
        self.shifts[self.shifts_by(0).start].day_sets[days]
    }
}
