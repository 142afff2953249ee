//! Small networks that each show one thing a trip-based search can get wrong.

use super::grid::{Grid, SATURDAY, run, time};
use super::model::change::{Change, ExtraCall};
use super::model::clock::{MINUTE, Secs};
use super::model::network::Link;
use super::model::question::Place;

/// Reduction drops the change from T to V, since U gets there sooner.
fn reduced_transfer() -> Grid {
    let mut grid = Grid::new(
        "     A      B      C      D
         T  08:00  08:10  08:20    -
         U    -      -    08:25  08:40
         V    -    08:15    -    08:50",
    );
    grid.check("A D 07:00", ["T C U 08:40"]);
    grid
}

fn delay(trip: &str, minutes: Secs, from_sequence: Option<u32>) -> Change {
    Change::Delay { run: run(trip), by: minutes * MINUTE, from_sequence }
}

#[test]
fn a_change_brings_back_a_reduced_transfer_and_its_undo_takes_it_away() {
    let mut grid = reduced_transfer();
    for change in [
        Change::Cancel { run: run("U") },
        delay("U", 20, None),
        delay("U", -5, None),
        delay("T", 4, Some(3)),
        Change::CloseStop { stop: grid.stop("C"), first: SATURDAY, last: SATURDAY },
        Change::SuspendLine { line: 1, first: SATURDAY, last: SATURDAY },
    ] {
        grid.changes.push(change);
        grid.check("A D 07:00", ["T B V 08:50"]);
        grid.changes.clear();
        grid.check("A D 07:00", ["T C U 08:40"]);
    }
}

#[test]
fn an_option_brings_back_a_reduced_transfer() {
    let mut grid = reduced_transfer();
    grid.wishes.avoid_lines = vec![1];
    grid.check("A D 07:00", ["T B V 08:50"]);
    grid.wishes.avoid_lines.clear();
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 5 * MINUTE));
    grid.check("A D 07:00", ["T B V 08:50"]);
    grid.wishes.extra_change = 3 * MINUTE + 1;
    grid.check("A D 07:00", []);
}

#[test]
fn one_stay_at_the_via_leaves_the_other_changes_free() {
    let mut grid = Grid::new(
        "     A      B      C      B      D      E
         T  08:00  08:10    -      -      -      -
         U    -    08:15  08:20  08:35    -      -
         V    -      -      -      -    08:50  09:00",
    );
    grid.transfer("B/U", "D/V", Some(10));
    grid.transfer("C/U", "D/V", Some(10));
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 0));
    grid.check("A E 07:00", ["T B U C V 09:00"]);
    grid.check("A E 07:00-09:00", ["T B U C V 09:00"]);
    grid.check("A E by 10:00", ["T B U C V 09:00"]);
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 6 * MINUTE));
    grid.check("A E 07:00", ["T B U B V 09:00"]);
}

#[test]
fn the_stay_is_made_at_the_visit_that_lets_the_rider_leave_latest() {
    let mut grid = Grid::new(
        "     A      B      C      B      D
         S  08:00  08:10    -      -      -
         T  08:08  08:18    -      -      -
         U    -    08:12  08:17  08:22    -
         V    -    08:30  08:35  08:40    -
         W    -      -      -    08:45  09:00",
    );
    grid.transfer("B/S", "B/W", None);
    grid.transfer("B/T", "B/W", None);
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 10 * MINUTE));
    grid.check("A D 07:00", ["T B V B W 09:00"]);
    grid.changes.push(Change::Cancel { run: run("V") });
    grid.check("A D 07:00", ["S B U B W 09:00"]);
}

#[test]
fn an_extra_trip_is_changed_into_and_obeys_a_closure_made_before_it() {
    let mut grid = reduced_transfer();
    let call = |stop: &str, at: &str| ExtraCall { stop: grid.stop(stop), arrival: time(at), departure: time(at) };
    let calls = vec![call("B", "08:12"), call("D", "08:20")];
    grid.changes.push(Change::AddTrip { trip: "X".to_owned(), first: SATURDAY, last: SATURDAY, mode: "bus", calls });
    grid.check("A D 07:00", ["T B X 08:20"]);
    grid.changes.insert(0, Change::CloseStop { stop: grid.stop("B"), first: SATURDAY, last: SATURDAY });
    grid.check("A D 07:00", ["T C U 08:40"]);
}

#[test]
fn the_best_transfer_depends_on_the_day() {
    let mut grid = Grid::new(
        "     A      B      C      D
         T  08:00  08:10  08:20    -    days=01
         U    -      -    08:25  08:40  days=0
         V    -    08:15    -    08:50  days=01",
    );
    grid.check("A D 07:00-33:00", ["T C U 08:40", "T B V 08:50"]);
}

#[test]
fn a_rider_changes_to_a_trip_that_overtakes_and_back_to_an_earlier_one_still_waiting() {
    let mut grid = Grid::new(
        "     A         B         C      D
         T  08:00  08:10-08:30  08:40  09:20
         U  08:05     08:15     08:50  09:00",
    );
    grid.check("A C 08:01", ["U B T 08:40", "U 08:50"]);
    grid.check("A D by 09:30", ["U 09:00"]);
}

#[test]
fn the_second_visit_of_a_loop_has_transfers_of_its_own() {
    let mut grid = Grid::new(
        "     A      B      A      C
         T  08:00  08:10  08:20    -
         U    -      -    08:25  08:40",
    );
    grid.check("B C 07:00", ["T A U 08:40"]);
}

#[test]
fn footpaths_are_one_way_and_do_not_chain() {
    let mut grid = Grid::new(
        "     A      B      C      D      E
         T  08:00  08:10    -      -      -
         U    -      -      -    08:20  08:30
         V    -      -    08:40    -    08:50",
    );
    grid.transfer("B", "C", Some(2));
    grid.transfer("C", "D", Some(2));
    grid.transfer("D", "B", Some(2));
    grid.check("A E 07:00", ["T B V 08:50"]);
}

#[test]
fn a_rule_for_one_trip_makes_a_later_arrival_better() {
    let mut grid = Grid::new(
        "     A      B      C
         T  08:00  08:10    -
         U  08:01  08:14    -
         V    -    08:15  08:30",
    );
    grid.transfer("B", "B", None);
    grid.transfer("B/U", "B/V", Some(1));
    grid.check("A C 07:00", ["U B V 08:30"]);
}

#[test]
fn a_delay_breaks_staying_aboard() {
    let mut grid = Grid::new(
        "     A      B      C
         T  08:00  08:10    -
         U    -    08:10  08:30
         V    -    09:10  09:30",
    );
    grid.network.links.push(Link { from: "T".to_owned(), to: "U".to_owned(), allowed: true });
    grid.check("A C 07:00", ["T = U 08:30"]);
    grid.changes.push(delay("T", 1, None));
    grid.check("A C 07:00", ["T B V 09:30"]);
    grid.changes.push(delay("U", 1, None));
    grid.check("A C 07:00", ["T = U 08:31"]);
}

#[test]
fn a_night_that_is_an_hour_short_loses_a_connection() {
    let mut grid = Grid::new(
        "     A      B      C
         T  23:00  26:50    -    days=01
         U    -    03:30  04:00  days=12
         V    -    04:00  04:30  days=12",
    );
    grid.check("A C 22:00", ["T B V 04:30"]);
    grid.check("A C 46:00", ["T B U 04:00"]);
}

#[test]
fn a_journey_that_only_waits_for_a_later_one_is_not_in_the_window() {
    let mut grid = Grid::new(
        "     A      B      C
         T  08:00  08:10    -
         U  10:00  10:10    -
         V    -    10:15  10:30",
    );
    grid.check("A C 07:00-09:00", []);
    grid.check("A C 09:00-10:00", ["U B V 10:30"]);
}

#[test]
fn a_journey_has_sixteen_rides_at_most() {
    let heading: String = (0..=17).map(|stop| format!("S{stop} ")).collect();
    let row = |hop: usize| format!("\nT{hop} {}{hop}:00 {hop}:30", "- ".repeat(hop));
    let mut grid = Grid::new(&(heading + &(0..17).map(row).collect::<String>()));
    let sixteen: String = (1..16).map(|hop| format!("S{hop} T{hop} ")).collect();
    grid.check("S0 S16 00:00", [&format!("T0 {sixteen}15:30")]);
    grid.check("S0 S17 00:00", []);
    grid.check("S0 S17 by 20:00", []);
}

#[test]
fn a_trip_can_have_more_calls_than_a_byte_counts() {
    let heading: String = (0..300).map(|stop| format!("S{stop} ")).collect();
    let times: String = (0..300).map(|minute| format!("{}:{:02} ", 8 + minute / 60, minute % 60)).collect();
    let mut grid =
        Grid::new(&format!("{heading} Z\nT {times}\nU {} 13:00 {} 13:30", "- ".repeat(280), "- ".repeat(19)));
    grid.check("S270 Z 07:00-14:00", ["T S280 U 13:30"]);
    grid.check("S1 S299 by 14:00", ["T 12:59"]);
    grid.changes.push(delay("T", 19, Some(260)));
    grid.check("S1 Z 07:00", []);
}

#[test]
fn riding_through_the_via_is_enough_unless_a_stay_is_asked_for() {
    let mut grid = Grid::new(
        "     A         B         C
         T  08:00  08:30-08:35  09:00
         U    -       09:30     10:00
         X  08:00       -       08:40",
    );
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 0));
    grid.check("A C 07:00", ["T 09:00"]);
    grid.check("A C by 09:30", ["T 09:00"]);
    grid.wishes.via = Some((Place::Stops(vec![grid.stop("B")]), 30 * MINUTE));
    grid.check("A C 07:00", ["T B U 10:00"]);
}

#[test]
fn a_rider_lets_runs_go_by_for_one_that_continues() {
    let mut grid = Grid::new(
        "     A      B      C      D
         S  07:00  07:10    -      -
         T    -    08:00  08:10    -
         U    -    09:00  09:10    -
         V    -      -    09:10  09:30",
    );
    grid.network.links.push(Link { from: "U".to_owned(), to: "V".to_owned(), allowed: true });
    grid.check("A D 06:00", ["S B U = V 09:30"]);
    grid.changes.push(Change::Cancel { run: run("U") });
    grid.check("A D 06:00", ["S B T C V 09:30"]);
}
