//! The help: the key table, in as many columns as fit, with the present view's keys first.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::dialog_frame;
use crate::tui::input::action::Action;
use crate::tui::input::keys::{Binding, Scope, TABLE};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells};
use crate::tui::paint::{Painter, columns, floating, padded};
use crate::tui::state::cursor::Scroll;

const KEYS_WIDTH: usize = 14;
const COLUMN_WIDTH: u16 = 58;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, scroll: &Scroll) {
    let theme = painter.theme;
    let in_use = planner.view_scopes();
    let mut sections: Vec<_> =
        TABLE.iter().filter(|section| !matches!(section.scope, Scope::Help | Scope::Loading)).collect();
    sections.sort_by_key(|section| in_use.iter().position(|&scope| scope == section.scope).unwrap_or(usize::MAX));
    let mut lists: Vec<Vec<Words>> =
        vec![Vec::new(); usize::from((area.width.saturating_sub(4) / COLUMN_WIDTH).clamp(1, 3))];
    for section in sections {
        let Some(list) = lists.iter_mut().min_by_key(|list| list.len()) else { continue };
        list.push(Words::of(section.title, theme.strong));
        let keys = |binding: &Binding| binding.names().join(" ");
        let widest = section.bindings.iter().map(|binding| keys(binding).chars().count()).fold(KEYS_WIDTH, usize::max);
        for binding in section.bindings {
            let keys = format!("{:<widest$} ", keys(binding));
            list.push(Words::of(keys, theme.accent).and(binding.help, Style::new()));
        }
        list.push(Words::new());
    }
    let length = lists.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1);
    let area = floating(area, cells(lists.len()) * COLUMN_WIDTH + 4, cells(length) + 2);
    let inside = dialog_frame(painter, area, "Keys");
    let top = scroll.top(0, length, inside.height);
    painter.target(area, Target::Wheel(Action::Up, Action::Down));
    painter.scrollbar(inside, top, length);
    for (list, column) in lists.iter().zip(0..) {
        let rows = columns(padded(inside), column * COLUMN_WIDTH, COLUMN_WIDTH).rows();
        list.iter().skip(top).zip(rows).for_each(|(words, area)| _ = painter.words(area, words));
    }
}
