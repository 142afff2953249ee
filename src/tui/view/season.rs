//! The Season view: every day of the timetable at once, its pattern in words, and the chosen day's journeys.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{hint, percent};
use super::table::{self, JourneyLine, TableLine};
use super::{empty, pattern, sidebar};
use crate::advice::compare::Verdict;
use crate::advice::day::{DayListing, Tally};
use crate::advice::season::Scale;
use crate::app::report::compare;
use crate::app::report::season::legend;
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::calendar::{Shade, swatch};
use crate::tui::paint::text::{Words, cells, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, from_row, last_row, padded, row, split_left, split_top};

/// The wall chart with one cell a day, in its frame.
const SMALL_CHART: u16 = 44;
const LEAST_TABLE_WIDTH: u16 = 36;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, season) = (painter.theme, &planner.season);
    let scale = sidebar::scale(planner);
    let shade = |date| Shade::from(scale.grade(date));
    let calendar = sidebar::calendar(planner, &shade);
    // On a low screen the journeys stand beside a smaller chart, on others below a wide one.
    let is_beside =
        area.height < (calendar.month_count() + 13).min(28) && area.width >= SMALL_CHART + LEAST_TABLE_WIDTH;
    let width = match area.width {
        _ if !is_beside => area.width,
        width if width >= 2 * SMALL_CHART + LEAST_TABLE_WIDTH => 2 * SMALL_CHART - 3,
        _ => SMALL_CHART,
    };
    let is_roomy = area.height >= 32;
    let legend = legend(&theme, planner, &scale, width.saturating_sub(4));
    let pattern = |rows| pattern_lines(&theme, planner, width.saturating_sub(4), rows);
    let pattern_rows = cells(pattern(if is_roomy || is_beside { 4 } else { 3 }).len());
    let frame_rows = 3 + cells(legend.len()) + pattern_rows + 2 * u16::from(is_roomy);
    let least_table = if is_beside { 0 } else { area.height / 4 };
    let months = calendar.month_count().min(area.height.saturating_sub(frame_rows + least_table)).max(1);
    let (upper, lower) = if is_beside { split_left(area, width) } else { split_top(area, frame_rows + months) };

    let title = sidebar::pair_title(&theme, planner, width.saturating_sub(4));
    let taken = title.width();
    let inside = painter.panel(upper, title, planner.dialogs.is_empty());
    let days = (*calendar.span.end() - *calendar.span.start()).num_days() + 1;
    let note = match season.fresh as f64 / days as f64 {
        _ if planner.days.is_playing => hint(&theme, Action::Play, "stops playing"),
        share if share < 1.0 && !matches!(season.pattern, Some(Err(_))) => Words::of(percent(share), theme.dim),
        _ => Words::new(),
    };
    painter.corner(row(upper, 0), taken, note);
    let (chart, rest) = split_top(inside, months + 1);
    painter.target(chart, Target::Wheel(Action::Up, Action::Down));
    let top = calendar.chart(painter, chart);
    painter.scrollbar(from_row(chart, 1), top, calendar.month_count().into());
    let (key, rest) = split_top(padded(from_row(rest, is_roomy.into())), cells(legend.len()));
    painter.lines(key, &legend);
    painter.target(key, Target::Key(Action::Switch));
    let rest = from_row(rest, is_roomy.into());
    painter.lines(rest, &pattern(rest.height));
    day(painter, lower, planner);
}

fn pattern_lines(theme: &Theme, planner: &Planner, room: u16, rows: u16) -> Vec<Words> {
    let remark = |text: &str, style| wrap(text, room).into_iter().map(|line| Words::of(line, style)).collect();
    match &planner.season.pattern {
        Some(Ok(clauses)) => pattern::lines(theme, clauses, Style::new(), room, rows),
        Some(Err(error)) => remark(&format::capitalised(&error.to_string()), theme.warn),
        None => remark("Working through the days…", theme.dim),
    }
}

/// In one line if three values fit there, else in two.
fn legend(theme: &Theme, planner: &Planner, scale: &Scale, room: u16) -> Vec<Words> {
    let entry = |words: Words, (shade, name): (Shade, String)| {
        let (block, style) = swatch(theme, shade, if matches!(shade, Shade::Level(_)) { 2 } else { 1 });
        let gap = if words.width() > 0 { "  " } else { "" };
        words.and(gap, Style::new()).and(block, style).and(format!(" {name}"), theme.dim)
    };
    let title = Words::of(legend::title(scale.measure), theme.strong);
    let exception = |grade| (Shade::from(Some(grade)), legend::exception(grade).to_owned());
    let title = scale.exceptions().map(exception).fold(title, entry);
    let after = |start: &Words, least: usize| {
        let spelled = |value| {
            (Shade::Level(scale.level(value)), legend::value(scale.measure, value, planner.user.settings.clock))
        };
        (least..=6)
            .rev()
            .map(|most| samples(scale.values(), most).map(spelled).fold(start.clone(), entry))
            .find(|words| words.width() <= room)
    };
    after(&title, 3).map_or_else(|| vec![title.clone(), after(&Words::new(), 2).unwrap_or_default()], |line| vec![line])
}

/// Up to `most` of the values, evenly spread from the first to the last.
fn samples(values: &[i32], most: usize) -> impl Iterator<Item = i32> {
    let count = most.min(values.len());
    (0..count).map(move |index| values[index * (values.len() - 1) / (count - 1).max(1)])
}

fn day(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, season) = (painter.theme, &planner.season);
    let mut title = Words::of(format::date(planner.search.date), theme.strong);
    let mut comparison = String::new();
    let held = season.day.held.as_ref().and_then(|(question, answer)| Some((question, answer.as_ref().ok()?)));
    if let Some((question, day)) = held {
        let Tally { counted, with_long_wait } = day.tally();
        title.list(table::tally(counted, day.walk), theme.dim, theme.faint);
        let more = format!(", and {with_long_wait} with a long wait");
        if with_long_wait > 0 && title.width() + cells(more.len()) + 4 <= area.width {
            title.push(more, theme.dim);
        }
        comparison = match question.pinned.zip(day.comparison.as_ref()) {
            Some((pinned, differences)) => {
                format!("Against {}: {}", format::short_date(pinned), compare::summary(differences))
            }
            None if planner.days.pinned.is_some() => "Pinned; go to another day to compare".to_owned(),
            None => String::new(),
        };
    }
    let mut inside = painter.panel(area, title, false);
    let day = match season.day.answer() {
        None => return empty::waiting(painter, inside),
        Some(Err(error)) => return empty::failed(painter, inside, error),
        Some(Ok(day)) => day,
    };
    let below = painter.paragraph(padded(split_top(inside, 3).0), &comparison, theme.fresh.patch(theme.strong));
    inside = from_row(inside, below.y.saturating_sub(inside.y));
    if let Some(emptiness) = &day.emptiness {
        return empty::no_journey(painter, inside, planner, emptiness);
    }
    let lines = lines(&theme, day);
    let zone = planner.timetable().zone_at(&planner.search.from.place);
    let is_early = |line: &&TableLine| matches!(line, TableLine::Journey(line) if zone.local(line.journey.departure).time() < planner.search.time);
    let top = season.scroll.top(lines.iter().filter(is_early).count(), lines.len(), inside.height.saturating_sub(1));
    painter.target(inside, Target::Wheel(Action::Scroll(-1), Action::Scroll(1)));
    table::draw(painter, inside, planner, &lines, top);
    if top + usize::from(inside.height) <= lines.len() {
        painter.corner(last_row(area), 0, hint(&theme, Action::Scroll(1), "more"));
    }
}

fn lines<'a>(theme: &Theme, day: &'a DayListing) -> Vec<TableLine<'a>> {
    let mut lines = Vec::from_iter(day.walk.map(|walk| table::walk_line(theme, walk)));
    for (index, (row, verdict)) in day.rows.iter().enumerate().filter(|(_, (row, _))| !row.is_much_slower) {
        let mut line = JourneyLine::new(index, row);
        let (mark, note, style) = match *verdict {
            None => ("×", "lost".to_owned(), theme.bad),
            Some(Verdict::Gained) => ("+", "gained".to_owned(), theme.good),
            Some(Verdict::Slower(by)) => ("▼", format!("{} slower", format::duration(by)), theme.warn),
            Some(Verdict::Faster(by)) => ("▲", format!("{} faster", format::duration(by)), theme.good),
            Some(Verdict::OtherChanges(1..)) => ("▼", "more changes".to_owned(), theme.warn),
            Some(Verdict::OtherChanges(_)) => ("▲", "fewer changes".to_owned(), theme.good),
            Some(Verdict::Same) => Default::default(),
        };
        (line.mark, line.note, line.is_faded) = ((mark, style), Words::of(note, style), verdict.is_none());
        line.moved_by = if verdict.is_none() { day.pinned_is_before } else { Default::default() };
        lines.push(TableLine::Journey(line));
    }
    lines
}
