//! The network under every map, and the selected journey on it.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::course::Course;
use crate::advice::reach::PlaceRank;
use crate::app::text::names::StopName;
use crate::engine::Leg;
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::text::Words;

/// Beyond so many strokes for each cell, the rest of the network would be one grey block.
const DENSEST: usize = 2;

pub(super) fn no_positions(painter: &mut Painter, area: Rect) {
    painter.placard(area, &[("The timetable gives no positions for these stops".to_owned(), painter.theme.dim)]);
}

pub(super) fn backdrop(map: &mut Map, planner: &Planner, style: Style) {
    let network_map = &planner.world.network_map;
    let ends =
        network_map.strokes.iter().filter_map(|&(one, other)| network_map.points[one].zip(network_map.points[other]));
    ends.for_each(|(one, other)| map.stroke(one, other, 0, |_| style));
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

pub(super) fn journey_panel(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, network_map, search) = (painter.theme, &planner.world.network_map, &planner.search);
    let inside = painter.panel(area, Words::of("Map", theme.strong), false);
    let course = Course::selected(planner);
    let ends = [&search.from, &search.to].map(|chosen| network_map.place_point(&chosen.place));
    let rerouted = course.as_ref().and_then(Course::rerouted);
    let journey = rerouted.or(course.as_ref().map(|course| course.planned));
    let legs = journey.map_or(&[][..], |journey| &journey.legs);
    let broken = course.as_ref().and_then(|course| course.broken);
    let path = |(index, leg): (usize, &Leg)| -> (Vec<Point>, Style) {
        match leg {
            Leg::Ride(ride) => {
                let points =
                    (ride.board..=ride.alight).filter_map(|call| network_map.stop_point(ride.run.call(call).stop));
                let is_lost = rerouted.is_none() && broken.is_some_and(|broken| index >= broken.leg);
                (points.collect(), if is_lost { theme.dim } else { theme.track(ride.run.line()) })
            }
            Leg::Walk(walk) => {
                let points = [walk.from, walk.to]
                    .into_iter()
                    .zip(ends)
                    .filter_map(|(stop, end)| stop.map_or(end, |stop| network_map.stop_point(stop)));
                (points.collect(), theme.dim)
            }
        }
    };
    let paths: Vec<_> = legs.iter().enumerate().map(path).collect();
    let points = paths.iter().flat_map(|(points, _)| points).chain(ends.iter().flatten());
    let Some(extent) = Extent::around(points.copied()) else { return no_positions(painter, inside) };

    let mut map = Map::new(inside, extent.zoomed(1.1, extent.centre));
    let in_view = network_map.landmarks.iter().filter(|(_, point)| map.projection.cell(*point).is_some()).count();
    if !theme.is_plain() && in_view <= inside.area() as usize * DENSEST {
        backdrop(&mut map, planner, theme.faint);
    }
    for (points, style) in &paths {
        points.windows(2).for_each(|pair| map.thick_stroke(pair[0], pair[1], 1, |_| *style));
    }
    map.show(painter);

    let station = |stop| StopName::of(planner.timetable(), stop).station;
    let mut stops: Vec<(Option<Point>, &str, &str, Style)> = Vec::new();
    stops.extend(
        broken.map(|broken| {
            (network_map.stop_point(broken.stop), station(broken.stop), "✗", theme.bad.patch(theme.strong))
        }),
    );
    stops.extend([(ends[0], &*search.from.name, "●", theme.strong), (ends[1], &*search.to.name, "◆", theme.strong)]);
    let changes = journey.into_iter().flat_map(|journey| journey.rides().skip(1)).map(|ride| ride.start().stop);
    stops.extend(changes.map(|stop| (network_map.stop_point(stop), station(stop), "○", Style::new())));
    stops.retain(|&(point, _, symbol, style)| point.is_some_and(|point| map.mark(painter, point, symbol, style)));
    stops
        .iter()
        .filter_map(|&(point, name, _, style)| Some((point?, name, style)))
        .for_each(|(point, name, style)| _ = map.label(painter, point, name, style));

    map.scale_bar(painter);
    landmarks(painter, &mut map, planner, inside.area() as usize / 350, |_| Some(("•", theme.dim, theme.dim)));
}
