//! Shapes, cut at the calls.

use super::*;

/// A way that swings east from A to B, and west from there to C.
const SWINGS: [(f64, f64); 5] = [(50.0, 8.0), (50.05, 8.02), (50.1, 8.0), (50.2, 7.98), (50.3, 8.0)];

/// The trip T calls at the stops that `calls` lists, each with its distance after a colon if it has one.
fn feed(calls: &str, points: &[(f64, f64)], distances: &[f64]) -> Tables {
    let calls = calls.split(' ').enumerate().map(|(index, call)| {
        let (stop, distance) = call.split_once(':').unwrap_or((call, ""));
        format!("T,{stop},{index},8:{index:02},8:{index:02},{distance}\n")
    });
    // The last point comes first, since the order of the rows means nothing.
    let rows = points.iter().enumerate().rev().map(|(index, (latitude, longitude))| {
        let distance = distances.get(index).map(f64::to_string).unwrap_or_default();
        format!("S,{latitude},{longitude},{index},{distance}\n")
    });
    let header = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled";
    Tables::small()
        .with("trips", "trip_id,route_id,service_id,shape_id\nT,R,all,S")
        .calls(&calls.collect::<String>())
        .with("shapes", format!("{header}\n{}", rows.collect::<String>()))
}

/// The bends after each call of the first trip, or `None` where it has no shape.
fn bends(timetable: &Timetable) -> Vec<Option<Vec<(f64, f64)>>> {
    let shapes = &timetable.data.shapes;
    let after = |call| {
        let piece = shapes.piece(shapes.of_trip(TripId(0))?, call)?;
        Some(shapes.bends(piece).map(|bend| (bend.latitude, bend.longitude)).collect())
    };
    (0..timetable.trip_calls(TripId(0)).len() - 1).map(after).collect()
}

#[test]
fn a_shape_is_cut_alike_with_distances_in_any_unit_or_none() {
    let kilometres = [0.0, 5.7, 11.5, 22.7, 33.9];
    for (calls, distances) in [
        ("A B C", &[][..]),
        ("A:0 B:11.5 C:33.9", &kilometres),
        ("A:0 B:11500 C:33900", &kilometres),
        ("A:0 B:11.5 C:33.9", &[]),
        ("A:0 B C:33.9", &kilometres),
        ("A:0 B:1e300 C:1e301", &[0.0, 1e300, 1e300, 1e300, 1e300]),
    ] {
        let timetable = feed(calls, &SWINGS, distances).import();
        assert_eq!(bends(&timetable), [Some(vec![SWINGS[1]]), Some(vec![SWINGS[3]])], "{calls}");
        assert_report(&timetable, &[]);
    }
}

#[test]
fn a_trip_takes_only_its_part_of_a_shape_and_small_bends_go() {
    let wobbly =
        [(50.0, 8.0), (50.05, 8.02), (50.1, 8.0), (50.15, 8.00002), (50.15, 8.00002), (50.3, 8.0), (50.4, 8.1)];
    assert_eq!(bends(&feed("B C", &wobbly, &[]).import()), [Some(vec![])]);
    assert_eq!(bends(&feed("A C", &wobbly, &[]).import()), [Some(vec![wobbly[1], wobbly[2]])]);
}

#[test]
fn loops_and_ways_out_and_back_are_followed_in_order() {
    let (east, west) = (Some(vec![SWINGS[1]]), Some(vec![SWINGS[3]]));
    let ring = [(50.0, 8.0001), (50.05, 8.02), (50.1, 8.0), (50.05, 7.98), (50.0, 8.0)];
    assert_eq!(bends(&feed("A B A", &ring, &[]).import()), [east.clone(), Some(vec![ring[3]])]);
    // The way back passes B more closely than the way out.
    let mut out_and_back: Vec<_> = SWINGS.into_iter().chain(SWINGS.into_iter().rev()).collect();
    out_and_back[2].1 += 0.0002;
    assert_eq!(bends(&feed("A B C B A", &out_and_back, &[]).import()), [east.clone(), west.clone(), west, east]);
}

#[test]
fn distances_tell_at_which_pass_a_trip_calls() {
    let lasso = [(50.0, 8.0), (50.1, 8.0), (50.15, 8.02), (50.1, 8.0), (50.3, 8.0)];
    let cut = |calls| bends(&feed(calls, &lasso, &[0.0, 1.0, 2.0, 3.0, 4.0]).import());
    assert_eq!(cut("A:0 B:1 C:4"), [Some(vec![]), Some(vec![lasso[2], lasso[3]])]);
    assert_eq!(cut("A:0 B:3 C:4"), [Some(vec![lasso[1], lasso[2]]), Some(vec![])]);
}

#[test]
fn a_shape_that_does_not_fit_gives_straight_lines_and_a_finding() {
    let elsewhere = SWINGS.map(|(latitude, longitude)| (latitude, longitude + 1.0));
    for tables in [feed("C B A", &SWINGS, &[]), feed("A B C", &elsewhere, &[]), feed("A B C", &SWINGS[..1], &[])] {
        let timetable = tables.import();
        assert_eq!(timetable.data.shapes, Shapes::default());
        assert_report(&timetable, &[(1, "reversed, broken or far from its stops", "line 2: \"T\"")]);
    }
    let short = feed("A B C D", &SWINGS, &[]).import();
    assert_eq!(bends(&short), [Some(vec![SWINGS[1]]), Some(vec![SWINGS[3]]), None]);
    assert_report(&short, &[(1, "misses some of its stops", "line 2")]);
    let unknown = feed("A B", &SWINGS, &[]).with("trips", "trip_id,route_id,service_id,shape_id\nT,R,all,X");
    assert_report(&unknown.import(), &[(1, "is not in shapes.txt", "line 2")]);
}

#[test]
fn no_fault_of_the_table_ends_the_import() {
    let header = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence";
    let long_row = format!("{header}\nS,50,8,{}", "1".repeat(2 * limits::ROW_BYTES));
    for content in ["shape_id,x,y\nS,1,2\nS,3,4", &long_row] {
        let timetable = feed("A B", &SWINGS, &[]).with("shapes", content).import();
        assert_report(&timetable, &[(1, "the table is unusable; ignored", "")]);
    }
    let rows = format!("{header}\nS,50,8,1\nS,91,8,2\nS,0,0,3\nS,50.05,8.02,4\n,50,9,5\nS,50.1,8,6");
    let timetable = feed("A B", &SWINGS, &[]).with("shapes", rows).import();
    assert_eq!(bends(&timetable), [Some(vec![SWINGS[1]])]);
    assert_report(&timetable, &[(1, "shape_pt_lat is not", "line 3"), (1, "0,0", "line 4"), (1, "is blank", "line 6")]);
}

#[cfg(feature = "cli")]
#[test]
fn a_run_moves_along_its_shape_even_when_it_is_late() {
    let engine = crate::engine::Engine::new(feed("A B C", &SWINGS, &[]).import());
    let name = RunName::new("T", date("2026-06-01"));
    let delay = Change::Delay { run: name.clone(), by: Seconds::minutes(5), from_sequence: None };
    let run = engine.with_changes(&[delay]).unwrap().run(&name).unwrap();
    let positions = SWINGS.map(|(latitude, longitude)| Position { latitude, longitude });
    assert_eq!([run.way(0), run.way(1), run.way(2)], [&positions[..3], &positions[2..], &[]]);
    let at = |seconds| run.position_at(run.call(0).scheduled_departure + Seconds(300 + seconds));
    for (index, position) in (0..).zip(positions) {
        assert!(at(30 * index).unwrap().metres_to(position) < 1.0, "{index}");
    }
    assert_eq!([at(-1), at(121)], [None, None]);
}
