//! The repairs of stop times, and frequencies.

use super::*;

#[track_caller]
fn check(calls: &str, trip: &str, report: &[(u64, &str, &str)]) {
    let timetable = Tables::small().calls(calls).import();
    assert_eq!(trips(&timetable), [trip]);
    assert_report(&timetable, report);
}

#[test]
fn rows_may_come_in_any_order_and_mixed_with_other_trips() {
    let tables = Tables::small().with("trips", "trip_id,route_id,service_id\nT,R,all\nU,R,all");
    let timetable =
        tables.calls("T,C,100,8:20,8:20\nT,A,9,8:00,8:00\nU,B,2,9:10,9:10\nT,B,10,8:10,8:11\nU,A,1,9:00,9:00").import();
    assert_eq!(trips(&timetable), ["T A 08:00:00 B 08:10:00-08:11:00 C 08:20:00", "U A 09:00:00 B 09:10:00"]);
    assert_report(&timetable, &[]);
}

#[test]
fn lone_times_stand_for_both_and_untimed_ends_are_trimmed() {
    let report = [(2, "start or end", "line 2"), (2, "stands for both", "line 3")];
    check("T,A,1,,\nT,B,2,,8:00\nT,C,3,8:10,\nT,D,4,,", "T B 08:00:00 C 08:10:00", &report);
}

#[test]
fn a_step_back_of_over_twelve_hours_is_midnight() {
    let calls = "T,A,1,23:50,23:50\nT,B,2,23:59,0:01\nT,C,3,0:20,0:20";
    check(calls, "T A 23:50:00 B 23:59:00-24:01:00 C 24:20:00", &[(1, "midnight", "line 3")]);
    check("T,A,1,20:00,20:00\nT,B,2,8:00,8:00", "T A 20:00:00 B 20:00:00", &[(1, "steps back", "line 3")]);
    check("T,A,1,20:00,20:00\nT,B,2,7:59:59,7:59:59", "T A 20:00:00 B 31:59:59", &[(1, "midnight", "line 3")]);
}

#[test]
fn after_a_long_way_a_step_back_of_over_three_hours_is_midnight() {
    let stops = "stop_id,stop_name,stop_lat,stop_lon\nA,A,50,8\nNear,N,50.89,8\nFar,F,50.91,8\nLost,L";
    let import =
        |calls: &str| Tables::small().with("stops", stops).calls(&format!("T,A,1,22:00,22:00\n{calls}")).import();
    for (calls, end) in [
        ("T,Far,2,18:59,19:05\nT,Near,3,19:10,19:10", "Far 42:59:00-43:05:00 Near 43:10:00"),
        ("T,Far,2,,13:05", "Far 37:05:00"),
        ("T,Near,2,,\nT,Far,3,13:05,13:05", "Far 37:05:00"),
        ("T,Far,2,6:00,6:00", "Far 30:00:00"),
        ("T,Near,2,47:00,47:00\nT,A,3,47:00,47:00\nT,Far,4,13:00,13:00", "Far 61:00:00"),
        ("T,Far,2,19:00,19:00", "Far 22:00:00"),
        ("T,Far,2,23:00,13:05", "Far 23:00:00"),
        ("T,Near,2,13:05,13:05", "Near 22:00:00"),
        ("T,Lost,2,13:05,13:05", "Lost 22:00:00"),
        ("T,Near,2,23:00,23:00\nT,Far,3,13:05,13:05", "Far 23:00:00"),
    ] {
        let trip = trips(&import(calls)).remove(0);
        assert!(trip.ends_with(end), "{trip}");
    }
    assert_report(&import("T,Far,2,13:05,13:05"), &[(1, "no position", "line 5"), (1, "over 100 km", "line 3")]);
}

#[test]
fn a_frequency_that_ends_before_it_starts_has_wrapped_at_midnight() {
    let rows = "trip_id,start_time,end_time,headway_secs\nT,23:30,0:30,1800\nT,25:00,1:10,1800\nT,26:00,1:00,60";
    let timetable = Tables::small().with("frequencies", rows).import();
    assert!(timetable.data.trips.iter().map(|trip| trip.start.to_clock()).eq(["23:30:00", "24:00:00", "25:00:00"]));
    assert_report(&timetable, &[(2, "wrapped at midnight", "line 2"), (1, "not after start_time", "line 4")]);
}

#[test]
fn untimed_calls_are_spaced_by_shape_then_by_distance_then_evenly() {
    let calls = |[a, b, c, d]: [&str; 4]| format!("T,A,1,7:00,8:00,{a}\nT,B,2,,,{b}\nT,C,3,,,{c}\nT,D,4,8:10,8:10,{d}");
    let trip = |b: &str, c: &str| format!("T A 07:00:00-08:00:00 B {b} C {c} D 08:10:00");
    check(&calls(["10", "11", "11", "20"]), &trip("08:01:00", "08:01:00"), &[(2, "shape_dist", "line 3")]);
    for distances in [["0", "", "2", "3"], ["0", "2", "1", "3"], ["1", "1", "1", "1"]] {
        check(&calls(distances), &trip("08:02:30", "08:07:30"), &[(2, "between the stops", "line 3")]);
    }
    let nowhere =
        Tables::small().with("stops", "stop_id,stop_name,stop_lat,stop_lon\nA,A,50,8\nB,B,0,0\nC,C,51,8\nD,D,52,8");
    assert_eq!(trips(&nowhere.calls(&calls([""; 4])).import()), [trip("08:03:20", "08:06:40")]);
}

#[test]
fn half_a_second_rounds_up() {
    let calls = "T,A,1,8:00,8:00,0.1\nT,B,2,,,0.3\nT,C,3,8:00:01,8:00:01,0.5";
    check(calls, "T A 08:00:00 B 08:00:01 C 08:00:01", &[(1, "shape_dist", "line 3")]);
}

#[test]
fn bad_rows_are_skipped_and_counted() {
    let calls = "T,A,1,8:00,8:00\nT,,2,,\nT,X,3,8:05,8:05\nT,Y,4,8:06,8:06\nZ,A,1,8:00,8:00\nT,C,x,8:07,8:07\n\
                 T,B,5,8:10,8:10\nT,B,5,8:10,8:10";
    let report = [
        (1, "demand-responsive", "line 3"),
        (2, "stop_id is not defined", "line 4: \"X\""),
        (1, "trip_id is not defined", "line 6: \"Z\""),
        (1, "stop_sequence is not a valid value", "line 7: \"x\""),
        (1, "same call twice", "line 9"),
    ];
    check(calls, "T A 08:00:00 B 08:10:00", &report);
}

#[test]
fn trips_that_cannot_be_ridden_are_skipped() {
    let tables = Tables::small().with("trips", "trip_id,route_id,service_id\nT,R,all\nU,R,all\nV,R,all");
    let timetable = tables
        .calls("T,A,1,8:00,8:00\nT,B,2,720:00,720:00\nU,A,1,8:00,8:00\nV,A,1,8:00,8:00\nV,B,2,720:01,720:01")
        .import();
    assert_eq!(trips(&timetable), ["T A 08:00:00 B 720:00:00"]);
    assert_report(&timetable, &[(1, "fewer than two", "line 3: \"U\""), (1, "30 days", "line 4: \"V\"")]);
}

#[test]
fn a_frequency_trip_runs_only_as_copies() {
    let rows = "trip_id,start_time,end_time,headway_secs,exact_times\n\
                T,6:00,7:00,1800,1\nT,6:30,6:51,1200,\nT,9:00,9:00,60,\nT,9:00,10:00,0,\nT,719:00,721:00,3600,";
    let timetable = Tables::small().with("frequencies", rows).import();
    assert_eq!(trips(&timetable), ["T A 06:00:00 B 06:10:00", "T A 06:30:00 B 06:40:00", "T A 06:50:00 B 07:00:00"]);
    let headways = [0, 2]
        .map(|index| timetable.data.trips[TripId(index)].headway.map(|headway| (headway.interval.0, headway.exact)));
    assert_eq!(headways, [Some((1800, true)), Some((1200, false))]);
    let report =
        [(1, "end_time", "line 4"), (1, "headway_secs", "line 5"), (1, "30 days", "line 6"), (1, "same run", "line 3")];
    assert_report(&timetable, &report);
}

#[test]
fn alike_trips_share_their_pattern_timing_and_days() {
    let tables = Tables::small().with("trips", "trip_id,route_id,service_id\nT,R,all\nU,R,same");
    let tables = tables.calendar("all,1,1,1,1,1,1,1,20260601,20260630\nsame,1,1,1,1,1,1,1,20260601,20260630");
    let data = tables.calls("T,A,1,8:00,8:00\nT,B,2,8:10,8:10\nU,A,1,9:00,9:00\nU,B,2,9:10,9:10").import().data;
    assert_eq!([data.trips.len(), data.patterns.len(), data.timings.iter().len(), data.day_sets.len()], [2, 1, 1, 1]);
}
