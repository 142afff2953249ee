//! The dialogs that float over a view.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::chrome::{dialog_frame, hints, tone};
use super::time::late_style;
use super::{alerts, favourites, find, help, line, palette, permissions, picker};
use crate::app::report::changes::{dates_in_words, run_in_words, service_time};
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::keys::Scope;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{
    DelayDialog, Dialog, Leaving, OptionsDialog, PickerPurpose, Prompt, PromptPurpose, TripDialog,
};
use crate::tui::model::setting::Setting;
use crate::tui::paint::text::{Words, cells, width, wrap};
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, columns, floating, from_column, from_row, last_row, padded, row, split_bottom};

const WIDTH: u16 = 64;
const NAME_WIDTH: u16 = 17;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &Dialog) {
    match dialog {
        Dialog::Picker(list) if !list.purpose.is_endpoint() => {
            let rows = if list.purpose.is_place() { 14 } else { cells(list.all.len()).clamp(1, 14) };
            let width = if list.purpose == PickerPurpose::Timetable { WIDTH + 32 } else { WIDTH + 8 };
            let inside = dialog_frame(painter, floating(area, width, rows + 3), list.purpose.title());
            picker::draw_inside(painter, inside, planner, list);
        }
        Dialog::Picker(_) | Dialog::Date(_) | Dialog::Filter(_) => {}
        Dialog::Find(dialog) => find::draw(painter, area, planner, dialog),
        Dialog::Key(dialog) => permissions::key(painter, area, dialog),
        Dialog::LiveOffer => permissions::live_offer(painter, area, planner),
        Dialog::StreetsOffer(offer) => permissions::streets_offer(painter, area, planner, offer.as_ref()),
        Dialog::Delay(dialog) => delay(painter, area, planner, dialog),
        Dialog::Options(dialog) => options(painter, area, planner, dialog),
        Dialog::Trip(dialog) => trip(painter, area, planner, dialog),
        Dialog::Line(dialog) => line::draw(painter, area, planner, dialog),
        Dialog::Prompt(dialog) => prompt(painter, area, planner, dialog),
        Dialog::Unsaved(leaving) => unsaved(painter, area, planner, leaving),
        Dialog::Favourites(dialog) => favourites::draw(painter, area, dialog),
        Dialog::Alerts(dialog) => alerts::dialog(painter, area, planner, dialog),
        Dialog::Palette(dialog) => palette::draw(painter, area, dialog),
        Dialog::Help(dialog) => help::draw(painter, area, planner, dialog),
    }
}

fn delay(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &DelayDialog) {
    let (theme, timetable) = (painter.theme, planner.timetable());
    let inside = padded(dialog_frame(painter, area, "Delay"));
    painter.target(area, Target::Wheel(Action::More, Action::Less));
    let amount = format!(" {:+} min ", dialog.by.0 / 60);
    let style = if dialog.by.0 == 0 { theme.accent } else { late_style(&theme, dialog.by) };
    let start = match dialog.from {
        0 => "the whole run".to_owned(),
        from => format!("from {} on", timetable.stop(dialog.run.call(from).stop).label()),
    };
    let mut words = Words::of(amount, theme.chip(style)).and(" ", theme.dim);
    words.append(badge(&theme, dialog.run.line()));
    words.push(format!(" {start}"), theme.strong);
    let run = format!(" · {}", run_in_words(timetable, &dialog.run, planner.user.settings.clock));
    if words.width() + width(&run) <= inside.width {
        words.push(run, theme.dim);
    }
    painter.words(inside, &words);
}

/// It sits low, so that the journeys are seen to follow it.
fn options(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &OptionsDialog) {
    let theme = painter.theme;
    let modes = planner.modes();
    let names: u16 = modes.iter().map(|(mode, _)| cells(mode.name().len()) + 3).sum();
    let offered = planner.settings_offered();
    let lower = split_bottom(area, cells(offered.len()) + 2).1;
    let width = (NAME_WIDTH + names + 4).max(55);
    let area = from_column(lower, lower.width.saturating_sub(width));
    let inside = dialog_frame(painter, area, "Options");
    painter.target(area, Target::Wheel(Action::Up, Action::Down));
    let shown = dialog.cursor.window(dialog.cursor.index, offered.len(), inside.height);
    painter.scrollbar(inside, shown.start, offered.len());
    for (index, area) in shown.zip(inside.rows()) {
        let (setting, is_selected) = (offered[index], index == dialog.cursor.index);
        if is_selected {
            painter.select(area);
        }
        painter.target(area, Target::Choice(index));
        let (value, is_set) = setting.value(planner);
        painter.put(area, 2, setting.name(), if is_set { theme.strong } else { Style::new() });
        let area = from_column(area, NAME_WIDTH);
        if setting == Setting::Modes {
            let mut column = 2;
            for (place, &(mode, is_allowed)) in modes.iter().enumerate() {
                let style = if is_allowed { theme.good } else { theme.dim.add_modifier(Modifier::CROSSED_OUT) };
                let style = if is_selected && place == dialog.mode { theme.chip(style) } else { style };
                let end = painter.put(area, column, &format!("{}{mode}", if is_allowed { "✓" } else { "✗" }), style);
                painter.target(columns(area, column, end - column), Target::Value(index, place));
                column = end + 2;
            }
            continue;
        }
        let style = if is_set {
            theme.warn.patch(theme.strong)
        } else if is_selected {
            Style::new()
        } else {
            theme.dim
        };
        let end = 3 + painter.text(columns(area, 2, area.width.saturating_sub(5)), &value, style);
        let arrows: &[_] = if is_selected { &[(0, "‹"), (end, "›")] } else { &[] };
        for (side, &(column, arrow)) in arrows.iter().enumerate() {
            painter.put(area, column, arrow, theme.accent.patch(theme.strong));
            painter.target(columns(area, column, 2), Target::Value(index, side));
        }
    }
}

fn trip(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &TripDialog) {
    let theme = painter.theme;
    let inside = dialog_frame(painter, floating(area, WIDTH, cells(dialog.calls.len()).max(3) + 4), "Add a trip");
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    let heading = format!("An extra {} run, {}", dialog.mode, dates_in_words(dialog.dates));
    painter.text(from_column(row(inside, 0), 2), &heading, theme.dim);
    let list = from_row(inside, 2);
    let shown = dialog.cursor.window(dialog.cursor.index, dialog.calls.len(), list.height);
    painter.scrollbar(list, shown.start, dialog.calls.len());
    for (index, area) in shown.zip(list.rows()) {
        if index == dialog.cursor.index {
            painter.select(area);
        }
        painter.target(area, Target::Choice(index));
        let (stop, time) = dialog.calls[index];
        let words = Words::of(service_time(time), theme.strong)
            .and(" ● ", theme.good)
            .and(planner.timetable().stop(stop).label(), Style::new());
        painter.words(from_column(area, 2), &words);
    }
}

fn prompt(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &Prompt) {
    const RANGE: &str = "One day or a range, such as 4 jul to 9 jul, to +6 or to end.";
    const PATH: &str = "Tab completes a name.";
    let theme = painter.theme;
    let (title, advice) = match &dialog.purpose {
        PromptPurpose::ClosureDates(chosen) => (format!("Close {} on", chosen.name), RANGE),
        PromptPurpose::SuspensionDates(lines) => {
            (format!("Suspend line {} on", planner.timetable().line(lines[0]).name), RANGE)
        }
        PromptPurpose::TripDates => ("The trip runs on".to_owned(), RANGE),
        PromptPurpose::TripTime => ("The trip calls there at".to_owned(), "Such as 8:05. Later stops move with it."),
        PromptPurpose::LineDates => ("The line runs on".to_owned(), RANGE),
        PromptPurpose::LineHours => ("Its runs start from".to_owned(), "Such as 6:00 to 22:00, or 22:00 to 4:00."),
        PromptPurpose::StopName => {
            ("Name of the new stop".to_owned(), "Riders can walk between it and the stops nearby.")
        }
        PromptPurpose::SaveScenario(_) => ("Save the changes in".to_owned(), PATH),
        PromptPurpose::LoadScenario => ("Load changes from".to_owned(), PATH),
        PromptPurpose::Export => ("Save the journey in".to_owned(), PATH),
        PromptPurpose::Source => {
            ("Open".to_owned(), "A GTFS zip or folder, a timetable file or a URL. Tab completes a name.")
        }
    };
    let (text, style) =
        dialog.remark.as_ref().map_or((advice, theme.dim), |remark| (&remark.text, tone(&theme, remark.tone).1));
    let text = format::printable(text);
    let rows = cells(wrap(&text, WIDTH.min(area.width).saturating_sub(4)).len()).min(8);
    let inside = dialog_frame(painter, floating(area, WIDTH, rows + 3), &title);
    picker::field(painter, row(inside, 0), &dialog.input, "");
    if dialog.is_suggested {
        painter.tint(columns(row(inside, 0), 3, cells(dialog.input.visual_cursor())), theme.selected);
    }
    painter.paragraph(padded(from_row(inside, 1)), &text, style);
}

fn unsaved(painter: &mut Painter, area: Rect, planner: &Planner, leaving: &Leaving) {
    let theme = painter.theme;
    let inside = dialog_frame(painter, floating(area, 54, 6), "Unsaved changes");
    let step = match leaving {
        Leaving::Quit => "Quitting",
        Leaving::Open(_) | Leaving::Add(_) => "Opening another timetable",
        Leaving::NextEdition => "Moving to the new edition",
        Leaving::LoadScenario => "Loading a scenario",
    };
    painter.paragraph(
        padded(from_row(inside, 1)),
        &format!("{step} would lose {}.", format::count(planner.changes.history.entries().len(), "change")),
        theme.strong,
    );
    hints(painter, last_row(inside), &[Scope::Unsaved], |_| true);
}
