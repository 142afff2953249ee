//! Transfer rules, pathways and staying aboard.

use super::*;

/// A line for each continuation: the trips with their starts, the day offset, and the first date and number of days.
fn in_seat_transfers(timetable: &Timetable) -> Vec<String> {
    let data = &timetable.data;
    let run = |trip: TripId| format!("{} {}", data.trips[trip].id, &data.trips[trip].start.to_clock()[..5]);
    let spell = |link: &InSeatTransfer| {
        let days = &data.day_sets[link.days];
        let first = timetable.date(days.iter().next().unwrap()).format("%m-%d");
        format!("{} {} {:+} {first} x{}", run(link.from), run(link.to), link.day_offset, days.len())
    };
    data.in_seat_transfers.iter().map(spell).collect()
}

/// T ends at B at 08:10 every day, and U starts there at `start`.
fn linked(start: &str, service: &str) -> Tables {
    Tables::small()
        .with("trips", format!("trip_id,route_id,service_id,block_id\nT,R,all,1\nU,R,{service},1"))
        .calendar("all,1,1,1,1,1,1,1,20260601,20260630\nmondays,1,0,0,0,0,0,0,20260601,20260630")
        .calls(&format!("T,A,1,8:00,8:00\nT,B,2,8:10,8:10\nU,B,1,{start},{start}\nU,C,2,40:00,40:00"))
}

fn stay_aboard(tables: Tables) -> Timetable {
    tables.with("transfers", "from_trip_id,to_trip_id,transfer_type\nT,U,4\nT,U,4").import()
}

fn by_blocks(tables: &Tables) -> Vec<String> {
    in_seat_transfers(&tables.import_with(&ImportOptions { blocks: true, ..ImportOptions::default() }).unwrap())
}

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
fn type_4_leads_into_the_first_run_within_a_day() {
    assert_eq!(in_seat_transfers(&stay_aboard(linked("8:10", "all"))), ["T 08:00 U 08:10 +0 06-01 x30"]);
    assert_eq!(in_seat_transfers(&stay_aboard(linked("8:09", "all"))), ["T 08:00 U 08:09 +1 06-01 x29"]);
    assert_eq!(in_seat_transfers(&stay_aboard(linked("32:15", "mondays"))), ["T 08:00 U 32:15 -1 06-02 x5"]);
    // Sunday's run arrives exactly 24 hours before Monday's leaves.
    let expected = ["T 08:00 U 08:10 +0 06-01 x5", "T 08:00 U 08:10 +1 06-07 x4"];
    assert_eq!(in_seat_transfers(&stay_aboard(linked("8:10", "mondays"))), expected);
}

#[test]
fn the_day_to_stay_aboard_in_is_one_of_elapsed_hours() {
    let weekend = |saturday, sunday| {
        let dates = format!("service_id,date,exception_type\nall,{saturday},1\nmondays,{sunday},1");
        in_seat_transfers(&stay_aboard(linked("8:40", "mondays").calendar("").with("calendar_dates", dates)))
    };
    assert_eq!(weekend("20260328", "20260329"), ["T 08:00 U 08:40 +1 03-28 x1"]);
    assert_eq!(weekend("20260321", "20260322"), [""; 0]);
}

#[test]
fn each_copy_of_a_frequency_trip_has_its_own_partner() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\nT,8:00,8:40,1200\nU,8:00,9:00,900";
    let timetable = stay_aboard(linked("8:00", "all").with("frequencies", frequencies));
    assert_eq!(in_seat_transfers(&timetable), ["T 08:00 U 08:15 +0 06-01 x30", "T 08:20 U 08:30 +0 06-01 x30"]);
}

#[test]
fn a_block_carries_on_from_the_same_stop_within_half_an_hour() {
    assert_eq!(by_blocks(&linked("8:40", "mondays")), ["T 08:00 U 08:40 +0 06-01 x5"]);
    assert_eq!(in_seat_transfers(&linked("8:40", "all").import()), [""; 0]);
    let elsewhere = linked("8:40", "all").calls("T,A,1,8:00,8:00\nT,B,2,8:10,8:10\nU,C,1,8:20,8:20\nU,D,2,9:00,9:00");
    let forbidden = linked("8:40", "all").with("transfers", "from_trip_id,to_trip_id,transfer_type\nT,U,5");
    for tables in [linked("8:40:01", "all"), linked("8:09", "all"), elsewhere.clone(), forbidden] {
        assert_eq!(by_blocks(&tables), [""; 0]);
    }
    let station = elsewhere.with("stops", "stop_id,location_type,parent_station\nA\nB,0,S\nC,0,S\nD\nS,1");
    assert_eq!(by_blocks(&station), ["T 08:00 U 08:20 +0 06-01 x30"]);
}

#[test]
fn the_next_run_of_a_block_depends_on_the_day() {
    let tables = linked("8:40", "all")
        .with("trips", "trip_id,route_id,service_id,block_id\nT,R,all,1\nU,R,mondays,1\nV,R,all,1")
        .calls("T,A,1,8:00,8:00\nT,B,2,8:10,8:10\nU,B,1,8:15,8:15\nU,C,2,8:20,8:20\nV,B,1,8:30,8:30\nV,D,2,9:00,9:00");
    assert_eq!(by_blocks(&tables), ["T 08:00 U 08:15 +0 06-01 x5", "T 08:00 V 08:30 +0 06-02 x25"]);
}
