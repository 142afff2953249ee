//! Small networks for what is asked about a journey, and about a list of changes.

use anyday::{BreakCause, Change, Engine, Journey, LiveUpdates, Request, RunName, Seconds, Step, When};

use super::bridge::naive;
use super::grid::{Grid, SATURDAY, spell};
use super::model::clock::{HOUR, MINUTE};
use super::model::question::Place;

fn soonest(grid: &Grid, from: &str, to: &str) -> (Request, Journey) {
    let (engine, options) = grid.engine();
    let [from, to] = [from, to].map(|id| engine.timetable().find_stop(id).unwrap());
    let midnight = engine.timetable().zone(from).moment(naive(SATURDAY).into());
    let mut request = Request::new(from, to, When::DepartAt(midnight));
    request.options = options;
    let journey = engine.plan(&request).unwrap().journeys.into_iter().min_by_key(|it| it.arrival).unwrap();
    (request, journey)
}

fn delayed(engine: &Engine, trip: &str, minutes: i32) -> Engine {
    engine.with_changes(&[Change::delay(RunName::new(trip, naive(SATURDAY)), Seconds::minutes(minutes))]).unwrap()
}

#[test]
fn a_rider_who_misses_the_last_bus_walks_the_rest() {
    let mut grid = Grid::new(
        "     A      B      C
         T  08:00  08:10    -
         U    -    08:15  08:17",
    );
    grid.transfer("B", "C", Some(20));
    grid.check("A C 07:00", ["T B U 08:17", "T 08:30"]);
    let (request, journey) = soonest(&grid, "A", "C");
    let way_on = grid.engine().0.fallback(&request, &journey, 1).unwrap();
    assert_eq!((way_on.legs.len(), way_on.rides().count()), (1, 0));
    assert_eq!(way_on.arrival - journey.departure, Seconds::minutes(35) + Seconds(1));
}

#[test]
fn a_delay_that_eats_the_stay_breaks_the_journey() {
    let mut grid = Grid::new(
        "     A      B      C
         T  08:00  08:10    -
         U    -    08:45  09:00",
    );
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 30 * MINUTE));
    grid.check("A C 07:00", ["T B U 09:00"]);
    let (request, journey) = soonest(&grid, "A", "C");
    let cause =
        |minutes| delayed(grid.engine().0, "T", minutes).replay(&journey, &request.options).broken.map(|it| it.cause);
    assert_eq!([5, 6, 34].map(cause), [None, Some(BreakCause::ShortStay), Some(BreakCause::Missed)]);
}

#[test]
fn a_stay_that_was_asked_for_is_no_long_wait() {
    let mut grid = Grid::new(
        "     A      B      C
         S  08:00  08:10    -
         T  14:00  14:10    -
         U    -    13:30  14:00
         V    -    23:30  23:50",
    );
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 5 * HOUR));
    grid.check("A C 07:00-15:00", ["S B U 14:00", "T B V 23:50"]);
    let (request, _) = soonest(&grid, "A", "C");
    let engine = grid.engine().0;
    let last = engine.last_journeys(&request.from, &request.to, naive(SATURDAY), &request.options).unwrap();
    assert_eq!(last.journeys.iter().map(|it| spell(engine, it)).collect::<Vec<_>>(), ["S B U 14:00"]);
}

#[test]
fn a_list_of_changes_fares_the_same_whatever_was_in_force_before() {
    let mut grid = Grid::new("A B\nT 08:00 08:10");
    grid.check("A B 07:00", ["T 08:10"]);
    let scheduled = grid.engine().0;
    let (live, absent) = (Change::Live(LiveUpdates::default()), Change::cancel(RunName::new("N", naive(SATURDAY))));
    let both = [live.clone(), absent.clone()];
    for before in [scheduled.clone(), scheduled.with_changes(&[live]).unwrap(), scheduled.with_changes(&both).unwrap()]
    {
        assert_eq!(before.with_changes(&both).unwrap().waiting_changes()[0].index, 1);
        assert_eq!(before.with_changes(std::slice::from_ref(&absent)).unwrap_err().index, 0);
    }
}

/// Spells the journey from A to D after one of its rides is stepped.
fn stepped(grid: &Grid, journey: &Journey, ride: usize, step: Step) -> Option<String> {
    let (engine, request) = (grid.engine().0, soonest(grid, "A", "D").0);
    engine.other_run(&request, journey, ride, step).map(|journey| spell(engine, &journey))
}

#[test]
fn the_rest_of_a_journey_follows_a_step_to_another_run() {
    let mut grid = Grid::new(
        "     A      B      D
         S  08:00  08:10    -
         O  08:20  08:55    -
         T  08:30  08:40    -
         U    -    08:15  08:30
         V    -    08:41  08:56
         W    -    09:15  09:30",
    );
    grid.transfer("B/T", "B/V", Some(1));
    grid.check("A D 07:00", ["S B U 08:30"]);
    let (request, first) = soonest(&grid, "A", "D");
    assert_eq!(stepped(&grid, &first, 0, Step::Earlier), None);
    assert_eq!(stepped(&grid, &first, 1, Step::Later).unwrap(), "S B V 08:56");
    // T overtakes O, and only T's own row makes the change to V work.
    let second = grid.engine().0.other_run(&request, &first, 0, Step::Later).unwrap();
    assert_eq!(spell(grid.engine().0, &second), "T B V 08:56");
    assert_eq!(stepped(&grid, &second, 1, Step::Earlier).unwrap(), "S B U 08:30");
    assert_eq!(stepped(&grid, &second, 2, Step::Later), None);
}

#[test]
fn a_step_keeps_the_stay_at_the_via() {
    let mut grid = Grid::new(
        "     A      B      D
         S  08:00  08:10    -
         T  08:30  08:40    -
         U    -    08:45  09:00
         V    -    09:15  09:30",
    );
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 30 * MINUTE));
    grid.check("A D 07:00", ["S B U 09:00"]);
    let (request, first) = soonest(&grid, "A", "D");
    let second = grid.engine().0.other_run(&request, &first, 0, Step::Later).unwrap();
    assert_eq!(spell(grid.engine().0, &second), "T B V 09:30");
    assert_eq!(stepped(&grid, &second, 1, Step::Earlier).unwrap(), "S B U 09:00");
}
