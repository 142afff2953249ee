//! Moves a journey to the latest runs that serve its stops and still arrive as early.

use super::path::{Joint, PathLeg};
use super::refine::{Refiner, Runs};
use crate::engine::network::RunKey;
use crate::timetable::{Seconds, StopId};

/// A way to make one ride of the journey, from which the rest can be made too.
struct Choice {
    path: Vec<PathLeg>,
    departure: Seconds,
    /// The choice for the next ride that it leads into.
    next: usize,
}

impl Refiner<'_> {
    /// Goes back through the rides, and returns whether the first could move. If not, all stay as they are.
    pub(super) fn leave_later(&self, path: &mut Vec<PathLeg>, runs: Runs) -> bool {
        let horizon = self.horizon;
        let earliest = horizon.departure(path[0].run, path[0].board);
        let mut rides: Vec<Vec<Choice>> = Vec::new();
        let mut rest = &path[..];
        while let Some(begin) = rest.iter().rposition(|leg| leg.joint != Joint::InSeat) {
            let ride;
            (rest, ride) = rest.split_at(begin);
            // Where rules tell runs apart, an earlier one can be easier to catch than the latest.
            let has_rules =
                rest.last().and_then(|it| self.footpath(it, &ride[0])).is_some_and(|it| it.least != it.most);
            let tries_all = has_rules || runs == Runs::All && !rest.is_empty();
            let choices = self.choices(ride, rides.last().map(Vec::as_slice), tries_all.then_some(earliest));
            if choices.is_empty() || rest.is_empty() && choices[0].departure == earliest {
                return false;
            }
            rides.push(choices);
        }
        path.clear();
        let mut next = 0;
        for choices in rides.iter().rev() {
            path.extend(&choices[next].path);
            next = choices[next].next;
        }
        true
    }

    /// The latest ride between the stops of `ride` that leads into one of `after`; or all that leave from `all_from`
    /// on.
    fn choices(&self, ride: &[PathLeg], after: Option<&[Choice]>, all_from: Option<Seconds>) -> Vec<Choice> {
        let (horizon, first, last) = (self.horizon, ride[0], ride[ride.len() - 1]);
        let leads_into = |end: &PathLeg| match after {
            Some(after) => after.iter().position(|next| self.can_transfer(end, &next.path[0])),
            None => Some(0),
        };
        let choice = |path: Vec<PathLeg>| {
            let (departure, next) = (horizon.departure(path[0].run, path[0].board), leads_into(path.last()?)?);
            Some(Choice { path, departure, next })
        };
        let next_departure = after.and_then(|after| after.iter().map(|next| next.departure).max());
        let deadline = next_departure.unwrap_or_else(|| horizon.arrival(last.run, last.alight));
        let goal = (horizon.stop(last.run, last.alight), deadline);
        let mut choices: Vec<Choice> = choice(ride.to_vec()).into_iter().collect();
        let mut from = all_from.unwrap_or(horizon.departure(first.run, first.board) + Seconds(1));
        for view in horizon.views().filter(|view| view.start + view.day_timetable.first_departure <= deadline) {
            for column in &view.day_timetable.columns[horizon.stop(first.run, first.board)] {
                let mut ahead = column.route_stop.next().until(view.routes.route_of(column.first_trip).end);
                if view.start + column.last_departure < from
                    || !column.has_in_seat && !ahead.any(|route_stop| view.routes.stops[route_stop].stop == goal.0)
                {
                    continue;
                }
                let runs = view.day_timetable.runs(column, from - view.start, deadline + Seconds(1) - view.start);
                for (departure, route_trip) in runs.rev().filter(|&(_, route_trip)| !view.is_removed(route_trip)) {
                    let leg = PathLeg { run: RunKey::new(view.number, route_trip), board: column.route_stop, ..first };
                    let mut path = Vec::new();
                    if !self.ride_to(leg, goal, &|end| leads_into(end).is_some(), &mut path) {
                        continue;
                    }
                    if all_from.is_none() {
                        (choices, from) = (choice(path).into_iter().collect(), view.start + departure + Seconds(1));
                        break;
                    }
                    choices.extend(choice(path));
                }
            }
        }
        choices
    }

    /// Extends `ride` from the start of `leg`, seated, to a stop by a deadline.
    fn ride_to(
        &self,
        leg: PathLeg,
        goal: (StopId, Seconds),
        fits: &impl Fn(&PathLeg) -> bool,
        ride: &mut Vec<PathLeg>,
    ) -> bool {
        const MAX_LEGS: usize = 16;
        let (horizon, run) = (self.horizon, leg.run);
        if ride.len() == MAX_LEGS || !self.filter.allows_run(horizon.traits(run)) {
            return false;
        }
        let (stops, last) = (&horizon.view(run).routes.stops, horizon.ends(run).1);
        let calls = leg.board.next().until(last.next()).filter(|&id| stops[id].stop == goal.0 && stops[id].can_alight);
        let mut in_time = calls.filter(|&route_stop| horizon.arrival(run, route_stop) <= goal.1);
        if let Some(alight) = in_time.find(|&alight| fits(&PathLeg { alight, ..leg })) {
            ride.push(PathLeg { alight, ..leg });
            return true;
        }
        if !horizon.has_in_seat(run) || horizon.arrival(run, last) > goal.1 {
            return false;
        }
        ride.push(PathLeg { alight: last, ..leg });
        let in_seat = |run: RunKey| PathLeg { run, board: horizon.ends(run).0, joint: Joint::InSeat, ..leg };
        let arrives = horizon
            .in_seat_targets(run)
            .any(|next| ride.iter().all(|it| it.run != next) && self.ride_to(in_seat(next), goal, fits, ride));
        if !arrives {
            ride.pop();
        }
        arrives
    }
}
