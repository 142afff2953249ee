//! The question where there is no sidebar: in one line, with the stop search and the date picker opening below.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::dialog_frame;
use super::{clock, legend, picker, sidebar};
use crate::advice::around::Timing;
use crate::app::report::walk;
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{DateDialog, Dialog};
use crate::tui::paint::calendar::{Shade, add_months, first_of_month, quiet_swatch};
use crate::tui::paint::text::{Words, width};
use crate::tui::paint::{Painter, columns, from_column, from_row, last_row, padded, row};
use crate::tui::state::search::timing_name;

/// Seven days, and a gap.
const MONTH_WIDTH: u16 = 25;
/// On a narrower border the question has only its date.
const LEAST_WIDTH_FOR_TIME: u16 = 60;

/// The places, the date and the time, on a panel's top border. A click on each opens its picker.
pub(super) fn question(painter: &mut Painter, border: Rect, planner: &Planner, date_style: Style) {
    let (theme, search) = (painter.theme, &planner.search);
    let mut when = Words::of(format::short_date(search.date), date_style);
    // The places get the same room on every date.
    let spare = width("Wed 30 Sep").saturating_sub(when.width());
    if border.width >= LEAST_WIDTH_FOR_TIME {
        let time = planner.user.settings.clock.time(search.time);
        match search.timing {
            Timing::LeaveAfter => {
                let word = clock::now(planner).unwrap_or("from ");
                when = when.and(format!(" {word}"), theme.dim).and(time.trim(), theme.strong);
            }
            Timing::ArriveBy => when = when.and(" arrive by ", theme.dim).and(time.trim(), theme.strong),
            Timing::LastOfDay => when.push(" last of the day", theme.dim),
        }
    }
    let corner = from_column(border, border.width.saturating_sub(when.width() + 4));
    let places = sidebar::pair_title(&theme, planner, border.width.saturating_sub(when.width() + spare + 7));
    let origin = places.pieces().next().map_or(0, |(name, _)| width(name));
    painter.target(columns(border, 2, places.width()), Target::Key(Action::To));
    painter.target(columns(border, 2, origin), Target::Key(Action::From));
    painter.target(corner, Target::Key(Action::Calendar));
    painter.caption(border, places);
    painter.caption(corner, when);
}

/// The stop search or the date picker, if one is open.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    match planner.dialogs.last() {
        Some(Dialog::Picker(picker)) if picker.purpose.is_endpoint() => {
            let inside = dialog_frame(painter, area, picker.purpose.title());
            let credit = walk::short_credit(planner.timetable()).unwrap_or_default();
            painter.corner(row(area, 0), width(picker.purpose.title()), Words::of(credit, painter.theme.dim));
            picker::draw_inside(painter, inside, planner, picker);
        }
        Some(Dialog::Date(dialog)) => date_picker(painter, area, planner, dialog),
        _ => {}
    }
}

/// A field, above as many months as fit side by side.
fn date_picker(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &DateDialog) {
    let (theme, search) = (painter.theme, &planner.search);
    let inside = dialog_frame(painter, area, timing_name(search.timing));
    painter.target(row(area, 0), Target::Key(Action::Timing));
    painter.target(area, Target::Wheel(Action::PageUp, Action::PageDown));
    let chosen = Words::of(format::date(search.date), theme.strong).and(" ", theme.dim);
    let field = painter.right(row(inside, 0), &chosen.and(sidebar::time(planner), theme.strong).and(" ", theme.dim));
    picker::field(painter, field, &dialog.input, sidebar::DATE_EXAMPLES);

    let shade = |date| Shade::from(planner.season.grade(date));
    let legend = legend::lines(&theme, planner, area.width.saturating_sub(4), |shade| quiet_swatch(&theme, shade));
    painter.caption(last_row(area), legend.into_iter().next().unwrap_or_default());
    let calendar = sidebar::calendar(planner, &shade);
    let months = from_row(inside, 2);
    for later in 0..(months.width / MONTH_WIDTH).max(1) {
        let month = add_months(search.date, later.into());
        if first_of_month(month) > *calendar.span.end() {
            break;
        }
        let area = columns(months, later * MONTH_WIDTH, MONTH_WIDTH);
        let style = if later == 0 { theme.accent.patch(theme.strong) } else { theme.dim };
        painter.text(from_column(row(area, 0), 3), &month.format("%B %Y").to_string(), style);
        calendar.month(painter, from_row(area, 1), month);
    }
    sidebar::date_fault(painter, padded(from_row(inside, 1)), dialog);
}
