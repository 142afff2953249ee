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
