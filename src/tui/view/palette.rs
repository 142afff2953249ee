//! The command palette.

use ratatui::layout::Rect;

use super::chrome::dialog_frame;
use super::picker;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::palette::Palette;
use crate::tui::paint::text::{Words, clip, width};
use crate::tui::paint::{Painter, floating, from_column, from_row, padded, row};

const WIDTH: u16 = 70;
const ROWS: u16 = 14;
const KEY_WIDTH: usize = 6;

/// Its size stays the same while the list narrows, so that the field holds still.
pub(super) fn draw(painter: &mut Painter, area: Rect, palette: &Palette) {
    let theme = painter.theme;
    let inside = dialog_frame(painter, floating(area, WIDTH, ROWS + 3), "Actions");
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    picker::field(painter, row(inside, 0), &palette.input, "type a word, such as tomorrow, late or wheelchair");
    let list = from_row(inside, 1);
    if palette.found.is_empty() {
        painter.paragraph(from_column(list, 3), "No action or option has such a name", theme.dim);
    }
    let shown = palette.cursor.window(palette.cursor.index, palette.found.len(), list.height);
    painter.scrollbar(list, shown.start, palette.found.len());
    for (index, area) in shown.zip(list.rows()) {
        let command = &palette.found[index];
        if index == palette.cursor.index {
            painter.select(area);
        }
        painter.target(area, Target::Choice(index));
        let key = Words::of(format!("{:>KEY_WIDTH$}", command.key), theme.accent.patch(theme.strong));
        let area = from_column(painter.right(padded(area), &key), 2);
        let detail = clip(&command.detail, area.width.saturating_sub(width(&command.name) + 2));
        let area = painter.right(area, &Words::of(detail, theme.dim));
        painter.words(area, &picker::highlighted(&theme, &command.name, palette.input.value()));
    }
}
