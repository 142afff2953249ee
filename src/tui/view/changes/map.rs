//! The map of what a change does: its run, the places of its connections, and those reached later or sooner.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::advice::impact::{Connection, Shift};
use crate::advice::reach::PlaceRank;
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::model::Planner;
use crate::tui::model::change_list::Tab;
use crate::tui::model::effects::Effects;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::theme::Theme;
use crate::tui::view::network;

const CELLS_FOR_A_NAME: usize = 130;

/// The mark of a list's places, and its style.
pub(super) fn look(theme: &Theme, tab: Tab) -> (&'static str, Style) {
    match tab {
        Tab::Broken => ("✗", theme.bad),
        Tab::Made => ("+", theme.good),
        Tab::Later => ("▾", theme.warn),
        Tab::Sooner => ("▴", theme.good),
        Tab::Sources => ("", theme.dim),
    }
}

/// Marks the places of the list `tab`, and names the first of them.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, effects: Effects, tab: Tab) {
    let (theme, world) = (painter.theme, &planner.world);
    let network_map = &world.network_map;
    let places = places(planner, effects, tab);
    let origin = effects.shifts.filter(|_| matches!(tab, Tab::Later | Tab::Sooner));
    let origin = origin.and_then(|(question, _)| Some((network_map.place_point(&question.from)?, &question.origin)));
    let run = effects.about.subject.run(&effects.about.engine);
    let path: Vec<Point> =
        run.iter().flat_map(|run| run.calls()).filter_map(|it| network_map.stop_point(it.stop)).collect();
    let points = places.iter().map(|&(_, point)| point).chain(path.iter().copied()).chain(origin.map(|(at, _)| at));
    let Some(extent) = Extent::around(points).or(network_map.extent) else {
        return network::no_positions(painter, area);
    };

    let mut map = Map::new(area, extent.zoomed(1.15, extent.centre));
    if !theme.is_plain() {
        network::backdrop(&mut map, planner, theme.faint);
    }
    if let Some(run) = &run {
        path.windows(2).for_each(|pair| map.thick_stroke(pair[0], pair[1], 1, |_| theme.track(run.line())));
    }
    map.show(painter);

    if let Some((point, name)) = origin {
        map.mark(painter, point, "◉", theme.accent.patch(theme.strong));
        map.label(painter, point, name, theme.chip(theme.accent));
    }
    // A name must not hide a mark, so all marks come first.
    let (symbol, style) = look(&theme, tab);
    let marked = places.into_iter().filter(|&(_, point)| map.mark(painter, point, symbol, style.patch(theme.strong)));
    let marked: Vec<_> = marked.collect();
    map.scale_bar(painter);
    let most = area.area() as usize / CELLS_FOR_A_NAME + 1;
    let named =
        marked.iter().filter(|(place, point)| map.label(painter, *point, &place.place(&world.places).name, style));
    let count = named.take(most).count();
    network::landmarks(painter, &mut map, planner, (most - count) / 2, |_| Some(("•", theme.dim, theme.dim)));
}

/// Lists the places of a list that are on the map, each once and in its order.
fn places(planner: &Planner, effects: Effects, tab: Tab) -> Vec<(PlaceRank, Point)> {
    let network_map = &planner.world.network_map;
    let of_connections =
        |list: &[Connection]| list.iter().filter_map(|it| network_map.place_rank(it.arrival().stop)).collect();
    let of_shifts = |list: &[Shift]| list.iter().map(|shift| shift.place).collect();
    let places: indexmap::IndexSet<PlaceRank> = match (tab, effects.shifts) {
        (Tab::Broken, _) => of_connections(&effects.connections.broken),
        (Tab::Made, _) => of_connections(&effects.connections.made),
        (Tab::Later, Some((_, shifts))) => of_shifts(&shifts.later),
        (Tab::Sooner, Some((_, shifts))) => of_shifts(&shifts.sooner),
        (Tab::Later | Tab::Sooner, None) | (Tab::Sources, _) => Default::default(),
    };
    places.into_iter().filter_map(|place| Some((place, network_map.points[place]?))).collect()
}
