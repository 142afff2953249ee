//! The selected line's times for a day, hour by hour, as on the poster at a stop.

use chrono::Timelike;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::columns;
use crate::advice::board::{self, BoardRow};
use crate::app::report::board::BoardWords;
use crate::app::text::format;
use crate::tui::model::Planner;
use crate::tui::paint::text::Words;
use crate::tui::paint::{Painter, last_row, padded};
use crate::tui::state::cursor::Cursor;

pub(super) fn draw<'a>(painter: &mut Painter, area: Rect, planner: &'a Planner, words: &BoardWords<'a>) {
    let (theme, timetable) = (painter.theme, planner.timetable());
    let group = planner.board.selected_row();
    let Some(first) = group.first() else { return };
    let end = board::usual_end(timetable, words.kind, group);
    let mut title = columns::line(&theme, first.run.line()).and(format!(" {}", words.direction(end)), theme.strong);
    title.list(format!("{} within a day", format::count(group.len(), "run")), theme.dim, theme.faint);
    let inside = painter.panel(area, title, false);
    painter.corner(last_row(area), 0, Words::of(words.other_ends(group, end), theme.dim));

    let mut rows: Vec<(usize, BoardRow)> = group.iter().map(|entry| words.row(entry)).enumerate().collect();
    rows.sort_by_key(|(_, row)| row.scheduled);
    let local = |row: &BoardRow| timetable.zone(row.call.stop).local(row.scheduled);
    let hour = |row: &BoardRow| (local(row).date_naive(), local(row).hour(), *local(row).offset());
    let mut lines = Vec::new();
    let mut picked_line = 0;
    let mut day = None;
    for runs in rows.chunk_by(|(_, one), (_, other)| hour(one) == hour(other)) {
        let time = local(&runs[0].1);
        let is_new_day = day.replace(time.date_naive()) != Some(time.date_naive());
        let weekday = if is_new_day { time.format("%a").to_string() } else { String::new() };
        let label = format!("{weekday:3} {}", planner.user.settings.clock.hour(time));
        let start = |label: String| Words::of(label, theme.strong).and(" │", theme.faint);
        let mut line = start(label.clone());
        for (nth, row) in runs {
            let mut style = columns::plain(&theme, row);
            if *nth == planner.board.nth {
                style = style.add_modifier(Modifier::REVERSED);
            }
            let minute = Words::of(" ", Style::new())
                .and(format!("{:02}", local(row).minute()), style)
                .and(words.time(row).delay_words(), theme.bad)
                .and(format!("{:1}", BoardWords::mark(row, end)), theme.warn);
            if line.width() + minute.width() > padded(inside).width {
                lines.push(std::mem::replace(&mut line, start(" ".repeat(label.len()))));
            }
            if *nth == planner.board.nth {
                picked_line = lines.len();
            }
            line.append(minute);
        }
        lines.push(line);
    }
    let shown = Cursor::default().window(picked_line, lines.len(), inside.height);
    painter.scrollbar(inside, shown.start, lines.len());
    painter.lines(padded(inside), &lines[shown]);
}
