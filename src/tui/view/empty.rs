//! What stands in the place of an empty answer: its reason, and where to look instead.

use ratatui::layout::Rect;

use crate::app::{explain, format};
use crate::engine::advice::Reason;
use crate::engine::{QueryError, Request};
use crate::tui::action::Action;
use crate::tui::keys::key_for;
use crate::tui::model::Planner;
use crate::tui::paint::Painter;
use crate::tui::pointer::Target;

pub(super) fn waiting(painter: &mut Painter, area: Rect) {
    painter.placard(area, &[("Searching…".to_owned(), painter.theme.dim)]);
}

pub(super) fn failed(painter: &mut Painter, area: Rect, error: &QueryError) {
    painter.placard(area, &[(format::capitalised(&error.to_string()), painter.theme.warn)]);
}

pub(super) fn no_journey(painter: &mut Painter, area: Rect, planner: &Planner, (request, reason): &(Request, Reason)) {
    nothing(painter, area, planner, explain::reason(planner.timetable(), request, reason, planner.settings.clock));
}

pub(super) fn nothing(painter: &mut Painter, area: Rect, planner: &Planner, reason: String) {
    let theme = painter.theme;
    let advice = match planner.day_with_answer() {
        Some(Some(date)) => {
            painter.target(area, Target::Key(Action::NearestDay));
            (
                format!(
                    "The nearest day with one is {}; {} goes there",
                    format::date(date),
                    key_for(Action::NearestDay)
                ),
                theme.accent,
            )
        }
        Some(None) if planner.nearest_day.asked.is_some() => ("No other day has one either".to_owned(), theme.dim),
        None if planner.nearest_day.asked.is_some() => ("Looking for the nearest day with one…".to_owned(), theme.dim),
        _ => (String::new(), theme.dim),
    };
    painter.placard(area, &[(reason, theme.warn.patch(theme.strong)), advice]);
}
