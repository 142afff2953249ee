//! The Reach view's map: the places in reach, and the lines between them.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::scale;
use crate::advice::reach::{Band, PlaceRank};
use crate::timetable::Seconds;
use crate::tui::geometry::ground::Point;
use crate::tui::input::pointer::Target;
use crate::tui::jobs::reach::Reach;
use crate::tui::jobs::reach_year::Year;
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::view::network;

/// With so many cells for each place in reach, every one of them gets a mark.
const CELLS_FOR_A_MARK: usize = 12;
const CELLS_FOR_A_NAME: usize = 200;

pub(super) fn day(painter: &mut Painter, area: Rect, planner: &Planner, budget: Seconds, reach: &Reach) {
    let theme = painter.theme;
    let Some(mut map) = begin(painter, area, planner) else { return };
    let share = |takes: Seconds| takes.0 as f32 / budget.0.max(1) as f32;
    let mut reached = in_view(&map, planner, |place| Some(reach.ways[place]?.takes));
    reached.sort_by_key(|&(_, takes)| takes);
    // A cell keeps its first colour, and that of a place matters more than that of a train that passes it.
    reached.iter().for_each(|&(point, takes)| map.stroke(point, point, 1, |_| theme.distance(share(takes))));
    for track in &reach.tracks {
        let [early, late] = track.takes.map(share);
        stroke(painter, &mut map, track.ends, 1, |along| theme.distance(early + (late - early) * along));
    }
    map.show(painter);

    mark_chosen(painter, &mut map, planner);
    let difference = &reach.difference;
    for (turnover, symbol, style) in [(&difference.lost, "×", theme.bad), (&difference.gained, "+", theme.good)] {
        for point in turnover.places.iter().filter_map(|&place| planner.world.network_map.points[place]) {
            map.mark(painter, point, symbol, style.patch(theme.strong));
        }
    }
    name_places(painter, &mut map, planner, |place| {
        let share = share(reach.ways[place]?.takes);
        Some((scale::time_mark(&theme, share), theme.distance(share)))
    });
    if theme.is_plain() || is_sparse(area, reached.len()) {
        for (point, takes) in reached {
            map.mark(painter, point, scale::time_mark(&theme, share(takes)), theme.distance(share(takes)));
        }
    }
}

pub(super) fn year(painter: &mut Painter, area: Rect, planner: &Planner, year: &Year) {
    let theme = painter.theme;
    let Some(mut map) = begin(painter, area, planner) else { return };
    let band_of = |place| Some(year.places.group(place)?.band);
    let layer = |band: Band| band as u8 + 1;
    let mut reached = in_view(&map, planner, band_of);
    reached.sort_by_key(|&(_, band)| band);
    reached
        .iter()
        .for_each(|&(point, band)| map.stroke(point, point, layer(band), |_| scale::band_style(&theme, band)));
    for track in &year.tracks {
        let band = track.joins.into_iter().filter_map(band_of).min().unwrap_or(Band::Always);
        stroke(painter, &mut map, track.ends, layer(band), |_| scale::band_style(&theme, band));
    }
    map.show(painter);

    mark_chosen(painter, &mut map, planner);
    // The places that share the marked one's days show where its season lies.
    if let Some(group) = planner.reach.marked.and_then(|place| year.places.group(place))
        && group.is_part_time()
    {
        for point in group.places.iter().filter_map(|&place| planner.world.network_map.points[place]) {
            map.mark(painter, point, "◆", scale::band_style(&theme, group.band));
        }
    }
    let look = |band| (scale::band_mark(&theme, band), scale::band_style(&theme, band));
    name_places(painter, &mut map, planner, |place| band_of(place).map(look));
    let marks_all = theme.is_plain() || is_sparse(area, reached.len());
    for (point, band) in reached.into_iter().filter(|&(_, band)| marks_all || band == Band::UnderHalf) {
        let (symbol, style) = look(band);
        map.mark(painter, point, symbol, style);
    }
}

/// The whole network in grey, if it has positions.
fn begin(painter: &mut Painter, area: Rect, planner: &Planner) -> Option<Map> {
    let Some(extent) = planner.reach.extent.or(planner.world.network_map.extent) else {
        network::no_positions(painter, area);
        return None;
    };
    let mut map = Map::new(area, extent);
    painter.target(area, Target::Map(map.projection));
    network::backdrop(&mut map, planner, painter.theme.faint);
    Some(map)
}

/// The places on the screen for which there is a `value`.
fn in_view<T>(map: &Map, planner: &Planner, value: impl Fn(PlaceRank) -> Option<T>) -> Vec<(Point, T)> {
    let shown = planner.world.network_map.landmarks.iter().filter(|(_, point)| map.projection.cell(*point).is_some());
    shown.filter_map(|&(place, point)| Some((point, value(place)?))).collect()
}

fn is_sparse(area: Rect, places: usize) -> bool {
    places * CELLS_FOR_A_MARK < area.area() as usize
}

/// Without colour, only weight tells what is reached from the rest.
fn stroke(painter: &Painter, map: &mut Map, [from, to]: [Point; 2], layer: u8, style: impl Fn(f32) -> Style) {
    if painter.theme.is_plain() { map.thick_stroke(from, to, layer, style) } else { map.stroke(from, to, layer, style) }
}

/// The marked place and the origin, each with its name, its symbol and its style.
fn chosen<'a>(painter: &Painter, planner: &'a Planner) -> Vec<(Point, &'a str, &'static str, Style)> {
    let (theme, world, from) = (painter.theme, &planner.world, &planner.search.from);
    let marked = planner.reach.marked.and_then(|place| {
        Some((world.network_map.points[place]?, place.place(&world.places).name.as_str(), "◆", theme.accent))
    });
    let origin = world.network_map.place_point(&from.place).map(|point| (point, &*from.name, "◉", theme.distance(0.0)));
    marked.into_iter().chain(origin).collect()
}

fn mark_chosen(painter: &mut Painter, map: &mut Map, planner: &Planner) {
    for (point, _, symbol, style) in chosen(painter, planner) {
        map.mark(painter, point, symbol, style.patch(painter.theme.strong));
    }
}

/// Names the chosen places, then the main ones that have a `look`, then a few that are out of reach.
fn name_places(
    painter: &mut Painter,
    map: &mut Map,
    planner: &Planner,
    look: impl Fn(PlaceRank) -> Option<(&'static str, Style)>,
) {
    let theme = painter.theme;
    for (point, name, _, style) in chosen(painter, planner) {
        map.label(painter, point, name, theme.chip(style));
    }
    map.scale_bar(painter);
    let most = map.projection.area.area() as usize / CELLS_FOR_A_NAME;
    network::landmarks(painter, map, planner, most, |place| {
        look(place).map(|(mark, style)| (mark, style, Style::new()))
    });
    network::landmarks(painter, map, planner, most / 3, |place| {
        look(place).is_none().then_some(("·", theme.dim, theme.dim))
    });
}
