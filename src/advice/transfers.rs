//! What a rider is told about the transfers of a journey.

use super::query::Query;
use crate::engine::{Journey, Leg, Ride, Step, When};
use crate::timetable::Seconds;

/// A transfer with less to spare than this is tight.
const TIGHT: Seconds = Seconds::minutes(2);

/// Whether a small delay would break the transfer to this ride.
pub(crate) fn is_tight(ride: &Ride) -> bool {
    ride.spare.is_some_and(|spare| spare < TIGHT)
}

/// Whether any transfer of the journey [`is_tight`].
pub(crate) fn has_tight(journey: &Journey) -> bool {
    journey.rides().any(is_tight)
}

/// The journey with an earlier or later run for one of its rides. What is planned anew walks no further at either end
/// than the journey did, or than any journey may.
pub(crate) fn with_other_run(query: Query, journey: &Journey, ride: usize, step: Step) -> Option<Journey> {
    let mut request = query.request(When::DepartAt(journey.departure));
    request.options.end_walk = request.options.end_walk.min(journey.longest_end_walk());
    query.engine.other_run(&request, journey, ride, step)
}

/// "If I miss it" for each ride that is reached by a transfer: the index of its leg, and the way on if there is one.
pub(crate) fn fallbacks(query: Query, journey: &Journey) -> Vec<(usize, Option<Journey>)> {
    let request = query.request(When::DepartAt(journey.departure));
    let follows_a_transfer = |&leg: &usize| matches!(&journey.legs[leg], Leg::Ride(ride) if ride.spare.is_some());
    let legs = (0..journey.legs.len()).filter(follows_a_transfer);
    legs.map(|leg| (leg, query.engine.fallback(&request, journey, leg))).collect()
}
