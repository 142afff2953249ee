//! The answers to a plan request.

use crate::engine::{Call, Run};
use crate::timetable::{Moment, Seconds, StopId};

/// A longer wait is for another day's service, or as good as.
pub(in crate::engine) const LONG_WAIT: Seconds = Seconds::hours(4);

/// What [`Engine::plan`](crate::Engine::plan) found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// Sorted by departure, then arrival.
    pub journeys: Vec<Journey>,
    /// The time it takes to walk all the way, where the places are one walk apart.
    pub walk: Option<Seconds>,
}

/// An optional walk, one to sixteen rides with a change between each two, and an optional walk.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Journey {
    /// When the rider sets off.
    pub departure: Moment,
    /// When the rider is there.
    pub arrival: Moment,
    /// The number of changes; staying aboard is none.
    pub transfers: u8,
    /// Each starts where the one before it ended. A change at one stop has no walk.
    pub legs: Vec<Leg>,
}

impl Journey {
    /// `legs` is not empty.
    pub(in crate::engine) fn of(legs: Vec<Leg>, transfers: u8) -> Self {
        let departure = match &legs[0] {
            Leg::Walk(walk) => walk.departure,
            Leg::Ride(ride) => ride.start().departure,
        };
        let arrival = match &legs[legs.len() - 1] {
            Leg::Walk(walk) => walk.arrival,
            Leg::Ride(ride) => ride.end().arrival,
        };
        Self { departure, arrival, transfers, legs }
    }

    /// From departure to arrival.
    pub fn duration(&self) -> Seconds {
        self.arrival - self.departure
    }

    /// The longest time between two rides, if it is over four hours.
    pub(crate) fn long_wait(&self) -> Option<Seconds> {
        let waits = self.rides().zip(self.rides().skip(1)).filter(|(_, next)| !next.stay_seated);
        waits.map(|(ride, next)| next.start().departure - ride.end().arrival).max().filter(|&wait| wait > LONG_WAIT)
    }

    /// The legs that are rides.
    pub fn rides(&self) -> impl DoubleEndedIterator<Item = &Ride> {
        Self::rides_of(&self.legs)
    }

    pub(in crate::engine) fn rides_of(legs: &[Leg]) -> impl DoubleEndedIterator<Item = &Ride> + Clone {
        legs.iter().filter_map(|leg| match leg {
            Leg::Ride(ride) => Some(ride),
            Leg::Walk(_) => None,
        })
    }
}

/// A part of a journey.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Leg {
    /// On foot.
    Walk(Walk),
    /// On one run.
    Ride(Ride),
}

/// A walk between two stops, or between a stop and a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Walk {
    /// `None` for the position at which the journey starts.
    pub from: Option<StopId>,
    /// `None` for the position at which the journey ends.
    pub to: Option<StopId>,
    /// When it starts.
    pub departure: Moment,
    /// When it ends.
    pub arrival: Moment,
}

/// A stretch of one run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ride {
    /// The run.
    pub run: Run,
    /// The index of the run's call at which the ride starts.
    pub board: usize,
    /// The index of the run's call at which it ends.
    pub alight: usize,
    /// Whether the rider stays aboard from the ride before.
    pub stay_seated: bool,
    /// For a ride reached by a change: how much later the ride before could arrive with the change still working.
    pub spare: Option<Seconds>,
}

impl Ride {
    /// The call at which the ride starts.
    pub fn start(&self) -> Call {
        self.run.call(self.board)
    }

    /// The call at which it ends.
    pub fn end(&self) -> Call {
        self.run.call(self.alight)
    }
}
