//! The question: origin, destination, date and time. The stop search and the date picker open in it.

use chrono::NaiveDate;
use ratatui::layout::Rect;

use super::{pattern, picker};
use crate::advice::listing::Timing;
use crate::advice::season::Scale;
use crate::app::input::place::ChosenPlace;
use crate::app::text::format;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{DateDialog, Dialog, Picker, PickerPurpose};
use crate::tui::paint::calendar::{Calendar, Shade, add_months, first_of_month};
use crate::tui::paint::text::{self, Words, cells, clip};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, from_row, padded, row, split_top};
use crate::tui::state::search::timing_name;

const NARROW: u16 = 25;
const WIDE: u16 = 32;
const SEARCHING: u16 = 38;
/// A month's title, its weekdays and six weeks.
const MONTH_ROWS: u16 = 8;
const MOST_MONTHS: i32 = 4;
const MOST_PATTERN_ROWS: u16 = 8;

fn end_picker(planner: &Planner) -> Option<&Picker> {
    match planner.dialogs.last()? {
        Dialog::Picker(picker) if picker.purpose.is_endpoint() => Some(picker),
        _ => None,
    }
}

fn date_dialog(planner: &Planner) -> Option<&DateDialog> {
    match planner.dialogs.last()? {
        Dialog::Date(dialog) => Some(dialog),
        _ => None,
    }
}

/// Views that need the width have a sidebar only on a large screen, or while it has the keys.
pub(super) fn width(planner: &Planner, screen: u16) -> u16 {
    let least_screen = match planner.view {
        _ if end_picker(planner).is_some() => return SEARCHING.min(screen),
        _ if date_dialog(planner).is_some() => 0,
        View::Plan => 70,
        View::Changes => 100,
        View::Board => 140,
        View::Reach | View::Season => 160,
    };
    match screen {
        _ if screen < least_screen => 0,
        ..110 => NARROW,
        _ => WIDE,
    }
}

/// The origin and destination, for a view without the sidebar. Long names share the room.
pub(super) fn pair_title(theme: &Theme, planner: &Planner, room: u16) -> Words {
    let (from, to, room) = (&planner.search.from.name, &planner.search.to.name, room.saturating_sub(3));
    let from = clip(from, room.saturating_sub(text::width(to)).max(room / 2));
    let to = clip(to, room.saturating_sub(text::width(&from)));
    Words::of(from, theme.strong).and(" → ", theme.dim).and(to, theme.strong)
}

pub(super) fn calendar<'a>(planner: &Planner, shade: &'a dyn Fn(NaiveDate) -> Shade) -> Calendar<'a> {
    let (span, cursor, week_start) =
        (planner.timetable().span(), planner.search.date, planner.user.settings.first_weekday);
    Calendar { span, cursor, pinned: planner.days.pinned, week_start, shade }
}

pub(super) fn scale(planner: &Planner) -> Scale {
    planner.season.scale(planner.timetable().zone_at(&planner.search.from.place))
}

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    if area.is_empty() {
        return;
    }
    let theme = painter.theme;
    painter.panel(area, Words::new(), false);
    // Whole rows, with the side borders but without the bottom one.
    let mut rest = Rect { height: area.height - 1, ..area };
    let picker = end_picker(planner);
    let has_rows_to_spare = picker.is_none() && area.height >= 20;
    for (purpose, action, chosen) in
        [(PickerPurpose::From, Action::From, &planner.search.from), (PickerPurpose::To, Action::To, &planner.search.to)]
    {
        let picker = picker.filter(|picker| picker.purpose == purpose);
        let title =
            Words::of(purpose.title(), if picker.is_some() { theme.accent.patch(theme.strong) } else { theme.dim });
        if purpose == PickerPurpose::From {
            painter.caption(row(rest, 0), title);
        } else {
            painter.divider(row(rest, 0), title);
        }
        let height = match picker {
            None if has_rows_to_spare && text::width(&chosen.name) + 4 > area.width => 3,
            None => 2,
            Some(_) if rest.height >= 32 => {
                rest.height - MONTH_ROWS - 2 - if purpose == PickerPurpose::From { 2 } else { 0 }
            }
            Some(_) => rest.height.saturating_sub(if purpose == PickerPurpose::From { 2 } else { 0 }),
        };
        let (field, below) = split_top(rest, height);
        rest = below;
        match picker {
            Some(picker) => picker::draw_inside(painter, padded(from_row(field, 1)), planner, picker),
            None => {
                place(painter, padded(padded(from_row(field, 1))), planner, chosen);
                painter.target(field, Target::Key(action));
            }
        }
    }
    when(painter, rest, planner);
}

fn place(painter: &mut Painter, area: Rect, planner: &Planner, chosen: &ChosenPlace) {
    let is_favourite = planner.user.favourites.iter().any(|(_, favourite)| favourite.place == chosen.place);
    let area = painter.right(area, &Words::of(if is_favourite { "★" } else { "" }, painter.theme.warn));
    painter.paragraph(area, &chosen.name, painter.theme.strong);
}

/// The time, as many months as fit, and the season in words.
fn when(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, search, dialog) = (painter.theme, &planner.search, date_dialog(planner));
    let heading = if dialog.is_some() { theme.accent.patch(theme.strong) } else { theme.dim };
    let inside = |area| padded(padded(area));
    painter.divider(row(area, 0), Words::of(timing_name(search.timing), heading));
    painter.target(row(area, 0), Target::Key(Action::Timing));
    let time = planner.user.settings.clock.time(search.time).trim().to_owned();
    let time = if search.timing == Timing::LastOfDay { String::new() } else { time };
    let rest = painter.right(inside(row(area, 1)), &Words::of(time, theme.strong));
    painter.text(
        rest,
        &if rest.width >= 15 { format::date(search.date) } else { format::short_date(search.date) },
        theme.strong,
    );
    painter.target(row(area, 1), Target::Key(Action::Calendar));
    let mut rest = from_row(area, 2);
    if let Some(dialog) = dialog {
        painter.target(area, Target::Dialog);
        painter.target(area, Target::Wheel(Action::PageUp, Action::PageDown));
        picker::field(painter, padded(row(rest, 0)), &dialog.input, "fri 8:30, +3, now");
        let fault = format::capitalised(dialog.fault.as_deref().unwrap_or_default());
        let below = painter.paragraph(inside(from_row(rest, 1)), &fault, theme.bad);
        rest = from_row(rest, rest.height - below.height);
    } else if planner.dialogs.is_empty() {
        painter.target(area, Target::Wheel(Action::StepDays(-7), Action::StepDays(7)));
    }

    let clauses = planner.season.pattern.as_ref().and_then(|pattern| pattern.as_ref().ok());
    let clauses = if planner.view == View::Season { None } else { clauses };
    let pattern = |rows| clauses.map(|clauses| pattern::lines(&theme, clauses, theme.dim, inside(area).width, rows));
    let pattern_rows = pattern(MOST_PATTERN_ROWS).map_or(0, |lines| cells(lines.len()) + 1);
    let scale = scale(planner);
    let shade = |date| Shade::from(scale.grade(date));
    let calendar = calendar(planner, &shade);
    // The Season view has the months already.
    for month in
        (0..if planner.view == View::Season { 1 } else { MOST_MONTHS }).map(|later| add_months(search.date, later))
    {
        let needed = calendar.month_height(month) + 1;
        let is_first = month == search.date;
        let is_past_end = first_of_month(month) > *calendar.span.end();
        if rest.height < 3 || (!is_first && (is_past_end || rest.height < needed + pattern_rows)) {
            break;
        }
        painter.divider(
            row(rest, 0),
            Words::of(month.format("%B %Y").to_string(), if is_first { heading } else { theme.dim }),
        );
        calendar.month(painter, padded(from_row(rest, 1)), month);
        rest = from_row(rest, needed);
    }
    if let Some(lines) = pattern(rest.height.saturating_sub(1)).filter(|lines| cells(lines.len()) < rest.height) {
        painter.divider(row(rest, 0), Words::of("Season", theme.dim));
        painter.target(rest, Target::Key(Action::Show(View::Season)));
        painter.lines(inside(from_row(rest, 1)), &lines);
    }
}
