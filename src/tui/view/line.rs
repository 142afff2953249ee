//! The dialog in which an extra line is drawn on the map.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::dialog_frame;
use super::network;
use super::street_map::{self, StreetDrawing};
use crate::app::report::changes::{dates_in_words, service_time};
use crate::app::report::walk;
use crate::app::text::format;
use crate::tui::geometry::ground::Point;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::line::LineDialog;
use crate::tui::paint::map::Map;
use crate::tui::paint::text::Words;
use crate::tui::paint::{Painter, from_row, padded, row, split_bottom, split_left};

const LIST_WIDTH: u16 = 28;
const CELLS_FOR_A_NAME: usize = 120;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, line: &LineDialog) {
    let theme = painter.theme;
    let inside = padded(dialog_frame(painter, area, "Build a line"));
    let (start, end) = (service_time(line.hours.start), service_time(line.hours.end));
    let service = format!(" · {} every {}, both ways", line.mode, format::duration(line.headway));
    let heading = Words::of(&line.name, theme.strong)
        .and(service, Style::new())
        .and(format!(" · {start}–{end} · {}", dates_in_words(line.dates)), theme.dim);
    painter.words(row(inside, 0), &heading);

    let (body, below) = split_bottom(from_row(inside, 2), 1);
    let (list, map_area) = split_left(body, LIST_WIDTH.min(body.width / 3));
    stops(painter, list, line);
    map(painter, map_area, planner, line);
    painter.words(
        below,
        &Words::of("+ ", theme.accent.patch(theme.strong)).and(under_cursor(planner, line), Style::new()),
    );
}

/// The last stops stay in sight.
fn stops(painter: &mut Painter, area: Rect, line: &LineDialog) {
    let theme = painter.theme;
    let hidden = line.stops.len().saturating_sub(area.height.into());
    for ((stop, time), area) in line.stops.iter().zip(line.times()).skip(hidden).zip(area.rows()) {
        let words = Words::of(format!("{:>3} min ", time.0 / 60), theme.dim)
            .and(if stop.is_new { "◆ " } else { "● " }, theme.good)
            .and(&stop.name, Style::new());
        painter.words(area, &words);
    }
}

fn map(painter: &mut Painter, area: Rect, planner: &Planner, line: &LineDialog) {
    let (theme, network_map) = (painter.theme, &planner.world.network_map);
    let mut map = Map::new(area, line.extent);
    if let Some(Dialog::Line(_)) = planner.dialogs.last() {
        painter.target(area, Target::Map(map.projection));
    }
    StreetDrawing::new(planner, &map.projection).stroke(&mut map, &theme);
    network::backdrop(&mut map, planner, theme.faint);
    let points: Vec<Point> = line.stops.iter().map(|stop| network_map.point(stop.position)).collect();
    points.windows(2).for_each(|pair| map.thick_stroke(pair[0], pair[1], 2, |_| theme.good));
    points.last().into_iter().for_each(|&last| map.stroke(last, line.cursor, 1, |_| theme.accent));
    map.show(painter);
    street_map::credit(painter, &mut map, planner);

    map.mark(painter, line.cursor, "+", theme.chip(theme.accent));
    for (stop, &point) in line.stops.iter().zip(&points) {
        map.mark(painter, point, if stop.is_new { "◆" } else { "●" }, theme.good.patch(theme.strong));
    }
    for (stop, &point) in line.stops.iter().zip(&points) {
        map.label(painter, point, &stop.name, theme.strong);
    }
    map.scale_bar(painter);
    let most = area.area() as usize / CELLS_FOR_A_NAME;
    network::landmarks(painter, &mut map, planner, most, |_| Some(("•", theme.dim, theme.dim)));
}

/// What a stop at the cursor would be.
fn under_cursor(planner: &Planner, line: &LineDialog) -> String {
    let (network_map, places) = (&planner.world.network_map, &planner.world.places);
    if let Some(place) = line.place_under_cursor(network_map) {
        return place.place(places).name.clone();
    }
    let nearest = network_map.cheapest(|point| Some(point.metres_to(line.cursor)));
    let from = nearest.and_then(|place| {
        let metres = network_map.points[place]?.metres_to(line.cursor);
        Some(format!(", {} from {}", walk::distance(metres.into()), place.place(places).name))
    });
    format!("A new stop{}", from.unwrap_or_default())
}
