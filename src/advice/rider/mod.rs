//! A rider who has set off: where they are, and how they go on when the changes in force break their journey.
//!
//! What the rider has done stays done. Only the legs that lie ahead are held against the changes.

mod onward;
#[cfg(test)]
mod tests;

pub(crate) use self::onward::{Onward, Setback};
use crate::engine::{Journey, Leg, Ride, Walk};
use crate::timetable::{Moment, StopId};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rider {
    /// The whole journey as it now goes, from the legs that are behind to those of any rescue.
    pub journey: Journey,
    /// The number of its legs after which there is no way on, if the rider is stranded.
    pub stranded_after: Option<usize>,
}

/// Where a rider is at some instant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Whereabouts<'a> {
    AtOrigin,
    Walking(&'a Walk),
    /// At a stop, with the next ride.
    Waiting(StopId, &'a Ride),
    /// With the index of the run's call that comes next.
    Aboard(&'a Ride, usize),
    Arrived,
    /// At a stop, or else at the origin.
    Stranded(Option<StopId>),
}

impl Rider {
    pub fn new(journey: Journey) -> Self {
        Self { journey, stranded_after: None }
    }

    /// The legs that the rider makes.
    pub fn legs(&self) -> &[Leg] {
        &self.journey.legs[..self.stranded_after.unwrap_or(self.journey.legs.len())]
    }

    /// The legs that have begun before `now`. One that the rider stays aboard for begins as the one before it ends.
    pub fn legs_begun(&self, now: Moment) -> &[Leg] {
        let legs = self.legs();
        let begins = |index: usize| match &legs[index] {
            Leg::Ride(ride) if ride.stay_seated && index > 0 => end(&legs[index - 1]).1,
            Leg::Ride(ride) => ride.start().departure,
            Leg::Walk(walk) => walk.departure,
        };
        &legs[..(0..legs.len()).take_while(|&index| begins(index) < now).count()]
    }

    pub fn whereabouts(&self, now: Moment) -> Whereabouts<'_> {
        let begun = self.legs_begun(now);
        let is_over = begun.len() == self.legs().len() && begun.last().is_none_or(|last| end(last).1 <= now);
        let next_ride = self.legs()[begun.len()..].iter().find_map(as_ride);
        match begun.last() {
            last if is_over && self.stranded_after.is_some() => Whereabouts::Stranded(last.and_then(|leg| end(leg).0)),
            _ if is_over => Whereabouts::Arrived,
            None => Whereabouts::AtOrigin,
            Some(Leg::Ride(ride)) if ride.end().arrival >= now => {
                let is_ahead = |&call: &usize| ride.run.call(call).arrival >= now && !ride.run.call(call).skipped;
                Whereabouts::Aboard(ride, (ride.board + 1..ride.alight).find(is_ahead).unwrap_or(ride.alight))
            }
            Some(Leg::Walk(walk)) if walk.arrival > now => Whereabouts::Walking(walk),
            Some(last) => match (end(last).0.zip(next_ride), self.legs().get(begun.len())) {
                (Some((stop, ride)), _) => Whereabouts::Waiting(stop, ride),
                (None, Some(Leg::Walk(walk))) => Whereabouts::Walking(walk),
                (None, _) => Whereabouts::Arrived,
            },
        }
    }
}

fn as_ride(leg: &Leg) -> Option<&Ride> {
    if let Leg::Ride(ride) = leg { Some(ride) } else { None }
}

/// Where and when a leg ends. A last walk may end at no stop.
fn end(leg: &Leg) -> (Option<StopId>, Moment) {
    match leg {
        Leg::Ride(ride) => (Some(ride.end().stop), ride.end().arrival),
        Leg::Walk(walk) => (walk.to, walk.arrival),
    }
}
