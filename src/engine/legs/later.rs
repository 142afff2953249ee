//! Moves a journey to the latest runs that serve its stops and still arrive as early.
//!
//! It goes back through the rides. For each it lists the choices that lead into a choice for the ride after it. The
//! latest choice for the first ride then names the whole journey.

use std::cmp::Reverse;

use super::path::{Joint, PathLeg};
use super::refine::{Departure, Refiner, Substitutes};
use crate::engine::network::{RouteDepartures, RunKey};
use crate::engine::search::horizon::DayView;
use crate::timetable::{Seconds, StopId};

/// A substitute ride stays aboard through this many runs at most.
const MAX_LEGS: usize = 16;

/// A way to make one ride of the journey, from which the rest can be made too.
struct Choice {
    /// Several if the rider stays aboard.
    legs: Vec<PathLeg>,
    departure: Seconds,
    /// The choice for the next ride that it leads into.
    next: usize,
    /// Whether this ride or a later one passes the via. It is worked out only where the journey depends on that.
    passes_via: bool,
}

/// Where and by when a ride must end.
#[derive(Clone, Copy)]
struct Destination<'c> {
    stop: StopId,
    deadline: Seconds,
    /// The choices for the next ride, if there is one.
    onward: Option<&'c [Choice]>,
    /// Whether only a ride through the via will do.
    is_through_via: bool,
}

impl Refiner<'_> {
    /// Returns `None` if the first ride cannot be a later one.
    pub(super) fn later_path(
        &self,
        path: &[PathLeg],
        departure: Departure,
        substitutes: Substitutes,
    ) -> Option<Vec<PathLeg>> {
        if departure == Departure::Fixed {
            return None;
        }
        let earliest = self.departure(&path[0]);
        let mut choices_by_ride: Vec<Vec<Choice>> = Vec::new();
        let needs_via = self.filter.is_via_met_aboard() && !self.transfers_at_via(path);
        let mut before = path;
        while let Some(begin) = before.iter().rposition(|leg| leg.joint != Joint::InSeat) {
            let ride = &before[begin..];
            before = &before[..begin];
            let destination = self.destination(ride, choices_by_ride.last().map(Vec::as_slice));
            // Where rules tell runs apart, an earlier one can be easier to catch than the latest.
            let needs_all = |previous| substitutes == Substitutes::All || self.has_rules(previous, &ride[0]);
            let choices = if needs_via {
                self.choices_by_via(ride, &destination, earliest)
            } else if before.last().is_some_and(needs_all) {
                self.all_choices(ride, &destination, earliest)
            } else {
                Vec::from_iter(self.latest_choice(ride, &destination))
            };
            let is_unmoved = choices.first()?.departure == earliest;
            if before.is_empty() && is_unmoved {
                return None;
            }
            choices_by_ride.push(choices);
        }

        let mut later = Vec::with_capacity(path.len());
        let mut next = 0;
        for choices in choices_by_ride.iter().rev() {
            later.extend(&choices[next].legs);
            next = choices[next].next;
        }
        Some(later)
    }

    fn departure(&self, leg: &PathLeg) -> Seconds {
        self.horizon.departure(leg.run, leg.board)
    }

    fn has_rules(&self, from: &PathLeg, to: &PathLeg) -> bool {
        self.footpath(from, to).is_some_and(|footpath| footpath.least != footpath.most)
    }

    fn destination<'c>(&self, ride: &[PathLeg], onward: Option<&'c [Choice]>) -> Destination<'c> {
        let last = ride[ride.len() - 1];
        let next_departure = onward.into_iter().flatten().map(|next| next.departure).max();
        let deadline = next_departure.unwrap_or_else(|| self.horizon.arrival(last.run, last.alight));
        Destination { stop: self.horizon.stop(last.run, last.alight), deadline, onward, is_through_via: false }
    }

    /// Returns the first choice for the next ride that can be caught after `leg`.
    fn leads_into(&self, leg: &PathLeg, destination: &Destination) -> Option<usize> {
        match destination.onward {
            Some(onward) => onward.iter().position(|next| self.can_transfer(leg, &next.legs[0])),
            None => Some(0),
        }
    }

    fn choice(&self, legs: Vec<PathLeg>, destination: &Destination) -> Option<Choice> {
        let next = self.leads_into(legs.last()?, destination)?;
        Some(Choice { departure: self.departure(&legs[0]), legs, next, passes_via: false })
    }

    fn latest_choice(&self, ride: &[PathLeg], destination: &Destination) -> Option<Choice> {
        let mut latest = self.choice(ride.to_vec(), destination);
        let mut from = self.departure(&ride[0]) + Seconds(1);
        for (view, route) in self.routes_at(&ride[0], destination) {
            if let Some(later) = self.choices_on(view, route, &ride[0], from, destination).next() {
                from = later.departure + Seconds(1);
                latest = Some(later);
            }
        }
        latest
    }

    /// The ride as it is comes first, so that it stays where nothing is gained by another.
    fn all_choices(&self, ride: &[PathLeg], destination: &Destination, from: Seconds) -> Vec<Choice> {
        let mut choices = Vec::from_iter(self.choice(ride.to_vec(), destination));
        for (view, route) in self.routes_at(&ride[0], destination) {
            choices.extend(self.choices_on(view, route, &ride[0], from, destination));
        }
        choices
    }

    /// Runs between the same stops can differ in whether they pass the via. The choices that do, or that lead into one
    /// that does, come first, so that the ride before prefers them. Of those the latest comes first.
    fn choices_by_via(&self, ride: &[PathLeg], destination: &Destination, from: Seconds) -> Vec<Choice> {
        let mut choices = self.all_choices(ride, destination, from);
        choices.extend(self.all_choices(ride, &Destination { is_through_via: true, ..*destination }, from));
        for choice in &mut choices {
            let does_later = destination.onward.is_some_and(|onward| onward[choice.next].passes_via);
            choice.passes_via = does_later || self.passes_via(&choice.legs);
        }
        choices.sort_by_key(|choice| Reverse((choice.passes_via, choice.departure)));
        choices
    }

    /// Lists the routes that leave from where `leg` starts, day by day.
    fn routes_at(
        &self,
        leg: &PathLeg,
        destination: &Destination,
    ) -> impl Iterator<Item = (&DayView, &RouteDepartures)> {
        let stop = self.horizon.stop(leg.run, leg.board);
        let deadline = destination.deadline;
        let views =
            self.horizon.views().filter(move |view| view.start + view.day_timetable.first_departure <= deadline);
        views.flat_map(move |view| view.day_timetable.departures_at(stop).iter().map(move |route| (view, route)))
    }

    /// Lists the runs of one route, from `from` on, that can take the place of `leg`, the latest first.
    fn choices_on(
        &self,
        view: &DayView,
        route: &RouteDepartures,
        leg: &PathLeg,
        from: Seconds,
        destination: &Destination,
    ) -> impl Iterator<Item = Choice> {
        let calls_there = || {
            let mut ahead = route.route_stop.next().until(view.routes.route_of(route.first_trip).end);
            ahead.any(|id| view.routes.stops[id].stop == destination.stop)
        };
        let is_promising = view.start + route.last_departure >= from && (route.has_in_seat || calls_there());
        let until = destination.deadline + Seconds(1);
        let runs = is_promising.then(|| view.day_timetable.runs(route, from - view.start, until - view.start));
        runs.into_iter().flatten().rev().filter(|&(_, trip)| !view.is_removed(trip)).filter_map(move |(_, trip)| {
            let first = PathLeg { run: RunKey::new(view.number, trip), board: route.route_stop, ..*leg };
            self.choice(self.ride_on(&[], first, destination)?, destination)
        })
    }

    /// Returns the legs of a ride to the destination that starts with `so_far` and goes on from the start of `leg`.
    fn ride_on(&self, so_far: &[PathLeg], leg: PathLeg, destination: &Destination) -> Option<Vec<PathLeg>> {
        let horizon = self.horizon;
        let run = leg.run;
        let is_circle = so_far.iter().any(|earlier| earlier.run == run);
        if so_far.len() == MAX_LEGS || is_circle || !self.filter.allows_run(horizon.traits(run)) {
            return None;
        }
        let stops = &horizon.view(run).routes.stops;
        let last = horizon.ends(run).1;
        let is_in_time = |id| horizon.arrival(run, id) <= destination.deadline;
        let calls = leg.board.next().until(last.next());
        let there = calls.filter(|&id| stops[id].stop == destination.stop && stops[id].can_alight && is_in_time(id));
        for ending in there.map(|alight| PathLeg { alight, ..leg }) {
            if self.leads_into(&ending, destination).is_some() {
                let ride = [so_far, &[ending]].concat();
                if !destination.is_through_via || self.passes_via(&ride) {
                    return Some(ride);
                }
            }
        }

        if !horizon.has_in_seat(run) || !is_in_time(last) {
            return None;
        }
        let so_far = [so_far, &[PathLeg { alight: last, ..leg }]].concat();
        horizon.in_seat_targets(run).find_map(|next| {
            let seated = PathLeg { run: next, board: horizon.ends(next).0, joint: Joint::InSeat, ..leg };
            self.ride_on(&so_far, seated, destination)
        })
    }
}
