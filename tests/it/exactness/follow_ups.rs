//! Holds to the slow search what is asked about a journey: the way on after a miss, what changes make of it, and which
//! journey is the day's last.

use anyday::{BreakCause, Engine, Journey, Leg, Request, Ride};

use super::bridge::{self, Bridge, find_run};
use super::compare::{Expected, plan};
use super::legs::{Inspector, ModelRide, check_run, meets_via, passes_via};
use super::model::clock::{self, HOUR, Instant, Secs};
use super::model::question::{Outline, Place, Question, When, Wishes};
use super::model::search::Rider;
use super::model::walks::Walks;
use super::model::world::World;

/// What the follow-ups came across, to show that they test something.
#[derive(Clone, Copy, Debug, Default)]
pub struct FollowUpTally {
    pub ways_on: usize,
    pub ways_on_by_foot: usize,
    pub other_runs: usize,
    pub rescues: usize,
    pub advised: usize,
    pub suggestions: usize,
    pub replays: usize,
    pub broken: usize,
    pub last_journeys: usize,
    pub long_waits_passed_over: usize,
}

/// One plan request, and an engine that has given the right answer to it.
pub struct FollowUp<'a> {
    pub world: &'a World<'a>,
    pub engine: &'a Engine,
    pub from: &'a Place,
    pub to: &'a Place,
    pub when: When,
    pub wishes: &'a Wishes,
}

/// The index of each ride among the legs.
fn ride_legs(journey: &Journey) -> Vec<usize> {
    (0..journey.legs.len()).filter(|&leg| matches!(journey.legs[leg], Leg::Ride(_))).collect()
}

/// The index of each ride that is reached by a transfer.
fn transfers(rides: &[ModelRide]) -> impl Iterator<Item = usize> {
    (1..rides.len()).filter(|&index| !rides[index].is_seated)
}

fn stays(rider: &Rider, rides: &[ModelRide]) -> Vec<usize> {
    transfers(rides).filter(|&index| rider.is_stay(rides[index - 1].off, rides[index].on)).collect()
}

impl<'a> FollowUp<'a> {
    pub fn of(world: &'a World<'a>, engine: &'a Engine, question: &'a Question) -> Option<Self> {
        let Question::Plan { from, to, when, wishes } = question else { return None };
        Some(Self { world, engine, from, to, when: *when, wishes })
    }

    pub fn bridge(&self) -> Bridge<'a> {
        Bridge { network: self.world.network, timetable: self.engine.timetable() }
    }

    pub fn journeys(&self, engine: &Engine, when: When) -> Vec<Journey> {
        plan(self.bridge(), engine, self.from, self.to, when, self.wishes).map(|it| it.journeys).unwrap_or_default()
    }

    pub fn rides(&self, journey: &Journey) -> Result<Vec<ModelRide>, String> {
        let ride = |ride: &Ride| {
            let run = find_run(self.world, &ride.run)?;
            Ok(ModelRide { on: (run, ride.board), off: (run, ride.alight), is_seated: ride.stay_seated })
        };
        journey.rides().map(ride).collect()
    }

    /// Misses each transfer of the journey that has most.
    pub fn check_ways_on(&self, tally: &mut FollowUpTally) -> Result<(), String> {
        let Some(journey) = self.journeys(self.engine, self.when).into_iter().max_by_key(|it| it.transfers) else {
            return Ok(());
        };
        let rider = Rider::new(self.world, self.wishes);
        let rides = self.rides(&journey)?;
        let stays = stays(&rider, &rides);
        // The model leaves open which of two visits is the stay.
        if stays.len() > 1 {
            return Ok(());
        }
        let bridge = self.bridge();
        let mut request = Request::new(bridge.place(self.from), bridge.place(self.to), bridge::when(self.when));
        request.options = bridge.options(self.wishes);
        for missed in transfers(&rides) {
            let (off, on) = (rider.call(rides[missed - 1].off), rider.call(rides[missed].on));
            let leg = ride_legs(&journey)[missed];
            let here = Place::Stops(vec![off.stop]);
            let usual_walk = Walks::new(self.world.network, &Wishes::default()).first(&here, on.stop);
            let mut start = off.arrival.max(on.departure - usual_walk.unwrap_or(0) + 1);
            let mut wishes = Wishes { max_transfers: None, ..self.wishes.clone() };
            if stays.first().is_some_and(|&stay| stay < missed)
                || (0..missed).any(|index| passes_via(&rider, &rides, index))
            {
                wishes.via = None;
            } else if let Some((_, stay)) = wishes.via.take_if(|(via, _)| via.shares_a_stop(&here, self.world.network))
            {
                start = start.max(off.arrival + stay);
            }
            let way_on = self.engine.fallback(&request, &journey, leg);
            self.check_way_on(way_on.as_ref(), &here, start, &wishes)
                .map_err(|fault| format!("if leg {leg} is missed: {fault}: {way_on:?}"))?;
            tally.ways_on += usize::from(way_on.is_some());
            tally.ways_on_by_foot += usize::from(way_on.is_some_and(|way| way.rides().next().is_none()));
        }
        Ok(())
    }

    fn check_way_on(
        &self,
        way_on: Option<&Journey>,
        here: &Place,
        start: Instant,
        wishes: &Wishes,
    ) -> Result<(), String> {
        let network = self.world.network;
        let mut rider = Rider::new(self.world, wishes);
        rider.walks.is_under_way = true;
        let when = When::DepartAt(start);
        let walk = rider.walks.all_the_way(here, self.to).filter(|&walk| walk <= network.settings.max_journey);
        let riding = rider.plan(here, self.to, when).into_iter().map(|journey| journey.arrival);
        let soonest = riding.chain(walk.map(|walk| start + walk)).min();
        let expected = if here.shares_a_stop(self.to, network) { None } else { soonest };
        if way_on.map(|way| way.arrival.0) != expected || way_on.is_some_and(|way| way.departure.0 < start) {
            return Err(format!("the model sets off at {start} and arrives at {expected:?}"));
        }
        match way_on {
            Some(way) if way.rides().next().is_some() => {
                Inspector { rider: &rider, bridge: self.bridge(), from: here, to: self.to, when }.check(way)
            }
            _ => Ok(()),
        }
    }

    /// Replays under this world's changes the journeys that the schedule has.
    pub fn check_replays(&self, tally: &mut FollowUpTally) -> Result<(), String> {
        let rider = Rider::new(self.world, self.wishes);
        for journey in self.journeys(&self.engine.scheduled(), self.when) {
            let replay = self.engine.replay(&journey, &self.bridge().options(self.wishes));
            let rides = self.rides(&journey)?;
            // The calls of a replacement are numbered anew.
            if journey
                .rides()
                .zip(&rides)
                .any(|(old, new)| old.run.calls().len() != self.world.runs[new.on.0].calls.len())
            {
                continue;
            }
            for ride in replay.journey.rides() {
                check_run(&rider, self.bridge(), &ride.run)?;
            }
            let expected = first_break(&rider, &rides).map(|(ride, cause)| (ride_legs(&journey)[ride], cause));
            let got = replay.broken.map(|it| (it.leg, it.cause));
            let is_stay_lost = !meets_via(&rider, &rides);
            let is_right = match got {
                None => expected.is_none() && !is_stay_lost,
                Some(_) if got == expected => true,
                Some((leg, BreakCause::ShortStay | BreakCause::NotCalling)) => {
                    is_stay_lost && expected.is_none_or(|(other, _)| other >= leg)
                }
                Some(_) => false,
            };
            if !is_right {
                return Err(format!(
                    "a replay breaks at {got:?}, not {expected:?} (stay lost: {is_stay_lost}): {journey:?}"
                ));
            }
            tally.replays += 1;
            tally.broken += usize::from(got.is_some());
        }
        Ok(())
    }

    /// Asks for the last journeys of the date on which the request's window starts.
    pub fn check_last_journeys(&self, tally: &mut FollowUpTally) -> Result<(), String> {
        let When::Window(start, _) = self.when else { return Ok(()) };
        let zone = self.from.zone(self.world.network);
        let date = clock::date_at(zone, start);
        let when = When::Window(clock::wall(zone, date, 0, 0, 0), clock::wall(zone, date, 23, 59, 59));
        // How long a journey waits depends on legs that the model leaves open, so it checks the engine's and goes by
        // them.
        let whole_day =
            Question::Plan { from: self.from.clone(), to: self.to.clone(), when, wishes: self.wishes.clone() };
        Expected::new(self.world, &whole_day).check(self.engine)?;
        let rider = Rider::new(self.world, self.wishes);
        let (mut all, mut without_long_wait) = (Vec::new(), Vec::new());
        for journey in self.journeys(self.engine, when) {
            let Some(wait) = longest_wait(&rider, &self.rides(&journey)?) else { return Ok(()) };
            all.push(outline(&journey));
            without_long_wait.extend((wait <= 4 * HOUR).then(|| outline(&journey)));
        }
        let counted = if without_long_wait.is_empty() { &all } else { &without_long_wait };
        let outdoes = |one: &Outline, other: &Outline| {
            one != other && one.departure >= other.departure && one.transfers <= other.transfers
        };
        let expected: Vec<Outline> =
            counted.iter().copied().filter(|it| !counted.iter().any(|one| outdoes(one, it))).collect();

        let bridge = self.bridge();
        let (from, to) = (bridge.place(self.from), bridge.place(self.to));
        let answer = self.engine.last_journeys(&from, &to, bridge::naive(date), &bridge.options(self.wishes));
        let got: Vec<Outline> = answer.map(|it| it.journeys).unwrap_or_default().iter().map(outline).collect();
        if got != expected {
            return Err(format!("the last journeys of {date} are {expected:?}, not {got:?}"));
        }
        tally.last_journeys += got.len();
        tally.long_waits_passed_over +=
            usize::from(all.last().map(|it| it.departure) > got.last().map(|it| it.departure));
        Ok(())
    }
}

fn outline(journey: &Journey) -> Outline {
    Outline { departure: journey.departure.0, arrival: journey.arrival.0, transfers: journey.transfers }
}

/// The first ride that the rider cannot make, the stay at a via aside.
fn first_break(rider: &Rider, rides: &[ModelRide]) -> Option<(usize, BreakCause)> {
    rides.iter().enumerate().find_map(|(index, ride)| {
        let is_made = index.checked_sub(1).is_none_or(|before| match ride.is_seated {
            true => rider.world.continuations(rides[before].off.0).any(|next| next == ride.on.0),
            false => rider.spare(rides[before].off, ride.on).is_some(),
        });
        let stays_aboard = rides.get(index + 1).is_some_and(|next| next.is_seated);
        let run = &rider.world.runs[ride.on.0];
        let (on, off) = (rider.call(ride.on), rider.call(ride.off));
        let from_street = index > 0 || rider.walks.first(&Place::Stops(vec![on.stop]), on.stop).is_some();
        let to_street = index + 1 < rides.len() || rider.walks.last(off.stop, &Place::Stops(vec![off.stop])).is_some();
        let is_fit_to_board = rider.can_board(ride.on) && from_street;
        let is_fit_to_alight = rider.can_alight(ride.off) && to_street;
        let faults = [
            (run.cancelled, BreakCause::Cancelled),
            (!rider.takes(run), BreakCause::NotStepFree),
            (!ride.is_seated && (on.skipped || !on.pickup || rider.avoids(on.stop)), BreakCause::NotCalling),
            (!ride.is_seated && !is_fit_to_board, BreakCause::NotStepFree),
            (!is_made, BreakCause::Missed),
            (!stays_aboard && (off.skipped || !off.drop_off || rider.avoids(off.stop)), BreakCause::NotCalling),
            (!stays_aboard && !is_fit_to_alight, BreakCause::NotStepFree),
        ];
        let (_, cause) = faults.into_iter().find(|&(applies, _)| applies)?;
        Some((index, cause))
    })
}

/// Beyond the stay at a via. `None` where either of two visits could be that stay.
fn longest_wait(rider: &Rider, rides: &[ModelRide]) -> Option<Secs> {
    let stays = stays(rider, rides);
    let waits = transfers(rides).map(|index| {
        let stay = rider.wishes.via.as_ref().filter(|_| stays.contains(&index)).map_or(0, |(_, stay)| *stay);
        rider.call(rides[index].on).departure - rider.call(rides[index - 1].off).arrival - stay
    });
    (stays.len() <= 1).then(|| waits.max().unwrap_or(0))
}
