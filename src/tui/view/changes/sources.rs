//! The state of each source of live data.

use crate::app::text::format;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::view::chrome::live_words;

pub(super) fn live_lines(theme: &Theme, planner: &Planner, room: u16) -> Vec<Words> {
    let wrapped = |text: String, style| wrap(&text, room).into_iter().map(move |line| Words::of(line, style));
    let mut lines = Vec::new();
    for feed in &planner.changes.live.feeds {
        lines.push(Words::of(feed.source.to_string(), theme.strong));
        lines.push(live_words(theme, planner, feed));
        lines.extend(feed.fault.iter().flat_map(|fault| wrapped(format!("The last poll failed: {fault}"), theme.bad)));
        let Some((message, _)) = &feed.message else { continue };
        lines.extend(message.notes.iter().flat_map(|note| match &message.likely_cause {
            Some(cause) if cause == note => wrapped(format::capitalised(cause), theme.warn),
            _ => wrapped(format!("Skipped: {note}"), theme.dim),
        }));
    }
    lines
}
