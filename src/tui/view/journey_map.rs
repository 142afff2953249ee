//! The selected journey on a map, and the Plan view's panel that shows it.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::course::Course;
use super::network;
use super::rider_map::RiderDrawing;
use crate::app::text::names::StopName;
use crate::engine::Leg;
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::text::Words;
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
        let journey = rerouted.or(course.as_ref().map(|course| course.planned));
        let legs = journey.map_or(&[][..], |journey| &journey.legs);
        let broken = course.as_ref().and_then(|course| course.broken);
        let path = |(index, leg): (usize, &Leg)| -> (Vec<Point>, Style) {
            match leg {
                Leg::Ride(ride) => {
                    let is_lost = rerouted.is_none() && broken.is_some_and(|broken| index >= broken.leg);
                    let style = if is_lost { theme.dim } else { theme.track(ride.run.line()) };
                    (network_map.way(&ride.run, ride.board..ride.alight), style)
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

    fn extent(&self) -> Option<Extent> {
        let points = self.paths.iter().flat_map(|(points, _)| points).copied();
        Extent::around(points.chain(self.marks.iter().map(|mark| mark.point)))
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
    let inside = painter.panel(area, Words::of("Map", theme.strong), false);
    let journey = JourneyDrawing::selected(&theme, planner);
    let Some(extent) = journey.extent() else { return network::no_positions(painter, inside) };

    let mut map = Map::new(inside, extent.zoomed(1.1, extent.centre));
    let in_view = network_map.landmarks.iter().filter(|(_, point)| map.projection.cell(*point).is_some()).count();
    if !theme.is_plain() && in_view <= inside.area() as usize * DENSEST {
        network::backdrop(&mut map, planner, theme.faint);
    }
    journey.stroke(&mut map);
    map.show(painter);
    journey.mark(painter, &mut map);
    map.scale_bar(painter);
    let most = inside.area() as usize / 350;
    network::landmarks(painter, &mut map, planner, most, |_| Some(("•", theme.dim, theme.dim)));
}
