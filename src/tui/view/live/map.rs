//! The Live view's map: muted lines, the selected journey, and the vehicles on top.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::advice::vehicles::Vehicle;
use crate::timetable::{Line, LineId, Mode, Table, Timetable};
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::geometry::projection::Projection;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::traffic::Backdrop;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::text::{Words, clip};
use crate::tui::paint::theme::Theme;
use crate::tui::view::journey_map::JourneyDrawing;
use crate::tui::view::network;
use crate::tui::view::street_map::{self, StreetDrawing};

pub(super) const WORKED_OUT: &str = "■";
pub(super) const REPORTED: &str = "◉";
pub(super) const LATE: &str = "!";
/// These stand for buses where there are too many for the others.
const SMALL_WORKED_OUT: &str = "▪";
const SMALL_REPORTED: &str = "•";

/// With so many cells for each vehicle in view, all have large symbols, and then names.
const CELLS_FOR_A_SYMBOL: usize = 15;
const CELLS_FOR_A_NAME: usize = 35;
const CELLS_FOR_A_PLACE: usize = 360;
/// With so many cells for each place in view, names keep clear of the buses' lines too.
const CELLS_FOR_CLEAR_ROADS: usize = 6;
const LONGEST_NAME: u16 = 10;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, extent: Extent) {
    let theme = painter.theme;
    let mut map = backdrop(&theme, area, planner, extent);
    painter.target(area, Target::Map(map.projection));
    let journey = JourneyDrawing::selected(&theme, planner);
    journey.stroke(&mut map);
    map.show(painter);
    street_map::credit(painter, &mut map, planner);

    if let Some((point, vehicle)) = planner.traffic.picked_vehicle() {
        let line = line_of(planner.timetable(), vehicle);
        let style = theme.chip(theme.accent);
        map.mark(painter, point, symbol_on_colour(vehicle), if vehicle.is_late() { late_style(&theme) } else { style });
        map.label(painter, point, line.map_or("no line", |line| &line.name), style);
    }
    journey.mark(painter, &mut map);
    map.scale_bar(painter);

    let in_view = planner.traffic.vehicles.iter().filter(|(point, _)| map.projection.cell(*point).is_some());
    let shown: Vec<(Point, &Vehicle)> = in_view.map(|(point, vehicle)| (*point, vehicle)).collect();
    let is_crowded = shown.len() * CELLS_FOR_A_SYMBOL > area.area() as usize;
    // Places are named first, so that the names stay where they are while vehicles pass.
    map.fix();
    let most = area.area() as usize / CELLS_FOR_A_PLACE / if is_crowded { 2 } else { 1 };
    network::landmarks(painter, &mut map, planner, most, |_| Some(("·", theme.dim, theme.dim)));
    vehicles(painter, &mut map, planner.timetable(), shown, is_crowded);
}

/// The lines, which are drawn again only when the map has moved.
fn backdrop(theme: &Theme, area: Rect, planner: &Planner, extent: Extent) -> Map {
    let mut kept = planner.traffic.backdrop.borrow_mut();
    kept.take_if(|kept| {
        kept.map.projection != Projection::new(area, extent) || kept.world != planner.world || kept.faint != theme.faint
    });
    let draw = || {
        let mut map = Map::new(area, extent);
        // Names keep clear of all layers but the lowest. In a dense town, that would leave no room for any.
        let places =
            planner.world.network_map.landmarks.iter().filter(|(_, point)| map.projection.cell(*point).is_some());
        let road_layer = u8::from(places.count() * CELLS_FOR_CLEAR_ROADS <= area.area() as usize);
        let mut styles: Table<LineId, Option<Style>> = Table::filled(planner.timetable().lines().len(), None);
        for stroke in planner.world.network_map.strokes() {
            let line = planner.timetable().line(stroke.line);
            let style = *styles[stroke.line].get_or_insert_with(|| theme.muted_track(line));
            map.path(&stroke.points, if line.mode == Mode::Bus { road_layer } else { 2 }, style);
        }
        StreetDrawing::new(planner, &map.projection).stroke(&mut map, theme);
        Backdrop { map, world: planner.world.clone(), faint: theme.faint }
    };
    kept.get_or_insert_with(draw).map.clone()
}

/// A cell shows one vehicle: a late one before others, and a train before a bus.
fn vehicles(
    painter: &mut Painter,
    map: &mut Map,
    timetable: &Timetable,
    mut shown: Vec<(Point, &Vehicle)>,
    is_crowded: bool,
) {
    let theme = painter.theme;
    let is_bus = |vehicle: &Vehicle| line_of(timetable, vehicle).is_none_or(|line| line.mode == Mode::Bus);
    shown.sort_by_cached_key(|&(_, vehicle)| (!vehicle.is_late(), is_bus(vehicle)));

    let cells = map.projection.area.area() as usize;
    // Where not all can have a name, the trains or else the late ones may.
    let kinds: [&dyn Fn(&Vehicle) -> bool; 3] = [&|_| true, &|it| it.is_late() || !is_bus(it), &Vehicle::is_late];
    let has_room =
        |kind: &&dyn Fn(&Vehicle) -> bool| shown.iter().filter(|(_, it)| kind(it)).count() * CELLS_FOR_A_NAME <= cells;
    let is_named = kinds.into_iter().find(has_room);

    let colour = |vehicle: &Vehicle| line_of(timetable, vehicle).map_or(Style::new(), |line| theme.track(line));
    shown.retain(|&(point, vehicle)| {
        // Only a late one is worth a letter of a name.
        if map.is_named(point) && !vehicle.is_late() {
            return false;
        }
        map.cover(painter, point, || match vehicle.is_late() {
            true => (symbol_on_colour(vehicle), late_style(&theme)),
            false => (symbol(vehicle, is_crowded && is_bus(vehicle)), colour(vehicle)),
        })
    });
    for (point, vehicle) in shown {
        if let Some(line) = line_of(timetable, vehicle)
            && is_named.is_some_and(|is_named| is_named(vehicle))
        {
            let mut name = Words::of(clip(&line.name, LONGEST_NAME), colour(vehicle).patch(theme.strong));
            if vehicle.is_late() {
                name.push(format!(" +{}", vehicle.delay.0 / 60), theme.bad.patch(theme.strong));
            }
            map.tag(painter, point, &name);
        }
    }
}

pub(super) fn line_of<'a>(timetable: &'a Timetable, vehicle: &'a Vehicle) -> Option<&'a Line> {
    vehicle.run.as_ref().map(|run| run.line()).or_else(|| Some(timetable.line(vehicle.line?)))
}

pub(super) fn late_style(theme: &Theme) -> Style {
    theme.chip(theme.bad)
}

/// A square would leave too little of the colour behind it.
fn symbol_on_colour(vehicle: &Vehicle) -> &'static str {
    match (vehicle.is_reported, vehicle.is_late()) {
        (true, _) => REPORTED,
        (false, true) => LATE,
        (false, false) => "•",
    }
}

fn symbol(vehicle: &Vehicle, is_small: bool) -> &'static str {
    match (vehicle.is_reported, is_small) {
        (true, false) => REPORTED,
        (true, true) => SMALL_REPORTED,
        (false, false) => WORKED_OUT,
        (false, true) => SMALL_WORKED_OUT,
    }
}
