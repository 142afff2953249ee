//! The question: origin, destination, date and time. The stop search and the date picker open in it.

use chrono::NaiveDate;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{clock, legend, pattern, picker};
use crate::advice::around::Timing;
use crate::app::input::place::ChosenPlace;
use crate::app::report::walk;
use crate::app::text::format;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{DateDialog, Dialog, Picker, PickerPurpose};
use crate::tui::paint::calendar::{Calendar, Shade, add_months, first_of_month, quiet_swatch};
use crate::tui::paint::text::{self, Words, cells, clip, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, from_row, padded, row, split_bottom, split_top};
use crate::tui::state::search::timing_name;

/// What the date picker's field takes.
pub(super) const DATE_EXAMPLES: &str = "fri 8:30, +3, now";
/// A sidebar this high gives a long name a second row.
const LEAST_HEIGHT_FOR_LONG_NAMES: u16 = 28;
/// The time's title, the date with the time, and the date picker's field.
const WHEN_ROWS: u16 = 3;
const MOST_MONTHS: i32 = 6;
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

/// The time that is asked for, if the question has one.
pub(super) fn time(planner: &Planner) -> String {
    match planner.search.timing {
        Timing::LastOfDay => String::new(),
        Timing::LeaveAfter | Timing::ArriveBy => {
            planner.user.settings.clock.time(planner.search.time).trim().to_owned()
        }
    }
}

/// Why the typed date cannot be read, over whatever lies at the top of `area`.
pub(super) fn date_fault(painter: &mut Painter, area: Rect, dialog: &DateDialog) {
    let fault = format::capitalised(dialog.fault.as_deref().unwrap_or_default());
    painter.clear(split_top(area, cells(wrap(&fault, area.width).len())).0);
    painter.paragraph(area, &fault, painter.theme.bad);
}

/// The fields keep their rows. The stop search opens below them, in the place of the months.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    painter.panel(area, Words::new(), false);
    // Whole rows, with the side borders but without the bottom one.
    let rows = split_bottom(area, 1).0;
    let picker = end_picker(planner);
    let most_name_rows = if area.height >= LEAST_HEIGHT_FOR_LONG_NAMES { 2 } else { 1 };
    let mut rest = rows;
    for (purpose, action, chosen) in
        [(PickerPurpose::From, Action::From, &planner.search.from), (PickerPurpose::To, Action::To, &planner.search.to)]
    {
        let is_open = picker.is_some_and(|picker| picker.purpose == purpose);
        let title = Words::of(purpose.title(), heading(&theme, is_open));
        if purpose == PickerPurpose::From {
            painter.caption(row(rest, 0), title);
        } else {
            painter.divider(row(rest, 0), title);
        }
        let name_rows = if text::width(&chosen.name) + 4 > area.width { most_name_rows } else { 1 };
        let (field, below) = split_top(rest, 1 + name_rows);
        rest = below;
        place(painter, inside(from_row(field, 1)), planner, chosen);
        painter.target(field, Target::Key(action));
    }
    when(painter, rest, planner);
    match picker {
        // The list stays put while the names above it change.
        Some(picker) => stop_search(painter, from_row(rows, 2 * (1 + most_name_rows) + WHEN_ROWS - 1), planner, picker),
        None => months(painter, from_row(rest, WHEN_ROWS), planner),
    }
}

fn heading(theme: &Theme, is_open: bool) -> Style {
    if is_open { theme.accent.patch(theme.strong) } else { theme.dim }
}

/// Without the side borders and a margin.
fn inside(area: Rect) -> Rect {
    padded(padded(area))
}

fn stop_search(painter: &mut Painter, area: Rect, planner: &Planner, picker: &Picker) {
    painter.divider(row(area, 0), Words::of(picker.purpose.title(), heading(&painter.theme, true)));
    let credit = walk::short_credit(planner.timetable()).unwrap_or_default();
    painter.corner(row(area, 0), text::width(picker.purpose.title()), Words::of(credit, painter.theme.dim));
    picker::draw_inside(painter, padded(from_row(area, 1)), planner, picker);
}

fn place(painter: &mut Painter, area: Rect, planner: &Planner, chosen: &ChosenPlace) {
    let is_favourite = planner.user.favourites.iter().any(|(_, favourite)| favourite.place == chosen.place);
    let area = painter.right(area, &Words::of(if is_favourite { "★" } else { "" }, painter.theme.warn));
    painter.paragraph(area, &chosen.name, painter.theme.strong);
}

/// The date and the time, and below them the date picker's field or the key that opens it.
fn when(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, search, dialog) = (painter.theme, &planner.search, date_dialog(planner));
    if dialog.is_some() {
        painter.target(area, Target::Dialog);
        painter.target(area, Target::Wheel(Action::PageUp, Action::PageDown));
    } else if planner.dialogs.is_empty() {
        painter.target(area, Target::Wheel(Action::StepDays(-7), Action::StepDays(7)));
    }
    painter.divider(row(area, 0), Words::of(timing_name(search.timing), heading(&theme, dialog.is_some())));
    painter.target(row(area, 0), Target::Key(Action::Timing));
    let now = Words::of(clock::now(planner).unwrap_or_default(), theme.dim);
    let rest = painter.right(inside(row(area, 1)), &now.and(time(planner), theme.strong));
    painter.text(rest, &format::date(search.date), theme.strong);
    match dialog {
        Some(dialog) => picker::field(painter, padded(row(area, 2)), &dialog.input, DATE_EXAMPLES),
        None if end_picker(planner).is_some() => painter.target(row(area, 1), Target::Key(Action::Calendar)),
        None => {
            painter.words(inside(row(area, 2)), &super::chrome::hint(&theme, Action::Calendar, "chooses another"));
            painter.target(split_top(from_row(area, 1), 2).0, Target::Key(Action::Calendar));
        }
    }
}

/// As many months as fit, and the season in words.
fn months(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, search, dialog) = (painter.theme, &planner.search, date_dialog(planner));
    let heading = heading(&theme, dialog.is_some());
    let mut rest = area;
    let survey = if planner.view == View::Season { None } else { planner.season.survey() };
    let room = inside(area).width;
    let pattern = |rows| survey.map(|survey| pattern::lines(&theme, &survey.sentences, theme.dim, room, rows));
    let legend = legend::lines(&theme, planner, room, |shade| quiet_swatch(&theme, shade));
    let pattern_rows = pattern(MOST_PATTERN_ROWS).map_or(0, |lines| cells(lines.len()) + 1) + cells(legend.len());
    let shade = |date| Shade::from(planner.season.grade(date));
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
    painter.lines(inside(rest), &legend);
    rest = from_row(rest, cells(legend.len()));
    if let Some(lines) = pattern(rest.height.saturating_sub(1)).filter(|lines| cells(lines.len()) < rest.height) {
        painter.divider(row(rest, 0), Words::of("Season", theme.dim));
        painter.target(rest, Target::Key(Action::Show(View::Season)));
        painter.lines(inside(from_row(rest, 1)), &lines);
    }
    if let Some(dialog) = dialog {
        date_fault(painter, inside(from_row(area, 1)), dialog);
    }
}
