//! Finds the runs that riders can board at a stop.

use super::mask::DayMask;
use super::state::{Boarding, Search, ViewRun};
use super::tables::Departure;
use super::views::{View, ViewId};
use crate::engine::network::RunTraits;
use crate::timetable::{Seconds, StopId};

/// A sweep asks this often whether any of its days can still lead to news.
const CHECK_EVERY: Seconds = Seconds::minutes(4);

/// From this time on, until the next spell's, riders wait at the stop on these days.
pub type Spell<const W: usize> = (Seconds, DayMask<W>);

impl<const W: usize> Search<'_, W> {
    /// Boards for the fresh labels of a stop, each until the time from which an older label has boarded already.
    pub fn board_fresh(&mut self, stop: StopId, rides: usize, spells: &mut Vec<Spell<W>>) {
        spells.clear();
        let mut waiting = DayMask::NONE;
        for label in self.ready[stop].labels.iter().filter(|label| usize::from(label.rides) <= rides) {
            let now = if label.is_fresh { waiting | label.days } else { waiting - label.days };
            if now != waiting {
                spells.push((label.time, now));
                waiting = now;
            }
        }
        self.ready[stop].settle(rides, |_, _| {});
        self.sweep(stop, rides, spells, |_, _| true);
    }

    /// Goes through the departures of a stop, and boards on each day the first run of each route that `is_made`.
    pub fn sweep(
        &mut self,
        stop: StopId,
        rides: usize,
        spells: &[Spell<W>],
        is_made: impl Fn(Seconds, &RunTraits) -> bool,
    ) {
        self.taken.clear();
        self.sweeps += 1;
        let (views, bound) = (self.views, *self.bounds.ready(stop));
        let scheduled = views.layers.scheduled.tables.departures(stop);
        for (id, view) in views.at(stop) {
            let departures = if id == view.scheduled { scheduled } else { view.layer.tables.departures(stop) };
            let (first, last) = (view.start + departures.first, view.start + departures.last);
            for (index, &(from, days)) in spells.iter().enumerate().take_while(|(_, spell)| spell.0 <= last) {
                let until = spells.get(index + 1).map_or(Seconds::NEVER, |next| next.0);
                let mut waiting = days & view.days;
                if until <= first || waiting.is_empty() {
                    continue;
                }
                let mut next_check = from + CHECK_EVERY;
                for departure in departures.from(from - view.start) {
                    let time = view.start + departure.time;
                    if time >= until {
                        break;
                    }
                    if time >= next_check {
                        waiting &= self.goals.alive(&bound, rides, time);
                        if waiting.is_empty() {
                            break;
                        }
                        next_check = time + CHECK_EVERY;
                    }
                    let going = waiting & view.runs[departure.days];
                    if !going.is_empty() {
                        self.board((id, view), departure, rides, going, &is_made);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn board(
        &mut self,
        (id, view): (ViewId, &View<W>),
        &Departure { time, trip, route_stop, .. }: &Departure,
        rides: usize,
        days: DayMask<W>,
        is_made: &impl Fn(Seconds, &RunTraits) -> bool,
    ) {
        let (layer, routes) = (view.layer, &*view.layer.tables.routes);
        let taken = self.taken.at(layer.slot(route_stop));
        // A later run may go on as another where the first does not.
        let continues = self.views.layers.transit.has_in_seat() && routes.details[trip].has_in_seat;
        if (days - *taken).is_empty() && !continues {
            return;
        }
        let traits = &routes.details[trip].traits;
        if !self.filter.allows_run(traits) || !is_made(view.start + time, traits) {
            return;
        }
        let days = days - view.removed(trip);
        let first = days - *taken;
        *taken |= days;

        let run = ViewRun { view: id, trip };
        let next = route_stop.next();
        let bound = self.bounds.aboard(layer.slot(next));
        let alive = first & self.goals.alive(bound, rides + 1, view.start + routes.arrival(trip, next));
        if !alive.is_empty() {
            self.boardings.push(Boarding { run, route_stop, days: alive });
        }
        if continues {
            self.staying_aboard.push((run, days));
        }
    }
}
