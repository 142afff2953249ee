//! Small networks for longer walks at the ends, and for stops to avoid.

use super::grid::Grid;
use super::model::clock::MINUTE;
use super::model::question::Place;

/// N, S and Z lie in a row, 334 and 668 m apart. Only N and S are linked.
fn two_ways_to_a_last_walk() -> Grid {
    let mut grid = Grid::new(
        "     O      A      N      S      Z
         T  08:00  08:10    -      -      -
         U    -    08:15  08:20    -      -
         V    -    08:16    -    08:30    -",
    );
    for (id, north) in [("N", 49.0), ("S", 49.003), ("Z", 49.009)] {
        let stop = grid.stop(id);
        grid.network.stops[stop].point = Some((north, 9.0));
    }
    grid
}

#[test]
fn a_longer_last_walk_needs_a_transfer_that_reduction_drops() {
    let mut grid = two_ways_to_a_last_walk();
    grid.check("O S 07:00", ["T A U 08:25"]);
    grid.check("O Z 07:00", []);
    grid.wishes.end_walk = Some(15 * MINUTE);
    grid.check("O Z 07:00", ["T A V 08:41"]);
    grid.check("O Z 07:00-09:00", ["T A V 08:41"]);
    grid.check("O Z by 09:00", ["T A V 08:41"]);
    grid.wishes.end_walk = Some(17 * MINUTE);
    grid.check("O Z 07:00", ["T A U 08:36"]);
    grid.wishes.max_walk = Some(12 * MINUTE);
    grid.check("O Z 07:00", ["T A V 08:41"]);
}

#[test]
fn a_row_forbids_a_longer_last_walk() {
    let mut grid = two_ways_to_a_last_walk();
    grid.transfer("N", "Z", None);
    grid.wishes.end_walk = Some(17 * MINUTE);
    grid.check("O Z 07:00", ["T A V 08:41"]);
}

#[test]
fn a_ride_passes_an_avoided_stop() {
    let mut grid = Grid::new(
        "     A      B      C      D
         T  08:00  08:10  08:20    -
         U    -    08:15    -    08:30
         V    -      -    08:30  08:50",
    );
    grid.check("A D 07:00", ["T B U 08:30"]);
    grid.wishes.avoid_stops = vec![Place::Stops(vec![grid.stop("B")])];
    grid.check("A D 07:00", ["T C V 08:50"]);
    grid.check("A B 07:00", []);
}
