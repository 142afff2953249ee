//! Checks that a journey's legs can be travelled, obey the wishes, and are sensible.

use anyday::{Journey, Leg, Ride, Walk};

use super::bridge::{Bridge, find_run};
use super::model::clock::{Instant, Secs};
use super::model::network::StopIx;
use super::model::question::{Place, When};
use super::model::search::{CallIx, Latest, Rider, keep_latest};
use super::model::world::RunIx;

macro_rules! ensure {
    ($condition:expr, $($complaint:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($complaint)+));
        }
    };
}

/// A ride leg in the model's terms, with the walk before it.
struct Stretch<'a> {
    on: CallIx,
    off: CallIx,
    ride: &'a Ride,
    walk: Option<&'a Walk>,
}

/// A ride leg in the model's terms alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModelRide {
    pub on: CallIx,
    pub off: CallIx,
    pub is_seated: bool,
}

fn model_rides(stretches: &[Stretch]) -> Vec<ModelRide> {
    stretches.iter().map(|it| ModelRide { on: it.on, off: it.off, is_seated: it.ride.stay_seated }).collect()
}

/// Whether the rider sits through a call at the via on the leg at `index`.
pub fn passes_via(rider: &Rider, rides: &[ModelRide], index: usize) -> bool {
    let ModelRide { on, off, is_seated } = rides[index];
    let stays_aboard = rides.get(index + 1).is_some_and(|next| next.is_seated);
    (on.1 + usize::from(!is_seated)..off.1 + usize::from(stays_aboard)).any(|call| rider.passes_via((on.0, call)))
}

pub fn meets_via(rider: &Rider, rides: &[ModelRide]) -> bool {
    rider.wishes.via.is_none()
        || rides.windows(2).any(|pair| !pair[1].is_seated && rider.is_stay(pair[0].off, pair[1].on))
        || (0..rides.len()).any(|index| passes_via(rider, rides, index))
}

pub struct Inspector<'a> {
    pub rider: &'a Rider<'a>,
    pub bridge: Bridge<'a>,
    pub from: &'a Place,
    pub to: &'a Place,
    pub when: When,
}

/// Checks that the crate's run has the model's calls.
pub fn check_run(rider: &Rider, bridge: Bridge, run: &anyday::Run) -> Result<RunIx, String> {
    let index = find_run(rider.world, run)?;
    let right = &rider.world.runs[index];
    let expected: Vec<_> = right.calls.iter().map(|it| (it.stop, it.arrival, it.departure, it.skipped)).collect();
    let got: Vec<_> =
        run.calls().map(|it| (bridge.stop_index(it.stop), it.arrival.0, it.departure.0, it.skipped)).collect();
    ensure!(got == expected, "{:?} has the calls {got:?}, not {expected:?}", right.id);
    let scheduled = run.calls().map(|call| (call.scheduled_arrival.0, call.scheduled_departure.0));
    ensure!(scheduled.eq(right.calls.iter().map(|call| call.scheduled)), "{:?} has wrong scheduled times", right.id);
    ensure!(run.is_cancelled() == right.cancelled, "{:?} is wrong about being cancelled", right.id);
    Ok(index)
}

impl Inspector<'_> {
    pub fn check(&self, journey: &Journey) -> Result<(), String> {
        let stretches = self.travel(journey)?;
        let rides = model_rides(&stretches);
        for index in (1..rides.len()).filter(|&index| !rides[index].is_seated) {
            self.check_place_of_change(&rides, index)?;
        }
        self.check_no_needless_waiting(journey, &stretches)
    }

    /// Checks only that the journey can be travelled as it is told.
    pub fn check_valid(&self, journey: &Journey) -> Result<Vec<ModelRide>, String> {
        self.travel(journey).map(|stretches| model_rides(&stretches))
    }

    fn travel<'j>(&self, journey: &'j Journey) -> Result<Vec<Stretch<'j>>, String> {
        let (mut stretches, mut walk) = (Vec::new(), None);
        for leg in &journey.legs {
            match leg {
                Leg::Walk(next) => {
                    ensure!(walk.replace(next).is_none(), "two walks in a row");
                }
                Leg::Ride(ride) => {
                    let run = check_run(self.rider, self.bridge, &ride.run)?;
                    ensure!(self.rider.takes(&self.rider.world.runs[run]), "a run is cancelled or not wished for");
                    ensure!(ride.board < ride.alight, "a ride goes nowhere");
                    stretches.push(Stretch { on: (run, ride.board), off: (run, ride.alight), ride, walk: walk.take() });
                }
                _ => return Err("an unknown kind of leg".to_owned()),
            }
        }
        let (Some(first), Some(last)) = (stretches.first(), stretches.last()) else { return Err("no ride".to_owned()) };
        self.check_start(journey, first)?;
        self.check_end(journey, last, walk)?;

        let mut changes = 0;
        for pair in stretches.windows(2) {
            if pair[1].ride.stay_seated {
                self.check_staying_aboard(&pair[0], &pair[1])?;
            } else {
                self.check_change(&pair[0], &pair[1])?;
                changes += 1;
            }
        }
        ensure!(changes == journey.transfers, "the legs have {changes} changes");
        ensure!(meets_via(self.rider, &model_rides(&stretches)), "the via is not met");
        Ok(stretches)
    }

    fn ends(&self, walk: &Walk) -> [Option<StopIx>; 2] {
        [walk.from, walk.to].map(|stop| stop.map(|stop| self.bridge.stop_index(stop)))
    }

    /// The place that one end of a first or last walk names, if it is part of `place`.
    fn part_of(&self, place: &Place, stop: Option<StopIx>) -> Option<Place> {
        match (place, stop) {
            (Place::Point(_), None) => Some(place.clone()),
            (_, Some(stop)) if place.platforms(self.bridge.network).contains(&stop) => Some(Place::Stops(vec![stop])),
            _ => None,
        }
    }

    fn check_start(&self, journey: &Journey, first: &Stretch) -> Result<(), String> {
        let (walks, call) = (&self.rider.walks, self.rider.call(first.on));
        ensure!(!first.ride.stay_seated && self.rider.can_board(first.on), "the first ride cannot be boarded");
        let time = walks.first(self.from, call.stop).ok_or("the first stop is not one walk from the origin")?;
        ensure!(journey.departure.0 == call.departure - time, "the first walk should take {time} s");
        let is_there = self.part_of(self.from, Some(call.stop)).is_some();
        ensure!(first.walk.is_none() == is_there, "a first walk is missing or needless");
        let Some(walk) = first.walk else { return Ok(()) };
        let [start, end] = self.ends(walk);
        let start = self.part_of(self.from, start).ok_or("the first walk does not start at the origin")?;
        ensure!(
            end == Some(call.stop) && walks.first(&start, call.stop) == Some(time),
            "the first walk has wrong ends"
        );
        ensure!(
            (walk.departure, walk.arrival.0) == (journey.departure, call.departure),
            "the first walk has wrong times"
        );
        Ok(())
    }

    fn check_end(&self, journey: &Journey, last: &Stretch, walk: Option<&Walk>) -> Result<(), String> {
        let (walks, call) = (&self.rider.walks, self.rider.call(last.off));
        ensure!(self.rider.can_alight(last.off), "the last ride cannot be left there");
        let time = walks.last(call.stop, self.to).ok_or("the last stop is not one walk from the destination")?;
        ensure!(journey.arrival.0 == call.arrival + time, "the last walk should take {time} s");
        ensure!(
            walk.is_none() == self.part_of(self.to, Some(call.stop)).is_some(),
            "a last walk is missing or needless"
        );
        let Some(walk) = walk else { return Ok(()) };
        let [start, end] = self.ends(walk);
        let end = self.part_of(self.to, end).ok_or("the last walk does not end at the destination")?;
        ensure!(start == Some(call.stop) && walks.last(call.stop, &end) == Some(time), "the last walk has wrong ends");
        ensure!((walk.departure.0, walk.arrival) == (call.arrival, journey.arrival), "the last walk has wrong times");
        Ok(())
    }

    fn stays_aboard(&self, off: CallIx, on: CallIx) -> bool {
        let world = self.rider.world;
        off.1 + 1 == world.runs[off.0].calls.len() && on.1 == 0 && world.continuations(off.0).any(|next| next == on.0)
    }

    fn check_staying_aboard(&self, before: &Stretch, after: &Stretch) -> Result<(), String> {
        ensure!(self.stays_aboard(before.off, after.on), "there is no leave to stay aboard");
        ensure!(after.walk.is_none() && after.ride.spare.is_none(), "staying aboard is shown as a change");
        Ok(())
    }

    fn check_change(&self, before: &Stretch, after: &Stretch) -> Result<(), String> {
        let rider = self.rider;
        let (off, on) = (rider.call(before.off), rider.call(after.on));
        ensure!(rider.can_alight(before.off) && rider.can_board(after.on), "a change uses a call that is barred");
        let spare = rider.spare(before.off, after.on).ok_or("a change does not work")?;
        let told = after.ride.spare.map(|spare| Secs::from(spare.0));
        let beyond_stay = rider.wishes.via.as_ref().map(|(_, stay)| spare.min(on.departure - off.arrival - stay));
        let is_right = told == Some(spare) || (rider.is_stay(before.off, after.on) && told == beyond_stay);
        ensure!(is_right, "a change has {spare} s to spare, not {told:?}");
        ensure!(after.walk.is_some() == (off.stop != on.stop), "a change's walk is missing or needless");
        let Some(walk) = after.walk else { return Ok(()) };
        ensure!(self.ends(walk) == [Some(off.stop), Some(on.stop)], "a change's walk has wrong ends");
        let time = on.departure - off.arrival - spare - rider.wishes.extra_change;
        ensure!((walk.departure.0, walk.arrival.0) == (off.arrival, off.arrival + time), "a walk should take {time} s");
        Ok(())
    }

    /// Between two runs, a journey changes where the walk is shortest, then where there is most time.
    fn check_place_of_change(&self, rides: &[ModelRide], index: usize) -> Result<(), String> {
        let (before, after) = (rides[index - 1], rides[index]);
        let rider = self.rider;
        // "Most time" may mean the time to spare or all the time between the runs, so only a change with more of both
        // is better.
        let merits = |off: CallIx, on: CallIx| {
            let mut moved = rides.to_vec();
            (moved[index - 1].off, moved[index].on) = (off, on);
            let is_allowed = rider.can_alight(off) && rider.can_board(on) && meets_via(rider, &moved);
            let spare = rider.spare(off, on).filter(|_| is_allowed)?;
            let (off, on) = (rider.call(off), rider.call(on));
            Some((rider.walks.walk(off.stop, on.stop)?, spare, on.departure - off.arrival))
        };
        let (own_walk, own_spare, own_gap) = merits(before.off, after.on).expect("the change works");
        for off in (before.on.1 + 1..rider.world.runs[before.on.0].calls.len()).map(|call| (before.on.0, call)) {
            for on in (0..after.off.1).map(|call| (after.on.0, call)) {
                let Some((walk, spare, gap)) = merits(off, on) else { continue };
                let is_better = walk < own_walk || (walk == own_walk && spare > own_spare && gap > own_gap);
                let (from, to) = (&rider.world.runs[off.0].id, &rider.world.runs[on.0].id);
                ensure!(
                    !is_better,
                    "not sensible: the change from call {} of {from:?} to call {} of {to:?} is better",
                    off.1,
                    on.1
                );
            }
        }
        Ok(())
    }

    /// A journey leaves no earlier than it has to with its lines and stops, or arrives no later.
    fn check_no_needless_waiting(&self, journey: &Journey, stretches: &[Stretch]) -> Result<(), String> {
        let rider = self.rider;
        let (first, last) = (rider.call(stretches[0].on), rider.call(stretches[stretches.len() - 1].off));
        let (first_walk, last_walk) = (first.departure - journey.departure.0, journey.arrival.0 - last.arrival);
        let mut arrived = Latest::new();
        for (index, stretch) in stretches.iter().enumerate() {
            let before = std::mem::take(&mut arrived);
            let is_seated = |stretch: Option<&Stretch>| stretch.is_some_and(|stretch| stretch.ride.stay_seated);
            for (on, off) in self.alike(stretch, first.departure, last.arrival) {
                let can_board = stretch.ride.stay_seated || rider.can_board(on);
                if !can_board || !(is_seated(stretches.get(index + 1)) || rider.can_alight(off)) {
                    continue;
                }
                let sat_through = on.1 + usize::from(!stretch.ride.stay_seated)
                    ..off.1 + usize::from(is_seated(stretches.get(index + 1)));
                let passes = sat_through.into_iter().any(|call| rider.passes_via((on.0, call)));
                if index == 0 {
                    let departure = rider.call(on).departure - first_walk;
                    keep_latest(&mut arrived, (off, rider.wishes.via.is_none() || passes), departure);
                }
                for (&(from, has_stayed), &departure) in &before {
                    if stretch.ride.stay_seated && self.stays_aboard(from, on) {
                        keep_latest(&mut arrived, (off, has_stayed || passes), departure);
                    } else if !stretch.ride.stay_seated && rider.spare(from, on).is_some() {
                        keep_latest(&mut arrived, (off, has_stayed || passes || rider.is_stay(from, on)), departure);
                    }
                }
            }
        }
        for ((off, _), departure) in arrived.into_iter().filter(|&((_, has_stayed), _)| has_stayed) {
            let (later, sooner) =
                (departure - journey.departure.0, journey.arrival.0 - rider.call(off).arrival - last_walk);
            match self.when {
                When::ArriveBy(_) => {
                    ensure!(sooner == 0, "not sensible: the same lines and stops arrive {sooner} s sooner");
                }
                _ => {
                    ensure!(later == 0, "not sensible: the same lines and stops leave {later} s later");
                }
            }
        }
        Ok(())
    }

    /// The rides between these instants on the same line as `stretch`, from the same stop to the same stop.
    fn alike(&self, stretch: &Stretch, from: Instant, until: Instant) -> Vec<(CallIx, CallIx)> {
        let (rider, runs) = (self.rider, &self.rider.world.runs);
        let own = &runs[stretch.on.0];
        let mut rides = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            if run.line != own.line || (run.line.is_none() && run.id.trip != own.id.trip) || !rider.takes(run) {
                continue;
            }
            let calls_at =
                |at: CallIx| (0..run.calls.len()).filter(move |&it| run.calls[it].stop == rider.call(at).stop);
            for on in calls_at(stretch.on).filter(|&on| run.calls[on].departure >= from) {
                let ends = calls_at(stretch.off).filter(|&off| off > on && run.calls[off].arrival <= until);
                rides.extend(ends.map(|off| ((index, on), (index, off))));
            }
        }
        rides
    }
}
