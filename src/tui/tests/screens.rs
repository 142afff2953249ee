//! Snapshots of every view and dialog.

use insta::assert_snapshot;
use ratatui::style::Color;

use super::*;
use crate::tui::paint::theme::Depth;

#[test]
fn plan() {
    assert_snapshot!("plan_80x24", Rig::new(80, 24).screen());
    assert_snapshot!("plan_120x40", Rig::new(120, 40).work(|_, _| true).screen());
    assert_snapshot!("plan_broken", Rig::new(80, 24).press("→ d 1 0").screen());
}

#[test]
fn season() {
    let mut rig = Rig::between("Aurach Hbf", "Sankt Luzi", 120, 40);
    assert_snapshot!("season_120x40", rig.press("2").screen());
    rig.app.display.depth = Depth::None;
    assert_snapshot!("season_plain", rig.send(Event::Resize(Size::new(80, 24))).press("p ↓ ↓").screen());
}

#[test]
fn board() {
    let mut rig = Rig::between("Aurach Hbf", "Firnegg", 130, 30);
    assert_snapshot!("board", rig.press("3 d 7 enter ↓ x").screen());
    assert_snapshot!("board_run", rig.send(Event::Resize(Size::new(80, 24))).press("↑ enter").screen());
}

#[test]
fn reach() {
    assert_snapshot!("reach", Rig::new(80, 24).press("4 →").screen());
}

#[test]
fn changes() {
    assert_snapshot!(
        "changes",
        Rig::new(80, 24).press("→ d 1 0 enter ↓ x C enter enter S enter enter A enter 5").screen()
    );
}

#[test]
fn year() {
    assert_snapshot!("year", Rig::new(80, 24).press("6 ↓").screen());
}

#[test]
fn dialogs() {
    let mut rig = Rig::new(80, 24);
    assert_snapshot!("stop_search", rig.press("t").write("brunm").screen());
    assert_snapshot!("date_picker", rig.press("esc c ↓").screen());
    assert_snapshot!("options", rig.press("esc o ↓ ↓ → →").screen());
    assert_snapshot!("help", rig.press("R esc ?").screen());
}

#[test]
fn frames_use_only_the_colours_that_the_terminal_has() {
    let mut rig = Rig::new(120, 40);
    for view in ["1", "3", "4", "5", "7"] {
        let mut colours = |depth| {
            rig.app.display.depth = depth;
            rig.press(view)
                .frame()
                .content
                .iter()
                .flat_map(|cell| [cell.fg, cell.bg])
                .filter(|&colour| colour != Color::Reset)
                .collect::<Vec<_>>()
        };
        assert_eq!(colours(Depth::None), []);
        let indexed = colours(Depth::Indexed);
        assert!(!indexed.is_empty() && indexed.iter().all(|colour| matches!(colour, Color::Indexed(16..))));
    }
}
