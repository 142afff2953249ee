//! The Changes view: the user's changes and the live updates, what they do, and the state of their sources.

mod effects;
mod list;
mod map;
mod sources;

use ratatui::layout::Rect;

use self::sources::live_lines;
use super::{layout, plan};
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells};
use crate::tui::paint::{Painter, padded, split_bottom, split_right, split_top};

/// The panel of changes has room for so many at least, with its borders.
const LEAST_LIST_ROWS: u16 = 5;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let rows = &planner.changes.list.rows;
    let area = sources_if_needed(painter, area, planner);
    let is_large = layout::is_large(planner.size);
    let height = match (rows.len(), is_large) {
        (0, _) => area.height,
        (_, true) => area.height / 3,
        (count, false) => (cells(count) + 2).min(area.height * 2 / 5).max(LEAST_LIST_ROWS),
    };
    let (upper, lower) = split_top(area, height);
    let (changes, journeys) = split_right(upper, if is_large { upper.width / 2 } else { 0 });
    list::draw(painter, changes, planner);
    if is_large {
        plan::draw_table_only(painter, journeys, planner);
    }
    if !lower.is_empty() {
        effects::draw(painter, lower, planner);
    }
}

/// The sources have a panel of their own while they give no update or are in trouble. Returns the room that is left.
fn sources_if_needed(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    let (theme, feeds) = (painter.theme, &planner.changes.live.feeds);
    let mut messages = feeds.iter().flat_map(|feed| &feed.message);
    let is_troubled =
        feeds.iter().any(|feed| feed.fault.is_some()) || messages.any(|(it, _)| it.likely_cause.is_some());
    let is_empty = planner.changes.list.rows.is_empty();
    if feeds.is_empty() || !(is_troubled || is_empty) {
        return area;
    }
    let lines = live_lines(&theme, planner, area.width.saturating_sub(4));
    let (rest, lower) = split_bottom(area, (cells(lines.len()) + 2).min(area.height / if is_empty { 2 } else { 3 }));
    let title = Words::of("Live data", theme.strong)
        .and(format!(" · every {} s", planner.changes.live.interval.as_secs()), theme.dim);
    let inside = padded(painter.panel(lower, title, false));
    painter.lines(inside, &lines);
    rest
}
