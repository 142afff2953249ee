//! The Plan view: the journey table, with the selected journey's detail and map below.

use std::time::Duration;

use ratatui::layout::{Rect, Size};

use super::chrome::hint;
use super::table::{self, TableLine};
use super::{detail, empty, listing, network, sidebar};
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::views::UpdateCost;
use crate::tui::paint::text::Words;
use crate::tui::paint::{Painter, last_row, padded, row, split_bottom, split_right, split_top};

/// The least width at which the map stands beside the detail.
const MAP_BESIDE: u16 = 80;

/// The journeys that fit in the table on a screen of this size.
pub(in crate::tui) fn table_rows(screen: Size) -> u16 {
    (screen.height.min(200) * 3 / 10).clamp(3, 20)
}

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let is_empty = planner.plan.journeys.answer().is_some() && planner.plan.rows().is_empty();
    let lower_least = if area.height < 14 || is_empty { 0 } else { 7 };
    let wanted = if lower_least == 0 { area.height } else { table_rows(planner.size) + 4 };
    let (upper, lower) = split_top(area, wanted.min(area.height - lower_least));
    journeys(painter, upper, planner);
    match (planner.plan.shows_map, lower.width >= MAP_BESIDE) {
        _ if lower.is_empty() => {}
        (true, _) => network::journey_panel(painter, lower, planner),
        (false, false) => detail::draw(painter, lower, planner),
        (false, true) => {
            let (left, right) = split_right(lower, (lower.width * 2 / 5).max(lower.width.saturating_sub(72)));
            detail::draw(painter, left, planner);
            network::journey_panel(painter, right, planner);
        }
    }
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
    let is_outdated = plan.journeys.held.is_some() && plan.journeys.current().is_none();
    let mut title = Words::of(format::date(planner.search.date), if is_outdated { theme.dim } else { theme.strong });
    if area.x == 0 {
        title.push(" · ", theme.faint);
        title.append(sidebar::pair_title(&theme, planner, area.width.saturating_sub(title.width() + 4)));
    }
    if let Some(listing) = plan.listing() {
        let count = listing.rows.iter().filter(|row| row.is_on_offer()).count();
        title.list(table::tally(count, listing.walk), theme.dim, theme.faint);
        title.list(elapsed(listing.took), theme.dim, theme.faint);
    }
    let inside = painter.panel(area, title, planner.dialogs.is_empty());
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
        Some(UpdateCost { runs, took, .. }) if !planner.engine().changes().is_empty() => {
            let cost = format!("{} recomputed in {}", format::count(runs, "trip"), elapsed(took));
            let mut both = legend;
            both.list(cost.clone(), theme.dim, theme.faint);
            if both.width() + 8 <= area.width { both } else { Words::of(cost, theme.dim) }
        }
        _ => legend,
    };
    painter.corner(last_row(area), 0, note);
    if !planner.engine().changes().is_empty() {
        painter.corner(row(area, 0), 44, hint(&theme, Action::Flip, "schedule"));
    }
}
