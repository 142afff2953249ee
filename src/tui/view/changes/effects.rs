//! What the selected change does: a summary, and below it a list beside the map.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::map;
use super::sources::live_lines;
use crate::advice::impact::{Connection, Shift, Standing, ahead_first};
use crate::app::report::impact::{self, ConnectionWords, RowWriter};
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::change_list::Tab;
use crate::tui::model::effects::Effects;
use crate::tui::paint::text::{Words, cells, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, columns, from_column, from_row, last_row, padded, row, split_right};
use crate::tui::view::chrome::hint;
use crate::tui::view::empty;

/// From this width on, the map stands beside the list.
const MAP_BESIDE: u16 = 82;
/// From this width on, a connection takes one row.
const ONE_ROW: u16 = 92;
/// A connection of two rows needs so much.
const LEAST_LIST_WIDTH: u16 = 50;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, tab) = (painter.theme, planner.shown_change_tab());
    let inside = padded(painter.panel(area, Words::new(), false));
    tabs(painter, row(area, 0), planner, tab);
    painter.target(inside, Target::Wheel(Action::Scroll(-1), Action::Scroll(1)));
    if tab == Tab::Sources {
        let lines = live_lines(&theme, planner, inside.width);
        let top = planner.changes.list.scroll.top(0, lines.len(), inside.height);
        let interval = format!("polled every {} s", planner.changes.live.interval.as_secs());
        painter.corner(last_row(area), 0, Words::of(interval, theme.dim));
        return painter.lines(inside, &lines[top..]);
    }
    let Some(effects) = planner.effects() else { return empty::waiting(painter, inside) };
    let rest = painter.paragraph(inside, &summary(planner, effects), Style::new());
    let rest = if rest.height > 8 { from_row(rest, 1) } else { rest };

    let count = effects.count(tab);
    let map_width = match rest.width {
        all if count == 0 || planner.changes.list.shows_map => all,
        ..MAP_BESIDE => 0,
        all if all >= ONE_ROW + 50 => all - ONE_ROW - 8,
        all => (all * 2 / 5).min(all - LEAST_LIST_WIDTH - 2),
    };
    let (list, ground) = split_right(rest, map_width);
    if !ground.is_empty() {
        map::draw(painter, ground, planner, effects, tab);
    }
    let mut note = Words::new();
    if !list.is_empty() {
        let list = if ground.is_empty() { list } else { split_right(list, 2).0 };
        let (first, last) = rows(painter, list, planner, effects, tab);
        if first > 0 || last < count {
            note = hint(&theme, Action::Scroll(1), &format!("more · {}–{last} of {count}   ", first + 1));
        }
    }
    if count > 0 {
        note.append(hint(&theme, Action::Switch, if list.is_empty() { "list" } else { "map" }));
    }
    painter.corner(last_row(area), 0, note);
}

fn tabs(painter: &mut Painter, border: Rect, planner: &Planner, shown: Tab) {
    let (theme, effects) = (painter.theme, planner.effects());
    let tabs = planner.change_tabs();
    let has_no_list = tabs.iter().all(|&tab| tab == Tab::Sources);
    let mut title = if has_no_list { Words::of("What it does ", theme.strong) } else { Words::new() };
    for tab in tabs {
        let count = effects.map_or(0, |effects| effects.count(tab));
        let name = match tab {
            Tab::Broken => format!("{count} broken"),
            Tab::Made => format!("{count} made"),
            Tab::Later => format!("{count} later"),
            Tab::Sooner => format!("{count} sooner"),
            Tab::Sources => "Live data".to_owned(),
        };
        let (symbol, style) = map::look(&theme, tab);
        let text = if tab == Tab::Sources { format!(" {name} ") } else { format!(" {symbol} {name} ") };
        painter.target(columns(border, title.width() + 2, width(&text)), Target::Tab(tab as usize));
        title.push(text, if tab == shown { theme.chip(style) } else { style });
    }
    painter.caption(border, title);
}

fn summary(planner: &Planner, effects: Effects) -> String {
    let standing = Standing::of(&effects.about.subject, &effects.about.engine, planner.changes.list.count());
    let connections = impact::connections_summary(standing, effects.date, effects.connections);
    let Some((question, shifts)) = effects.shifts else { return connections };
    let time = planner.user.settings.clock.time(planner.timetable().zone_at(&question.from).local(question.at));
    format!("{connections} {}", impact::places_summary(&question.origin, time.trim(), shifts))
}

/// Returns the index of the first item shown, and that after the last.
fn rows<'a>(painter: &mut Painter, area: Rect, planner: &Planner, effects: Effects<'a>, tab: Tab) -> (usize, usize) {
    let (timetable, index) = (planner.timetable(), &planner.world.places);
    let writer = RowWriter { timetable, index, clock: planner.user.settings.clock, date: effects.date };
    let is_tall = matches!(tab, Tab::Broken | Tab::Made) && area.width < ONE_ROW;
    let (room, count) = (if is_tall { area.height / 2 } else { area.height }, effects.count(tab));
    let first = planner.changes.list.scroll.top(0, count, room);
    let shown = first..count.min(first + usize::from(room));
    match (tab, effects.shifts) {
        (Tab::Broken | Tab::Made, _) => {
            let (theme, now, is_broken) = (painter.theme, planner.present(), tab == Tab::Broken);
            let all = if is_broken { &effects.connections.broken } else { &effects.connections.made };
            let item = |&it: &&'a Connection| {
                let style = match is_broken {
                    _ if it.is_over(now) => theme.dim,
                    true if it.has_long_wait() => theme.bad,
                    true => Style::new(),
                    false => theme.good,
                };
                (it, if is_broken { writer.broken(it) } else { writer.made(it) }, style)
            };
            connections(painter, area, &ahead_first(all, now)[shown.clone()].iter().map(item).collect::<Vec<_>>());
        }
        (Tab::Later, Some((_, shifts))) => places(painter, area, writer, &shifts.later[shown.clone()], tab),
        (Tab::Sooner, Some((_, shifts))) => places(painter, area, writer, &shifts.sooner[shown.clone()], tab),
        (Tab::Later | Tab::Sooner, None) | (Tab::Sources, _) => {}
    }
    (shown.start, shown.end)
}

/// Each item comes with the style of its cost.
fn connections(painter: &mut Painter, area: Rect, items: &[(&Connection, ConnectionWords, Style)]) {
    let theme = painter.theme;
    let widest = |text: fn(&ConnectionWords) -> u16| items.iter().map(|(_, words, _)| text(words)).max().unwrap_or(0);
    let (places, costs) = (widest(|it| width(it.place)).min(area.width / 4), widest(|it| width(&it.cost)));
    let states = widest(|it| width(&it.state));
    for (index, (connection, words, style)) in items.iter().enumerate() {
        let height = if area.width < ONE_ROW { 2 } else { 1 };
        let first = row(area, cells(index) * height);
        let outcome = Words::of(format!(" {:1$}  ", words.state, states.into()), theme.dim)
            .and(format!("{:>1$}", words.cost, costs.into()), *style);
        let rest = painter.right(first, &outcome);
        let (place, runs) = match height {
            1 => (columns(rest, 0, places), from_column(rest, places + 2)),
            _ => (rest, from_column(row(area, cells(index) * 2 + 1), 2)),
        };
        painter.text(place, words.place, theme.strong);
        painter.words(runs, &from_run_to_run(&theme, connection, words));
    }
}

fn from_run_to_run(theme: &Theme, connection: &Connection, words: &ConnectionWords) -> Words {
    let mut runs = badge(theme, connection.feeder.run.line()).and(format!(" {}", words.arrival), Style::new());
    runs.push(if connection.stays_seated { " = " } else { " → " }, theme.dim);
    runs.append(badge(theme, connection.onward.run.line()));
    runs.and(format!(" {} {}", words.departure, words.towards), Style::new())
}

fn places(painter: &mut Painter, area: Rect, writer: RowWriter, shifts: &[Shift], tab: Tab) {
    let theme = painter.theme;
    for (shift, area) in shifts.iter().zip(columns(area, 0, 64).rows()) {
        let words = writer.shift(shift);
        let style = if shift.after.is_none() { theme.bad } else { map::look(&theme, tab).1 };
        let times =
            Words::of(format!(" {}", words.arrivals), theme.dim).and(format!(" {:>8}", words.difference), style);
        let rest = painter.right(area, &times);
        painter.text(rest, words.place, Style::new());
    }
}
