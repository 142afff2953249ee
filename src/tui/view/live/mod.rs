//! The Live view: the network's map with its vehicles.

use ratatui::layout::Rect;

use super::journey_map::JourneyDrawing;
use super::network;
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::text::Words;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let inside = painter.panel(area, Words::of("Live", theme.strong), planner.dialogs.is_empty());
    let Some(extent) = planner.world.network_map.extent else { return network::no_positions(painter, inside) };
    let mut map = Map::new(inside, extent);
    let journey = JourneyDrawing::selected(&theme, planner);
    network::backdrop(&mut map, planner, theme.faint);
    journey.stroke(&mut map);
    map.show(painter);
    journey.mark(painter, &mut map);
    map.scale_bar(painter);
}
