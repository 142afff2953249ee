//! Staying aboard from one run into the next, which takes no new round.

use super::mask::DayMask;
use super::state::{Boarding, Search, ViewRun};
use super::views::View;
use crate::engine::network::InSeatTarget;
use crate::timetable::Seconds;

impl<const W: usize> Search<'_, W> {
    /// Adds to `onward` the runs that riders of a run are on after its end, each boarded at its first stop.
    pub fn stay_aboard(&mut self, run: ViewRun, rides: usize, days: DayMask<W>, onward: &mut Vec<Boarding<W>>) {
        let views = self.views;
        let view = &views.all[run.view];
        let routes = &*view.layer.tables.routes;
        let route = routes.route_of(run.trip);
        let arrival = view.start + routes.arrival(run.trip, route.end.previous());
        let alive = days & self.goals.alive(self.bounds.past_end(view.layer, route), rides, arrival);
        if alive.is_empty() {
            return;
        }
        let days = self.first_to_stay_aboard(run, rides, alive);
        let as_scheduled = view.layer.patch.as_ref().map_or(Some(run.trip), |patch| patch.scheduled[run.trip]);
        let Some(trip) = as_scheduled else { return };
        for target in &views.layers.network.in_seat.targets[trip] {
            self.enter(target, &views.all[view.scheduled], arrival, days, onward);
        }
    }

    /// Returns those of `days` on which nobody has stayed aboard this run with as few rides, and notes them.
    fn first_to_stay_aboard(&mut self, run: ViewRun, rides: usize, days: DayMask<W>) -> DayMask<W> {
        let known = self.stayed_aboard.entry(run).or_default();
        let new = known.iter().filter(|(known, _)| *known <= rides).fold(days, |days, &(_, known)| days - known);
        match known.iter_mut().find(|(known, _)| *known == rides) {
            Some((_, known)) => *known |= new,
            None => known.push((rides, new)),
        }
        new
    }

    /// Finds the target's run, as it is scheduled or as changes have left it. `own` is the day of the run that ends.
    fn enter(
        &self,
        target: &InSeatTarget,
        own: &View<W>,
        arrival: Seconds,
        days: DayMask<W>,
        onward: &mut Vec<Boarding<W>>,
    ) {
        let views = self.views;
        let mut board = |run: ViewRun, days: DayMask<W>| {
            let view = &views.all[run.view];
            let routes = &*view.layer.tables.routes;
            let route_stop = routes.trips[run.trip].first;
            let is_in_time = view.start + routes.departure(run.trip, route_stop) >= arrival;
            if !days.is_empty() && is_in_time && self.filter.allows_run(&routes.details[run.trip].traits) {
                onward.push(Boarding { run, route_stop, days });
            }
        };
        for id in views.scheduled().filter(|&id| views.all[id].offset == own.offset + i32::from(target.days_on)) {
            let view = &views.all[id];
            let days = days & view.days & views.layers.network.direction.order(own, view).0.runs[target.days];
            let removed = days & view.removed(target.route_trip);
            board(ViewRun { view: id, trip: target.route_trip }, days - removed);
            if removed.is_empty() {
                continue;
            }
            for &added in &view.added {
                let patch = views.all[added].layer.patch.as_ref();
                if let Some(trip) = patch.and_then(|patch| patch.in_seat_target(target.trip)) {
                    board(ViewRun { view: added, trip }, removed & views.all[added].days);
                }
            }
        }
    }
}
