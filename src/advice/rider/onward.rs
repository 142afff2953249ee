//! Holds the rest of a rider's journey against the changes in force, and finds the rescue if it is broken.

use super::{Rider, as_ride, end};
use crate::advice::query::Query;
use crate::advice::way_on;
use crate::engine::{Break, BreakCause, Call, Engine, Journey, Leg, Options, Replay, Request, Ride, Run, When};
use crate::timetable::{Moment, Seconds};

/// A rider after the changes in force.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Onward {
    pub rider: Rider,
    /// What made them give up the journey that they were on.
    pub setback: Option<Setback>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Setback {
    /// The journey that was given up, with its changed times.
    pub planned: Journey,
    pub broken: Break,
    /// The index of the first leg in which the rescue differs from it.
    pub parting: usize,
}

/// Where the search for a rescue starts, with the legs that lead there.
enum Standing {
    AtOrigin,
    /// The last leg ends at the first call that is still ahead.
    Aboard(Vec<Leg>),
    AtStop(Vec<Leg>),
}

impl Rider {
    /// The journey with its changed times or, if it no longer works, with the earliest way on from where the rider is
    /// at `now`. A stranded rider looks for one again.
    pub fn go_on(&self, query: Query, now: Moment) -> Onward {
        let begun = self.legs_begun(now);
        // A run that was cancelled under the rider has only their last stop left, so that ride is as good as behind.
        let under_way = begun.last().and_then(as_ride).filter(|it| it.end().arrival >= now && !it.run.is_cancelled());
        let behind = &begun[..begun.len() - usize::from(under_way.is_some())];
        let (planned, mut broken) = self.replayed(query, behind, under_way.is_some(), now);

        let standing = match under_way {
            None if behind.is_empty() => Standing::AtOrigin,
            None => Standing::AtStop(behind.to_vec()),
            Some(ride) => {
                let (so_far, is_put_off) = ride_so_far(query.engine, ride, now);
                let is_as_planned = so_far.run.is_cancelled()
                    && so_far.end().stop == ride.end().stop
                    && !self.legs().get(begun.len()).and_then(as_ride).is_some_and(|next| next.stay_seated);
                let legs = [behind, &[Leg::Ride(so_far)]].concat();
                if is_as_planned {
                    let journey = Journey::along([&legs, &self.journey.legs[begun.len()..]].concat());
                    return Self { journey, ..*self }.go_on(query, now);
                }
                if is_put_off { Standing::AtStop(legs) } else { Standing::Aboard(legs) }
            }
        };
        if broken.is_none() && self.stranded_after.is_none() {
            return Onward { rider: Self::new(planned), setback: None };
        }

        let rider = match rescue(query, &standing, &planned, now) {
            Some(journey) => Self::new(journey),
            None => stranded(standing, &planned, broken),
        };
        let parting = rider.legs().iter().zip(&planned.legs).take_while(|(new, old)| is_same(new, old)).count();
        if parting == planned.legs.len() || self.stranded_after.is_some() {
            broken = None;
        }
        Onward { rider, setback: broken.map(|broken| Setback { planned, broken, parting }) }
    }

    /// The journey with the changed times of all but the legs `behind`, and where those others break.
    fn replayed(&self, query: Query, behind: &[Leg], is_aboard: bool, now: Moment) -> (Journey, Option<Break>) {
        let mut ahead = self.legs()[behind.len()..].to_vec();
        let first = ahead.iter().enumerate().find_map(|(index, leg)| Some((index, as_ride(leg)?.clone())));
        let Some((index, old)) = first else { return (self.journey.clone(), None) };
        // Nothing can keep a rider from boarding who is aboard, and the way to this ride is no part of the replay.
        ahead[index] = Leg::Ride(Ride { stay_seated: is_aboard, stay: None, ..old.clone() });
        let Replay { mut journey, mut broken } = query.engine.replay(&Journey::along(ahead), query.options);
        let leaves = journey.departure;
        if let Leg::Ride(new) = &mut journey.legs[index] {
            (new.stay_seated, new.stay) = (old.stay_seated, old.stay);
            if !is_aboard {
                new.spare = old.spare.map(|spare| spare + (new.start().departure - old.start().departure));
                let ready = behind.last().map_or(now, |last| end(last).1.max(now));
                let has_moved_away = !behind.is_empty() && index == 0 && new.start().stop != old.start().stop;
                let is_missed = leaves < ready || has_moved_away || new.spare.is_some_and(|it| it < Seconds::ZERO);
                if is_missed && broken.is_none_or(|broken| broken.leg > index) {
                    broken = Some(Break { leg: index, stop: new.start().stop, cause: BreakCause::Missed });
                }
            }
        }
        let broken = broken.map(|broken| Break { leg: behind.len() + broken.leg, ..broken });
        (Journey::along([behind, &journey.legs].concat()), broken)
    }
}

/// The ride on its run as that now goes, up to the first call that the rider has not passed by the old times or the
/// new. Also returns whether they must get off there: the run is cancelled, or has ended by now.
fn ride_so_far(engine: &Engine, old: &Ride, now: Moment) -> (Ride, bool) {
    let changed = engine.run(&old.run.name());
    let is_cancelled = changed.as_ref().is_none_or(Run::is_cancelled);
    let run = changed.unwrap_or_else(|| old.run.clone());
    let last = run.calls().len() - 1;
    // Live data may have numbered the calls anew.
    let same = |index: usize| {
        let call = old.run.call(index);
        run.calls().position(|new| (new.sequence, new.scheduled_stop) == (call.sequence, call.scheduled_stop))
    };
    let board = same(old.board).unwrap_or(0).min(last - 1);
    let passed = (old.board..=old.alight).rev().filter(|&call| old.run.call(call).arrival < now).find_map(same);
    let is_next = |&call: &usize| run.call(call).arrival >= now && (!is_cancelled || lets_off(&run.call(call)));
    let next = (passed.unwrap_or(board).max(board) + 1..=last).find(is_next);
    let alight = next.or_else(|| same(old.alight).filter(|&alight| alight > board)).unwrap_or(last);
    (Ride { run, board, alight, ..old.clone() }, is_cancelled || next.is_none())
}

fn lets_off(call: &Call) -> bool {
    !call.skipped && call.drop_off.is_open()
}

fn rescue(query: Query, standing: &Standing, planned: &Journey, now: Moment) -> Option<Journey> {
    let options = &Options { max_transfers: None, ..query.options.clone() };
    let (engine, request) = (query.engine, &query.request(When::DepartAt(now)));
    match standing {
        Standing::AtOrigin => way_on::from_the_origin(Query { options, ..query }, planned, now),
        Standing::AtStop(legs) => engine.onward_from_stop(request, legs, now),
        Standing::Aboard(legs) => {
            let (last, before) = legs.split_last()?;
            let ride = as_ride(last)?;
            // The vehicle may still stand at the call before.
            let here = Ride { alight: ride.alight - 1, ..ride.clone() };
            let is_standing = here.alight > here.board && here.end().arrival < now && now <= here.end().departure;
            let getting_off =
                (is_standing && lets_off(&here.end()) && engine.allows_stop(query.options, here.end().stop))
                    .then(|| engine.onward_from_stop(request, &[before, &[Leg::Ride(here)]].concat(), now));
            let ways = [engine.onward_aboard(request, legs, now), getting_off.flatten()];
            ways.into_iter().flatten().min_by_key(|way| (way.arrival, way.transfers))
        }
    }
}

/// A rider without a way on still rides to where they meant to get off, if the run takes them there.
fn stranded(standing: Standing, planned: &Journey, broken: Option<Break>) -> Rider {
    let legs = match standing {
        Standing::AtOrigin => return Rider { journey: planned.clone(), stranded_after: Some(0) },
        Standing::Aboard(legs) if broken.is_none_or(|it| it.leg >= legs.len()) => planned.legs[..legs.len()].to_vec(),
        Standing::Aboard(mut legs) => {
            if let Some(Leg::Ride(ride)) = legs.last_mut() {
                let open = (ride.alight..ride.run.calls().len()).find(|&call| lets_off(&ride.run.call(call)));
                ride.alight = open.unwrap_or(ride.alight);
            }
            legs
        }
        Standing::AtStop(legs) => legs,
    };
    Rider { stranded_after: Some(legs.len()), journey: Journey::along(legs) }
}

/// Whether two legs go the same way, whatever their times.
fn is_same(one: &Leg, other: &Leg) -> bool {
    match (one, other) {
        (Leg::Ride(one), Leg::Ride(other)) => {
            (&one.run, one.board, one.alight) == (&other.run, other.board, other.alight)
        }
        (Leg::Walk(one), Leg::Walk(other)) => (one.from, one.to) == (other.from, other.to),
        _ => false,
    }
}

impl Engine {
    /// Finds the rescue for a rider on `journey` at `now`, broken or not, for tests to hold against the slow search.
    #[doc(hidden)]
    pub fn rescue(&self, request: &Request, journey: &Journey, now: Moment) -> Option<Journey> {
        let looking = Rider { journey: journey.clone(), stranded_after: Some(journey.legs.len()) };
        let rider = looking.go_on(Query::of(self, request), now).rider;
        rider.stranded_after.is_none().then_some(rider.journey)
    }
}
