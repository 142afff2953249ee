//! Building a line, and the stops that it brings.

use super::*;
use crate::timetable::Place;

/// A shuttle from the university to a new stop west of the town, which becomes the destination.
fn to_the_lido(width: u16, height: u16) -> Rig {
    let mut rig = Rig::between("Aurach, Universität", "Aurach Hbf", width, height);
    rig.press("B - - -").press(&["←"; 24].join(" ")).shows("A new stop, ");
    rig.press("space").write("Lido").press("enter").shows("◆ Lido");
    rig.press("enter").shows("Shuttle runs every 15 min").shows("Lido").press("t").write("lido").press("enter");
    rig
}

#[test]
fn two_keys_make_a_shuttle_between_the_chosen_places() {
    let mut rig = Rig::between("Aurach, Universität", "Firnegg", 80, 24);
    rig.press("B enter").shows("A line needs two stops or more").press("space >");
    insta::assert_snapshot!("line_80x24", rig.screen());
    rig.press("t").write("22:00 to 4:00").press("enter").shows("22:00–28:00");
    rig.press("enter 5").shows("Shuttle, every 20 min").press("u").lacks("Shuttle");
}

#[test]
fn a_new_stop_can_be_planned_to_and_shows_in_season_and_reach() {
    let mut rig = to_the_lido(120, 35);
    assert_eq!(rig.planner().plan.picked_ride().unwrap().run.line().name, "Shuttle");
    rig.press("2").shows("With the changes, a connection").press("4").shows("Lido");
}

#[test]
fn a_stop_that_is_taken_back_leaves_its_position_as_the_destination() {
    let mut rig = to_the_lido(120, 35);
    rig.press("x 3 4 1 u u");
    assert!(rig.planner().timetable().new_stops().is_empty());
    assert!(matches!(rig.planner().search.to.place, Place::Position(_)));
    rig.press("2 3 4 1 U").shows("Shuttle");
}

#[test]
fn a_scenario_brings_its_stops_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lido.jsonl");
    let mut rig = to_the_lido(80, 24);
    rig.uses_files = true;
    rig.press("w").write(path.to_str().unwrap()).press("enter").shows("2 changes saved");

    let launch = Launch { scenario: Some(path), to: Some("Lido".into()), ..Launch::default() };
    let mut again = Rig::launched(&launch, 80, 24).unwrap();
    assert_eq!(again.planner().changes.history.entries(), rig.planner().changes.history.entries());
    again.shows("Shuttle");
}
