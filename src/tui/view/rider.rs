//! The rider in words: above the Live map, and at the top of their journey's detail.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::clock::RIDER_MARK;
use super::sidebar;
use super::time::late_style;
use crate::advice::rider::Whereabouts;
use crate::app::text::format;
use crate::timetable::Seconds;
use crate::tui::model::Planner;
use crate::tui::model::ride::Riding;
use crate::tui::paint::text::{Words, cells, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, from_row, padded, row, split_top};

/// Where the rider is, and when they arrive if there is room for that.
fn whereabouts(painter: &mut Painter, area: Rect, planner: &Planner, riding: &Riding) {
    let (theme, words) = (painter.theme, planner.rider_words(riding));
    let style = match words.rider.whereabouts(words.now) {
        Whereabouts::Arrived => theme.good,
        Whereabouts::Stranded(_) => theme.bad,
        _ => theme.accent,
    };
    let place =
        Words::of(format!(" {RIDER_MARK} "), theme.chip(style)).and(format!(" {}", words.whereabouts()), theme.strong);
    let taken = painter.words(area, &place);
    let Some(arrival) = words.arrival() else { return };
    let late = match riding.lateness() {
        Seconds::ZERO => Words::new(),
        late if late > Seconds::ZERO => {
            Words::of(format!(" {} late", format::duration(late)), late_style(&theme, late))
        }
        late => Words::of(format!(" {} early", format::duration(-late)), late_style(&theme, late)),
    };
    let wordings = [format!("{} at ", planner.search.to.name), "arrives ".to_owned(), "→ ".to_owned()].map(|lead| {
        let mut words = Words::of(lead, theme.dim).and(&arrival, theme.strong);
        words.append(late.clone());
        words
    });
    if let Some(words) = wordings.iter().find(|words| taken + words.width() + 2 <= area.width) {
        painter.right(area, words);
    }
}

/// What broke and what the rider does about it, on one line if that has room and else on more.
fn setback(theme: &Theme, planner: &Planner, riding: &Riding, room: u16) -> Vec<Words> {
    let Some(setback) = &riding.prospect.setback else { return Vec::new() };
    let words = planner.rider_words(riding);
    if words.is_behind(setback) {
        return Vec::new();
    }
    let why =
        Words::of(" ✗ ", theme.chip(theme.bad)).and(format!(" {}", words.why(setback)), theme.bad.patch(theme.strong));
    let (way, style) = match words.rescue(setback) {
        Some(way) => (format!("Rescue: {way}"), theme.fresh.patch(theme.strong)),
        None => ("There is no way on".to_owned(), theme.bad),
    };
    if why.width() + width(&way) + 2 <= room {
        return vec![why.and(format!("  {way}"), style)];
    }
    let lines = wrap(&way, room.saturating_sub(4)).into_iter().map(|line| Words::of(format!("    {line}"), style));
    [why].into_iter().chain(lines).collect()
}

/// The places and the lines between them.
fn plan(theme: &Theme, planner: &Planner, riding: &Riding, room: u16) -> Words {
    let mut lines = Words::of("  by ", theme.dim);
    for (index, ride) in riding.prospect.rider.journey.rides().enumerate() {
        if index > 0 {
            lines.push(" then ", theme.dim);
        }
        lines.append(badge(theme, ride.run.line()));
    }
    let mut words = Words::of("    ", Style::new());
    words.append(
        sidebar::pair_title(theme, planner, room.saturating_sub(lines.width() + 4).max(room / 2)).softened(theme.dim),
    );
    if !riding.prospect.rider.journey.is_on_foot() {
        words.append(lines);
    }
    words
}

/// It takes the same rows throughout a ride, so that the map holds still. Returns the area below.
pub(super) fn strip(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    if planner.riding.is_none() && planner.demonstration.is_none() {
        return area;
    }
    let (rows, below) = split_top(area, if area.width >= 110 { 2 } else { 3 }.min(area.height / 3));
    if let Some(riding) = &planner.riding {
        let (theme, rows) = (painter.theme, padded(rows));
        whereabouts(painter, row(rows, 0), planner, riding);
        let mut lines = setback(&theme, planner, riding, if rows.height > 2 { rows.width } else { u16::MAX });
        if cells(lines.len()) + 1 < rows.height {
            lines.insert(0, plan(&theme, planner, riding, rows.width));
        }
        painter.lines(from_row(rows, 1), &lines);
    }
    below
}

/// Returns the area below.
pub(super) fn above_detail(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    let Some(riding) = planner.riding_shown() else { return area };
    let lines = setback(&painter.theme, planner, riding, padded(area).width);
    let (rows, below) = split_top(area, 1 + cells(lines.len()));
    whereabouts(painter, row(padded(rows), 0), planner, riding);
    painter.lines(from_row(padded(rows), 1), &lines);
    below
}
