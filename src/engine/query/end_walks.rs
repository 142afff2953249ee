//! Other places to get on or off the rides of a journey, by a longer or a shorter walk at either end.

use super::Context;
use crate::engine::api::journey::{Journey, Leg, Ride, Walk};
use crate::engine::api::request::{Options, QueryError};
use crate::engine::search::Filter;
use crate::engine::search::endpoints::{AccessEgress, Endpoints};
use crate::timetable::{Moment, Place, Seconds};

/// The first and last walks between two places.
pub struct EndWalks<'a> {
    filter: Filter<'a>,
    ends: Endpoints,
    longest_journey: Seconds,
}

/// A call at which a journey could begin or end its riding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RideEnd {
    /// The index of the ride among the journey's legs.
    pub leg: usize,
    /// The index of the call in that ride's run.
    pub call: usize,
    /// When the rider would set off, or be there.
    pub at: Moment,
    walk: AccessEgress,
}

impl RideEnd {
    /// Returns the time on foot between the call and the journey's end.
    pub fn walking(&self) -> Seconds {
        self.walk.time
    }
}

impl<'a> EndWalks<'a> {
    pub(in crate::engine) fn new(
        context: Context<'a>,
        from: &Place,
        to: &Place,
        options: &'a Options,
    ) -> Result<Self, QueryError> {
        let timetable = context.timetable();
        let filter = Filter::new(timetable, options)?;
        let ends = Endpoints::new(timetable, &filter, from, to)?;
        Ok(Self { filter, ends, longest_journey: timetable.options().max_journey })
    }

    /// Returns the time it takes to walk all the way, if the options allow that.
    pub fn all_the_way(&self) -> Option<Seconds> {
        self.ends.walk
    }

    /// Returns the walk all the way as a journey.
    pub fn on_foot(&self, departure: Moment) -> Option<Journey> {
        let time = self.ends.walk?;
        let (origin, destination) = (&self.ends.from, &self.ends.to);
        let is_it = |walk: &&AccessEgress, other_end: &[_]| walk.time == time && other_end.contains(&walk.stop);
        let forward = origin.all_walks().find(|walk| is_it(walk, &destination.stops));
        let backward = destination.all_walks().find(|walk| is_it(walk, &origin.stops));
        let (from, to) = match (forward, backward) {
            (Some(walk), _) => (walk.place_stop, Some(walk.stop)),
            (None, Some(walk)) => (Some(walk.stop), walk.place_stop),
            (None, None) => (None, None),
        };
        Some(Journey::of(vec![Leg::Walk(Walk { from, to, departure, arrival: departure + time })], 0))
    }

    /// Lists the calls to which the rider can walk from the origin, to board there for the rest of a ride.
    pub fn boardings<'b>(&'b self, leg: usize, ride: &'b Ride) -> impl Iterator<Item = RideEnd> + 'b {
        (0..ride.alight).filter_map(move |index| {
            let call = ride.run.call(index);
            let walk = *self.ends.from.walk_at(call.stop)?;
            let is_open = call.pickup.is_open() && !call.skipped && self.filter.allows_stop(call.stop);
            is_open.then(|| RideEnd { leg, call: index, at: call.departure - walk.time, walk })
        })
    }

    /// Lists the calls after a ride's start from which the rider can walk to the destination.
    pub fn alightings<'b>(&'b self, leg: usize, ride: &'b Ride) -> impl Iterator<Item = RideEnd> + 'b {
        (ride.board + 1..ride.run.calls().len()).filter_map(move |index| {
            let call = ride.run.call(index);
            let walk = *self.ends.to.walk_at(call.stop)?;
            let is_open = call.drop_off.is_open() && !call.skipped && self.filter.allows_stop(call.stop);
            is_open.then(|| RideEnd { leg, call: index, at: call.arrival + walk.time, walk })
        })
    }

    /// Returns the journey that is ridden from `on` to `off`. There is none with a via, which the cut might lose.
    pub fn between(&self, journey: &Journey, on: RideEnd, off: RideEnd) -> Option<Journey> {
        let is_in_order = (on.leg, on.call) < (off.leg, off.call);
        if !is_in_order || !self.filter.via.is_empty() || off.at - on.at > self.longest_journey {
            return None;
        }
        let mut legs = journey.legs[on.leg..=off.leg].to_vec();
        if let Some(Leg::Ride(first)) = legs.first_mut() {
            first.board = on.call;
            first.stay_seated = false;
            first.spare = None;
        }
        if let Some(Leg::Ride(last)) = legs.last_mut() {
            last.alight = off.call;
        }
        let transfers = Journey::rides_of(&legs).skip(1).filter(|ride| !ride.stay_seated).count() as u8;
        if on.walk.is_walk {
            let (from, to) = (on.walk.place_stop, Some(on.walk.stop));
            legs.insert(0, Leg::Walk(Walk { from, to, departure: on.at, arrival: on.at + on.walk.time }));
        }
        if off.walk.is_walk {
            let (from, to) = (Some(off.walk.stop), off.walk.place_stop);
            legs.push(Leg::Walk(Walk { from, to, departure: off.at - off.walk.time, arrival: off.at }));
        }
        Some(Journey::of(legs, transfers))
    }
}
