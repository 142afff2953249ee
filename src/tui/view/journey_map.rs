//! The selected journey on a map, and the Plan view's panel that shows it.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::network;
use super::rider_map::RiderDrawing;
use super::street_map::{self, StreetDrawing};
use crate::advice::walks::MOST_STREETS;
use crate::app::report::walk;
use crate::app::text::names::StopName;
use crate::engine::{Leg, Walk};
use crate::tui::geometry::ground::Point;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::course::Course;
use crate::tui::model::views::MapFocus;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::text::{Words, width};
use crate::tui::paint::theme::Theme;

/// Beyond so many strokes for each cell, the rest of the network would be one grey block.
const DENSEST: usize = 2;
/// The journey lies above the network's strokes.
const LAYER: u8 = 8;

/// The selected journey, as every map draws it.
pub(super) struct JourneyDrawing<'a> {
    paths: Vec<(Vec<Point>, Style)>,
    /// The most important first.
    marks: Vec<Mark<'a>>,
    rider: RiderDrawing<'a>,
}

struct Mark<'a> {
    point: Point,
    name: &'a str,
    symbol: &'static str,
    style: Style,
}

impl<'a> JourneyDrawing<'a> {
    /// It has only the origin and the destination while no journey is selected.
    pub fn selected(theme: &Theme, planner: &'a Planner) -> Self {
        let (network_map, search) = (&planner.world.network_map, &planner.search);
        let course = Course::selected(planner);
        let ends = [&search.from, &search.to].map(|chosen| network_map.place_point(&chosen.place));
        let rerouted = course.as_ref().and_then(Course::rerouted);
        let journey = course.as_ref().map(Course::journey);
        let legs = journey.map_or(&[][..], |journey| &journey.legs);
        let broken = course.as_ref().and_then(|course| course.broken);
        let path = |(index, leg): (usize, &Leg)| {
            let is_lost = rerouted.is_none() && broken.is_some_and(|broken| index >= broken.leg);
            let style = match leg {
                Leg::Ride(ride) if !is_lost => theme.track(ride.run.line()),
                // It must stand out from the streets that it follows.
                Leg::Walk(walk) if !is_lost && planner.on_foot().ways.of(walk).is_some() => Style::new(),
                _ => theme.dim,
            };
            (planner.leg_points(leg), style)
        };

        let mark = |point: Option<Point>, name, symbol, style| Some(Mark { point: point?, name, symbol, style });
        let at_stop = |stop, symbol, style| {
            mark(network_map.stop_point(stop), StopName::of(planner.timetable(), stop).station, symbol, style)
        };
        let mut marks = Vec::new();
        marks.extend(broken.and_then(|broken| at_stop(broken.stop, "✗", theme.bad.patch(theme.strong))));
        marks.extend(mark(ends[0], &search.from.name, "●", theme.strong));
        marks.extend(mark(ends[1], &search.to.name, "◆", theme.strong));
        let changes = journey.into_iter().flat_map(|journey| journey.rides().skip(1));
        marks.extend(changes.filter_map(|ride| at_stop(ride.start().stop, "○", Style::new())));
        Self { paths: legs.iter().enumerate().map(path).collect(), marks, rider: RiderDrawing::new(theme, planner) }
    }

    /// Adds its strokes, before the map is shown.
    pub fn stroke(&self, map: &mut Map) {
        self.rider.stroke(map);
        for (points, style) in &self.paths {
            points.windows(2).for_each(|pair| map.thick_stroke(pair[0], pair[1], LAYER, |_| *style));
        }
    }

    /// Marks and names its stops, after the map is shown.
    pub fn mark(&self, painter: &mut Painter, map: &mut Map) {
        self.rider.mark(painter, map);
        let mut marks: Vec<&Mark> = self.marks.iter().collect();
        marks.retain(|mark| map.mark(painter, mark.point, mark.symbol, mark.style));
        for mark in marks {
            map.label(painter, mark.point, mark.name, mark.style);
        }
    }
}

pub(super) fn panel(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, network_map) = (painter.theme, &planner.world.network_map);
    let walks = planner.walks_on_map();
    let mut title = Words::of("Map", theme.strong);
    let shown_walk = match planner.plan.map.focus {
        MapFocus::Walk(index) => walks.get(index).map(|&walk| (index, walk)),
        MapFocus::Journey | MapFocus::Moved(_) => None,
    };
    if let Some((index, _)) = shown_walk {
        title.list(format!("walk {} of {}", index + 1, walks.len()), theme.dim, theme.faint);
    }
    let ways = planner.on_foot().ways;
    if let Some(way) = shown_walk.and_then(|(_, walk)| ways.of(walk)) {
        let room = area.width.saturating_sub(title.width() + 8);
        title.list(walk::summary(way, |words| width(words) <= room), theme.dim, theme.faint);
    }
    let inside = painter.panel(area, title, false);
    let journey = JourneyDrawing::selected(&theme, planner);
    let Some(extent) = planner.journey_map_extent() else { return network::no_positions(painter, inside) };

    let mut map = Map::new(inside, extent);
    painter.target(inside, Target::Map(map.projection));
    let streets = StreetDrawing::new(planner, &map.projection);
    streets.stroke(&mut map, &theme);
    let in_view = network_map.landmarks.iter().filter(|(_, point)| map.projection.cell(*point).is_some()).count();
    if !theme.is_plain() && !streets.has_side_streets() && in_view <= inside.area() as usize * DENSEST {
        network::backdrop(&mut map, planner, theme.faint);
    }
    journey.stroke(&mut map);
    map.show(painter);
    street_map::credit(painter, &mut map, planner);
    street_map::picked_point(painter, &mut map, planner);
    journey.mark(painter, &mut map);
    if let Some((_, walk)) = shown_walk {
        mark_stops_of(painter, &mut map, planner, walk);
    }
    map.scale_bar(painter);
    let walked = walks.iter().filter_map(|walk| ways.of(walk)).flat_map(|way| way.main_streets(MOST_STREETS));
    streets.name(painter, &mut map, planner, &walked.collect::<Vec<_>>());
    let most = inside.area() as usize / 350;
    network::landmarks(painter, &mut map, planner, most, |_| Some(("•", theme.dim, theme.dim)));
}

/// The whole journey has no room for the stops at which its first walk ends and its last one starts.
fn mark_stops_of(painter: &mut Painter, map: &mut Map, planner: &Planner, walk: &Walk) {
    let points = planner.leg_points(&Leg::Walk(*walk));
    for (stop, point) in [walk.from.zip(points.first()), walk.to.zip(points.last())].into_iter().flatten() {
        if map.mark(painter, *point, "○", Style::new()) {
            map.label(painter, *point, StopName::of(planner.timetable(), stop).station, Style::new());
        }
    }
}
