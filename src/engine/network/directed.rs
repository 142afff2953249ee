//! The routes of the whole schedule, for one direction of search.

use std::sync::Arc;

use super::{Calendar, Catalogue, CourseId, Detail, Draft, GroupId, Heading, Partition, Routes};
use crate::timetable::{DaySetId, Seconds, StopId, Table, Timetable, TimingId, TripId};

/// The scheduled trips as a search with one heading sees them.
#[derive(Debug)]
pub struct Network {
    pub heading: Heading,
    pub routes: Arc<Routes>,
    /// How much longer a change from a stop can take for one pair of runs than for another. Whoever arrives that much
    /// earlier than someone else can make all their changes, whatever the rules.
    pub spreads: Table<StopId, Seconds>,
}

impl Network {
    pub fn new(timetable: &Timetable, catalogue: &Catalogue, calendar: &Calendar, heading: Heading) -> Self {
        let data = &timetable.data;
        let spread = |stop: StopId| {
            let spreads = heading.links(&timetable.walks)[stop].iter().map(|link| match link.most {
                Seconds::NEVER if link.least < Seconds::NEVER => Seconds::NEVER,
                most => most - link.least,
            });
            spreads.max().unwrap_or_default()
        };
        let spreads = data.stops.ids().map(spread).collect();

        let mut partition = Partition::new(heading, &timetable.walks, &spreads);
        let mut shapes = Table::filled(data.patterns.len(), None);
        let mut timings: Table<TimingId, Option<u32>> = Table::filled(data.timings.len(), None);
        let draft = |(group, &days): (GroupId, &DaySetId)| {
            let id = catalogue.members[group][0];
            let (trip, calls) = (&data.trips[id], timetable.trip_calls(id).iter());
            let calls = calls.map(|call| (call.stop, call.pickup.is_open(), call.drop_off.is_open()));
            let times = data.timings[trip.timing].iter().copied();
            let traits = catalogue.traits(timetable, id);
            Draft {
                shape: *shapes[catalogue.shapes[trip.pattern]].get_or_insert_with(|| partition.add_shape(calls)),
                offsets: *timings[trip.timing].get_or_insert_with(|| partition.add_timing(times)),
                start: trip.start,
                detail: Detail {
                    source: group.0,
                    days,
                    traits,
                    runs_through: !catalogue.onward(heading, id).is_empty(),
                },
            }
        };
        let drafts = catalogue.group_days.entries().map(draft).collect();
        let share_a_day = |a: DaySetId, b: DaySetId| a == b || catalogue.day_sets[a].meets(&catalogue.day_sets[b]);
        let routes = Arc::new(partition.finish(drafts, calendar.shortest_day, share_a_day));
        Self { heading, routes, spreads }
    }

    pub fn course_of(&self, catalogue: &Catalogue, trip: TripId) -> CourseId {
        self.routes.course_of[catalogue.group_of[trip].0 as usize]
    }

    pub fn group_of(&self, course: CourseId) -> GroupId {
        GroupId(self.routes.details[course].source)
    }
}
