//! The search for a timetable: a field, the feeds that fit it, and the details of the selected one.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{dialog_frame, hint, percent};
use super::picker;
use crate::app::report::catalogue as words;
use crate::app::text::format;
use crate::feeds::catalogue::{Found, Listing, Status};
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::find::{FindDialog, Stage};
use crate::tui::paint::text::{Words, cells, clip, wrap};
use crate::tui::paint::{
    Painter, columns, floating, from_column, from_row, last_row, padded, row, split_bottom, split_right, split_top,
};

const WIDTH: u16 = 116;
const HEIGHT: u16 = 28;
/// With their rule.
const DETAIL_ROWS: u16 = 6;
/// From this width on, each row has its licence too.
const WIDE: u16 = 100;
const LICENCE_WIDTH: u16 = 12;

/// Points from the demo's first screen to the search, on the bottom border.
pub(super) fn pointer(painter: &mut Painter, border: Rect, planner: &Planner) {
    let is_quiet = planner.dialogs.is_empty() && planner.notice.is_none() && planner.demonstration.is_none();
    if planner.user.is_on_demo() && planner.view == View::Plan && is_quiet {
        let words = hint(&painter.theme, Action::FindTimetable, "find your own town");
        painter.target(split_right(border, words.width() + 4).1, Target::Key(Action::FindTimetable));
        painter.corner(border, 0, words);
    }
}

/// Its size stays the same while the list changes, so that the field holds still.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, dialog: &FindDialog) {
    let theme = painter.theme;
    let frame = floating(area, WIDTH, HEIGHT);
    let inside = dialog_frame(painter, frame, "Find a timetable");
    painter.caption(last_row(frame), Words::of(words::CREDIT, theme.dim));
    picker::field(painter, row(inside, 0), &dialog.input, "a town, an operator, or a position such as 47.17,8.52");
    let below = from_row(inside, 1);
    let text = padded(padded(from_row(below, 1)));
    match (&planner.catalogue.stage, &planner.catalogue.found.held) {
        (Stage::Unasked, _) => {
            let offer = "No file, command or timetable of yours has that name. The public catalogue of feeds may have \
                         a timetable for it. Nothing has been fetched so far.";
            let rest = painter.paragraph(text, offer, Style::new());
            button(painter, row(rest, 1), "fetches the catalogue and searches it");
        }
        (Stage::Loading(progress), _) => {
            let share = Words::of(progress.fraction().map(percent).unwrap_or_default(), theme.dim);
            let rest = painter.right(row(text, 0), &share);
            painter.text(rest, "Getting the list of feeds. You can type meanwhile.", theme.dim);
            painter.gauge(row(text, 1), progress.fraction().unwrap_or(0.0));
        }
        (Stage::Failed(cause), _) => {
            let rest = painter.paragraph(text, &format::printable(&format::capitalised(cause)), theme.bad);
            let advice = "There is no copy of it on this computer, so the search needs a network. The timetables that \
                          you have work without one.";
            let rest = painter.paragraph(from_row(rest, 1), advice, Style::new());
            button(painter, row(rest, 1), "tries again");
        }
        (Stage::Ready(_), Some((_, Err(fault)))) => {
            painter.paragraph(text, &format::printable(&format::capitalised(fault)), theme.bad);
        }
        (Stage::Ready(_), Some((question, Ok(found)))) if !question.text.is_empty() => {
            let headline = format::printable(&words::headline(found, &question.text));
            let mut rest = painter.paragraph(padded(below), &headline, theme.strong);
            if let Some(namesakes) = words::namesakes(found) {
                rest = painter.paragraph(rest, &namesakes, theme.dim);
            }
            let rest = from_row(below, below.height - rest.height);
            let (list, details) = split_bottom(rest, if rest.height > DETAIL_ROWS + 1 { DETAIL_ROWS } else { 0 });
            feeds(painter, list, dialog, found);
            let listed = planner.catalogue.listed();
            let has_feeds = !listed.is_empty() || dialog.marked.is_some();
            if has_feeds && !details.is_empty() {
                let (rule, details) = split_top(details, 1);
                painter.divider(Rect { x: frame.x, width: frame.width, ..rule }, marked_words(painter, dialog));
                selected(painter, padded(details), dialog, listed.get(dialog.cursor.index).copied());
            } else if let Some(fault) = &dialog.fault {
                painter.clear(list);
                painter.paragraph(padded(list), &format::printable(fault), theme.bad);
            }
        }
        (Stage::Ready(catalogue), _) => {
            let advice = "Type the name of your town. Local spellings work, and a state or a country may follow, as in \
                          \"Portland, Maine\".";
            let mut rest = painter.paragraph(text, advice, theme.dim);
            for note in &catalogue.notes {
                rest = painter.paragraph(from_row(rest, 1), &format::capitalised(note), theme.warn);
            }
            painter.words(row(rest, 1), &marked_words(painter, dialog));
        }
    }
}

fn button(painter: &mut Painter, area: Rect, what: &str) {
    let width = painter.words(area, &hint(&painter.theme, Action::Accept, what));
    painter.target(columns(area, 0, width), Target::Key(Action::Accept));
}

fn marked_words(painter: &Painter, dialog: &FindDialog) -> Words {
    let operators: Vec<String> = dialog.marked().iter().map(|listing| clip(&listing.operator, 24)).collect();
    if operators.is_empty() {
        return Words::new();
    }
    let what = format!("opens the {} marked: {}", operators.len(), operators.join(", "));
    hint(&painter.theme, Action::Accept, &what)
}

/// A place's own feeds, and under a heading the wider networks.
fn feeds(painter: &mut Painter, area: Rect, dialog: &FindDialog, found: &Found) {
    painter.target(area, Target::Wheel(Action::Up, Action::Down));
    let own = found.feeds.iter().enumerate().map(Some);
    let heading = (!found.passing.is_empty()).then_some(None);
    let passing = (found.feeds.len()..).zip(&found.passing).map(Some);
    let lines: Vec<Option<(usize, &Listing)>> = own.chain(heading).chain(passing).collect();
    let line = dialog.cursor.index + usize::from(dialog.cursor.index >= found.feeds.len());
    let shown = dialog.cursor.window(line, lines.len(), area.height);
    painter.scrollbar(area, shown.start, lines.len());
    for (line, area) in lines[shown].iter().zip(area.rows()) {
        match *line {
            Some((index, listing)) => feed(painter, area, dialog, index, listing),
            None => _ = painter.text(padded(area), "Wider networks, which may not stop there", painter.theme.dim),
        }
    }
}

fn feed(painter: &mut Painter, area: Rect, dialog: &FindDialog, index: usize, listing: &Listing) {
    let theme = painter.theme;
    if index == dialog.cursor.index {
        painter.select(area);
    }
    painter.target(area, Target::Choice(index));
    painter.target(columns(area, 0, 3), Target::Value(index, 0));
    if dialog.marked().iter().any(|marked| marked.id == listing.id) {
        painter.put(area, 1, "✓", theme.good.patch(theme.strong));
    } else {
        painter.put(area, 1, "·", theme.faint);
    }
    let status_style = if listing.status == Status::Active { theme.dim } else { theme.warn };
    let mut facts = Words::of(listing.status.word(), status_style).fitted(9);
    facts.append(Words::of(if listing.live.is_empty() { "" } else { "live" }, theme.good).fitted(4));
    if area.width >= WIDE {
        facts.append(Words::of(format!("  {}", short_licence(listing)), theme.dim).fitted(LICENCE_WIDTH + 2));
    }
    let rest = painter.right(from_column(padded(area), 2), &facts);
    let (title, place) = split_right(rest, rest.width * 9 / 20);
    let name = picker::highlighted(&theme, &words::title(listing), dialog.input.value());
    painter.words(split_right(title, 1).0, &name);
    painter.text(place, &words::area(listing), theme.dim);
}

/// The name of a well-known licence. The details have the URL of any other.
fn short_licence(listing: &Listing) -> String {
    match words::licence(listing).strip_prefix("licence ") {
        Some(name) if listing.licence.as_deref() == Some(name) => "own terms".to_owned(),
        Some(name) => name.to_owned(),
        None => "not stated".to_owned(),
    }
}

/// The selected feed in full, or why the last choice did not open.
fn selected(painter: &mut Painter, area: Rect, dialog: &FindDialog, listing: Option<&Listing>) {
    let theme = painter.theme;
    if let Some(fault) = &dialog.fault {
        painter.paragraph(area, &format::printable(&format!("✗ Not opened: {fault}")), theme.bad);
        return;
    }
    let Some(listing) = listing else { return };
    let rest = painter.right(row(area, 0), &Words::of(&listing.id, theme.dim));
    painter.text(rest, &words::title(listing), theme.strong);
    let mut lines = vec![Words::of(format!("{} · {}", words::area(listing), words::live(listing)), Style::new())];
    if lines[0].width() > area.width {
        lines = vec![Words::of(words::area(listing), Style::new()), Words::of(words::live(listing), Style::new())];
    }
    lines.extend(words::warning(listing.status).map(|warning| Words::of(warning, theme.warn)));
    lines.extend(listing.key.iter().map(|need| Words::of(words::key(need), theme.warn)));
    let room = cells(usize::from(area.height).saturating_sub(lines.len() + 1));
    let licence = wrap(&words::licence(listing), area.width);
    if cells(licence.len()) <= room {
        lines.extend(licence.into_iter().map(|line| Words::of(line, theme.dim)));
    } else {
        lines.push(Words::of(words::licence(listing), theme.dim));
    }
    painter.lines(from_row(area, 1), &lines);
}
