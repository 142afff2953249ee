//! The help: the few keys to start with, then the key table in as many columns as fit. Typing narrows it.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::dialog_frame;
use super::picker;
use crate::tui::input::action::Action;
use crate::tui::input::keys::{Binding, FIRST_STEPS, Scope, TABLE};
use crate::tui::input::pointer::Target;
use crate::tui::input::wording::{self, Fit};
use crate::tui::model::Planner;
use crate::tui::model::dialog::Help;
use crate::tui::paint::text::{Words, cells};
use crate::tui::paint::{Painter, columns, floating, from_column, from_row, padded, row};

const KEYS_WIDTH: usize = 12;
const COLUMN_WIDTH: u16 = 58;
const WIDEST_COLUMN: u16 = 72;

/// A binding under its heading.
type Entry = (&'static str, &'static Binding);

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, help: &Help) {
    let (theme, typed) = (painter.theme, help.input.value());
    let room = area.width.saturating_sub(4);
    let count = (room / COLUMN_WIDTH).clamp(1, 3);
    let column_width = (room / count).min(WIDEST_COLUMN);
    let mut lists: Vec<Vec<Words>> = vec![Vec::new(); count.into()];
    let entries = entries(planner, typed);
    for section in entries.chunk_by(|one, other| one.0 == other.0) {
        let Some(list) = lists.iter_mut().min_by_key(|list| list.len()) else { continue };
        list.push(Words::of(section[0].0, theme.strong));
        let keys = |binding: &Binding| binding.names().join(" ");
        let widest = section.iter().map(|(_, binding)| keys(binding).chars().count()).fold(KEYS_WIDTH, usize::max);
        for (_, binding) in section {
            list.push(Words::of(format!("{:<widest$} ", keys(binding)), theme.accent).and(binding.help, Style::new()));
        }
        list.push(Words::new());
    }
    let length = lists.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1);
    let area = floating(area, count * column_width + 4, area.height);
    let inside = dialog_frame(painter, area, "Keys");
    picker::field(painter, row(inside, 0), &help.input, "type to search");
    let inside = from_row(inside, 2);
    if entries.is_empty() {
        painter.paragraph(from_column(inside, 1), "No key does that. Press : to search the options too.", theme.dim);
    }
    let top = help.scroll.top(0, length, inside.height);
    painter.target(area, Target::Wheel(Action::Up, Action::Down));
    painter.scrollbar(inside, top, length);
    for (index, list) in lists.iter().enumerate() {
        let rows = columns(padded(inside), cells(index) * column_width, column_width - 1).rows();
        list.iter().skip(top).zip(rows).for_each(|(words, area)| _ = painter.words(area, words));
    }
}

/// The keys that fit the text, those of the dialog or view below the help first.
fn entries(planner: &Planner, typed: &str) -> Vec<Entry> {
    let below = planner.dialogs.iter().rev().nth(1).map(|dialog| dialog.scope());
    let in_use: Vec<Scope> = below.into_iter().chain(planner.view_scopes()).collect();
    let mut sections: Vec<_> =
        TABLE.iter().filter(|section| !matches!(section.scope, Scope::Help | Scope::Loading)).collect();
    sections.sort_by_key(|section| in_use.iter().position(|&scope| scope == section.scope).unwrap_or(usize::MAX));
    let all = sections.into_iter().flat_map(|section| section.bindings.iter().map(|binding| (section.title, binding)));
    if below.is_none() && typed.trim().is_empty() {
        return first_steps().chain(all).collect();
    }
    wording::fitting(all, |(_, binding)| fit(typed, binding)).into_iter().map(|(_, entry)| entry).collect()
}

fn first_steps() -> impl Iterator<Item = Entry> {
    let binding_of =
        |action| Scope::SHARED.into_iter().flat_map(Scope::bindings).find(|binding| binding.keys[0].1 == action);
    FIRST_STEPS.into_iter().filter_map(binding_of).map(|binding| ("All you need to start", binding))
}

fn fit(typed: &str, binding: &Binding) -> Option<Fit> {
    let fits = binding.actions().filter_map(|named| {
        wording::fit(typed, named.key, named.name, &format!("{} {}", binding.help, named.other_words.join(" ")))
    });
    fits.min()
}
