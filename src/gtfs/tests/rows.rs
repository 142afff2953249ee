//! Stops, lines and the smaller tables, clean and untidy.

use super::*;

const STOP_COLUMNS: &str = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,stop_timezone";

#[test]
fn the_sample_is_read_field_by_field() {
    let timetable = Tables::sample().import();
    let data = &timetable.data;
    let expected = [
        "early A 07:58:00-08:00:00 H1 08:10:00",
        "late A 23:50:00 H1 24:05:00",
        "link H2 08:15:00 B 08:30:00",
        "onward B 08:32:00 C 08:45:30",
        "ferry P 08:00:00 W 08:25:00",
        "ferry P 08:40:00 W 09:05:00",
        "ferry P 09:20:00 W 09:45:00",
        "special A 09:00:00 H1 09:10:00 C 09:40:00",
    ];
    assert_eq!(trips(&timetable), expected);
    assert_report(&timetable, &[(1, "estimated by shape_dist_traveled", "line 13")]);
    let lines = data.lines.iter().map(|line| (line.name.as_str(), line.mode, line.colour, line.operator.unwrap().0));
    let (red, blue) = (Some([0xc8, 0x10, 0x2e]), Some([0, 0x57, 0xb8]));
    assert!(lines.eq([("S1", Mode::Rail, red, 0), ("62", Mode::Bus, None, 0), ("Fähre", Mode::Ferry, blue, 1)]));
    let late = &data.trips[TripId(1)];
    assert_eq!([&data.texts[late.headsign], &data.texts[late.name]], ["Höhenau Süd", "1899"]);
    assert_eq!((late.step_free, late.bicycles), (Known::Yes, Known::No));
    let access = |trip, call: usize| {
        timetable.trip_calls(TripId(trip)).get(call).map(|call| (call.pickup, call.drop_off)).unwrap()
    };
    assert_eq!(
        [access(0, 0).1, access(2, 1).1, access(3, 0).0],
        [Access::Barred, Access::OnRequest, Access::PhoneAhead]
    );
    assert_eq!(data.texts[timetable.trip_calls(TripId(7))[0].headsign], "Höhenau");
    assert_eq!(
        ["H1", "H2", "H1B", "B"].map(|id| stop(&timetable, id).step_free),
        [Known::Yes, Known::No, Known::Yes, Known::Unknown]
    );
    assert_eq!(["A", "P"].map(|id| stop(&timetable, id).other_names.concat()), ["Pont-du-Moulin", "Débarcadère"]);
    assert_eq!(
        [&stop(&timetable, "C").name, &stop(&timetable, "A").code, &stop(&timetable, "H2").platform],
        ["Café \"Seeblick\"", "101", "2"]
    );
    assert_eq!(data.feeds[0].attributions, ["An invented network, https://example.org", "Fähren Süd (operator)"]);
}

#[test]
fn a_platform_is_in_its_stations_zone() {
    let rows = "A,A,50,8,0,S,Asia/Tokyo\nS,S,50,8,1,,Europe/Lisbon\nB,B,51,8,0,T,Asia/Tokyo\nT,T,51,8,1,,\nC,C,52,8,,,asia/tokyo\nD,D,53,8,,,Mars";
    let timetable = Tables::small().with("stops", format!("{STOP_COLUMNS}\n{rows}")).import();
    let zones = ["A", "B", "C", "D"].map(|id| timetable.zone(timetable.find_stop(id).unwrap()).name());
    assert_eq!(zones, ["Europe/Lisbon", "Europe/Berlin", "Asia/Tokyo", "Europe/Berlin"]);
    assert_report(&timetable, &[(1, "stop_timezone", "line 7: \"Mars\"")]);
}

#[test]
fn impossible_parents_are_ignored() {
    let rows = "A,A,50,8,0,B\nB,B,50,8,0,A\nC,C,50,8,0,gone\nS,S,50,8,1,S\nD,,50,8,0,E\nE,East,50,8,0,";
    let timetable = Tables::small().with("stops", format!("{STOP_COLUMNS}\n{rows}")).import();
    let parents = ["A", "B", "C", "S", "D"].map(|id| stop(&timetable, id).parent);
    assert_eq!(parents, [None, None, None, None, timetable.find_stop("E")]);
    assert_eq!(stop(&timetable, "D").name, "East");
    let report = [
        (1, "taken as a station", "line 7"),
        (2, "not a station", "line 2"),
        (1, "not defined", "line 4"),
        (1, "a station has a parent", "line 5"),
        (1, "stop_name is blank", "line 6"),
    ];
    assert_report(&timetable, &report);
}

#[test]
fn doubtful_positions_are_dropped() {
    let timetable = Tables::small()
        .with("stops", "stop_id,stop_name,stop_lat,stop_lon\nA,A,47,37,8,54\nB,B,91,8\nC,C,0,0\nD,D,NaN,8")
        .import();
    assert!(timetable.stops().all(|(_, stop)| stop.position.is_none()));
    assert_report(
        &timetable,
        &[(1, "more values", "line 2"), (4, "no position", "line 2"), (2, "stop_lat", "line 3: \"91\"")],
    );
}

#[test]
fn a_stray_quote_costs_no_other_row() {
    let rows = "A,\"Open,50,8\nB,Plain,51,8\nC,\"Post, North\",52,8\nD,\"Two\r\nlines\",53,8\nD,Again,54,8";
    let timetable = Tables::small().with("stops", format!("{STOP_COLUMNS}\n{rows}")).import();
    assert!(timetable.stops().map(|(_, stop)| &stop.name).eq(["Open", "Plain", "Post, North", "Two lines"]));
    assert_report(
        &timetable,
        &[(1, "never closed", "line 2"), (1, "line breaks", "line 5"), (1, "already taken", "line 7")],
    );
}

#[test]
fn escape_sequences_reach_neither_names_nor_the_report() {
    let stops = format!("{STOP_COLUMNS}\nA,\x1b[31mRed\x1b[0m,50,8\nB,B,51,8,\x1b]0;title\x07x");
    let timetable = Tables::small().with("stops", stops).import();
    assert_eq!(stop(&timetable, "A").name, "Red");
    assert_report(
        &timetable,
        &[(2, "control characters", "line 2: \"A,Red,50,8\""), (1, "location_type", "line 3: \"x\"")],
    );
}

#[test]
fn the_older_form_of_translations_is_read_and_a_broken_one_only_reported() {
    let timetable =
        Tables::small().with("translations", "trans_id,lang,translation\nA,fr,Ah\nA,nl,A\nA,it,Ah").import();
    assert_eq!(stop(&timetable, "A").other_names, ["Ah"]);
    assert_report(
        &Tables::small().with("translations", "a,b\nc,d").import(),
        &[(1, "unusable", "line 1, column translation")],
    );
}

#[test]
fn empty_optional_tables_are_fine() {
    let tables =
        Tables::small().with("transfers", "").with("pathways", "pathway_id\n").with("frequencies", "\u{feff}\n");
    assert_report(&tables.import(), &[]);
}

#[test]
fn decimal_commas_that_slip_into_blank_columns_give_no_position() {
    let stops = "stop_id,stop_name,stop_lat,stop_lon,zone_id,stop_url\nA,A,47,37,8,54,,\nB,B,47.4,8.6,,,,";
    let timetable = Tables::small().with("stops", stops).import();
    assert_eq!(["A", "B"].map(|id| stop(&timetable, id).position.is_some()), [false, true]);
    assert_report(&timetable, &[(1, "no position", "line 2")]);
}

#[test]
fn a_lone_row_without_a_header_is_reported() {
    let timetable = Tables::small().with("frequencies", "T,8:00:00,10:00:00,600").import();
    assert_report(&timetable, &[(1, "no header", "line 1: \"T,8:00:00")]);
}

#[test]
fn a_missing_column_that_gives_the_rows_their_meaning_is_reported() {
    let tables = Tables::small()
        .with("transfers", "from_stop_id,to_stop_id,type\nA,B,3")
        .with("pathways", "from_stop_id,to_stop_id,is_bidirectional\nA,B,1");
    let report = [(1, "missing", "line 1: \"transfer_type\""), (1, "missing", "line 1: \"pathway_mode\"")];
    assert_report(&tables.import(), &report);
}

#[test]
fn a_pathway_that_counts_stairs_is_not_step_free_unless_it_is_a_lift() {
    let rows = "A,B,0,1,\nA,B,0,1,0\nA,B,0,1,-3\nA,B,0,2,\nA,B,0,5,15";
    let columns = "from_stop_id,to_stop_id,is_bidirectional,pathway_mode,stair_count";
    let timetable = Tables::small().with("pathways", format!("{columns}\n{rows}")).import();
    assert!(timetable.data.pathways.iter().map(|pathway| pathway.step_free).eq([true, true, false, false, true]));
}
