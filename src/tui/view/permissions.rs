//! The questions that come with a feed: its key, whether to use its live data, and whether to download streets.

use ratatui::layout::Rect;
use ratatui::style::Style;
use tui_input::Input;

use super::chrome::{dialog_frame, has_live_key, hints};
use super::picker;
use crate::app::report::{edition, extract};
use crate::app::text::format;
use crate::feeds::geofabrik::Offer;
use crate::timetable::Seconds;
use crate::tui::input::action::Action;
use crate::tui::input::keys::Scope;
use crate::tui::model::Planner;
use crate::tui::model::find::{KeyDialog, KeyPurpose};
use crate::tui::paint::text::{cells, clip, wrap};
use crate::tui::paint::{Painter, floating, from_row, last_row, padded, row, split_bottom};

const WIDTH: u16 = 70;
/// Some feeds list dozens of operators.
const LONGEST_TITLE: u16 = 40;

/// The rows that a text takes in one of these dialogs.
fn rows_of(text: &str, area: Rect) -> u16 {
    cells(wrap(text, WIDTH.min(area.width).saturating_sub(4)).len())
}

pub(super) fn key(painter: &mut Painter, area: Rect, dialog: &KeyDialog) {
    let theme = painter.theme;
    let subject = if matches!(dialog.purpose, KeyPurpose::Live) { "the live data of " } else { "" };
    let title = format!("A key for {subject}{}", clip(&dialog.wanted.operator, LONGEST_TITLE));
    let request = format::printable(&format::capitalised(&edition::key_wanted(&dialog.wanted)));
    let (note, style) = match &dialog.fault {
        Some(fault) => (format::printable(fault), theme.bad),
        None => ("It is kept where only you can read it, and sent only to that server.".to_owned(), theme.dim),
    };
    let note_rows = rows_of(&note, area);
    let inside = dialog_frame(painter, floating(area, WIDTH, rows_of(&request, area) + note_rows + 5), &title);
    let (above, below) = split_bottom(inside, note_rows + 2);
    painter.paragraph(padded(above), &request, Style::new());
    let masked = Input::new("•".repeat(dialog.input.value().chars().count())).with_cursor(dialog.input.cursor());
    picker::field(painter, row(below, 0), &masked, "paste or type the key");
    painter.paragraph(padded(from_row(below, 2)), &note, style);
}

pub(super) fn live_offer(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let Some(entry) = planner.user.entry() else { return };
    let title = clip(&entry.title, LONGEST_TITLE);
    let is_on = entry.uses_live() == Some(true);
    let question = if is_on {
        format!("The live data of {title} is in use. Go on using it?")
    } else {
        format!("The catalogue lists live data for {title}. Use it?")
    };
    let key = if has_live_key(entry) { " Its publisher asks for a key." } else { "" };
    let effect = format!(
        "Whatever it has of delays, vehicles and alerts is then fetched every {} while this timetable is open.{key} \
         Your choice is remembered.",
        format::exact_duration(Seconds(planner.changes.live.interval.as_secs() as i32))
    );
    let rows = rows_of(&question, area) + rows_of(&effect, area);
    let inside = dialog_frame(painter, floating(area, WIDTH, rows + 5), "Live data");
    let (text, keys) = split_bottom(inside, 1);
    let rest = painter.paragraph(padded(text), &question, theme.strong);
    painter.paragraph(from_row(rest, 1), &effect, theme.dim);
    hints(painter, last_row(keys), &[Scope::LiveOffer], |action| {
        action != Action::Reset || (is_on && has_live_key(entry))
    });
}

pub(super) fn streets_offer(
    painter: &mut Painter,
    area: Rect,
    planner: &Planner,
    offer: Option<&Result<Offer, String>>,
) {
    let theme = painter.theme;
    let Some(entry) = planner.user.entry() else { return };
    let (headline, style) = match offer {
        None => ("Looking for an OpenStreetMap extract that covers this timetable…".to_owned(), theme.dim),
        Some(Ok(offer)) => (format!("{} Download it?", extract::offer(offer)), theme.strong),
        Some(Err(cause)) => (format!("{}.", format::capitalised(cause)), theme.bad),
    };
    let headline = format::printable(&headline);
    let effect = match offer {
        Some(Err(_)) => format!("`anyday timetables streets {} FILE` takes an .osm.pbf of your own.", entry.name),
        _ if planner.timetable().streets().is_some() => "Its streets replace those that the timetable has.".to_owned(),
        _ => format!("It adds {}, from now on. You can go on planning while it loads.", extract::GAIN),
    };
    let rows = rows_of(&headline, area) + rows_of(&effect, area);
    let inside = dialog_frame(painter, floating(area, WIDTH, rows + 5), "Streets");
    let (text, keys) = split_bottom(inside, 1);
    let rest = painter.paragraph(padded(text), &headline, style);
    painter.paragraph(from_row(rest, 1), &effect, theme.dim);
    hints(painter, last_row(keys), &[Scope::StreetsOffer], |action| {
        action != Action::Accept || matches!(offer, Some(Ok(_)))
    });
}
