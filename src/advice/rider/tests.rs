use super::*;
use crate::advice::sample::{DATE, Sample, at};
use crate::engine::BreakCause;
use crate::timetable::{Change, RunName, Seconds};

const PLANNED: [&str; 2] = ["in a 08:00 far-from-a 08:10 b 08:20", "out b 08:30 c 09:00"];

/// A timetable with these `others` too, and a rider on the planned trips.
fn set_off(others: &[&str]) -> (Sample, Rider) {
    let sample = Sample::new(&[&PLANNED[..], others].concat());
    let rider = Rider::new(sample.query().soonest(at("08:00")).unwrap());
    assert_eq!(rider.journey.arrival, at("09:00"));
    (sample, rider)
}

/// Each ride as its trip and the stop at which it ends.
fn rides(sample: &Sample, rider: &Rider) -> Vec<String> {
    let stop = |ride: &Ride| &sample.engine.timetable().stop(ride.end().stop).id;
    rider.legs().iter().filter_map(as_ride).map(|ride| format!("{} {}", ride.run.name().trip, stop(ride))).collect()
}

fn late_at_b(minutes: i32) -> Change {
    Change::delay_from(RunName::new("in", DATE), Seconds::minutes(minutes), 2)
}

#[test]
fn whereabouts_follow_the_legs() {
    let (_, rider) = set_off(&[]);
    assert_eq!(rider.whereabouts(at("08:00")), Whereabouts::AtOrigin);
    assert!(matches!(rider.whereabouts(at("08:10")), Whereabouts::Aboard(_, 1)));
    assert!(matches!(rider.whereabouts(at("08:11")), Whereabouts::Aboard(_, 2)));
    assert!(
        matches!(rider.whereabouts(at("08:25")), Whereabouts::Waiting(_, ride) if ride.end().arrival == at("09:00"))
    );
    assert_eq!(rider.whereabouts(at("09:00")), Whereabouts::Arrived);
}

#[test]
fn a_delay_that_the_change_absorbs_only_moves_the_times() {
    let (sample, rider) = set_off(&[]);
    let onward = rider.go_on(sample.with(&[late_at_b(5)]).query(), at("08:15"));
    assert_eq!(onward.setback, None);
    assert!(matches!(onward.rider.whereabouts(at("08:24")), Whereabouts::Aboard(..)));
}

#[test]
fn a_rider_gets_off_at_a_call_ahead_but_not_at_one_that_is_passed() {
    let (sample, rider) = set_off(&["side far-from-a 08:20 c 09:10", "next b 09:30 c 10:00"]);
    let sample = sample.with(&[late_at_b(15)]);
    let early = rider.go_on(sample.query(), at("08:05"));
    assert_eq!(rides(&sample, &early.rider), ["in far-from-a", "side c"]);
    assert_eq!(early.setback.map(|it| (it.broken.cause, it.parting)), Some((BreakCause::Missed, 0)));
    assert_eq!(rides(&sample, &rider.go_on(sample.query(), at("08:11")).rider), ["in b", "next c"]);
}

#[test]
fn a_waiting_rider_takes_nothing_that_has_left_and_the_rescue_can_break_in_turn() {
    let (sample, rider) = set_off(&["gone b 08:25 c 09:05", "next b 08:40 c 09:10", "last b 09:30 c 10:00"]);
    let sample = sample.with(&[Sample::cancel("out")]);
    let rescued = rider.go_on(sample.query(), at("08:26")).rider;
    assert_eq!(rides(&sample, &rescued), ["in b", "next c"]);
    assert_eq!(rescued.go_on(sample.query(), at("08:28")), Onward { rider: rescued.clone(), setback: None });
    let sample = sample.with(&[Sample::cancel("out"), Sample::cancel("next")]);
    assert_eq!(rides(&sample, &rescued.go_on(sample.query(), at("08:35")).rider), ["in b", "last c"]);
}

#[test]
fn a_cancelled_run_puts_its_rider_off_at_the_next_stop_and_only_once() {
    let (sample, rider) = set_off(&["side far-from-a 08:40 c 09:40"]);
    let sample = sample.with(&[Sample::cancel("in")]);
    let onward = rider.go_on(sample.query(), at("08:05"));
    assert_eq!(rides(&sample, &onward.rider), ["in far-from-a", "side c"]);
    assert_eq!(onward.setback.unwrap().broken.cause, BreakCause::Cancelled);
    assert_eq!(onward.rider.go_on(sample.query(), at("08:06")).setback, None);
    // On its last hop the run still gets the rider to their change.
    assert_eq!(rider.go_on(sample.query(), at("08:15")).setback, None);
}

#[test]
fn what_is_behind_the_rider_cannot_break() {
    let (sample, rider) = set_off(&[]);
    let onward = rider.go_on(sample.with(&[late_at_b(30)]).query(), at("08:40"));
    assert_eq!(onward, Onward { rider, setback: None });
}

#[test]
fn a_stranded_rider_goes_on_once_there_is_a_way() {
    let (sample, rider) = set_off(&[]);
    let sample = sample.with(&[Change::close_stop("c", DATE, DATE + chrono::Days::new(20))]);
    let stranded = rider.go_on(sample.query(), at("08:05")).rider;
    assert_eq!(rides(&sample, &stranded), ["in b"]);
    assert!(matches!(stranded.whereabouts(at("08:21")), Whereabouts::Stranded(Some(_))));
    let sample = sample.with(&[]);
    assert_eq!(stranded.go_on(sample.query(), at("08:25")).rider.journey.arrival, at("09:00"));
}
