//! The answers to a plan request.

use crate::engine::support::example::example;
use crate::engine::{Call, Run};
use crate::timetable::{Moment, Seconds, StopId};

/// Returns the longest wait of a journey, if it is so long that it is for another day's service, or as good as.
///
/// It takes the time between the two rides of each transfer, with any stay that the rider asked for there. That stay is
/// no waiting, and neither is the time in a vehicle that goes on as another run.
pub(in crate::engine) fn long_wait(transfers: impl Iterator<Item = (Seconds, Option<Seconds>)>) -> Option<Seconds> {
    const LONG_WAIT: Seconds = Seconds::hours(4);
    transfers.map(|(gap, stay)| gap - stay.unwrap_or_default()).max().filter(|&wait| wait > LONG_WAIT)
}

/// What [`Engine::plan`](crate::Engine::plan) found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// They are sorted by departure, then arrival.
    pub journeys: Vec<Journey>,
    /// The time it takes to walk all the way, where the places are one walk apart.
    pub walk: Option<Seconds>,
}

/// An optional walk, one to sixteen rides with a change between each two, and an optional walk.
///
/// Only [`Advice`](crate::Advice), and the way on after a miss from [`Engine::fallback`](crate::Engine::fallback), can
/// hold a walk alone.
///
/// This goes on from the example on [`Engine`](crate::Engine):
///
#[doc = example!()]
/// assert_eq!(journey.duration(), journey.arrival - journey.departure);
/// assert!(journey.rides().count() > usize::from(journey.transfers));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

    /// Counts the transfers of `legs`, which is not empty.
    #[cfg(feature = "cli")]
    pub(crate) fn along(legs: Vec<Leg>) -> Self {
        let transfers = Self::rides_of(&legs).skip(1).filter(|ride| !ride.stay_seated).count();
        Self::of(legs, u8::try_from(transfers).unwrap_or(u8::MAX))
    }

    /// Returns the time from departure to arrival.
    pub fn duration(&self) -> Seconds {
        self.arrival - self.departure
    }

    /// Tells whether it is a walk alone.
    pub(crate) fn is_on_foot(&self) -> bool {
        self.rides().next().is_none()
    }

    /// Returns the longer of the first and the last walk.
    pub(crate) fn longest_end_walk(&self) -> Option<Seconds> {
        let ends = [self.legs.first(), self.legs.last()].into_iter().flatten();
        ends.filter_map(|leg| if let Leg::Walk(walk) = leg { Some(walk.arrival - walk.departure) } else { None }).max()
    }

    pub(crate) fn long_wait(&self) -> Option<Seconds> {
        let transfers = self.rides().zip(self.rides().skip(1)).filter(|(_, next)| !next.stay_seated);
        long_wait(transfers.map(|(ride, next)| (next.start().departure - ride.end().arrival, next.stay)))
    }

    /// Finds the first ride among `legs` on which the rider passes a stop, or gets off there to change.
    pub(in crate::engine) fn visit(legs: &[Leg], is_the_stop: impl Fn(StopId) -> bool) -> Option<usize> {
        let last_ride = legs.iter().rposition(|leg| matches!(leg, Leg::Ride(_)))?;
        legs.iter().enumerate().position(|(index, leg)| {
            let Leg::Ride(ride) = leg else { return false };
            let first = ride.board + usize::from(!ride.stay_seated);
            let end = ride.alight + usize::from(index != last_ride);
            (first..end).any(|call| is_the_stop(ride.run.call(call).stop))
        })
    }

    /// Returns the legs that are rides.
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
///
/// This goes on from the example on [`Engine`](crate::Engine):
///
#[doc = example!()]
/// for ride in journey.rides() {
///     println!("from {} to {}", timetable.stop(ride.start().stop).name, timetable.stop(ride.end().stop).name);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// The least stay that the rider asked for, if the change to this ride is the one at the via.
    pub(crate) stay: Option<Seconds>,
}

impl Ride {
    /// Returns the call at which the ride starts.
    pub fn start(&self) -> Call {
        self.run.call(self.board)
    }

    /// Returns the call at which it ends.
    pub fn end(&self) -> Call {
        self.run.call(self.alight)
    }
}
