//! Drawing that knows nothing of the planner's state: text, panels, calendars, time lines and maps.

pub(super) mod axis;
pub(super) mod calendar;
pub(super) mod map;
pub(super) mod text;
pub(super) mod theme;
pub(super) mod timeline;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use tui_input::Input;

use self::text::{Words, cells, head, width, wrap};
use self::theme::Theme;
use super::input::pointer::{Target, Targets};

/// One frame in the making. Whatever falls outside its area is left out, so any size is safe.
pub(crate) struct Painter<'a> {
    buffer: &'a mut Buffer,
    pub theme: Theme,
    pub targets: Targets,
    /// Where typing goes.
    pub caret: Option<Position>,
}

impl<'a> Painter<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: Theme) -> Self {
        buffer.set_style(buffer.area, theme.base);
        Self { buffer, theme, targets: Targets::default(), caret: None }
    }

    /// Writes at a column of a one-row area, and returns the column after it.
    pub fn put(&mut self, area: Rect, column: u16, text: &str, style: Style) -> u16 {
        let area = from_column(area, column).intersection(self.buffer.area);
        if !area.is_empty() {
            self.buffer.set_stringn(area.x, area.y, text, area.width.into(), style);
        }
        column.saturating_add(width(text))
    }

    /// Writes from the left, ending in `…` if there is more. Returns the cells taken.
    pub fn words(&mut self, area: Rect, words: &Words) -> u16 {
        let cut = words.width() > area.width;
        let room = area.width.saturating_sub(cut.into());
        let mut column = 0;
        for (text, style) in words.pieces() {
            let fitting = head(text, room.saturating_sub(column));
            column = self.put(area, column, fitting, style);
            if fitting.len() < text.len() {
                return self.put(area, column, "…", style).min(area.width);
            }
        }
        column
    }

    pub fn text(&mut self, area: Rect, text: &str, style: Style) -> u16 {
        self.words(area, &Words::of(text, style))
    }

    /// Writes against the right edge, and returns the area to the left of it.
    pub fn right(&mut self, area: Rect, words: &Words) -> Rect {
        let start = area.width.saturating_sub(words.width());
        self.words(from_column(area, start), words);
        Rect { width: start.saturating_sub((words.width() > 0).into()), ..area }
    }

    pub fn centre(&mut self, area: Rect, words: &Words) {
        self.words(from_column(area, area.width.saturating_sub(words.width()) / 2), words);
    }

    /// Writes one line in each row, as far as the rows go.
    pub fn lines(&mut self, area: Rect, lines: &[Words]) {
        lines.iter().zip(area.rows()).for_each(|(words, area)| _ = self.words(area, words));
    }

    /// Writes wrapped text, and returns the area below it.
    pub fn paragraph(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let mut lines = wrap(text, area.width);
        if let Some(last) = usize::from(area.height).checked_sub(1).filter(|last| last + 1 < lines.len()) {
            lines[last] = lines[last..].join(" ");
        }
        for (line, area) in lines.iter().zip(area.rows()) {
            self.text(area, line, style);
        }
        from_row(area, cells(lines.len()))
    }

    /// Wrapped paragraphs in the middle of an otherwise empty area.
    pub fn placard(&mut self, area: Rect, paragraphs: &[(String, Style)]) {
        let room = area.width.saturating_sub(2).min(72);
        let lines = paragraphs.iter().flat_map(|(text, style)| wrap(text, room).into_iter().map(|line| (line, *style)));
        let lines: Vec<_> = lines.collect();
        let area = from_row(area, area.height.saturating_sub(cells(lines.len())) / 2);
        for ((line, style), area) in lines.into_iter().zip(area.rows()) {
            self.centre(area, &Words::of(line, style));
        }
    }

    pub fn tint(&mut self, area: Rect, style: Style) {
        self.buffer.set_style(area, style);
    }

    pub fn clear(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        Clear.render(area, self.buffer);
        self.tint(area, self.theme.base);
    }

    /// Draws a titled frame, and returns its inside.
    pub fn panel(&mut self, area: Rect, title: Words, focused: bool) -> Rect {
        let border = if focused { self.theme.accent } else { self.theme.faint };
        Block::bordered().border_type(BorderType::Rounded).border_style(border).render(area, self.buffer);
        self.caption(row(area, 0), title);
        area.inner(Margin::new(1, 1))
    }

    /// A titled rule across a panel, of which `area` is one whole row.
    pub fn divider(&mut self, area: Rect, title: Words) {
        let rule = format!("├{}┤", "─".repeat(area.width.saturating_sub(2).into()));
        self.put(area, 0, &rule, self.theme.faint);
        self.caption(area, title);
    }

    /// Writes into a border, from the left.
    pub fn caption(&mut self, border: Rect, title: Words) {
        if title.width() > 0 {
            let area = border.inner(Margin::new(1, 0));
            self.clear(Rect { width: area.width.min(title.width() + 2), ..area });
            self.words(padded(area), &title);
        }
    }

    /// Writes into a border, from the right, if that leaves the first `taken` cells alone.
    pub fn corner(&mut self, border: Rect, taken: u16, note: Words) {
        if note.width() > 0 && taken + note.width() + 8 <= border.width {
            self.caption(from_column(border, border.width - note.width() - 4), note);
        }
    }

    /// Marks on a panel's right border which part of a list of `total` rows is in `list`.
    pub fn scrollbar(&mut self, list: Rect, top: usize, total: usize) {
        let shown = usize::from(list.height);
        if total > shown && shown > 1 {
            let length = (shown * shown / total).max(1);
            let start = (top * (shown - length)).div_ceil(total - shown).min(shown - length);
            for offset in start..start + length {
                self.put(Rect::new(list.right(), list.y + cells(offset), 1, 1), 0, "┃", self.theme.dim);
            }
        }
    }

    /// Marks a row as the selected one; its first cell is for the mark.
    pub fn select(&mut self, area: Rect) {
        self.tint(area, self.theme.selected);
        self.put(area, 0, "▌", self.theme.accent);
    }

    /// A text field that has the caret.
    pub fn field(&mut self, area: Rect, input: &Input, placeholder: &str) {
        if area.is_empty() {
            return;
        }
        if input.value().is_empty() {
            self.text(area, placeholder, self.theme.dim);
        }
        let hidden = cells(input.visual_scroll(usize::from(area.width) - 1));
        self.put(area, 0, &input.value()[head(input.value(), hidden).len()..], self.theme.strong);
        let column = cells(input.visual_cursor()).saturating_sub(hidden).min(area.width - 1);
        self.caret = Some(Position::new(area.x + column, area.y));
    }

    /// A bar filled to `share`.
    pub fn gauge(&mut self, area: Rect, share: f64) {
        let filled = (f64::from(area.width) * share).round() as u16;
        self.put(area, 0, &"─".repeat(area.width.into()), self.theme.faint);
        self.put(area, 0, &"━".repeat(filled.into()), self.theme.accent);
    }

    /// Says what a click in `area` means. Later areas lie on top.
    pub fn target(&mut self, area: Rect, target: Target) {
        self.targets.add(area, target);
    }
}

/// One row of an area; empty past its end.
pub(crate) fn row(area: Rect, index: u16) -> Rect {
    split_top(from_row(area, index), 1).0
}

pub(crate) fn last_row(area: Rect) -> Rect {
    split_bottom(area, 1).1
}

pub(crate) fn from_row(area: Rect, index: u16) -> Rect {
    split_top(area, index).1
}

pub(crate) fn from_column(area: Rect, column: u16) -> Rect {
    split_left(area, column).1
}

/// At most `width` columns from `column` on.
pub(crate) fn columns(area: Rect, column: u16, width: u16) -> Rect {
    split_left(from_column(area, column), width).0
}

/// Without its first and last column.
pub(crate) fn padded(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

pub(crate) fn split_top(area: Rect, height: u16) -> (Rect, Rect) {
    let height = height.min(area.height);
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

pub(crate) fn split_bottom(area: Rect, height: u16) -> (Rect, Rect) {
    split_top(area, area.height.saturating_sub(height))
}

pub(crate) fn split_left(area: Rect, width: u16) -> (Rect, Rect) {
    let width = width.min(area.width);
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}

pub(crate) fn split_right(area: Rect, width: u16) -> (Rect, Rect) {
    split_left(area, area.width.saturating_sub(width))
}

/// A box of at most this size, a little above the middle of `area`.
pub(crate) fn floating(area: Rect, width: u16, height: u16) -> Rect {
    let (width, height) = (width.min(area.width), height.min(area.height));
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) * 2 / 5, width, height)
}
