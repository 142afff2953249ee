//! The Plan screen holds still, and shows a journey whole.

use super::*;

const SIZES: [(u16, u16); 3] = [(80, 24), (120, 35), (200, 55)];

/// The row of the table's heading, and its text from the first column's name to the end of the axis.
fn heading(rig: &mut Rig) -> (usize, u16, String) {
    let screen = rig.screen();
    let (row, line) = screen.lines().enumerate().find(|(_, line)| line.contains("Takes")).unwrap();
    let start = line.rfind("Leave").unwrap();
    (row, width(&line[..start]), line[start..].to_owned())
}

/// The cells of the table's heading and of its first five rows.
fn table(rig: &mut Rig) -> Vec<String> {
    let (row, column, _) = heading(rig);
    let frame = rig.frame();
    let text = |row: usize| (column..frame.area.width - 1).map(|x| frame[(x, row as u16)].symbol()).collect();
    (row..row + 6).map(text).collect()
}

#[test]
fn a_picker_leaves_the_table_as_it_is() {
    for (width, height) in SIZES {
        let mut rig = Rig::new(width, height);
        let before = table(&mut rig);
        for key in ["f", "c", "o"] {
            assert_eq!(table(rig.press(key)), before, "{key} at {width}x{height}");
            rig.press("esc");
        }
    }
}

#[test]
fn the_columns_and_the_axis_stay_through_a_day_a_delay_and_a_flip() {
    for (width, height) in SIZES {
        let mut rig = Rig::new(width, height);
        let before = heading(rig.press("] ]"));
        for keys in ["]", "→ d 1 0", "enter", "v", "v"] {
            assert_eq!(heading(rig.press(keys)), before, "{keys} at {width}x{height}");
        }
    }
}

#[test]
fn a_journey_with_two_changes_is_whole_on_a_small_screen() {
    let mut rig = Rig::new(80, 24);
    rig.shows("08:17 ┏ Aurach, Universität").shows("if missed: R 41").shows("09:33 ┗ Firnegg").lacks("→ more");
}

#[test]
fn a_broken_journey_shows_its_way_on_in_place_of_the_missed_ride() {
    let mut rig = Rig::new(80, 24);
    rig.press("→ d 1 0 enter").shows("Missed at Brunnmatt; take R 41 at 09:27, arrive 10:03").shows("┗ Firnegg");
    let screen = rig.screen();
    assert!(!screen.split_once("╭ Journey").unwrap().1.contains("08:57"), "{screen}");
}

#[test]
fn a_broken_journey_is_whole_above_the_delay_bar_and_a_flip_moves_none_of_its_places() {
    let places = |rig: &mut Rig| -> Vec<usize> {
        let screen = rig.shows("┗ Firnegg").screen();
        screen.lines().enumerate().filter(|(_, line)| line.contains(['┏', '┗'])).map(|(row, _)| row).collect()
    };
    let mut rig = Rig::new(80, 24);
    let before = places(&mut rig);
    for keys in ["→ d 1 0", "v", "v", "enter", "v"] {
        assert_eq!(places(rig.press(keys)), before, "after {keys}");
    }
}

#[test]
fn a_way_on_that_leaves_on_the_next_day_says_so() {
    let mut rig = Rig::between("Brunnmatt", "Firnegg", 100, 28);
    rig.press("c")
        .write("19:30")
        .press("enter S")
        .write("R 41")
        .press("enter enter S")
        .write("X70")
        .press("enter enter home");
    rig.shows("take R 41 on Sun 5 Jul at").shows("now on Sun 5 Jul").shows("05:57⁺¹").shows("planned: ").lacks("-1");
}

#[test]
fn a_headway_is_shortened_or_left_out_but_never_cut() {
    for width in 60..110 {
        let screen = Rig::new(width, 24).screen();
        for line in screen.lines().filter(|line| line.contains("this way") || line.contains(" /")) {
            let end = line.trim_end_matches([' ', '│', '┃']);
            assert!(end.ends_with("hour") || end.ends_with("30 min"), "{screen}");
        }
    }
    Rig::new(100, 24).shows("this way every hour");
}

#[test]
fn the_footer_offers_the_options_and_only_keys_that_act() {
    Rig::new(80, 24).shows("o options").shows("d delay");
    let mut rig = Rig::between("Aurach Hbf", "Aurach, Hauptbahnhof", 120, 35);
    assert!(rig.planner().plan.selected().unwrap().journey.is_on_foot());
    rig.lacks("d delay").lacks("x cancel").lacks("←→");
}
