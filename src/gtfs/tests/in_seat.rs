//! Staying aboard.

use super::*;

/// A line for each in-seat transfer: the trips with their starts, the day offset, and the first date and number of days.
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
fn type_4_leads_into_the_same_service_day_or_the_next_if_the_times_say_so() {
    let paired = |start, service| in_seat_transfers(&stay_aboard(linked(start, service)));
    assert_eq!(paired("8:10", "all"), ["T 08:00 U 08:10 +0 06-01 x30"]);
    assert_eq!(paired("8:10", "mondays"), ["T 08:00 U 08:10 +0 06-01 x5"]);
    assert_eq!(paired("32:15", "mondays"), ["T 08:00 U 32:15 +0 06-01 x5"]);
    assert_eq!(paired("8:09", "all"), ["T 08:00 U 08:09 +1 06-01 x29"]);
    assert_eq!(paired("8:09", "mondays"), ["T 08:00 U 08:09 +1 06-07 x4"]);
}

#[test]
fn the_run_of_the_next_day_must_not_leave_before_the_arrival() {
    let weekend = |saturday, sunday| {
        let dates = format!("service_id,date,exception_type\nall,{saturday},1\nmondays,{sunday},1");
        let calls = "T,A,1,8:00,8:00\nT,B,2,32:10,32:10\nU,B,1,8:40,8:40\nU,C,2,9:00,9:00";
        stay_aboard(linked("8:40", "mondays").calendar("").with("calendar_dates", dates).calls(calls))
    };
    assert_eq!(in_seat_transfers(&weekend("20260321", "20260322")), ["T 08:00 U 08:40 +1 03-21 x1"]);
    // The clocks go forward, so Sunday starts 23 hours after Saturday.
    let short_night = weekend("20260328", "20260329");
    assert_eq!(in_seat_transfers(&short_night), [""; 0]);
    assert_report(&short_night, &[(1, "never follows", "line 2")]);
}

#[test]
fn each_copy_of_a_frequency_trip_has_its_own_partner() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\nT,8:00,8:40,1200\nU,8:00,9:00,900";
    let timetable = stay_aboard(linked("8:00", "all").with("frequencies", frequencies));
    assert_eq!(in_seat_transfers(&timetable), ["T 08:00 U 08:15 +0 06-01 x30", "T 08:20 U 08:30 +0 06-01 x30"]);
    let frequencies = "trip_id,start_time,end_time,headway_secs\nT,8:00,8:40,1200\nU,8:00,8:20,900";
    let timetable = stay_aboard(linked("8:00", "all").with("frequencies", frequencies));
    assert_eq!(in_seat_transfers(&timetable), ["T 08:00 U 08:15 +0 06-01 x30", "T 08:20 U 08:00 +1 06-01 x29"]);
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

/// T calls at the `first` stops a minute apart and arrives at 08:10. U of the same block leaves at 08:20.
fn one_vehicle(first: &str, second: &str) -> Tables {
    let calls = |trip: &str, stops: &str, minute: usize| {
        let row = |(index, stop)| format!("{trip},{stop},{index},8:{0:02},8:{0:02}\n", minute + index);
        stops.split(' ').enumerate().map(row).collect::<String>()
    };
    let stops = "stop_id,stop_lat,stop_lon,location_type,parent_station\nA,50.0,8\nB,50.1,8,0,S\nC,50.3,8\n\
                 B2,50.1001,8,0,S\nS,50.1,8,1\nEast,50.1,8.1\nNearA,50.0,8.01\nNowhere";
    linked("8:20", "all")
        .with("stops", stops)
        .calls(&(calls("T", first, 11 - first.split(' ').count()) + &calls("U", second, 20)))
}

fn runs_through(tables: &Tables) -> bool {
    !tables.import().data.in_seat_transfers.is_empty()
}

#[test]
fn a_line_runs_through_where_its_vehicle_goes_onward() {
    for (first, second, expected) in [
        ("A B", "B C", true),
        ("A B", "B2 C", true),
        ("A B", "B East", true),
        ("B C A B", "B C A B", true),
        ("B Nowhere B", "B Nowhere B", true),
        ("A B", "B A", false),
        ("A B", "B NearA C", false),
        ("B A B", "B A C B", false),
        ("A B", "A B", false),
        ("A B", "East C", false),
        ("A B", "B Nowhere C", false),
        ("Nowhere B", "B C", false),
        ("A Nowhere", "Nowhere C", false),
    ] {
        assert_eq!(runs_through(&one_vehicle(first, second)), expected, "{first} and {second}");
    }
}

#[test]
fn running_through_needs_one_line_a_short_pause_and_no_objection() {
    assert!(runs_through(&linked("8:20", "all")));
    assert!(!runs_through(&linked("8:20:01", "all")));
    assert!(!runs_through(&linked("8:20", "all").with("transfers", "from_trip_id,to_trip_id,transfer_type\nT,U,5")));
    let two_lines = linked("8:20", "all")
        .with("routes", "route_id,route_type\nR,3\nQ,3")
        .with("trips", "trip_id,route_id,service_id,block_id\nT,R,all,1\nU,Q,all,1");
    assert!(!runs_through(&two_lines));
    assert_eq!(by_blocks(&two_lines).len(), 1);
    let switched_off = ImportOptions { run_through: false, ..ImportOptions::default() };
    assert_eq!(in_seat_transfers(&linked("8:20", "all").import_with(&switched_off).unwrap()), [""; 0]);
}

#[test]
fn the_copies_of_a_ring_run_through_into_one_another() {
    let ring = Tables::small()
        .with("trips", "trip_id,route_id,service_id,block_id\nT,R,all,1")
        .calls("T,A,1,0:00,0:00\nT,B,2,0:10,0:10\nT,A,3,0:18,0:18");
    let every = |seconds| {
        let frequencies = format!("trip_id,start_time,end_time,headway_secs\nT,8:00,9:00,{seconds}");
        in_seat_transfers(&ring.clone().with("frequencies", frequencies).import())
    };
    assert_eq!(every(1200), ["T 08:00 T 08:20 +0 06-01 x30", "T 08:20 T 08:40 +0 06-01 x30"]);
    // The next run of the block has left before this one is back.
    assert_eq!(every(600), [""; 0]);
}

#[test]
fn type_4_displaces_the_next_trip_of_the_block_on_the_days_that_it_holds() {
    let tables = linked("8:15", "all")
        .with("trips", "trip_id,route_id,service_id,block_id\nT,R,all,1\nU,R,all,1\nV,R,mondays,2")
        .calls("T,A,1,8:00,8:00\nT,B,2,8:10,8:10\nU,B,1,8:15,8:15\nU,C,2,8:20,8:20\nV,B,1,8:30,8:30\nV,D,2,9:00,9:00");
    let with_rows = |rows| tables.clone().with("transfers", format!("from_trip_id,to_trip_id,transfer_type\n{rows}"));
    let expected = ["T 08:00 U 08:15 +0 06-02 x25", "T 08:00 V 08:30 +0 06-01 x5"];
    assert_eq!(by_blocks(&with_rows("T,V,4")), expected);
    assert_eq!(in_seat_transfers(&with_rows("T,V,4").import()), expected);
    for rows in ["T,U,4", "T,V,4\nT,V,5"] {
        assert_eq!(by_blocks(&with_rows(rows)), ["T 08:00 U 08:15 +0 06-01 x30"]);
    }
}
