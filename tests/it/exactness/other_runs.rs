//! Holds to the slow search the step from a ride to an earlier or later run.

use std::collections::{BTreeMap, BTreeSet};

use anyday::{Journey, Request, Step};

use super::bridge;
use super::follow_ups::{FollowUp, FollowUpTally};
use super::legs::{Inspector, ModelRide};
use super::model::clock::{Instant, MINUTE, Secs};
use super::model::network::StopIx;
use super::model::search::{CallIx, Rider};

const COST_OF_A_CHANGE: Secs = 5 * MINUTE;

/// The search here compares every two calls for every step, which takes too long in a larger world.
const MOST_CALLS: usize = 1500;

/// A ride from getting on to getting off, however often the rider stays aboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct WholeRide {
    on: CallIx,
    off: CallIx,
}

fn whole_rides(rides: &[ModelRide]) -> Vec<WholeRide> {
    let seats = rides.chunk_by(|_, next| next.is_seated);
    seats.map(|legs| WholeRide { on: legs[0].on, off: legs[legs.len() - 1].off }).collect()
}

fn times(rider: &Rider, ride: WholeRide) -> (Instant, Instant) {
    (rider.call(ride.on).departure, rider.call(ride.off).arrival)
}

/// Lists every ride that lasts no longer than a journey may.
fn all_rides(rider: &Rider) -> Vec<WholeRide> {
    let runs = &rider.world.runs;
    let calls = (0..runs.len()).flat_map(|run| (0..runs[run].calls.len()).map(move |call| (run, call)));
    let boardings = calls.filter(|&on| rider.can_board(on));
    let rides = boardings.flat_map(|on| rider.ride(on).into_iter().map(move |(off, _)| WholeRide { on, off }));
    let longest = rider.world.network.settings.max_journey;
    rides.filter(|&ride| rider.call(ride.off).arrival - rider.call(ride.on).departure <= longest).collect()
}

/// Finds the least cost of the part of a journey on one side of a ride. `ends` gives a ride's call that is nearer to
/// the picked one, and its farther call. `rest` gives the time that the whole part takes if it ends at a call.
fn least_cost(
    rider: &Rider,
    all: &[WholeRide],
    (start, most_changes): (CallIx, usize),
    ends: impl Fn(WholeRide) -> (CallIx, CallIx),
    follows: impl Fn(CallIx, CallIx) -> bool,
    rest: impl Fn(CallIx) -> Option<Secs>,
) -> Option<Secs> {
    let longest = rider.world.network.settings.max_journey;
    let mut unreached: BTreeMap<CallIx, Vec<CallIx>> = BTreeMap::new();
    for (near, far) in all.iter().map(|&ride| ends(ride)) {
        let (own, picked) = (rider.call(near), rider.call(start));
        if (own.departure - picked.arrival).abs().min((own.arrival - picked.departure).abs()) <= longest {
            unreached.entry(near).or_default().push(far);
        }
    }
    let mut reached = BTreeSet::from([start]);
    let mut costs = BTreeSet::new();
    for changes in 0..=most_changes {
        let lengths = reached.iter().filter_map(|&last| rest(last)).filter(|&time| time <= longest);
        costs.extend(lengths.map(|time| time + COST_OF_A_CHANGE * changes as Secs));
        let next = unreached.extract_if(.., |&near, _| reached.iter().any(|&far| follows(far, near)));
        reached = next.flat_map(|(_, far)| far).collect();
    }
    costs.first().copied()
}

impl FollowUp<'_> {
    /// Steps each ride of the journey that has most transfers, both ways.
    pub fn check_other_runs(&self, tally: &mut FollowUpTally) -> Result<(), String> {
        if self.world.runs.iter().map(|run| run.calls.len()).sum::<usize>() > MOST_CALLS {
            return Ok(());
        }
        let Some(journey) = self.journeys(self.engine, self.when).into_iter().max_by_key(|it| it.transfers) else {
            return Ok(());
        };
        let bridge = self.bridge();
        let mut request = Request::new(bridge.place(self.from), bridge.place(self.to), bridge::when(self.when));
        request.options = bridge.options(self.wishes);
        let rider = Rider::new(self.world, self.wishes);
        let rides = self.rides(&journey)?;
        let (old, all) = (whole_rides(&rides), all_rides(&rider));
        for index in 0..rides.len() {
            let picked = whole_rides(&rides[..=index]).len() - 1;
            for step in [Step::Earlier, Step::Later] {
                let stepped = self.engine.other_run(&request, &journey, index, step);
                let neighbours = self.neighbours(&rider, &all, &old, picked, step);
                let checked = match &stepped {
                    Some(stepped) => self.check_stepped(&rider, &all, &old, picked, &neighbours, stepped),
                    None => self.check_refusal(&rider, &all, &old, picked, &neighbours),
                };
                checked.map_err(|fault| format!("ride {index}, {step:?}: {fault}: {stepped:?} from {journey:?}"))?;
                tally.other_runs += usize::from(stepped.is_some());
            }
        }
        Ok(())
    }

    /// Lists the rides that may take the place of the picked one. They all have the same times.
    fn neighbours(
        &self,
        rider: &Rider,
        all: &[WholeRide],
        old: &[WholeRide],
        picked: usize,
        step: Step,
    ) -> Vec<WholeRide> {
        let network = self.world.network;
        let stop = |call: CallIx| -> StopIx { rider.call(call).stop };
        let is_alike = |ride: &WholeRide| {
            network.station(stop(ride.on)) == network.station(stop(old[picked].on))
                && network.station(stop(ride.off)) == network.station(stop(old[picked].off))
                && (picked > 0 || rider.walks.first(self.from, stop(ride.on)).is_some())
                && (picked + 1 < old.len() || rider.walks.last(stop(ride.off), self.to).is_some())
        };
        let mut alike: Vec<WholeRide> = all.iter().copied().filter(is_alike).collect();
        let all_times: Vec<_> = alike.iter().map(|&ride| times(rider, ride)).collect();
        let is_overtaken = |own: (Instant, Instant)| {
            all_times.iter().any(|&other| other != own && other.0 >= own.0 && other.1 <= own.1)
        };
        let sign = if step == Step::Later { 1 } else { -1 };
        let away = |own: (Instant, Instant)| sign * (own.0 - rider.call(old[picked].on).departure);
        let near = all_times.iter().copied().filter(|&own| (1..=network.settings.max_journey).contains(&away(own)));
        let next = near.filter(|&own| !is_overtaken(own)).min_by_key(|&own| away(own));
        alike.retain(|&ride| Some(times(rider, ride)) == next);
        alike
    }

    fn cost_before(&self, rider: &Rider, all: &[WholeRide], ride: WholeRide, most_changes: usize) -> Option<Secs> {
        let rest = |first: CallIx| {
            let call = rider.call(first);
            Some(rider.call(ride.on).departure - call.departure + rider.walks.first(self.from, call.stop)?)
        };
        least_cost(rider, all, (ride.on, most_changes), |it| (it.off, it.on), |on, off| connects(rider, off, on), rest)
    }

    fn cost_after(&self, rider: &Rider, all: &[WholeRide], ride: WholeRide, most_changes: usize) -> Option<Secs> {
        let rest = |last: CallIx| {
            let call = rider.call(last);
            Some(call.arrival + rider.walks.last(call.stop, self.to)? - rider.call(ride.off).arrival)
        };
        least_cost(rider, all, (ride.off, most_changes), |it| (it.on, it.off), |off, on| connects(rider, off, on), rest)
    }

    fn check_stepped(
        &self,
        rider: &Rider,
        all: &[WholeRide],
        old: &[WholeRide],
        picked: usize,
        neighbours: &[WholeRide],
        stepped: &Journey,
    ) -> Result<(), String> {
        let inspector = Inspector { rider, bridge: self.bridge(), from: self.from, to: self.to, when: self.when };
        let new = whole_rides(&inspector.check_valid(stepped)?);
        let is_too_long = Secs::from(stepped.duration().0) > self.world.network.settings.max_journey;
        if stepped.transfers > rider.most_transfers() || is_too_long {
            return Err("it has too many transfers, or lasts too long".to_owned());
        }
        // The model leaves open which part of a journey meets the via.
        if self.wishes.via.is_some() {
            return Ok(());
        }
        let place = new.iter().position(|ride| neighbours.contains(ride));
        let place = place.ok_or_else(|| format!("it rides none of {neighbours:?}"))?;
        let (departure, arrival) = times(rider, new[place]);
        let most = usize::from(rider.most_transfers());
        let cost = |time: Secs, changes: usize| Some(time + COST_OF_A_CHANGE * changes as Secs);
        let after_picked = old.len() - 1 - picked;

        let is_start_right = if picked == 0 || connects(rider, old[picked - 1].off, new[place].on) {
            new[..place] == old[..picked]
        } else {
            cost(departure - stepped.departure.0, place)
                == self.cost_before(rider, all, new[place], most - after_picked)
        };
        let after_new = new.len() - 1 - place;
        let is_end_right = if after_picked == 0 {
            after_new == 0
        } else {
            cost(stepped.arrival.0 - arrival, after_new) == self.cost_after(rider, all, new[place], most - place)
        };
        match (is_start_right, is_end_right) {
            (false, _) => Err("the way to the run is not the right one".to_owned()),
            (_, false) => Err("the way on from the run is not the best".to_owned()),
            _ => Ok(()),
        }
    }

    /// A refusal is wrong if every neighbour leaves room for a journey, whichever of the best ways is taken to it.
    fn check_refusal(
        &self,
        rider: &Rider,
        all: &[WholeRide],
        old: &[WholeRide],
        picked: usize,
        neighbours: &[WholeRide],
    ) -> Result<(), String> {
        let most = usize::from(rider.most_transfers());
        let after_picked = old.len() - 1 - picked;
        // A cost is never less than the time that it stands for.
        let longest_with = |ride: WholeRide| {
            let (departure, arrival) = times(rider, ride);
            let is_kept = picked == 0 || connects(rider, old[picked - 1].off, ride.on);
            let (before, changes_left) = if is_kept {
                let first = rider.call(if picked == 0 { ride.on } else { old[0].on });
                (departure - first.departure + rider.walks.first(self.from, first.stop)?, most - picked)
            } else {
                (self.cost_before(rider, all, ride, most - after_picked)?, after_picked)
            };
            let after = self.cost_after(rider, all, ride, if after_picked == 0 { 0 } else { changes_left })?;
            Some(before + arrival - departure + after)
        };
        let longest = self.world.network.settings.max_journey;
        let has_room = |&ride: &WholeRide| longest_with(ride).is_some_and(|time| time <= longest);
        if self.wishes.via.is_none() && !neighbours.is_empty() && neighbours.iter().all(has_room) {
            return Err(format!("there is a journey with each of {neighbours:?}"));
        }
        Ok(())
    }
}

fn connects(rider: &Rider, off: CallIx, on: CallIx) -> bool {
    rider.call(off).arrival <= rider.call(on).departure && rider.spare(off, on).is_some()
}
