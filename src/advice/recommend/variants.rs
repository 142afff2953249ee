//! The same rides with other ends.
//!
//! A search takes any walk that gains a second, and any ride. So beside each of its journeys stand those that ride
//! further and walk less, and those that walk in place of the first or the last rides.

use super::profile::Weights;
use crate::advice::around::Around;
use crate::advice::around::Timing;
use crate::engine::{EndWalks, Journey, Leg, RideEnd};

/// The variants of a journey, without the journey itself. One that answers the question has only variants that do.
pub(super) fn of(journey: &Journey, walks: &EndWalks, around: &Around, weights: &Weights) -> Vec<Journey> {
    let must_answer = |timing: Timing| around.timing == timing && around.is_answered_by(journey);
    let is_too_early = |on: &RideEnd| must_answer(Timing::LeaveAfter) && on.at < around.at;
    let is_too_late = |off: &RideEnd| must_answer(Timing::ArriveBy) && off.at > around.at;
    let mut boardings = Vec::new();
    let mut alightings = Vec::new();
    for (leg, ride) in journey.legs.iter().enumerate() {
        let Leg::Ride(ride) = ride else { continue };
        let ons: Vec<RideEnd> = walks.boardings(leg, ride).filter(|on| !is_too_early(on)).collect();
        let easiest = ons.iter().max_by_key(|on| on.at - weights.walking.of(on.walking()));
        boardings.extend(ons.iter().filter(|&on| on.call == ride.board || Some(on) == easiest));

        let offs: Vec<RideEnd> = walks.alightings(leg, ride).filter(|off| !is_too_late(off)).collect();
        let easiest = offs.iter().min_by_key(|off| off.at + weights.walking.of(off.walking()));
        alightings.extend(offs.iter().filter(|&off| off.call == ride.alight || Some(off) == easiest));
    }
    let pairs = boardings.iter().flat_map(|&on: &RideEnd| alightings.iter().map(move |&off: &RideEnd| (on, off)));
    let is_other = |(on, off): &(RideEnd, RideEnd)| {
        let is_left_out = |leg: &Leg| matches!(leg, Leg::Ride(_));
        let drops_a_ride = journey.legs[..on.leg].iter().chain(&journey.legs[off.leg + 1..]).any(is_left_out);
        drops_a_ride
            || journey.rides().next().is_some_and(|first| first.board != on.call)
            || journey.rides().next_back().is_some_and(|last| last.alight != off.call)
    };
    pairs.filter(is_other).filter_map(|(on, off)| walks.between(journey, on, off)).collect()
}
