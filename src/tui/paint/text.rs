//! Text measured in terminal cells.

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The cells that `text` takes.
pub(crate) fn width(text: &str) -> u16 {
    cells(text.width())
}

/// A count as a screen distance.
pub(crate) fn cells(count: usize) -> u16 {
    count.min(10_000) as u16
}

/// The longest start of `text` that fits.
pub(crate) fn head(text: &str, room: u16) -> &str {
    let mut used = 0;
    let past = text.char_indices().find(|(_, letter)| {
        used += letter.width().unwrap_or(0);
        used > room.into()
    });
    past.map_or(text, |(end, _)| &text[..end])
}

/// `text`, ending in `…` if it had to be cut.
pub(crate) fn clip(text: &str, room: u16) -> String {
    match room {
        _ if width(text) <= room => text.to_owned(),
        0 => String::new(),
        _ => format!("{}…", head(text, room - 1).trim_end()),
    }
}

/// Breaks at spaces, and inside a word only if it is longer than a line.
pub(crate) fn wrap(text: &str, room: u16) -> Vec<String> {
    let room = room.max(2);
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut rest = paragraph.trim_end();
        while width(rest) > room {
            let fits = head(rest, room).len();
            let end = if rest[fits..].starts_with(' ') { Some(fits) } else { rest[..fits].rfind(' ') };
            let end = end.map(|end| before_small_number(&rest[..end]).unwrap_or(end));
            let end = end.filter(|&end| end > 0).unwrap_or(fits).max(rest.chars().next().map_or(0, char::len_utf8));
            lines.push(rest[..end].trim_end().to_owned());
            rest = rest[end..].trim_start();
        }
        lines.push(rest.to_owned());
    }
    lines
}

/// The space before a line's last word, if that is a number such as the one in `4 Apr` or `20 min`.
fn before_small_number(line: &str) -> Option<usize> {
    let (start, word) = line.rsplit_once(' ')?;
    (word.len() <= 2 && word.parse::<u8>().is_ok() && !start.trim().is_empty()).then_some(start.len())
}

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
    fn wide_characters_count_twice() {
        assert_eq!(clip("甲府駅バスターミナル", 8), "甲府駅…");
        assert_eq!(wrap("甲府駅バスターミナル", 9), ["甲府駅バ", "スターミ", "ナル"]);
    }

    #[test]
    fn fitted_words_take_exactly_their_room() {
        let words = Words::of("Zug", Style::new()).and(" pl. 4", Style::new());
        let fitted = |room| words.fitted(room).pieces().map(|(text, _)| text).collect::<String>();
        assert_eq!([11, 9, 7, 3, 0].map(fitted), ["Zug pl. 4  ", "Zug pl. 4", "Zug pl…", "Zu…", ""]);
    }

    #[test]
    fn lines_break_at_spaces() {
        assert_eq!(wrap("Daily 16 Jun to 15 Sep", 12), ["Daily 16 Jun", "to 15 Sep"]);
    }

    #[test]
    fn a_day_stays_with_its_month() {
        assert_eq!(wrap("Daily 16 Jun to 15 Sep", 19), ["Daily 16 Jun to", "15 Sep"]);
    }
}
