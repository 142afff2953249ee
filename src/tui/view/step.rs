//! The line that says what has changed with the last step of the date.

use ratatui::layout::Rect;

use crate::app::text::format;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, width};
use crate::tui::paint::{Painter, columns, padded};

/// It lies over a border or the keys, and so moves nothing. The parts that do not fit are left out.
pub(super) fn draw(painter: &mut Painter, line: Rect, planner: &Planner) {
    let (theme, step) = (painter.theme, &planner.days.step);
    let (Some(question), Some(Ok(parts)), None) = (&step.asked, step.current(), &planner.notice) else { return };
    let area = padded(line);
    let is_near = (question.after - question.before).num_days().abs() < 7;
    let before = if is_near { question.before.format("%a").to_string() } else { format::short_date(question.before) };
    let mut words = Words::of(format!(" Against {before}:"), theme.dim);
    for (index, part) in parts.iter().enumerate() {
        if index == 0 {
            words.push(format!(" {part}"), theme.fresh.patch(theme.strong));
        } else if words.width() + width(part) + 3 <= area.width {
            words.push(format!("; {part}"), theme.fresh);
        }
    }
    words.push(" ", theme.dim);
    // The rest of a caption or a key that is half covered would only confuse.
    painter.clear(area);
    painter.put(area, 0, &"─".repeat(area.width.into()), theme.faint);
    painter.clear(columns(area, 0, words.width()));
    painter.words(area, &words);
}
