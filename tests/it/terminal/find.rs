//! From a town's name to its timetable and that one's next edition, with an invented catalogue on loopback.

use super::*;
use crate::feeds::added::edition;
use crate::feeds::site::{Page, Site};

const COLUMNS: &str = "id,data_type,entity_type,static_reference,provider,location.country_code,urls.direct_download,\
    urls.authentication_type,urls.authentication_info,urls.api_key_parameter_name,\
    location.bounding_box.minimum_latitude,location.bounding_box.maximum_latitude,\
    location.bounding_box.minimum_longitude,location.bounding_box.maximum_longitude";
const KEY: &str = "open-sesame";

fn ending_on(date: &str) -> Page {
    Page::Locked(KEY, Box::new(Page::File(edition(&[("20260430", date)]))))
}

#[test]
fn a_town_leads_to_its_timetable_with_a_key_live_data_and_an_update() {
    let home = tempfile::tempdir().unwrap();
    let site = Site::new();
    let origin = site.url("");
    let rows = [
        COLUMNS.to_owned(),
        format!("t-1,gtfs,,,Seetalbahn,CH,{origin}/1.zip,1,{origin}/keys,token,47.0,47.6,8.3,8.8"),
        format!("r-1,gtfs_rt,tu,t-1,Seetalbahn,CH,{origin}/trips,0,,,,,,"),
    ];
    site.put("/catalogue.csv", Page::File(rows.join("\n").into_bytes()));
    site.put("/1.zip", ending_on("20260707"));
    site.put("/trips", Page::File(b"\x0a\x05\x0a\x032.0".to_vec()));

    let mut terminal = Terminal::with_catalogue(home.path(), &["zurich"], &site.url("/catalogue.csv"));
    terminal.wait_for("Nothing has been fetched");
    assert_eq!(site.requests(), [""; 0]);
    terminal.send("\r").wait_for("Seetalbahn").send("\r").wait_for("needs a key");
    terminal.send("wrong\r").wait_for("did not take the key").send(KEY).wait_for(&"•".repeat(KEY.len()));
    terminal.send("\r").wait_for("lists live data").send("y").wait_for("0 s old").wait_for("E looks for the next");

    site.put("/1.zip", ending_on("20261130"));
    terminal.send("]3E").wait_for("This is the new edition").wait_for("30 Nov 2026");
    terminal.wait_for("Departures").wait_for("Sun 5 Jul");
    assert!(terminal.send("q").end().0.success());

    // Its short name opens it without the catalogue, and the live data is remembered.
    let mut again = Terminal::start(home.path(), &["zurich"]);
    assert!(again.wait_for("Seetalbahn").wait_for("0 s old").send("q").end().0.success());
}
