//! Makes a feed's text safe to show.

use std::borrow::Cow;
use std::iter::Peekable;
use std::str::Chars;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Tells whether a terminal would obey the character rather than show it.
pub(crate) fn is_command(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}' | '\u{feff}')
}

fn is_no_break_space(character: char) -> bool {
    matches!(character, '\u{a0}' | '\u{202f}')
}

/// Trims the text, composes its accents, and removes control characters and escape sequences.
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    let odd = |character| is_command(character) || is_invisible(character) || is_no_break_space(character);
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) || (!text.contains(odd) && is_nfc(text)) {
        return Cow::Borrowed(text);
    }
    let mut kept = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '\u{1b}' {
            skip_escape_sequence(&mut characters);
        } else if !odd(character) {
            kept.push(character);
        } else if character.is_whitespace() && !kept.ends_with(' ') {
            kept.push(' ');
        }
    }
    Cow::Owned(kept.trim().nfc().collect())
}

/// Skips what follows an escape character: a control sequence such as a colour, or a string such as a window title.
fn skip_escape_sequence(characters: &mut Peekable<Chars<'_>>) {
    match characters.next_if(|next| matches!(next, '[' | ']' | '\\')) {
        Some('[') => {
            while characters.next_if(|next| (' '..='?').contains(next)).is_some() {}
            characters.next_if(|next| ('@'..='~').contains(next));
        }
        Some(']') => while characters.next_if(|next| !next.is_control()).is_some() {},
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::clean;

    #[test]
    fn only_text_is_left() {
        for (raw, cleaned) in [
            (" Main St ", "Main St"),
            ("\u{1b}[31mRed\u{1b}[0m Hill", "Red Hill"),
            ("A\u{1b}]0;title\u{7}B\u{1b}]8;;x\u{1b}\\C", "ABC"),
            ("Two\r\nlines\tand\0", "Two lines and"),
            ("\u{202e}Zu\u{308}rich\u{a0}HB\u{9b}", "Zürich HB"),
            ("甲府駅\u{3000}北口 👨\u{200d}🎨", "甲府駅\u{3000}北口 👨\u{200d}🎨"),
        ] {
            assert_eq!(clean(raw), cleaned);
        }
    }
}
