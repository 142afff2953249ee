//! The selected journey, step by step.
//!
//! [`Course`] says which journey there is to show. [`Detail`] writes its lines in the fullest form that fits, and
//! [`draw`] shows as many of those as there is room for, around the picked ride.

use ratatui::layout::Rect;

use super::chrome::hint;
use super::steps::Detail;
use super::table::takes;
use super::track::{self, TrackLine};
use crate::app::report::{fare, itinerary, rider, walk};
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::course::Course;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, last_row, row};

/// So many lines after the picked ride are kept in sight, to show the transfer that follows it.
const LINES_AFTER_RIDE: usize = 3;

/// The map credits the source of the streets, and without one the detail does.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, has_map_beside: bool) {
    let theme = painter.theme;
    let plan = &planner.plan;
    let course = Course::selected(planner);
    let title = title(&theme, planner, course.as_ref());
    let title_width = title.width();
    let inside = painter.panel(area, title, false);
    let Some(course) = course else { return };
    if !has_map_beside && planner.walks_over_streets() {
        let credit = walk::short_credit(planner.timetable()).unwrap_or_default();
        painter.corner(row(area, 0), title_width, Words::of(credit, theme.dim));
    }
    let inside = super::rider::above_detail(painter, inside, planner);

    let lines = Detail::new(&theme, planner, &course).lines_for(inside);
    let is_last_ride = plan.ride + 1 >= course.planned.rides().count();
    let home = top_line_for_ride(&lines, plan.ride, is_last_ride, inside.height);
    let top = plan.detail_scroll.top(home, lines.len(), inside.height);
    draw_lines(painter, inside, &lines, top, plan.ride);

    if top + usize::from(inside.height) < lines.len() {
        let action = if is_last_ride { Action::Scroll(1) } else { Action::Right };
        painter.corner(last_row(area), 0, hint(&theme, action, "more"));
    }
}

fn title(theme: &Theme, planner: &Planner, course: Option<&Course>) -> Words {
    let mut title = Words::of("Journey", theme.strong);
    let Some(course) = course else { return title };
    let (journey, now) = match (course.broken, course.rerouted()) {
        (None, _) => (course.planned, ""),
        (Some(_), Some(rerouted)) => (rerouted, "now "),
        (Some(_), None) => return title,
    };
    let length = format::duration(takes(journey, false));
    let date = itinerary::departure_date(planner.timetable(), journey);
    if date == itinerary::departure_date(planner.timetable(), course.planned) {
        title.list(format!("{now}{length}"), theme.dim, theme.faint);
    } else {
        title.list(format!("{now}on {}", format::short_date(date)), theme.warn, theme.faint);
        title.list(length, theme.dim, theme.faint);
    }
    let changes = if journey.rides().next().is_some() { format::changes(journey.transfers) } else { "on foot".into() };
    title.list(changes, theme.dim, theme.faint);
    if let Some(priced) = planner.pricer().fare(journey) {
        title.list(fare::total(&priced), theme.dim, theme.faint);
    }
    if planner.clock.is_played() && planner.riding_shown().is_none() && journey.departure >= planner.present() {
        title.list(
            format!("leaves {}", rider::countdown(planner.present(), journey.departure)),
            theme.accent,
            theme.faint,
        );
    }
    title
}

/// The line at the top of the panel until the user scrolls. It brings the end of the picked ride into sight, but
/// never pushes out its start.
fn top_line_for_ride(lines: &[TrackLine], picked: usize, is_last_ride: bool, height: u16) -> usize {
    if picked == 0 {
        // The walk to the first ride stays in sight too.
        return 0;
    }
    let is_picked = |line: &TrackLine| line.ride == Some(picked);
    let first = lines.iter().position(is_picked).unwrap_or(0);
    let last = lines.iter().rposition(is_picked).unwrap_or(0);
    let end = if is_last_ride { lines.len() } else { lines.len().min(last + 1 + LINES_AFTER_RIDE) };
    end.saturating_sub(height.into()).min(first)
}

/// Draws the lines from `top` on, and marks those of the picked ride.
fn draw_lines(painter: &mut Painter, area: Rect, lines: &[TrackLine], top: usize, picked: usize) {
    let time_width = track::time_width(lines);
    painter.target(area, Target::Wheel(Action::Scroll(-1), Action::Scroll(1)));
    painter.scrollbar(area, top, lines.len());
    for (line, area) in lines.iter().skip(top).zip(area.rows()) {
        if line.ride == Some(picked) {
            painter.select(area);
        }
        if let Some(ride) = line.ride {
            painter.target(area, Target::Ride(ride));
        }
        line.draw(painter, area, time_width);
    }
}
