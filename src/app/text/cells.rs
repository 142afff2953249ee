//! Text measured in terminal cells.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_count_twice() {
        assert_eq!(clip("甲府駅バスターミナル", 8), "甲府駅…");
        assert_eq!(wrap("甲府駅バスターミナル", 9), ["甲府駅バ", "スターミ", "ナル"]);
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
