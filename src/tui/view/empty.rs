//! What stands in the place of an empty answer: its reason, and where to look instead.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::advice::empty::Emptiness;
use crate::app::report::explain;
use crate::app::text::format;
use crate::engine::QueryError;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::Painter;

pub(super) fn waiting(painter: &mut Painter, area: Rect) {
    painter.placard(area, &[("Searching…".to_owned(), painter.theme.dim)]);
}

pub(super) fn failed(painter: &mut Painter, area: Rect, error: &QueryError) {
    painter.placard(area, &[(format::capitalised(&error.to_string()), painter.theme.warn)]);
}

pub(super) fn no_journey(painter: &mut Painter, area: Rect, planner: &Planner, emptiness: &Emptiness) {
    let reason = explain::reason(planner.timetable(), emptiness, planner.user.settings.clock);
    if emptiness.reason.calls_for_another_day() {
        nothing(painter, area, planner, reason);
    } else {
        painter.placard(area, &[(reason, painter.theme.warn.patch(painter.theme.strong))]);
    }
}

pub(super) fn nothing(painter: &mut Painter, area: Rect, planner: &Planner, reason: String) {
    let theme = painter.theme;
    let mut paragraphs = vec![(reason, theme.warn.patch(theme.strong))];
    let is_asked = planner.days.nearest.asked.is_some();
    match planner.day_with_answer() {
        Some(Some(date)) => {
            painter.target(area, Target::Key(Action::NearestDay));
            paragraphs.push((format!("Nearest day: {}", format::date(date)), Style::new()));
            paragraphs.push((format!("{} goes there", key_for(Action::NearestDay)), theme.accent));
        }
        Some(None) if is_asked => paragraphs.push(("No other day has a journey either".to_owned(), theme.dim)),
        None if is_asked => paragraphs.push(("Looking for the nearest day with a journey…".to_owned(), theme.dim)),
        _ => {}
    }
    painter.placard(area, &paragraphs);
}
