//! Feeds with thousands of stops on one point.

use super::*;

/// Writes a feed in which a trip leaves A at 08:00 and calls at the `served` stops, which share a point with the rest.
fn crowded(served: usize, unserved: usize) -> Desk {
    let desk = Desk::new();
    fs::create_dir(desk.path("crowded")).unwrap();
    let stops: String = (0..served + unserved).map(|stop| format!("s{stop},s{stop},51,8\n")).collect();
    let calls: String = (0..served).map(|stop| format!("t,09:00:00,09:00:00,s{stop},{}\n", stop + 1)).collect();
    for (table, text) in [
        ("agency", "agency_name,agency_url,agency_timezone\nX,https://example.org,Europe/Berlin\n".to_owned()),
        ("calendar_dates", "service_id,date,exception_type\nonce,20260302,1\n".to_owned()),
        ("routes", "route_id,route_short_name,route_type\nr,r,3\n".to_owned()),
        ("trips", "route_id,service_id,trip_id\nr,once,t\n".to_owned()),
        ("stops", format!("stop_id,stop_name,stop_lat,stop_lon\nA,A,50,8\n{stops}")),
        (
            "stop_times",
            format!("trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,08:00:00,08:00:00,A,0\n{calls}"),
        ),
    ] {
        desk.write(&format!("crowded/{table}.txt"), text);
    }
    desk
}

/// Their 25 million links are past the limit on those that are stored.
#[test]
fn stops_that_nothing_serves_do_not_have_their_links_stored() {
    let printed = crowded(1, 5000).run("plan A s4000 -t crowded --json");
    assert!(printed.out.contains("2026-03-02T09:02:00+01:00"), "{}", printed.out);
}

#[test]
fn too_many_walking_links_are_refused() {
    crowded(4500, 0).fail("info crowded", "more than 20 million walking links");
    crowded(1, 7100).fail("info crowded", "more than 50 million walking links");
}
