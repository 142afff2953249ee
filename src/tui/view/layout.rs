//! Where the panels lie. It depends on the screen's size and the view alone, so that no key moves them.

use ratatui::layout::{Rect, Size};

use crate::tui::input::action::View;
use crate::tui::paint::{split_bottom, split_right, split_top};

const SIDEBAR: u16 = 32;
const WIDE_SIDEBAR: u16 = 38;
/// From this width on, a screen is wide.
const WIDE_SCREEN: u16 = 160;
/// The header and the line of keys.
const CHROME_ROWS: u16 = 2;
/// The rows of the table's panel that hold no journey: the borders, the heading and the summary.
const TABLE_FRAME_ROWS: u16 = 4;
/// A lower screen has no room for the detail below the table.
const LEAST_HEIGHT_FOR_DETAIL: u16 = 16;
/// The least width at which the map stands beside the detail.
const MAP_BESIDE: u16 = 88;
/// A month with its title, the field above it, a fault and the borders.
const LEAST_SHEET_ROWS: u16 = 12;
const MOST_TABLE_ROWS: u16 = 30;
/// Few journeys fill more, so further rows go to the table first.
const AMPLE_DETAIL_ROWS: u16 = 20;

/// It is 0 where the view needs the width.
pub(super) fn sidebar_width(view: View, screen: Size) -> u16 {
    let least_screen = match view {
        View::Plan | View::Changes => 110,
        View::Board => 140,
        View::Reach | View::Season => WIDE_SCREEN,
        View::Year | View::Live => return 0,
    };
    match screen.width {
        width if width < least_screen => 0,
        ..WIDE_SCREEN => SIDEBAR,
        _ => WIDE_SIDEBAR,
    }
}

/// Whether the Changes view has room to keep the journeys in sight.
pub(super) fn is_large(screen: Size) -> bool {
    screen.width >= WIDE_SCREEN && screen.height >= 40
}

/// The height of the panels below the table.
fn lower_height(screen: Size) -> u16 {
    let beyond_table = screen.height.saturating_sub(CHROME_ROWS + TABLE_FRAME_ROWS + MOST_TABLE_ROWS);
    let share = screen.height.div_ceil(2).min(AMPLE_DETAIL_ROWS);
    if screen.height < LEAST_HEIGHT_FOR_DETAIL { 0 } else { share.max(beyond_table) }
}

/// The journeys that fit in the table.
pub(super) fn table_rows(screen: Size) -> u16 {
    screen.height.saturating_sub(CHROME_ROWS + TABLE_FRAME_ROWS + lower_height(screen))
}

/// Where the options open, and the pickers if there is no sidebar. The table stays in sight above them.
pub(super) fn sheet(body: Rect, screen: Size) -> Rect {
    split_bottom(body, lower_height(screen).max(LEAST_SHEET_ROWS)).1
}

/// The panels of the Plan view. Those without room are empty.
pub(super) struct Panels {
    pub table: Rect,
    pub detail: Rect,
    pub map: Rect,
}

impl Panels {
    pub fn new(area: Rect, screen: Size) -> Self {
        let (table, lower) = split_bottom(area, lower_height(screen));
        let map_width = if lower.width < MAP_BESIDE { 0 } else { (lower.width / 3).max(lower.width - 76) };
        let (detail, map) = split_right(lower, map_width);
        Self { table, detail, map }
    }

    /// The table keeps two journeys, and the map has the rest.
    pub fn with_large_map(area: Rect) -> Self {
        let (table, lower) = split_top(area, TABLE_FRAME_ROWS + 2);
        let (detail, map) = split_right(lower, 0);
        Self { table, detail, map }
    }
}
