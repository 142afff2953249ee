//! `--streets`, wherever a feed is opened.

use serde_json::{Value, json};

use super::site::{Page, Site};
use super::*;
use crate::pbf::Extract;

/// A lane from the stop `B` round three sides of a field to `P`, with so many houses.
pub(super) fn lane(houses: u8) -> Vec<u8> {
    let mut extract = Extract::default();
    extract.line(&[(47.2, 8.6), (47.2, 8.601), (47.2015, 8.601), (47.2015, 8.6)], "highway=residential|name=Feldweg");
    for number in 1..=houses {
        let tags = format!("addr:street=Feldweg|addr:housenumber={number}");
        extract.node(47.2 + f64::from(number) / 5000.0, 8.6011, &tags);
    }
    extract.bytes()
}

/// An extract that is too large to be checked at every start, thanks to a block that readers pass over.
fn large(houses: u8) -> Vec<u8> {
    [lane(houses), crate::pbf::frame("Filler", &vec![0; 9 << 20])].concat()
}

pub(super) fn elsewhere() -> Vec<u8> {
    let mut extract = Extract::default();
    extract.line(&[(50.0, 10.0), (50.001, 10.0)], "highway=residential");
    extract.bytes()
}

impl Desk {
    fn with_lane() -> Self {
        let desk = Self::new();
        desk.write("lane.osm.pbf", lane(1));
        desk
    }

    /// What `info --json` says of the streets.
    #[track_caller]
    pub(super) fn streets(&self, words: &str) -> Value {
        serde_json::from_str::<Value>(&self.run(format!("info --json {words}").trim()).out).unwrap()["streets"].take()
    }
}

#[test]
fn import_and_info_describe_the_streets_and_credit_them() {
    let desk = Desk::with_lane();
    let imported = desk.run("import seetal.zip --streets lane.osm.pbf -o town.anyday").out;
    let described = desk.run("info town.anyday").out;
    for fact in ["0.3 km, 1 address, 0 landmarks", "1.33 m/s on streets", "5 stops off", "© OpenStreetMap"] {
        assert!(imported.contains(fact) && described.contains(fact), "{fact}\n{imported}{described}");
    }
    assert!(described.contains("--walk-radius 400 --streets lane.osm.pbf --max-journey"), "{described}");
    let expected = json!({
        "source": "lane.osm.pbf", "credit": "© OpenStreetMap contributors", "metres": 318, "addresses": 1,
        "landmarks": 0, "walk_speed": 1.33, "stops_off_streets": 5,
    });
    assert_eq!(desk.streets("town.anyday"), expected);
    assert_eq!(desk.streets("seetal.zip"), Value::Null);
}

#[test]
fn the_cache_tells_extracts_and_speeds_apart() {
    let desk = Desk::with_lane();
    let words = "seetal.zip --streets lane.osm.pbf";
    assert_eq!(desk.streets(words), desk.streets(words));
    assert_eq!(desk.cached("anyday").len(), 1);
    assert_eq!(desk.streets(&format!("{words} --walk-speed 1"))["walk_speed"], 1.0);
    for (bytes, houses) in [(lane(2), 2), (large(3), 3), (large(4), 4)] {
        desk.write("lane.osm.pbf", bytes);
        assert_eq!(desk.streets(words)["addresses"], houses);
    }
}

#[test]
fn the_streets_are_remembered_until_their_file_is_gone() {
    let desk = Desk::with_lane();
    desk.plan("seetal.zip --streets lane.osm.pbf --walk-speed 1");
    assert_eq!(desk.streets("")["walk_speed"], 1.0);
    assert_eq!(desk.streets("seetal --walk-speed 2")["walk_speed"], 2.0);
    desk.run("timetables streets seetal off");
    assert_eq!(desk.streets("seetal"), Value::Null);
    desk.run("timetables streets seetal lane.osm.pbf");
    assert_eq!(desk.streets("seetal")["addresses"], 1);
    fs::remove_file(desk.path("lane.osm.pbf")).unwrap();
    assert!(desk.plan("seetal").contains("lane.osm.pbf is no longer there"));
    assert_eq!(desk.streets(""), Value::Null);
}

#[test]
fn a_timetable_file_takes_streets_and_is_left_as_it_is() {
    let desk = Desk::with_lane();
    desk.run("import seetal.zip -o old.anyday");
    let old = desk.read("old.anyday");
    desk.run("import old.anyday --streets lane.osm.pbf -o new.anyday");
    desk.run("import seetal.zip --streets lane.osm.pbf -o direct.anyday");
    assert!(desk.read("new.anyday") == desk.read("direct.anyday"));
    assert_eq!(desk.streets("old.anyday --streets lane.osm.pbf"), desk.streets("new.anyday"));
    assert!(desk.read("old.anyday") == old);
    desk.fail("import old.anyday --streets lane.osm.pbf --blocks -o new.anyday", "keeps the options");
    assert!(desk.run("info demo --streets lane.osm.pbf").notes.contains("--streets is ignored"));
}

#[test]
fn a_bad_extract_is_named_and_the_earlier_timetable_stays() {
    let desk = Desk::with_lane();
    desk.run("import seetal.zip --streets lane.osm.pbf -o town.anyday");
    desk.plan("seetal.zip --streets lane.osm.pbf");
    let before = desk.read("town.anyday");
    desk.write("cut.osm.pbf", &lane(1)[..100]);
    desk.write("far.osm.pbf", elsewhere());
    for (extract, cause) in [("cut.osm.pbf", "cut short"), ("far.osm.pbf", "covers none"), ("seetal.zip", "PBF")] {
        desk.fail(&format!("import seetal.zip --streets {extract} -o town.anyday"), cause);
        desk.fail(&format!("plan A C --streets {extract}"), cause);
    }
    assert!(desk.read("town.anyday") == before);
    assert_eq!(desk.streets("")["source"], "lane.osm.pbf");

    let site = Site::new();
    desk.fail(&format!("info {} --streets lame.osm.pbf", site.url("/feed.zip")), "lame.osm.pbf: no such file");
    for source in ["lane.osm.pbf".to_owned(), site.url("/lane.osm.pbf")] {
        desk.fail(&format!("info seetal.zip {source}"), "give this file to --streets");
    }
    assert_eq!(site.requests(), [""; 0]);
}

#[test]
fn a_small_download_follows_its_server_while_that_has_a_sound_one() {
    let (desk, site) = (Desk::new(), Site::new());
    let words = format!("seetal.zip --streets {}?key=secret", site.url("/lane.osm.pbf"));
    site.put("/lane.osm.pbf", Page::File(b"<html>Sorry</html>".to_vec()));
    desk.fail(&format!("info {words}"), "/lane.osm.pbf: it is not an OpenStreetMap");
    for houses in [1, 2] {
        site.put("/lane.osm.pbf", Page::File(lane(houses)));
        assert_eq!(desk.streets(&words)["addresses"], houses);
    }
    for page in [Page::File(lane(3)[..100].to_vec()), Page::Down] {
        site.put("/lane.osm.pbf", page);
        let notes = desk.plan(&words);
        assert!(notes.contains("using the copy that was downloaded earlier") && !notes.contains("secret"), "{notes}");
        assert_eq!(desk.streets("")["addresses"], 2);
    }
    assert!(!String::from_utf8(desk.read("home/data/favourites.toml")).unwrap().contains("secret"));
}

#[test]
fn a_large_download_is_not_asked_for_again() {
    let (desk, site) = (Desk::new(), Site::new());
    let words = format!("seetal.zip --streets {}", site.url("/lane.osm.pbf"));
    site.put("/lane.osm.pbf", Page::File(large(1)));
    assert_eq!(desk.streets(&words)["source"], "lane.osm.pbf");
    assert_eq!(site.requests().len(), 1);
    assert_eq!(desk.streets(&format!("{words} --blocks"))["addresses"], 1);
    desk.run("cache clear lane");
    assert_eq!(desk.streets(&words)["addresses"], 1);
    assert_eq!(site.requests(), [""; 0]);
}
