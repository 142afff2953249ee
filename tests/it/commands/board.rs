//! The board's flags, and how times and names are shown.

use super::{User, assert_has};

/// The rows below the heading, with single spaces.
fn rows(user: &User, line: &str) -> Vec<String> {
    user.out(line).lines().skip(4).map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// A train from New York's zone to Chicago's, with no time at its second stop.
fn write_railway(user: &User, folder: &str) {
    let tables = [
        ("agency", "agency_name,agency_url,agency_timezone\nRail,https://rail.test,America/New_York"),
        (
            "stops",
            "stop_id,stop_name,stop_lat,stop_lon,stop_timezone\n\
             e,East,41,-85,\nm,Middle,41,-86,\nw,West,41,-87,America/Chicago",
        ),
        ("routes", "route_id,route_short_name,route_type\nl,Lake,2"),
        ("calendar_dates", "service_id,date,exception_type\ns,20260601,1"),
        ("trips", "route_id,service_id,trip_id,trip_short_name\nl,s,t,49"),
        (
            "stop_times",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n\
             t,08:00:00,08:00:00,e,1\nt,,,m,2\nt,10:00:00,10:00:00,w,3",
        ),
    ];
    tables.iter().for_each(|(name, text)| user.write(&format!("{folder}/{name}.txt"), text));
}

#[test]
fn a_board_groups_by_line_and_filters() {
    let user = User::new();
    assert_eq!(
        rows(&user, "board hb -t VALLEY --group"),
        ["IC 1 Talheim 1 1h00 08:00 09:00 23:45", "R4 Bergdorf 2 55 min 07:55"]
    );
    for filter in ["r4", "BERG", "'pl 2'"] {
        assert_eq!(rows(&user, &format!("board hb --filter {filter}")), ["07:55 55 min R4 Bergdorf 2"]);
    }
    assert_eq!(user.json("board hb --filter 'ic 1' --json")["calls"].as_array().unwrap().len(), 3);
    assert_has(&user.out("board hb --filter paris"), "Nothing that matches leaves in the next 24 hours");
    user.fails("board hb --group --csv", 2, "--group");
}

#[test]
fn a_board_near_a_position_names_the_stop_and_the_walk() {
    let user = User::new();
    write_railway(&user, "rail");
    assert_eq!(rows(&user, "board 41.001,-85 -t rail --at 7:58"), ["08:00 2 min Lake 49 West East 2 min"]);
    assert_has(&user.out("board 41.001,-85 -t rail --at 7:59 --until 9"), "Nothing leaves between 07:59 and 09:00");
}

#[test]
fn a_train_that_two_feeds_have_is_shown_once_and_the_data_keeps_both() {
    let user = User::new();
    write_railway(&user, "one");
    write_railway(&user, "two");
    assert_eq!(rows(&user, "board East -t one -t two --at 7"), ["08:00 1h00 Lake 49 West"]);
    assert_eq!(user.json("board East -t one -t two --at 7 --json")["calls"].as_array().unwrap().len(), 2);
}

#[test]
fn times_name_their_zones_and_an_estimate_is_marked_also_from_a_stored_timetable() {
    let user = User::new();
    write_railway(&user, "rail");
    user.out("import rail -o rail.anyday");
    assert_eq!(rows(&user, "board Middle -t rail.anyday --at 7"), ["~09:00 2h00 Lake 49 West"]);
    let details = user.out("plan Middle West -t rail.anyday --at 7 --details");
    for part in ["~09:00 EDT", " 09:00 CDT", "no. 49 to West"] {
        assert_has(&details, part);
    }
    assert_has(&user.out("plan East Middle -t rail.anyday --at 7"), "08:00  ~09:00");
}
