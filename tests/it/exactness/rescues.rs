//! Holds to the slow search the way on for a rider in the middle of a journey.

use std::collections::BTreeSet;

use anyday::{Journey, Leg, Moment, Request, Ride};

use super::bridge;
use super::follow_ups::{FollowUp, FollowUpTally};
use super::legs::{ModelRide, passes_via};
use super::model::clock::Instant;
use super::model::network::StopIx;
use super::model::question::{Place, When, Wishes};
use super::model::search::{CallIx, Rider};

/// The search here compares every two calls, which takes too long in a larger world.
const MOST_CALLS: usize = 1500;

/// Where the rider is, after the rides that they have made.
enum Standing {
    AtOrigin,
    /// The last ride ends at the first call ahead.
    Aboard,
    /// Where the last ride ends.
    Off,
    /// At the end of a walk, from then on.
    Walked(StopIx, Instant),
}

/// A call, and whether the via lies behind.
type State = (CallIx, bool);

/// A rider who looks for a way on at `now`.
struct SlowSearch<'a> {
    rider: &'a Rider<'a>,
    to: &'a Place,
    now: Instant,
    /// Every call from now on at which they may board.
    boardings: Vec<CallIx>,
}

impl SlowSearch<'_> {
    fn deadline(&self) -> Instant {
        self.now + self.rider.world.network.settings.max_journey
    }

    fn ends_of(&self, (on, has_met): State) -> impl Iterator<Item = State> + use<> {
        self.rider.ride(on).into_iter().map(move |(off, has_passed)| (off, has_met || has_passed))
    }

    /// The earliest arrival for a rider who may get off at any of these calls.
    fn after(&self, mut open: Vec<State>) -> Option<Instant> {
        let rider = self.rider;
        let (mut alighted, mut boarded) = (BTreeSet::new(), BTreeSet::new());
        while let Some((off, has_met)) = open.pop() {
            if rider.call(off).arrival > self.deadline() || !alighted.insert((off, has_met)) {
                continue;
            }
            let later = self.boardings.iter().filter(|&&on| rider.call(on).departure >= rider.call(off).arrival);
            for &on in later.filter(|&&on| rider.spare(off, on).is_some()) {
                let state = (on, has_met || rider.is_stay(off, on));
                if boarded.insert(state) {
                    open.extend(self.ends_of(state));
                }
            }
        }
        let ends = alighted.into_iter().filter(|&(_, has_met)| has_met).map(|(off, _)| rider.call(off));
        ends.filter_map(|call| Some(call.arrival + rider.walks.last(call.stop, self.to)?)).min()
    }

    fn has_met_via(&self, made: &[ModelRide]) -> bool {
        self.rider.wishes.via.is_none()
            || made.windows(2).any(|pair| !pair[1].is_seated && self.rider.is_stay(pair[0].off, pair[1].on))
            || (0..made.len()).any(|index| passes_via(self.rider, made, index))
    }

    /// The earliest arrival from a stop, at which the rider is from `ready` on. `left` is the call that they got off at.
    fn at_stop(&self, made: &[ModelRide], stop: StopIx, ready: Instant, left: Option<CallIx>) -> Option<Instant> {
        let (rider, start, here) = (self.rider, ready.max(self.now), Place::Stops(vec![stop]));
        let last = made.last().map(|ride| rider.call(ride.off));
        let stay_ends = rider.wishes.via.as_ref().zip(last).and_then(|((via, stay), last)| {
            via.platforms(rider.world.network).contains(&last.stop).then_some(last.arrival + stay)
        });
        let has_met = stay_ends.is_some() || self.has_met_via(made);
        let is_reached = |&&on: &&CallIx| {
            let call = rider.call(on);
            let is_walked = rider.walks.first(&here, call.stop).is_some_and(|walk| start + walk <= call.departure);
            stay_ends.is_none_or(|end| end <= call.departure)
                && left.map_or(is_walked, |off| rider.spare(off, on).is_some() && (start == ready || is_walked))
        };
        let ends = self.boardings.iter().filter(is_reached).flat_map(|&on| self.ends_of((on, has_met)));
        let is_there = self.to.platforms(rider.world.network).contains(&stop);
        let walk = if has_met { rider.walks.last(stop, self.to) } else { None };
        let on_foot = walk.map(|walk| if is_there { ready } else { start + walk });
        self.after(ends.collect()).into_iter().chain(on_foot).min()
    }

    fn got_off(&self, made: &[ModelRide]) -> Option<Instant> {
        let off = made.last()?.off;
        self.at_stop(made, self.rider.call(off).stop, self.rider.call(off).arrival, Some(off))
    }

    fn aboard(&self, made: &[ModelRide]) -> Option<Instant> {
        let (&ride, before) = made.split_last()?;
        let passed = (ride.off.0, ride.off.1 - 1);
        let staying_on = self.after(self.ends_of((passed, self.has_met_via(made))).collect());
        let call = self.rider.call(passed);
        let is_standing = passed.1 > ride.on.1 && call.arrival < self.now && self.now <= call.departure;
        let getting_off = (is_standing && self.rider.can_alight(passed))
            .then(|| self.got_off(&[before, &[ModelRide { off: passed, ..ride }]].concat()));
        staying_on.into_iter().chain(getting_off.flatten()).min()
    }
}

impl FollowUp<'_> {
    /// Takes the scheduled journey that has most transfers, and asks for the way on in and between its legs.
    pub fn check_rescues(&self, tally: &mut FollowUpTally) -> Result<(), String> {
        if self.world.runs.iter().map(|run| run.calls.len()).sum::<usize>() > MOST_CALLS {
            return Ok(());
        }
        let journeys = self.journeys(&self.engine.scheduled(), self.when);
        let Some(journey) = journeys.into_iter().max_by_key(|it| it.transfers) else { return Ok(()) };
        let (bridge, rides) = (self.bridge(), self.rides(&journey)?);
        let mut request = Request::new(bridge.place(self.from), bridge.place(self.to), bridge::when(self.when));
        request.options = bridge.options(self.wishes);
        let wishes = Wishes { max_transfers: None, ..self.wishes.clone() };

        let last = journey.rides().next_back().map_or(0, |ride| ride.end().arrival.0);
        let within = |ride: &Ride| {
            let (start, end) = (ride.start().departure.0, ride.end().arrival.0);
            [start, start.midpoint(end), end + 1]
        };
        for now in journey.rides().take(2).flat_map(within).filter(|&now| now <= last) {
            let mut rider = Rider::new(self.world, &wishes);
            let Some((standing, made)) = self.standing(&rider, &journey, &rides, now) else { continue };
            rider.walks.is_under_way = !matches!(standing, Standing::AtOrigin);
            let expected = self.earliest(&rider, &standing, &made, now);
            let rescue = self.engine.rescue(&request, &journey, Moment(now));
            let complain = |fault: String| format!("at {now}, {fault}: {rescue:?} from {journey:?}");
            if rescue.as_ref().map(|rescue| rescue.arrival.0) != expected {
                return Err(complain(format!("the model arrives at {expected:?}")));
            }
            if let Some(rescue) = &rescue {
                check_rides(&rider, &made, &self.rides(rescue)?, now).map_err(complain)?;
                tally.rescues += 1;
            }
        }
        Ok(())
    }

    fn earliest(&self, rider: &Rider, standing: &Standing, made: &[ModelRide], now: Instant) -> Option<Instant> {
        let runs = &self.world.runs;
        let deadline = now + self.world.network.settings.max_journey;
        let calls = (0..runs.len()).flat_map(|run| (0..runs[run].calls.len()).map(move |call| (run, call)));
        let boardings = calls.filter(|&on| (now..=deadline).contains(&rider.call(on).departure) && rider.can_board(on));
        let search = SlowSearch { rider, to: self.to, now, boardings: boardings.collect() };
        let arrival = match *standing {
            Standing::AtOrigin => {
                let riding = rider.plan(self.from, self.to, When::DepartAt(now)).into_iter().map(|it| it.arrival);
                riding.chain(rider.walks.all_the_way(self.from, self.to).map(|walk| now + walk)).min()
            }
            Standing::Aboard => search.aboard(made),
            Standing::Off => search.got_off(made),
            Standing::Walked(stop, ready) => search.at_stop(made, stop, ready, None),
        };
        arrival.filter(|&arrival| arrival <= deadline)
    }

    /// Where the scheduled journey has its rider at `now`, and the rides up to there. It is `None` where the changes
    /// rewrite that past, which the model leaves open.
    fn standing(
        &self,
        rider: &Rider,
        journey: &Journey,
        rides: &[ModelRide],
        now: Instant,
    ) -> Option<(Standing, Vec<ModelRide>)> {
        let (mut standing, mut made) = (Standing::AtOrigin, Vec::new());
        for leg in &journey.legs {
            let ride = match leg {
                Leg::Walk(walk) if walk.departure.0 < now => {
                    standing = Standing::Walked(self.bridge().stop_index(walk.to?), walk.arrival.0);
                    continue;
                }
                Leg::Ride(ride) if ride.start().departure.0 < now || ride.stay_seated => ride,
                _ => break,
            };
            let model = rides[made.len()];
            let run = &self.world.runs[model.on.0];
            let is_over = ride.end().arrival.0 < now;
            let next = (ride.board + 1..=ride.alight).find(|&call| ride.run.call(call).arrival.0 >= now);
            let is_unchanged = |index: usize| {
                let (old, new) = (ride.run.call(index), &run.calls[index]);
                (self.bridge().stop_index(old.stop), old.arrival.0, old.departure.0)
                    == (new.stop, new.arrival, new.departure)
            };
            if run.calls.len() != ride.run.calls().len() || !(0..next.unwrap_or(ride.alight + 1)).all(is_unchanged) {
                return None;
            }
            if is_over {
                made.push(model);
                standing = Standing::Off;
                continue;
            }
            let is_next = |&call: &usize| {
                let call = rider.call((model.on.0, call));
                call.arrival >= now && (!run.cancelled || (call.drop_off && !call.skipped))
            };
            made.push(ModelRide { off: (model.on.0, (next?..run.calls.len()).find(is_next)?), ..model });
            return Some((if run.cancelled { Standing::Off } else { Standing::Aboard }, made));
        }
        Some((standing, made))
    }
}

/// The rescue starts with the rides that are made, and the rider can make each one after them.
fn check_rides(rider: &Rider, made: &[ModelRide], rides: &[ModelRide], now: Instant) -> Result<(), String> {
    if !rides.iter().map(|ride| ride.on).take(made.len()).eq(made.iter().map(|ride| ride.on)) {
        return Err("the rides that are made have changed".to_owned());
    }
    for (index, ride) in rides.iter().enumerate().skip(made.len()) {
        let before = index.checked_sub(1).map(|before| rides[before].off);
        let is_made = match before {
            Some(off) if ride.is_seated => rider.world.continuations(off.0).any(|next| next == ride.on.0),
            Some(off) if index > made.len() => rider.can_alight(off) && rider.spare(off, ride.on).is_some(),
            _ => true,
        };
        if !is_made || !(ride.is_seated || rider.can_board(ride.on)) || rider.call(ride.on).departure < now {
            return Err(format!("ride {index} cannot be made"));
        }
    }
    Ok(())
}
