//! The Plan view: the journey table, with the selected journey's detail and map below.

use std::time::Duration;

use ratatui::layout::{Rect, Size};
use ratatui::style::Style;

use super::chrome::hint;
use super::layout::{self, Panels};
use super::table::{self, TableLine};
use super::{detail, empty, journey_map, listing, sheet};
use crate::app::text::format;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::views::UpdateCost;
use crate::tui::paint::text::Words;
use crate::tui::paint::{Painter, last_row, padded, row, split_bottom};

/// The journeys that fit in the table on a screen of this size.
pub(in crate::tui) fn table_rows(screen: Size) -> u16 {
    layout::table_rows(screen)
}

/// Returns the `bar_rows` that it leaves free. They are taken from one panel, so that the others stay as they are.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, bar_rows: u16) -> Rect {
    let Panels { table, detail, map } =
        if planner.plan.map.is_large { Panels::with_large_map(area) } else { Panels::new(area, planner.size) };
    if detail.is_empty() {
        let (table, bar) = split_bottom(table, bar_rows);
        journeys(painter, table, planner);
        return bar;
    }
    journeys(painter, table, planner);
    if planner.plan.shows_map {
        let (map, bar) = split_bottom(detail.union(map), bar_rows);
        journey_map::panel(painter, map, planner);
        return bar;
    }
    let bar = split_bottom(detail, bar_rows).1;
    // The bar covers the detail's bottom border, which leaves the journey one more row.
    detail::draw(painter, split_bottom(detail, bar_rows.saturating_sub(1)).0, planner, !map.is_empty());
    if !map.is_empty() {
        journey_map::panel(painter, map, planner);
    }
    bar
}

/// The table for another view, whose keys it does not take. A click on it leads to the Plan view.
pub(super) fn draw_table_only(painter: &mut Painter, area: Rect, planner: &Planner) {
    let others = std::mem::take(&mut painter.targets);
    journeys(painter, area, planner);
    painter.targets = others;
    painter.target(area, Target::Key(Action::Show(View::Plan)));
}

/// `0.3 ms`.
fn elapsed(took: Duration) -> String {
    match took.as_secs_f64() * 1000.0 {
        milliseconds @ ..10.0 => format!("{milliseconds:.1} ms"),
        milliseconds => format!("{milliseconds:.0} ms"),
    }
}

fn journeys(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, plan) = (painter.theme, &planner.plan);
    // A running clock outdates the table all the time, and the date would flicker.
    let is_outdated = plan.journeys.held.is_some() && plan.journeys.current().is_none() && !planner.is_clock_running();
    let date_style = if is_outdated { theme.dim } else { theme.strong };
    let has_sidebar = layout::sidebar_width(planner.view, planner.size) > 0;
    let inside = painter.panel(area, Words::new(), planner.dialogs.is_empty() && planner.view == View::Plan);
    if has_sidebar {
        title(painter, row(area, 0), planner, date_style);
    } else {
        sheet::question(painter, row(area, 0), planner, date_style);
    }
    let listing = match plan.journeys.answer() {
        None => return empty::waiting(painter, inside),
        Some(Err(error)) => return empty::failed(painter, inside, error),
        Some(Ok(listing)) => listing,
    };
    if listing.rows.is_empty()
        && let Some(emptiness) = &listing.emptiness
    {
        return empty::no_journey(painter, inside, planner, emptiness);
    }

    let (inside, below) = split_bottom(inside, 1);
    painter.words(padded(below), &listing::summary(&theme, planner, padded(below).width));
    let lines = listing::lines(&theme, planner, listing);
    let selected =
        lines.iter().position(|line| matches!(line, TableLine::Journey(line) if line.is_selected)).unwrap_or(0);
    let top = plan.cursor.window(selected, lines.len(), inside.height.saturating_sub(1)).start;
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    table::draw(painter, inside, planner, &lines, top);

    let shown = lines.iter().skip(top).take(inside.height.saturating_sub(1).into());
    let legend = table::legend(&theme, shown, inside.width);
    let note = match plan.update_cost {
        Some(UpdateCost { runs, took, .. }) if runs > 0 && !planner.engine().changes().is_empty() => {
            let cost = format!("{} recomputed in {}", format::count(runs, "trip"), elapsed(took));
            let mut both = legend;
            both.list(cost.clone(), theme.dim, theme.faint);
            if both.width() + 8 <= area.width { both } else { Words::of(cost, theme.dim) }
        }
        _ => legend,
    };
    painter.corner(last_row(area), 0, note);
}

/// The date and what the table holds, on its top border.
fn title(painter: &mut Painter, border: Rect, planner: &Planner, date_style: Style) {
    let theme = painter.theme;
    let mut title = Words::of(format::date(planner.search.date), date_style);
    if let Some(listing) = planner.plan.listing() {
        title.list(listing::tally(listing), theme.dim, theme.faint);
        title.list(elapsed(listing.took), theme.dim, theme.faint);
    }
    if !planner.engine().changes().is_empty() {
        painter.corner(border, title.width(), hint(&theme, Action::Flip, "schedule"));
    }
    painter.caption(border, title);
}
