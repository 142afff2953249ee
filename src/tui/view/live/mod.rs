//! The Live view: the network's map with its vehicles.

mod map;
mod words;

use ratatui::layout::Rect;

use super::board::run;
use super::network;
use crate::tui::geometry::projection::Projection;
use crate::tui::model::Planner;
use crate::tui::paint::{Painter, padded, split_bottom, split_right};

const RUN_WIDTH: u16 = 46;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let open = planner.traffic.open.as_ref().and_then(|cursor| Some((cursor, planner.picked_run()?)));
    let (area, beside) = split_right(area, if open.is_some() { RUN_WIDTH } else { 0 });
    if let Some((cursor, next)) = &open {
        run::calls(painter, beside, planner, next, Some(cursor));
    }
    let inside = painter.panel(area, words::title(&theme, planner), planner.dialogs.is_empty() && open.is_none());
    let Some(whole) = planner.world.network_map.extent else { return network::no_positions(painter, inside) };
    let (ground, foot) = split_bottom(inside, 1);
    let extent = planner.traffic.extent.unwrap_or(whole);
    map::draw(painter, ground, planner, extent);
    let foot = padded(foot);
    let legend = || words::legend(&theme, planner, Projection::new(ground, extent));
    painter.words(foot, &words::picked(&theme, planner, foot.width).unwrap_or_else(legend));
}
