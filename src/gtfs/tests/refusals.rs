//! What ends an import, and in which words.

use super::*;

#[track_caller]
fn assert_starts(error: &str, start: &str) {
    assert!(error.starts_with(start), "{error}");
}

fn zip_error(bytes: &[u8]) -> String {
    import_zip(bytes).unwrap_err().to_string()
}

#[test]
fn an_unusable_table_is_named_with_line_column_and_cause() {
    let small = Tables::small;
    for (tables, start) in [
        (
            small().with("stops", "Stops\n\nid,stop_name\nA,A"),
            "feed: stops.txt, line 3, column stop_id: the column is missing",
        ),
        (
            small().with("frequencies", "trip_id,start_time\nT,8:00"),
            "feed: frequencies.txt, line 1, column end_time: the column is missing",
        ),
        (
            small().with("transfers", "from,to\nA,B"),
            "feed: transfers.txt, line 1, column transfer_type: the column is missing",
        ),
        (small().with("routes", "route_id,route_type"), "feed: routes.txt has no rows"),
        (small().with("routes", ""), "feed: routes.txt has no rows"),
        (
            small().with("agency", "agency_timezone\nGMT+1h"),
            "feed: agency.txt, line 2, column agency_timezone: \"GMT+1h\" is not a time zone",
        ),
        (small().calls("T,X,1,8:00,8:00"), "feed: stop_times.txt, line 2, column stop_id: \"X\" is not defined"),
        (
            small().calls("T,A,1,8h,8h\nT,B,2,9h,9h"),
            "feed: stop_times.txt has no arrival_time or departure_time such as 08:05:00 (stop_times.txt, line 2: \"8h\"",
        ),
        (
            small().calendar("all,1,1,1,1,1,1,1,01/06/2026,30/06/2026"),
            "feed: calendar.txt, line 2, column start_date: \"01/06/2026\" is ambiguous",
        ),
        (
            small().calendar("all,1,1,1,1,1,1,1,46174,46200"),
            "feed: no trip runs on any day: the calendar has no usable row (calendar.txt, line 2: \"46174\"",
        ),
        (small().calendar("all,0,0,0,0,0,0,0,20260601,20260630"), "feed: no trip runs on any day"),
    ] {
        assert_starts(&tables.error(), start);
    }
}

#[test]
fn missing_tables_are_named_together() {
    let mut tables = Tables::small();
    tables.0.retain(|name, _| !["trips.txt", "calendar.txt"].contains(&name.as_str()));
    assert_eq!(tables.error(), "feed: the feed has no trips.txt, no calendar.txt or calendar_dates.txt");
}

#[test]
fn a_file_that_is_no_feed_is_named_for_what_it_is() {
    let whole = zip(&Tables::sample().under(""));
    assert_starts(&zip_error(b""), "feed.zip: the file is empty");
    assert_starts(&zip_error(b"\n<!DOCTYPE HTML><title>Sign in</title>"), "feed.zip: this is a web page");
    assert_starts(&zip_error(&whole[..whole.len() / 2]), "feed.zip: the zip is cut short");
    assert_starts(&zip_error(b"some notes"), "feed.zip: not a GTFS feed");
    assert_starts(&zip_error(&zip(&[("notes.txt".to_owned(), vec![])])), "feed.zip: not a GTFS feed");
}

/// Where the checksum of the first file lies in a zip's directory; its packed and unpacked sizes follow.
fn first_checksum(zip: &[u8]) -> usize {
    zip.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + 16
}

#[test]
fn a_zip_that_lies_is_not_believed() {
    let altered = |offset: usize, value: u32| {
        let mut bytes = zip(&Tables::small().under(""));
        let at = first_checksum(&bytes) + offset;
        bytes[at..at + 4].copy_from_slice(&value.to_le_bytes());
        zip_error(&bytes)
    };
    assert_starts(&altered(0, 1), "feed.zip: agency.txt, line 1: the zip is damaged");
    assert_starts(&altered(8, 10), "feed.zip: agency.txt, line 1: the zip is damaged");
    assert_starts(&altered(8, 1 << 31), "feed.zip: agency.txt unpacks to 2048 MB, over the limit of 300 times");
}

#[test]
fn limits_refuse_before_memory_is_spent() {
    let long_row = Tables::small().with("stops", format!("stop_id\n{}", "x".repeat(limits::ROW_BYTES + 1)));
    assert_eq!(long_row.error(), "feed: stops.txt, line 2: the row is over the limit of 1 MB");
    let frequencies = |rows| {
        Tables::small().with(
            "frequencies",
            "trip_id,start_time,end_time,headway_secs\n".to_owned() + &"T,0:00,700:00,1\n".repeat(rows),
        )
    };
    assert_starts(
        &frequencies(2).error(),
        "feed: frequencies.txt, line 3, column headway_secs: \"1\" takes the runs made by frequencies over the limit",
    );
    let long_trip: String = (0..200).map(|call| format!("T,A,{call},8:00,8:00\n")).collect();
    assert_starts(
        &frequencies(1).calls(&long_trip).error(),
        "no timetable can be made: its runs have 504000000 calls, over the limit",
    );
    let many_rows = Tables::small().calendar(&"\n".repeat(limits::NAMED_ROWS as usize + 1));
    assert_eq!(many_rows.error(), "feed: calendar.txt is over the limit of 2000000 rows");

    // Reading would stop at the first table.
    let many_stops = Tables::small().with("agency", "").with("stops", "s\r".repeat(limits::NAMED_ROWS as usize + 2));
    assert_eq!(many_stops.error(), "feed: stops.txt is over the limit of 2000000 rows");
    let at_the_limit = "all,1,1,1,1,1,1,1,20260601,20260630".to_owned() + &"\n".repeat(limits::NAMED_ROWS as usize);
    assert_eq!(Tables::small().calendar(&at_the_limit).import().data.day_count, 30);

    let wrap = |inner| zip(&[("inner.zip".to_owned(), inner)]);
    let three_deep = wrap(wrap(zip(&Tables::small().under(""))));
    assert_eq!(import_zip(&three_deep).unwrap().stops().len(), 4);
    assert!(zip_error(&wrap(three_deep)).ends_with("over the limit of 3 levels of nesting"));

    let small = Tables::small();
    let mut huge = small.files("feed");
    huge.tables.get_mut(&TableName::StopTimes).unwrap().size = limits::UNPACKED_BYTES;
    assert_eq!(check_feeds(&[huge]).unwrap_err().to_string(), "feed: the unpacked tables are over the limit of 32 GB");
}

#[test]
fn options_out_of_range_are_named() {
    let default = ImportOptions::default;
    for (options, start) in [
        (ImportOptions { change_time: Seconds(-1), ..default() }, "the change time must"),
        (ImportOptions { walk_radius: f64::NAN, ..default() }, "the walk radius must"),
        (ImportOptions { walk_speed: 0.0, ..default() }, "the walk speed must"),
        (ImportOptions { max_journey: Seconds::hours(337), ..default() }, "the longest journey must"),
        (ImportOptions { encoding: Some("klingon".to_owned()), ..default() }, "unknown encoding \"klingon\""),
    ] {
        assert_starts(&Tables::small().import_with(&options).unwrap_err().to_string(), start);
    }
}

#[test]
fn a_cancelled_import_says_so() {
    let progress = Progress::new();
    progress.cancel();
    let outcome = import(&[fixture("timetable-feed")], &ImportOptions::default(), &progress);
    assert_eq!(outcome.unwrap_err(), ImportError::Cancelled);
}
