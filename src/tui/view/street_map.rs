//! The streets under a map that is zoomed in.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::app::report::walk;
use crate::timetable::{Edge, EdgeId, Streets, WayKind};
use crate::tui::geometry::ground::Point;
use crate::tui::geometry::projection::Projection;
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::theme::Theme;

/// The kinds of way in the order in which they appear, each with the most metres that a dot may stand for.
const KINDS: [(WayKind, f32); 3] = [(WayKind::Main, 40.0), (WayKind::Street, 16.0), (WayKind::Path, 7.0)];
/// A kind is left out if with it a greater share of all dots would be set, as in a dense city.
const DENSEST: f32 = 0.22;
/// Streets are named if a dot stands for no more metres.
const NAMED_WITHIN: f32 = 12.0;
const CELLS_FOR_A_NAME: usize = 220;
/// A name is tried on so many pieces of its street.
const MOST_TRIES: usize = 4;

/// The ways in view that there is room for, main streets first.
#[derive(Default)]
pub(super) struct StreetDrawing<'a> {
    lines: Vec<(&'a Edge, Vec<Point>)>,
}

impl<'a> StreetDrawing<'a> {
    pub fn new(planner: &'a Planner, projection: &Projection) -> Self {
        let Some(streets) = planner.timetable().streets() else { return Self::default() };
        let network_map = &planner.world.network_map;
        let edges = in_view(streets, planner, projection);
        let [across, down] = projection.size();
        let mut metres_left = across * down * DENSEST * projection.metres_per_dot;
        let mut lines = Vec::new();
        for (kind, _) in KINDS.into_iter().filter(|&(_, furthest)| projection.metres_per_dot <= furthest) {
            let line = |id| streets.line(id).map(|point| network_map.point(point.position())).collect::<Vec<_>>();
            let of_kind = edges.iter().filter(|&&id| streets.edges()[id].way.kind == kind);
            let more: Vec<_> = of_kind.map(|&id| (&streets.edges()[id], line(id))).collect();
            metres_left -=
                more.iter().flat_map(|(_, line)| pieces_in_view(projection, line)).map(|it| it.1).sum::<f32>();
            if metres_left < 0.0 {
                break;
            }
            lines.extend(more);
        }
        Self { lines }
    }

    /// Whether they show the town well enough without the lines, which may be straight from stop to stop.
    pub fn has_side_streets(&self) -> bool {
        self.lines.last().is_some_and(|(edge, _)| edge.way.kind != WayKind::Main)
    }

    pub fn stroke(&self, map: &mut Map, theme: &Theme) {
        for (edge, line) in &self.lines {
            map.path(line, 0, if edge.way.kind == WayKind::Main { theme.main_street } else { theme.faint });
        }
    }

    /// Names the `wanted` streets, and then the longest in view as far as there is room.
    pub fn name(&self, painter: &mut Painter, map: &mut Map, planner: &Planner, wanted: &[&str]) {
        let Some(streets) = planner.timetable().streets() else { return };
        if map.projection.metres_per_dot > NAMED_WITHIN {
            return;
        }
        let mut pieces: FxHashMap<&str, Vec<(Point, f32)>> = FxHashMap::default();
        for (edge, line) in &self.lines {
            pieces.entry(streets.name(edge.way.name)).or_default().extend(pieces_in_view(&map.projection, line));
        }
        pieces.remove("");
        let mut named: Vec<_> = pieces.into_iter().collect();
        named.sort_by_cached_key(|(name, pieces)| {
            (!wanted.contains(name), Reverse(pieces.iter().map(|(_, metres)| metres).sum::<f32>() as u32), *name)
        });
        let mut left = map.projection.area.area() as usize / CELLS_FOR_A_NAME;
        for (name, mut pieces) in named {
            if left == 0 {
                break;
            }
            // The middle of a long piece is furthest from the junctions, where a name could mean either street.
            pieces.sort_by(|one, other| other.1.total_cmp(&one.1));
            let style = painter.theme.dim;
            // A street that is walked lies under the walk, so its name goes beside it.
            let mut write = |&(spot, _): &(Point, f32)| match wanted.contains(&name) {
                true => map.is_clear_around(spot, 1) && map.label_aside(painter, spot, name, style),
                false => map.is_clear_around(spot, 3) && map.label_on(painter, spot, name, style),
            };
            left -= usize::from(pieces.iter().take(MOST_TRIES).any(&mut write));
        }
    }
}

fn in_view(streets: &Streets, planner: &Planner, projection: &Projection) -> Vec<EdgeId> {
    match projection.corners().map(|corner| planner.world.network_map.position(corner)) {
        [Some(south_west), Some(north_east)] if projection.metres_per_dot <= KINDS[0].1 => {
            streets.edges_within(south_west.into(), north_east.into())
        }
        _ => Vec::new(),
    }
}

/// The middle and the metres of each straight piece whose middle is in view.
fn pieces_in_view(projection: &Projection, line: &[Point]) -> impl Iterator<Item = (Point, f32)> {
    let pieces = line.windows(2).map(|pair| (pair[0].towards(pair[1], 0.5), pair[0].metres_to(pair[1])));
    pieces.filter(|&(middle, _)| projection.cell(middle).is_some())
}

/// Every map of a timetable with streets credits their source, since its walks rest on them at any zoom.
pub(super) fn credit(painter: &mut Painter, map: &mut Map, planner: &Planner) {
    walk::short_credit(planner.timetable()).into_iter().for_each(|credit| map.credit(painter, credit));
}

/// Marks and names the point that was clicked, if there is one.
pub(super) fn picked_point(painter: &mut Painter, map: &mut Map, planner: &Planner) {
    let Some(picked) = planner.picked_point() else { return };
    let Some(point) = planner.world.network_map.place_point(&picked.place) else { return };
    let style = painter.theme.chip(painter.theme.accent);
    map.mark(painter, point, "+", style);
    map.label(painter, point, &picked.name, style);
}
