//! How a rider goes on when the changes in force break their journey.

use super::query::Query;
use super::recommend::{HOPELESS_WAIT, widened, widest};
use super::times;
use crate::engine::{Break, BreakCause, Journey, Leg, Options, Ride, Walk, When};
use crate::timetable::{Moment, Seconds};

/// So many ways on are tried for one whose first ride the rider has the time to change to.
const MOST_TRIES: usize = 32;
/// A longer first or last walk is taken only to gain more than this.
const NOT_WORTH_A_WALK: Seconds = Seconds::minutes(3);

/// The number of rides that the rider still takes as planned.
///
/// A ride that cannot be left where it should be is not among them, since the way on may be not to board it.
pub(crate) fn rides_kept(journey: &Journey, broken: Break) -> usize {
    let rides: Vec<&Ride> = journey.rides().collect();
    let before = journey.legs.iter().take(broken.leg).filter(|leg| matches!(leg, Leg::Ride(_))).count();
    if matches!(broken.cause, BreakCause::NotCalling | BreakCause::NotStepFree) {
        // The rider boards where the vehicle's first ride starts.
        rides.iter().take(before + 1).rposition(|ride| !ride.stay_seated).unwrap_or(0)
    } else {
        before
    }
}

/// The journey [`rerouted`] with the walks that advice allows: longer ones, rather than a wait of hours.
pub(crate) fn advised(query: Query, journey: &Journey, broken: Break) -> Option<Journey> {
    let with = |options: Options| rerouted(Query { options: &options, ..query }, journey, broken);
    match with(widened(query.options)) {
        Some(way) if wait(journey, broken, &way) <= HOPELESS_WAIT => Some(way),
        hopeless => hopeless.into_iter().chain(with(widest(query.options))).min_by_key(|way| way.arrival),
    }
}

/// How long the rider of a broken journey is held up before going on by `way`.
pub(super) fn wait(journey: &Journey, broken: Break, way: &Journey) -> Seconds {
    let Some(last_kept) = rides_kept(journey, broken).checked_sub(1) else {
        return way.departure - times::scheduled_departure(journey);
    };
    match (way.rides().nth(last_kept), way.rides().nth(last_kept + 1)) {
        (Some(kept), Some(next)) => next.start().departure - kept.end().arrival,
        _ => Seconds::ZERO,
    }
}

/// The whole journey as it now goes: the [`rides_kept`], then the earliest way on from where the rider is by then,
/// or one that is nearly as early and walks less far, with no more changes.
/// It is `None` if there is no way on. `journey` is the replayed one.
pub(crate) fn rerouted(query: Query, journey: &Journey, broken: Break) -> Option<Journey> {
    let is_under_way = rides_kept(journey, broken) > 0;
    let longest_new_walk = |way: &Journey| {
        let first = if is_under_way { None } else { way.legs.first() };
        let walks = first.into_iter().chain(way.legs.last()).filter_map(|leg| match leg {
            Leg::Walk(walk) => Some(walk.arrival - walk.departure),
            Leg::Ride(_) => None,
        });
        walks.max().unwrap_or_default()
    };
    let mut chosen = earliest(query, journey, broken)?;
    let latest = chosen.arrival + NOT_WORTH_A_WALK;
    while query.options.end_walk.is_some() && longest_new_walk(&chosen) > Seconds::ZERO {
        let walk = longest_new_walk(&chosen);
        let options =
            Options { end_walk: query.options.end_walk.min(Some(walk - Seconds(1))), ..query.options.clone() };
        match earliest(Query { options: &options, ..query }, journey, broken) {
            Some(way)
                if way.arrival <= latest && way.transfers <= chosen.transfers && longest_new_walk(&way) < walk =>
            {
                chosen = way
            }
            _ => break,
        }
    }
    Some(chosen)
}

fn earliest(query: Query, journey: &Journey, broken: Break) -> Option<Journey> {
    let rides = journey.legs.iter().enumerate().filter(|(_, leg)| matches!(leg, Leg::Ride(_)));
    let ride_legs: Vec<usize> = rides.map(|(index, _)| index).collect();
    let kept = rides_kept(journey, broken);
    let Some(last_kept) = kept.checked_sub(1) else {
        return from_the_origin(query, journey, times::scheduled_departure(journey));
    };
    let (kept_legs, given_up) = (&journey.legs[..=ride_legs[last_kept]], *ride_legs.get(kept)?);
    let stay = journey.rides().nth(kept)?.stay;

    let request = query.request(When::DepartAt(journey.departure));
    let mut time = journey.rides().nth(last_kept)?.end().arrival;
    for _ in 0..MOST_TRIES {
        let way_on = query.engine.leave_at(&request, journey, given_up, time)?;
        time = way_on.departure + Seconds(1);
        // A search from a stop knows nothing of the time that the change there takes, but a replay does.
        let replay = query.engine.replay(&joined(journey, kept_legs, way_on, stay), query.options);
        if replay.broken.is_none() {
            return Some(replay.journey);
        }
    }
    None
}

/// For a rider who was to set off for `journey`, the soonest way there from `departure` on: by another journey, or on
/// foot.
pub(super) fn from_the_origin(query: Query, journey: &Journey, departure: Moment) -> Option<Journey> {
    let answer = query.plan(When::DepartAt(departure)).ok()?;
    let on_foot = answer.walk.map(|length| {
        let arrival = departure + length;
        let from = journey.legs.first().and_then(|leg| match leg {
            Leg::Walk(walk) => walk.from,
            Leg::Ride(ride) => Some(ride.start().stop),
        });
        let to = journey.legs.last().and_then(|leg| match leg {
            Leg::Walk(walk) => walk.to,
            Leg::Ride(ride) => Some(ride.end().stop),
        });
        Journey { departure, arrival, transfers: 0, legs: vec![Leg::Walk(Walk { from, to, departure, arrival })] }
    });
    on_foot.into_iter().chain(answer.journeys).min_by_key(|journey| journey.arrival)
}

/// The `kept` legs of a journey and the way on as one, with the `stay` that was planned where they meet.
fn joined(journey: &Journey, kept: &[Leg], mut way_on: Journey, stay: Option<Seconds>) -> Journey {
    let first_ride = way_on.legs.iter_mut().find_map(|leg| if let Leg::Ride(ride) = leg { Some(ride) } else { None });
    if let Some(ride) = first_ride {
        ride.stay = stay;
    }
    let mut whole = Journey { departure: journey.departure, legs: [kept, &way_on.legs].concat(), ..way_on };
    whole.transfers = whole.rides().skip(1).filter(|ride| !ride.stay_seated).count() as u8;
    whole
}

#[cfg(test)]
mod tests {
    use super::super::sample::{DATE, Sample, at};
    use super::*;
    use crate::timetable::Change;

    const PLANNED: [&str; 2] = ["in a 08:00 b 08:20", "out b 08:30 c 09:00"];

    /// The trips of the journey at 08:00 once the change has broken it, where the timetable has these `others` too.
    fn trips_after(change: Change, others: &[&str]) -> Option<Vec<String>> {
        let sample = Sample::new(&[&PLANNED[..], others].concat());
        let planned = sample.query().soonest(at("08:00")).unwrap();
        assert_eq!(planned.arrival, at("09:00"));
        let sample = sample.with(&[change]);
        let replay = sample.engine.replay(&planned, sample.query().options);
        let journey = advised(sample.query(), &replay.journey, replay.broken.unwrap())?;
        assert_eq!(usize::from(journey.transfers) + 1, journey.rides().count());
        Some(journey.rides().map(|ride| ride.run.name().trip.to_string()).collect())
    }

    #[test]
    fn after_a_missed_ride_comes_the_next_that_can_be_reached() {
        let others = ["gone b 08:34 c 09:10", "next b 09:30 c 10:00"];
        assert_eq!(trips_after(Sample::delay("in", 15), &others).unwrap(), ["in", "next"]);
    }

    #[test]
    fn the_way_on_may_leave_before_a_cancelled_ride_would_have() {
        let others = ["slow b 08:26 c 09:20", "next b 09:30 c 10:00"];
        assert_eq!(trips_after(Sample::cancel("out"), &others).unwrap(), ["in", "slow"]);
    }

    #[test]
    fn without_the_first_ride_the_way_on_starts_at_the_origin() {
        assert_eq!(trips_after(Sample::cancel("in"), &["direct a 08:10 c 09:40"]).unwrap(), ["direct"]);
    }

    #[test]
    fn a_ride_to_a_closed_stop_is_not_boarded() {
        let closure = Change::close_stop("b", DATE, DATE);
        assert_eq!(trips_after(closure, &["direct a 08:10 c 09:40"]).unwrap(), ["direct"]);
    }

    #[test]
    fn the_way_on_may_start_or_end_with_a_long_walk() {
        let others = ["far near-a 08:20 c 09:20", "direct a 08:10 c 09:40"];
        assert_eq!(trips_after(Sample::cancel("in"), &others).unwrap(), ["far"]);
        let others = ["far b 08:35 near-c 09:05", "next b 09:30 c 10:00"];
        assert_eq!(trips_after(Sample::cancel("out"), &others).unwrap(), ["in", "far"]);
    }

    #[test]
    fn a_long_walk_is_not_taken_to_gain_a_minute_or_two() {
        let others = ["far near-a 08:20 c 09:38", "direct a 08:10 c 09:40"];
        assert_eq!(trips_after(Sample::cancel("in"), &others).unwrap(), ["direct"]);

        let far = "far b 08:35 near-c 09:05";
        let sample = Sample::new(&[PLANNED[0], far]);
        let options = widened(sample.query().options);
        let on_foot = Query { options: &options, ..sample.query() }.soonest(at("08:00")).unwrap().arrival;
        assert!((at("09:16")..at("09:17")).contains(&on_foot), "{:?}", on_foot - at("09:05"));
        assert_eq!(trips_after(Sample::cancel("out"), &[far, "next b 08:45 c 09:18"]).unwrap(), ["in", "next"]);
    }

    #[test]
    fn a_walk_is_not_spared_at_the_price_of_a_change() {
        let others = ["far near-a 08:20 c 09:20", "first a 08:35 b 08:45", "second b 08:55 c 09:20"];
        assert_eq!(trips_after(Sample::cancel("in"), &others).unwrap(), ["far"]);
    }

    #[test]
    fn a_very_long_walk_is_taken_only_in_place_of_a_hopeless_wait() {
        let far = "far far-from-a 08:40 c 09:40";
        assert_eq!(trips_after(Sample::cancel("in"), &[far]).unwrap(), ["far"]);
        assert_eq!(trips_after(Sample::cancel("in"), &[far, "direct a 11:00 c 12:00"]).unwrap(), ["direct"]);
    }

    #[test]
    fn there_may_be_no_way_on() {
        let end = DATE + chrono::Days::new(20);
        assert_eq!(trips_after(Change::close_stop("c", DATE, end), &[]), None);
    }
}
