//! The selected run: its calls, and the days on which it operates.

use chrono::NaiveDate;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::columns::{self, TimeColumn};
use crate::advice::board::{self, BoardRow};
use crate::app::report::live;
use crate::app::text::time::TimeWriter;
use crate::app::text::{format, names};
use crate::engine::{BoardEntry, BoardKind, Call};
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::calendar::{Calendar, Shade};
use crate::tui::paint::text::{Words, cells};
use crate::tui::paint::{Painter, from_row, last_row, row, split_bottom};
use crate::tui::state::cursor::Cursor;
use crate::tui::view::alerts;
use crate::tui::view::chrome::hint;
use crate::tui::view::sidebar;
use crate::tui::view::track::{self, TrackLine};

const LEAST_WIDTH_FOR_REAL_TIMES: u16 = 60;

/// `open` is the cursor among the calls, while they have the keys.
pub(in crate::tui::view) fn calls(
    painter: &mut Painter,
    area: Rect,
    planner: &Planner,
    entry: &BoardEntry,
    open: Option<&Cursor>,
) {
    let (theme, run) = (painter.theme, &entry.run);
    let number = names::train_number(run).map(|number| format!(" no. {number}")).unwrap_or_default();
    let destination = BoardRow::new(planner.timetable(), BoardKind::Departures, entry).other_end;
    let title = columns::line(&theme, run.line())
        .and(number, theme.dim)
        .and(format!(" {}", names::towards(destination)), theme.strong);
    let inside = painter.panel(area, title, planner.dialogs.is_empty() && open.is_some());
    let bulletins = planner.alerts.of_run(run);
    let (inside, alert_row) = split_bottom(inside, (!bulletins.is_empty()).into());
    alerts::banner(painter, alert_row, planner, &bulletins);
    let track = if run.is_cancelled() { theme.dim } else { theme.track(run.line()) };
    let last = run.calls().len() - 1;
    let times = TimeColumn::new(planner, inside.width >= LEAST_WIDTH_FOR_REAL_TIMES);
    let calls = run.calls().map(|call| (run, call));
    let writer = TimeWriter::of_calls(planner.timetable(), planner.user.settings.clock, planner.search.date, calls);
    let line = |(index, call): (usize, Call)| {
        let kind = if index == last { BoardKind::Arrivals } else { BoardKind::Departures };
        let (scheduled, actual) = board::times(kind, &call);
        let shown = writer.call(run, &call, (scheduled, if run.is_cancelled() { scheduled } else { actual }));
        let line = TrackLine::call(&theme, planner.timetable(), &call, &shown);
        let mut words = alerts::mark(&theme, planner.alerts.mark_of_call(run, &call));
        words.append(line.words);
        let line = TrackLine { time: times.spell(&theme, &shown, theme.strong), words, ..line };
        let style = if index < entry.call || run.is_cancelled() { theme.dim } else { Style::new() };
        match index {
            _ if index == entry.call => TrackLine { track: ("◉", track), ..line },
            _ => {
                let symbol = if index == 0 || index == last { "●" } else { "┣" };
                let has_code = !planner.timetable().stop(call.stop).platform.is_empty();
                TrackLine {
                    // A long name at every stop would hide the stations.
                    platform: if has_code { line.platform } else { Words::new() },
                    track: (symbol, track),
                    time: line.time.softened(style),
                    words: line.words.softened(style),
                    ..line
                }
            }
        }
    };
    let lines: Vec<TrackLine> = run.calls().enumerate().map(line).collect();
    let time_width = track::time_width(&lines).max(times.width);
    let shown = match open {
        Some(cursor) => cursor.window(cursor.index, lines.len(), inside.height),
        None => Cursor::default().window(
            (entry.call + usize::from(inside.height)).saturating_sub(4).min(last),
            lines.len(),
            inside.height,
        ),
    };
    painter.scrollbar(inside, shown.start, lines.len());
    if open.is_some() {
        painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    } else {
        painter.target(inside, Target::Key(Action::Accept));
    }
    for (place, index) in shown.enumerate() {
        if open.is_some_and(|cursor| cursor.index == index) {
            painter.select(row(inside, cells(place)));
        }
        lines[index].draw(painter, row(inside, cells(place)), time_width);
    }
    if run.is_cancelled() {
        painter.corner(last_row(area), 0, Words::of("cancelled", theme.bad.patch(theme.strong)));
        return;
    }
    let mut foot = Words::new();
    if let Some(load) = planner.crowding().at(run, open.map_or(entry.call, |cursor| cursor.index.min(last))) {
        foot.push(live::load(load), track::load_style(&theme, load));
    }
    let delay = hint(&theme, Action::Delay, "delays from here");
    if open.is_some() && foot.width() == 0 {
        foot = delay;
    } else if open.is_some() && foot.width() + delay.width() + 9 <= area.width {
        foot.push(" · ", theme.faint);
        foot.append(delay);
    }
    if foot.width() > 0 {
        painter.corner(last_row(area), 0, foot);
    }
}

pub(super) fn days(painter: &mut Painter, area: Rect, planner: &Planner, entry: &BoardEntry) {
    let theme = painter.theme;
    let dates: Option<&Vec<NaiveDate>> = planner.board.dates.answer();
    let title = dates.map_or("Days".to_owned(), |dates| format!("Runs on {}", format::count(dates.len(), "day")));
    let inside = painter.panel(area, Words::of(title, theme.strong), false);
    let shade = |date| match dates {
        Some(dates) if dates.binary_search(&date).is_ok() => Shade::Level(if theme.is_plain() { 1.0 } else { 0.55 }),
        _ => Shade::Blank,
    };
    let calendar = Calendar { cursor: entry.run.name().date, pinned: None, ..sidebar::calendar(planner, &shade) };
    let top = calendar.chart(painter, inside);
    painter.scrollbar(from_row(inside, 1), top, calendar.month_count().into());
}
