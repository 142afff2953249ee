//! The season's words and hours, and the line that follows a step of the date.

use chrono::NaiveDate;

use super::{Rig, TODAY};
use crate::tui::input::action::View;

fn on(date: &str, rig: &mut Rig) {
    rig.press("c").write(date).press("enter");
}

#[test]
fn the_words_lead_with_the_works_and_their_cause() {
    Rig::new(160, 40).press("2").shows("Typical time").shows("20 min slower from 3 to 27 November: R 41 does not run");
}

#[test]
fn a_step_says_what_changed_until_the_next_key() {
    let mut rig = Rig::new(120, 35);
    on("2026-11-02", &mut rig);
    rig.lacks("Against").press("]").shows("Against Mon: 20 min slower; R 41 does not run");
    rig.press("↓").lacks("Against").press("]").shows("Against Tue: the same journeys");
    rig.press("5 [ [").shows("Against Tue: 20 min faster");
    rig.press("3 ] ]").shows("Against Tue: the same departures");
}

#[test]
fn a_small_screen_says_that_the_times_hold_the_wait() {
    Rig::new(80, 24).press("2").shows("Typical time, with the wait").press("z").shows("Wait + ride");
}

#[test]
fn the_hours_have_a_cursor_from_which_to_plan() {
    let mut rig = Rig::new(80, 24);
    rig.press("2 z").shows("◆ Sat 4 Jul 2026 08:00: there in").press("→ ↓").shows("◆ Sun 5 Jul 2026 08:30");
    let planner = rig.press("- →").shows("Sundays").press("enter").planner();
    let expected: NaiveDate = TODAY + chrono::Days::new(8);
    assert_eq!(planner.view, View::Plan);
    assert_eq!(planner.search.date.and_time(planner.search.time), expected.and_hms_opt(8, 30, 0).unwrap());
}
