//! The Board view.

use super::Rig;

fn board(width: u16, height: u16) -> Rig {
    let mut rig = Rig::between("Aurach Hbf", "Firnegg", width, height);
    rig.press("3");
    rig
}

fn headings(rig: &mut Rig) -> String {
    let screen = rig.screen();
    let line = screen.lines().find(|line| line.contains(" Line ")).expect("a heading");
    line[..line.find("Pl").expect("platforms")].replace("08:00+", "    In")
}

fn selected_line(rig: &Rig) -> String {
    rig.planner().board.selected().unwrap().run.line().name.clone()
}

#[test]
fn the_filter_narrows_as_it_is_typed_and_stays_until_it_is_cleared() {
    let mut rig = board(80, 24);
    rig.shows(" S1 ").press("/").write("s2").lacks(" S1 ").shows(" S2 ");
    rig.press("enter ]").shows("only s2").lacks(" S1 ");
    rig.press("/").write(" paris").shows("No departures within a day match \"s2 paris\"");
    rig.press("enter esc").shows(" S1 ").lacks("only s2");
}

#[test]
fn by_line_the_selection_moves_along_a_row_and_keeps_its_line_on_another_day() {
    let mut rig = board(80, 24);
    rig.press("→").shows("Each row is one run; b groups them by line");
    let run = rig.planner().board.selected().cloned();
    assert_eq!(rig.press("b").planner().board.selected().cloned(), run);
    rig.press("home ↑").shows("This is the first row").press("←").shows("This is the line's next run");
    rig.press("↓ ↓ → x");
    let cancelled: Vec<bool> =
        rig.planner().board.selected_row().iter().map(|entry| entry.run.is_cancelled()).collect();
    assert_eq!(cancelled[..3], [false, true, false]);
    let line = selected_line(rig.shows("cancelled"));
    assert_eq!(selected_line(rig.press("]")), line);
}

#[test]
fn the_columns_hold_still_through_days_and_changes() {
    for (width, height) in [(80, 24), (200, 55)] {
        for order in ["b", "b b"] {
            let mut rig = board(width, height);
            let before = headings(rig.press(order));
            for keys in ["d 1 2 enter", "v", "v ↓ x", "]", "]", "}"] {
                assert_eq!(headings(rig.press(keys)), before, "after {order} and {keys}");
            }
        }
    }
}

#[test]
fn the_countdowns_say_what_they_count_from_unless_that_is_the_present() {
    board(80, 24).shows(" In ").lacks("08:00+").press("]").shows("08:00+").lacks(" In ");
}
