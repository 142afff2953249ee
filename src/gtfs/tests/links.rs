//! Transfer rules and pathways.

use super::*;

#[test]
fn rules_and_pathways_of_the_sample() {
    let timetable = Tables::sample().import();
    let id = |stop| timetable.stop(stop).id.as_str();
    let rules =
        timetable.data.rules.iter().map(|rule| (id(rule.from), id(rule.to), rule.from_runs, rule.to_runs, rule.effect));
    assert!(rules.eq([
        ("H", "H", Runs::All, Runs::All, RuleEffect::Takes(Seconds(240))),
        ("B", "P", Runs::Line(LineId(1)), Runs::Line(LineId(2)), RuleEffect::Waits),
        ("H1", "H2", Runs::Trip(TripId(1)), Runs::All, RuleEffect::Impossible),
        ("P", "B", Runs::All, Runs::All, RuleEffect::DefaultTime),
    ]));
    let ways = timetable.data.pathways.iter().map(|way| (id(way.from), id(way.to), way.time.0, way.step_free));
    let expected = [
        ("H1B", "HN", 40, false),
        ("HN", "H1B", 40, false),
        ("HN", "H2", 56, true),
        ("H2", "HN", 56, true),
        ("HE", "HN", 30, true),
    ];
    assert!(ways.eq(expected));
}

#[test]
fn a_rule_with_an_unknown_id_is_skipped_and_a_trip_overrides_its_route() {
    let rows =
        "from_stop_id,to_stop_id,transfer_type,from_route_id,from_trip_id\nA,X,3,,\nA,A,3,X,T\nA,A,9,,\nA,A,,R,T";
    let timetable = Tables::small().with("transfers", rows).import();
    assert!(timetable.data.rules.iter().map(|rule| rule.from_runs).eq([Runs::Trip(TripId(0))]));
    assert_report(
        &timetable,
        &[(1, "to_stop_id", "line 2"), (1, "from_route_id", "line 3"), (1, "transfer_type", "line 4")],
    );
}

#[test]
fn a_change_that_nobody_could_make_in_its_time_is_kept_with_a_warning() {
    let rows = "from_stop_id,to_stop_id,transfer_type,min_transfer_time\n\
                B,C,2,180\nA,B,1,\nC,B,2,7200\nA,C,0,\nA,D,3,\nA,A,2,0";
    let timetable = Tables::small().with("transfers", rows).import();
    assert_eq!(timetable.data.rules.len(), 6);
    assert_report(&timetable, &[(2, "faster than anyone runs", "line 2: \"22.2 km in 180 s, from B to C\"")]);
}
