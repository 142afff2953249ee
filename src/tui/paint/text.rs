//! Styled text, measured in terminal cells.

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

pub(crate) use crate::app::text::cells::{cells, clip, head, width, wrap};

/// A line built from styled pieces.
#[derive(Clone, Debug, Default)]
pub(crate) struct Words(Line<'static>);

impl Words {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn of(text: impl Into<String>, style: Style) -> Self {
        Self::new().and(text, style)
    }

    #[must_use]
    pub fn and(mut self, text: impl Into<String>, style: Style) -> Self {
        self.push(text, style);
        self
    }

    pub fn push(&mut self, text: impl Into<String>, style: Style) {
        self.0.spans.push(Span::styled(text.into(), style));
    }

    pub fn append(&mut self, other: Self) {
        self.0.spans.extend(other.0.spans);
    }

    /// Adds a piece, after a ` · ` if it is not the first.
    pub fn list(&mut self, text: impl Into<String>, style: Style, separator: Style) {
        if self.width() > 0 {
            self.push(" · ", separator);
        }
        self.push(text, style);
    }

    /// Without bold, and in `style` wherever it has no colour of its own.
    #[must_use]
    pub fn softened(mut self, style: Style) -> Self {
        self.0.spans.iter_mut().for_each(|span| span.style = style.patch(span.style).remove_modifier(Modifier::BOLD));
        self
    }

    /// In exactly `room` cells: filled up with spaces, or cut and ending in `…`.
    #[must_use]
    pub fn fitted(&self, room: u16) -> Self {
        let is_cut = self.width() > room;
        let mut fitted = Self::new();
        for (text, style) in self.pieces() {
            let left = room - fitted.width();
            if is_cut && width(text) >= left {
                fitted.push(clip(&format!("{text}…"), left), style);
                break;
            }
            fitted.push(text, style);
        }
        let spaces = " ".repeat(room.saturating_sub(fitted.width()).into());
        fitted.and(spaces, Style::new())
    }

    pub fn width(&self) -> u16 {
        cells(self.0.width())
    }

    pub fn pieces(&self) -> impl Iterator<Item = (&str, Style)> {
        self.0.spans.iter().map(|span| (span.content.as_ref(), span.style))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fitted_words_take_exactly_their_room() {
        let words = Words::of("Zug", Style::new()).and(" pl. 4", Style::new());
        let fitted = |room| words.fitted(room).pieces().map(|(text, _)| text).collect::<String>();
        assert_eq!([11, 9, 7, 3, 0].map(fitted), ["Zug pl. 4  ", "Zug pl. 4", "Zug pl…", "Zu…", ""]);
    }
}
