//! The last simulated disruptions, each with what it did to the rider and to everyone.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::time::late_style;
use crate::app::text::format;
use crate::app::text::names::StopName;
use crate::timetable::Seconds;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::simulation::{Bulletin, ForRider};
use crate::tui::paint::text::{Words, clip, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, padded, split_bottom};

/// A place's name is left out rather than cut to less than this.
const LEAST_PLACE: u16 = 12;

/// It takes the same rows however many disruptions there have been. Returns the area above.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    let (theme, simulation) = (painter.theme, &planner.changes.simulation);
    if !(simulation.is_on || planner.demonstration.is_some()) || !planner.view_follows_clock() {
        return area;
    }
    let rows = if planner.view == View::Live { (area.height / 9).min(3) } else { (area.height / 12).min(1) };
    let (above, rows) = split_bottom(area, rows);
    painter.target(rows, Target::Key(Action::Show(View::Changes)));
    let rows = padded(rows);
    let mut lines: Vec<Words> = simulation.ticker.iter().map(|news| line(&theme, planner, news, rows.width)).collect();
    lines.iter_mut().skip(1).for_each(|older| *older = older.clone().softened(theme.dim));
    if lines.is_empty() {
        lines.push(Words::of("No disruption so far", theme.dim));
    }
    painter.lines(rows, &lines);
    above
}

/// `09:21  S1  14 min late from Seeburg · rider's journey broken · 5 connections broken`.
fn line(theme: &Theme, planner: &Planner, news: &Bulletin, room: u16) -> Words {
    let (mishap, timetable) = (&news.disruption.mishap, planner.timetable());
    let time = |at| planner.user.settings.clock.time(timetable.zone(mishap.stop()).local(at));
    let mut words = Words::of(time(news.at) + " ", theme.dim);
    words.append(badge(theme, mishap.run.line()));
    match mishap.delay {
        Some(delay) => words.push(format!(" {} late", format::duration(delay)), theme.warn.patch(theme.strong)),
        None => {
            let leaves = time(mishap.run.call(mishap.call).departure);
            words.push(format!(" {} cancelled", leaves.trim()), theme.bad.patch(theme.strong));
        }
    }

    let mut effects = Words::new();
    let mut add = |text: String, style| effects.append(Words::of(" · ", theme.faint).and(text, style));
    match news.for_rider {
        ForRider::NoRider | ForRider::Unknown | ForRider::Later(Seconds(..=0)) => {}
        ForRider::Broken => add("rider's journey broken".to_owned(), theme.bad.patch(theme.strong)),
        ForRider::Later(later) => add(format!("rider {} later", format::duration(later)), late_style(theme, later)),
    }
    match news.disruption.broken {
        Some(0) => add("breaks no connection".to_owned(), theme.dim),
        Some(count) => add(format!("breaks {}", format::count(count, "connection")), Style::new()),
        None => {}
    }

    let place = format!(" from {}", StopName::of(timetable, mishap.stop()).station);
    let left = room.saturating_sub(words.width() + effects.width());
    if left >= LEAST_PLACE.min(width(&place)) {
        words.push(clip(&place, left), Style::new());
    }
    words.append(effects);
    words
}
