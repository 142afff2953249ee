//! The favourites: each place beside a field for its name.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::dialog_frame;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::dialog::FavouritesDialog;
use crate::tui::paint::text::cells;
use crate::tui::paint::{Painter, floating, from_column, from_row, padded, row, split_right};

const WIDTH: u16 = 68;
const NAME_WIDTH: u16 = 26;

pub(super) fn draw(painter: &mut Painter, area: Rect, dialog: &FavouritesDialog) {
    let (theme, length) = (painter.theme, dialog.rows.len() + 1);
    let inside = dialog_frame(painter, floating(area, WIDTH, cells(length) + 4), "Favourites");
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    let advice = "Name a place, then type that name as origin or destination.";
    painter.text(from_column(row(inside, 0), 2), advice, theme.dim);
    let list = from_row(inside, 2);
    let shown = dialog.cursor.window(dialog.cursor.index, length, list.height);
    painter.scrollbar(list, shown.start, length);
    for (index, area) in shown.zip(list.rows()) {
        let is_selected = index == dialog.cursor.index;
        if is_selected {
            painter.select(area);
        }
        painter.target(area, Target::Choice(index));
        let area = from_column(padded(area), 1);
        let Some(favourite) = dialog.rows.get(index) else {
            painter.text(area, "Another place…", theme.dim);
            continue;
        };
        let (place, name) = split_right(area, NAME_WIDTH.min(area.width / 2));
        painter.text(place, &favourite.chosen.name, Style::new());
        let (mark, style) = if favourite.input.value().is_empty() { ("☆", theme.dim) } else { ("★", theme.warn) };
        painter.put(name, 1, mark, style);
        if is_selected {
            painter.field(from_column(name, 3), &favourite.input, "a name, such as home");
        } else {
            painter.text(from_column(name, 3), favourite.input.value(), theme.strong);
        }
    }
}
