//! The network under every map.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::advice::reach::PlaceRank;
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;

pub(super) fn no_positions(painter: &mut Painter, area: Rect) {
    painter.placard(area, &[("The timetable gives no positions for these stops".to_owned(), painter.theme.dim)]);
}

pub(super) fn backdrop(map: &mut Map, planner: &Planner, style: Style) {
    planner.world.network_map.strokes().for_each(|stroke| map.path(&stroke.points, 0, style));
}

/// Names the main places for which there is room, with the mark, its style and the name's that `look` gives.
pub(super) fn landmarks(
    painter: &mut Painter,
    map: &mut Map,
    planner: &Planner,
    most: usize,
    look: impl Fn(PlaceRank) -> Option<(&'static str, Style, Style)>,
) {
    let mut named = 0;
    for &(place_rank, point) in &planner.world.network_map.landmarks {
        if named >= most {
            break;
        }
        if let Some((mark, mark_style, name_style)) = look(place_rank)
            && map.is_clear_around(point, 4)
            && map.label_aside(painter, point, &place_rank.place(&planner.world.places).name, name_style)
        {
            map.mark(painter, point, mark, mark_style);
            named += 1;
        }
    }
}
