//! The Year view.

use super::*;

#[test]
fn enter_opens_the_season_of_a_journey_that_shows_the_finding() {
    let mut rig = Rig::new(140, 60);
    rig.press("6").click("Works: R 41 cut short").shows("R 41 is cut short; EV 41 runs").press("enter");
    assert_eq!(rig.planner().view, View::Season);
    assert_eq!(rig.planner().search.date.format("%Y-%m").to_string(), "2026-11");
    assert!(rig.planner().compared_day().is_some());
    rig.press("6").shows("▌Works: R 41 cut short");
}

#[test]
fn a_list_can_have_all_the_room() {
    let mut rig = Rig::new(80, 24);
    rig.press("6").shows("Periods").shows("Places cut off").press("→ z").lacks("Periods").shows("Lines that change");
    rig.press("esc").shows("Periods").press(">").shows("There is no later year");
}

#[test]
fn choosing_a_place_leads_to_its_journeys() {
    assert_eq!(Rig::new(80, 24).press("6 t").planner().view, View::Plan);
}

#[test]
fn a_step_names_the_lines_gone_and_new() {
    let mut rig = Rig::new(120, 30);
    rig.press("6 c").write("4 dec").press("enter ]").shows("Against Fri: without ");
}

#[test]
fn a_small_screen_cuts_no_sentence_of_a_finding() {
    let mut rig = Rig::new(80, 24);
    rig.press("6").shows("· closed");
    for _ in 0..12 {
        let screen = rig.press("↓").screen();
        assert!(screen.lines().rev().skip(2).take(4).all(|line| !line.contains('…')), "{screen}");
    }
}
