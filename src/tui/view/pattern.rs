//! A season's pattern in words, laid out to be taken in at a glance.

use ratatui::style::Style;

use crate::app::report::season::Sentence;
use crate::tui::paint::text::{Words, width, wrap};
use crate::tui::paint::theme::Theme;

/// The headlines in bold, and the details in `style`. Sentences share a line where they fit in it whole, and those for
/// which there are not enough `rows` are left out.
pub(super) fn lines(theme: &Theme, sentences: &[Sentence], style: Style, room: u16, rows: u16) -> Vec<Words> {
    let mut lines: Vec<Words> = Vec::new();
    let mut is_open = false;
    for Sentence { text, is_headline } in sentences {
        let style = if *is_headline { theme.strong } else { style };
        if let Some(line) = lines.last_mut().filter(|line| is_open && line.width() + 1 + width(text) <= room) {
            line.push(format!(" {text}"), style);
            continue;
        }
        let own = hanging(text, room);
        if !lines.is_empty() && lines.len() + own.len() > rows.into() {
            break;
        }
        is_open = own.len() == 1;
        lines.extend(own.into_iter().map(|line| Words::of(line, style)));
    }
    lines
}

/// Wrapped, with all lines but the first indented.
fn hanging(text: &str, room: u16) -> Vec<String> {
    let first = wrap(text, room).into_iter().next().unwrap_or_default();
    let rest = wrap(text[first.len()..].trim_start(), room.saturating_sub(2));
    [first].into_iter().chain(rest.into_iter().map(|line| format!("  {line}"))).collect()
}
