//! The Reach view's map: the places in reach, and the lines between them.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::scale;
use crate::advice::reach::{Band, PlaceRank};
use crate::timetable::Seconds;
use crate::tui::geometry::ground::Point;
use crate::tui::geometry::shading::Shading;
use crate::tui::input::pointer::Target;
use crate::tui::jobs::reach::Reach;
use crate::tui::jobs::reach_year::Year;
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::theme::Theme;
use crate::tui::view::network;
use crate::tui::view::street_map::{self, StreetDrawing};

/// With so many cells for each place in reach, there is room for thick lines, and then for a mark on every place.
const CELLS_FOR_THICK_LINES: usize = 9;
const CELLS_FOR_A_MARK: usize = 50;
/// So many of the places lost, and of those gained, are named on the map.
const MOST_NAMED_CHANGES: usize = 3;
const CELLS_FOR_A_NAME: usize = 200;

pub(super) fn day(painter: &mut Painter, area: Rect, planner: &Planner, budget: Seconds, reach: &Reach) {
    let theme = painter.theme;
    let share = |takes: Seconds| takes.0 as f32 / budget.0.max(1) as f32;
    let Some(mut map) = begin(painter, area, planner) else { return };
    if let Some(shading) = planner.reach.shading() {
        shade(&mut map, shading, |takes| theme.muted_distance(share(takes)));
    }
    let streets = backdrop(&mut map, &theme, planner);
    let mut reached = in_view(&map, planner, |place| Some(reach.ways[place]?.takes));
    reached.sort_by_key(|&(_, takes)| takes);
    // A cell keeps its first colour, and that of a place matters more than that of a train that passes it.
    reached.iter().for_each(|&(point, takes)| map.stroke(point, point, 1, |_| theme.distance(share(takes))));
    let is_thick = is_sparse(&theme, area, reached.len(), CELLS_FOR_THICK_LINES);
    for track in &reach.tracks {
        let [early, late] = track.takes.map(share);
        stroke(&mut map, is_thick, track.ends, 1, |along| theme.distance(early + (late - early) * along));
    }
    map.show(painter);

    mark_chosen(painter, &mut map, planner);
    let changes = [(&reach.difference.lost, "×", theme.bad), (&reach.difference.gained, "+", theme.good)];
    let point_of = |&place: &PlaceRank| Some((place, planner.world.network_map.points[place]?));
    let mut marked = Vec::new();
    for (turnover, symbol, style) in changes {
        let mut shown: Vec<_> = turnover.places.iter().filter_map(point_of).collect();
        shown.retain(|&(_, point)| map.mark(painter, point, symbol, style.patch(theme.strong)));
        marked.extend(shown.into_iter().take(MOST_NAMED_CHANGES).map(|(place, point)| (place, point, style)));
    }
    name_chosen(painter, &mut map, planner);
    for (place, point, style) in marked {
        map.label_aside(painter, point, &place.place(&planner.world.places).name, style);
    }
    name_places(painter, &mut map, planner, |place| {
        let share = share(reach.ways[place]?.takes);
        Some((scale::time_mark(&theme, share), theme.distance(share)))
    });
    if is_sparse(&theme, area, reached.len(), CELLS_FOR_A_MARK) {
        for (point, takes) in reached {
            map.mark(painter, point, scale::time_mark(&theme, share(takes)), theme.distance(share(takes)));
        }
    }
    streets.name(painter, &mut map, planner, &[]);
}

/// Colours the streets that can be walked to. They lie in the lowest layer, so that names may cover them.
fn shade(map: &mut Map, shading: &Shading, style: impl Fn(Seconds) -> Style) {
    if let Some(dots) = shading.dots(map.projection.metres_per_dot) {
        return dots.iter().for_each(|&(point, takes)| map.dot(point, 0, || style(takes)));
    }
    let [low, high] = map.projection.corners();
    for segment in &shading.segments {
        let [from, to] = segment.ends;
        let is_beside = from.east.max(to.east) < low.east || from.east.min(to.east) > high.east;
        if !is_beside && from.north.max(to.north) >= low.north && from.north.min(to.north) <= high.north {
            map.stroke(from, to, 0, |along| style(segment.takes_at(along)));
        }
    }
}

pub(super) fn year(painter: &mut Painter, area: Rect, planner: &Planner, year: &Year) {
    let theme = painter.theme;
    let Some(mut map) = begin(painter, area, planner) else { return };
    backdrop(&mut map, &theme, planner);
    let band_of = |place| Some(year.places.group(place)?.band);
    let layer = |band: Band| band as u8 + 1;
    let mut reached = in_view(&map, planner, band_of);
    reached.sort_by_key(|&(_, band)| band);
    reached
        .iter()
        .for_each(|&(point, band)| map.stroke(point, point, layer(band), |_| scale::band_style(&theme, band)));
    let is_thick = is_sparse(&theme, area, reached.len(), CELLS_FOR_THICK_LINES);
    for track in &year.tracks {
        let band = track.joins.into_iter().filter_map(band_of).min().unwrap_or(Band::Always);
        stroke(&mut map, is_thick, track.ends, layer(band), |_| scale::band_style(&theme, band));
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
    name_chosen(painter, &mut map, planner);
    let look = |band| (scale::band_mark(&theme, band), scale::band_style(&theme, band));
    name_places(painter, &mut map, planner, |place| band_of(place).map(look));
    let marks_all = is_sparse(&theme, area, reached.len(), CELLS_FOR_A_MARK);
    for (point, band) in reached.into_iter().filter(|&(_, band)| marks_all || band == Band::UnderHalf) {
        let (symbol, style) = look(band);
        map.mark(painter, point, symbol, style);
    }
}

/// An empty map, if the network has positions.
fn begin(painter: &mut Painter, area: Rect, planner: &Planner) -> Option<Map> {
    let Some(extent) = planner.reach.extent.or(planner.world.network_map.extent) else {
        network::no_positions(painter, area);
        return None;
    };
    let map = Map::new(area, extent);
    painter.target(area, Target::Map(map.projection));
    Some(map)
}

/// The streets or the whole network, in grey.
fn backdrop<'a>(map: &mut Map, theme: &Theme, planner: &'a Planner) -> StreetDrawing<'a> {
    let streets = StreetDrawing::new(planner, &map.projection);
    streets.stroke(map, theme);
    if !streets.has_side_streets() {
        network::backdrop(map, planner, theme.faint);
    }
    streets
}

/// The places on the screen for which there is a `value`.
fn in_view<T>(map: &Map, planner: &Planner, value: impl Fn(PlaceRank) -> Option<T>) -> Vec<(Point, T)> {
    let shown = planner.world.network_map.landmarks.iter().filter(|(_, point)| map.projection.cell(*point).is_some());
    shown.filter_map(|&(place, point)| Some((point, value(place)?))).collect()
}

/// Whether each place has so many cells. Without colour only weight and marks tell what is reached, whatever the room.
fn is_sparse(theme: &Theme, area: Rect, places: usize, cells: usize) -> bool {
    theme.is_plain() || places * cells < area.area() as usize
}

fn stroke(map: &mut Map, is_thick: bool, [from, to]: [Point; 2], layer: u8, style: impl Fn(f32) -> Style) {
    if is_thick { map.thick_stroke(from, to, layer, style) } else { map.stroke(from, to, layer, style) }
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
    street_map::credit(painter, map, planner);
    street_map::picked_point(painter, map, planner);
    for (point, _, symbol, style) in chosen(painter, planner) {
        map.mark(painter, point, symbol, style.patch(painter.theme.strong));
    }
}

fn name_chosen(painter: &mut Painter, map: &mut Map, planner: &Planner) {
    for (point, name, _, style) in chosen(painter, planner) {
        map.label(painter, point, name, painter.theme.chip(style));
    }
    map.scale_bar(painter);
}

/// Names the main places that have a `look`, then a few that are out of reach.
fn name_places(
    painter: &mut Painter,
    map: &mut Map,
    planner: &Planner,
    look: impl Fn(PlaceRank) -> Option<(&'static str, Style)>,
) {
    let theme = painter.theme;
    let most = map.projection.area.area() as usize / CELLS_FOR_A_NAME;
    network::landmarks(painter, map, planner, most, |place| {
        look(place).map(|(mark, style)| (mark, style, Style::new()))
    });
    network::landmarks(painter, map, planner, most / 3, |place| {
        look(place).is_none().then_some((if theme.is_plain() { "·" } else { "•" }, theme.dim, theme.dim))
    });
}
