//! The Changes view: the user's changes, the live updates, and the state of their sources.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{hint, live_words};
use crate::advice::times;
use crate::app::text::format;
use crate::engine::Run;
use crate::timetable::{Change, LiveCall, LiveRun, LiveState, LiveTrip, RunName};
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, floating, from_column, from_row, padded, row, split_bottom};
use crate::tui::state::history::{Description, UserChange, run_in_words};

const WAYS_TO_CHANGE: [(Action, &str); 7] = [
    (Action::Delay, "delays a ride, in Plan or Board"),
    (Action::Cancel, "cancels it"),
    (Action::CloseStop, "closes a stop"),
    (Action::SuspendLine, "suspends a line"),
    (Action::AddTrip, "adds a trip"),
    (Action::Simulate, "simulates disruptions"),
    (Action::Load, "loads a scenario"),
];

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let live = live_lines(&theme, planner, area.width.saturating_sub(4));
    let (upper, lower) =
        split_bottom(area, if live.is_empty() { 0 } else { (cells(live.len()) + 2).min(area.height / 2) });
    list(painter, upper, planner);
    let title = Words::of("Live data", theme.strong)
        .and(format!(" · every {} s", planner.changes.live.interval.as_secs()), theme.dim);
    let inside = padded(painter.panel(lower, title, false));
    painter.lines(inside, &live);
}

fn live_lines(theme: &Theme, planner: &Planner, room: u16) -> Vec<Words> {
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

fn list(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, entries, cursor) = (painter.theme, planner.changes.history.entries(), &planner.changes.cursor);
    let updates = planner.changes.live.run_count();
    let length = entries.len() + updates;
    let mut title = Words::new();
    if updates > 0 {
        title.push(format::count(updates, "live update"), theme.strong);
    }
    if updates == 0 || !entries.is_empty() {
        let whose = if updates > 0 { " of yours" } else { "" };
        title.list(format::count(entries.len(), "change") + whose, theme.strong, theme.faint);
    }
    match &planner.changes.scenario_file {
        _ if planner.changes.history.is_unsaved() => title.list("unsaved", theme.warn, theme.faint),
        Some(path) if !entries.is_empty() => title.list(format!("saved in {}", path.display()), theme.dim, theme.faint),
        _ => {}
    }
    let inside = painter.panel(area, title, planner.dialogs.is_empty());
    if length == 0 {
        let middle = floating(inside, 34, cells(WAYS_TO_CHANGE.len()) + 2);
        painter.text(row(middle, 0), "You have changed nothing yet", theme.strong);
        for ((action, what), area) in WAYS_TO_CHANGE.into_iter().zip(from_row(middle, 2).rows()) {
            painter.words(area, &hint(&theme, action, what));
            painter.target(area, Target::Key(action));
        }
        return;
    }
    // A new message may have fewer runs.
    let selected = cursor.index.min(length - 1);
    let shown = cursor.window(selected, length, inside.height);
    painter.scrollbar(inside, shown.start, length);
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    let own = entries.iter().skip(shown.start).map(|entry| own_row(&theme, planner, entry));
    let live = planner.changes.live.runs().skip(shown.start.saturating_sub(entries.len()));
    let rows: Vec<ChangeRow> = own.chain(live.map(|run| live_row(&theme, planner, run))).take(shown.len()).collect();
    let kinds = rows.iter().map(|row| width(&row.words.kind)).max().unwrap_or(0);
    let badges =
        rows.iter().filter_map(|row| Some(badge(&theme, row.words.line.as_ref()?).width() + 1)).max().unwrap_or(0);
    for ((index, ChangeRow { words, style, source }), area) in shown.zip(rows).zip(inside.rows()) {
        if index == selected {
            painter.select(area);
        }
        painter.target(area, Target::Row(index));
        let when = Words::of(source, theme.fresh).and(&words.when, theme.dim);
        let area = from_column(painter.right(padded(area), &when), 1);
        painter.text(area, &words.kind, style);
        words.line.iter().for_each(|line| _ = painter.words(from_column(area, kinds + 2), &badge(&theme, line)));
        painter.text(from_column(area, kinds + 2 + badges), &words.what, Style::new());
    }
}

struct ChangeRow {
    words: Description,
    style: Style,
    /// Empty for what the user did.
    source: &'static str,
}

fn own_row(theme: &Theme, planner: &Planner, entry: &UserChange) -> ChangeRow {
    let style = match entry.changes.first() {
        Some(Change::Delay { .. }) => theme.warn,
        Some(Change::AddTrip(_)) => theme.good,
        _ => theme.bad,
    };
    ChangeRow {
        words: entry.words(&planner.changes.engine, planner.user.settings.clock),
        style: style.patch(theme.strong),
        source: if entry.simulated { "simulated  " } else { "" },
    }
}

/// A run's delay is the largest that the message gives it.
fn live_row(theme: &Theme, planner: &Planner, live: &LiveRun) -> ChangeRow {
    let timetable = planner.timetable();
    let name = match &live.trip {
        LiveTrip::Scheduled(trip) => timetable.data.trips[*trip].run_name(timetable.date(live.day)),
        LiveTrip::Extra { id, .. } => RunName::new(id, timetable.date(live.day)),
    };
    let scheduled = planner.world.scheduled.run(&name);
    let delays = live.calls().iter().filter(|call| !call.skipped).filter_map(|call| {
        let due = scheduled.as_ref()?.call(call.scheduled?).scheduled_departure;
        Some(times::whole_minutes(due, timetable.day_start(live.day) + call.time.departure))
    });
    let delay = delays.max_by_key(|delay| delay.0.abs()).filter(|delay| delay.0 != 0);
    let is_moved = |call: &LiveCall| {
        scheduled.as_ref().zip(call.scheduled).is_none_or(|(run, index)| run.call(index).stop != call.stop)
    };
    let (kind, style) = match (&live.state, &live.trip, delay) {
        (LiveState::Cancelled | LiveState::Deleted, ..) => ("Cancelled".to_owned(), theme.bad),
        (_, LiveTrip::Extra { .. }, _) => ("Added".to_owned(), theme.good),
        _ if live.details.detour.is_some() => ("Detour".to_owned(), theme.bad),
        _ if live.calls().iter().any(|call| call.skipped) => ("Skips stops".to_owned(), theme.bad),
        (.., Some(delay)) => (format!("{:+} min", delay.0 / 60), theme.warn),
        _ if live.calls().iter().any(is_moved) => ("Stop moved".to_owned(), theme.warn),
        _ => ("On time".to_owned(), theme.dim),
    };
    let run = match live.trip {
        LiveTrip::Scheduled(_) => scheduled,
        LiveTrip::Extra { .. } => planner.changes.engine.run(&name).filter(Run::is_extra),
    };
    let what = run.as_ref().map(|run| run_in_words(timetable, run, planner.user.settings.clock));
    let words = Description {
        kind,
        line: run.map(|run| run.line().clone()),
        what: what.unwrap_or_else(|| format!("trip {}", name.trip)),
        when: format::short_date(name.date),
    };
    ChangeRow { words, style, source: "live  " }
}
