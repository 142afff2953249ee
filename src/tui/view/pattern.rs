//! A season's pattern in words, laid out to be taken in at a glance.

use ratatui::style::Style;

use crate::app::report::season::Clause;
use crate::app::text::format;
use crate::tui::paint::text::{Words, width, wrap};
use crate::tui::paint::theme::Theme;

/// The headlines in bold, then the details in `style`. Clauses share a line where they fit in it whole, and those for
/// which there are not enough `rows` are left out.
pub(super) fn lines(theme: &Theme, clauses: &[Clause], style: Style, room: u16, rows: u16) -> Vec<Words> {
    let mut lines: Vec<Words> = Vec::new();
    for (is_headline, style) in [(true, theme.strong), (false, style)] {
        let mut is_open = false;
        let wanted = clauses.iter().filter(|clause| clause.is_headline == is_headline);
        for text in wanted.flat_map(|clause| clause.text.split("; ")).map(format::capitalised) {
            if let Some(line) = lines.last_mut().filter(|line| is_open && line.width() + 3 + width(&text) <= room) {
                line.list(text, style, theme.dim);
                continue;
            }
            let own = hanging(&text, room);
            if !lines.is_empty() && lines.len() + own.len() > rows.into() {
                return lines;
            }
            is_open = own.len() == 1;
            lines.extend(own.into_iter().map(|line| Words::of(line, style)));
        }
    }
    lines
}

/// Wrapped, with all lines but the first indented.
fn hanging(text: &str, room: u16) -> Vec<String> {
    let first = wrap(text, room).into_iter().next().unwrap_or_default();
    let rest = wrap(text[first.len()..].trim_start(), room.saturating_sub(2));
    [first].into_iter().chain(rest.into_iter().map(|line| format!("  {line}"))).collect()
}
