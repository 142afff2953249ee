//! The Season view: every day of the timetable at once, its pattern in words, and the chosen day's journeys.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::{hint, percent};
use super::table::{self, JourneyLine, TableLine};
use super::{empty, legend, pattern, sidebar};
use crate::advice::compare::Verdict;
use crate::advice::day::{DayListing, Tally};
use crate::app::report::compare;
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
    let theme = painter.theme;
    let shade = |date| Shade::from(planner.season.grade(date));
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
    let legend = legend::lines(&theme, planner, width.saturating_sub(4), |shade| swatch(&theme, shade, 1));
    let pattern = |rows| pattern_lines(&theme, planner, width.saturating_sub(4), rows);
    let most_pattern_rows = if is_beside { 5 } else { 3 + u16::from(is_roomy) };
    let pattern_rows = cells(pattern(most_pattern_rows).len());
    let frame_rows = 3 + cells(legend.len()) + pattern_rows + 2 * u16::from(is_roomy);
    let least_table = if is_beside { 0 } else { area.height / 4 };
    let months = calendar.month_count().min(area.height.saturating_sub(frame_rows + least_table)).max(1);
    let (upper, lower) = if is_beside { split_left(area, width) } else { split_top(area, frame_rows + months) };

    let title = sidebar::pair_title(&theme, planner, width.saturating_sub(4));
    let taken = title.width();
    let inside = painter.panel(upper, title, planner.dialogs.is_empty());
    painter.corner(row(upper, 0), taken, note(&theme, planner));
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

/// How far the search is, or how to stop playing.
pub(super) fn note(theme: &Theme, planner: &Planner) -> Words {
    match planner.season.progress().and_then(|progress| progress.fraction()) {
        _ if planner.days.is_playing => hint(theme, Action::Play, "stops playing"),
        Some(share) => Words::of(percent(share), theme.dim),
        None => Words::new(),
    }
}

/// The season in words, or why there are none.
pub(super) fn pattern_lines(theme: &Theme, planner: &Planner, room: u16, rows: u16) -> Vec<Words> {
    let remark = |text: &str, style| wrap(text, room).into_iter().map(|line| Words::of(line, style)).collect();
    match &planner.season.answer {
        Some(Ok(survey)) => pattern::lines(theme, &survey.sentences, Style::new(), room, rows),
        Some(Err(error)) => remark(&format::capitalised(&error.to_string()), theme.warn),
        None => remark("Searching every day…", theme.dim),
    }
}

/// Explains the marks of the lines in sight, as far as there is `room`.
fn marks(theme: &Theme, lines: &[TableLine], room: u16) -> Words {
    let has = |is_marked: &dyn Fn(&JourneyLine) -> bool| {
        lines.iter().any(|line| matches!(line, TableLine::Journey(line) if is_marked(line)))
    };
    let verdicts = [
        ("+", "gained", theme.good),
        ("×", "lost", theme.bad),
        ("▼", "worse", theme.warn),
        ("▲", "better", theme.good),
    ];
    let mut entries: Vec<Words> = verdicts
        .into_iter()
        .filter(|&(mark, ..)| has(&|line| line.mark.0 == mark))
        .map(|(mark, meaning, style)| Words::of(mark, style).and(format!(" {meaning}"), theme.dim))
        .collect();
    if has(&|line| line.row.marks != Default::default()) {
        entries.push(Words::of("best of the day", theme.good));
    }
    entries.push(table::legend(theme, lines.iter(), room + 4));
    let mut legend = Words::new();
    for entry in entries.into_iter().filter(|entry| entry.width() > 0) {
        let gap = if legend.width() > 0 { "  " } else { "" };
        if legend.width() + cells(gap.len()) + entry.width() <= room {
            legend.push(gap, theme.dim);
            legend.append(entry);
        }
    }
    legend
}

fn day(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, season) = (painter.theme, &planner.season);
    let mut title = Words::of(format::date(planner.search.date), theme.strong);
    let mut comparison = String::new();
    let held = season.day.held.as_ref().and_then(|(question, answer)| Some((question, answer.as_ref().ok()?)));
    if let Some((question, day)) = held {
        let Tally { counted, overnight } = day.tally(season.survey().map(|survey| &survey.season));
        if counted == 0 && overnight > 0 {
            title.list(format::count(overnight, "overnight journey"), theme.dim, theme.faint);
        } else {
            title.list(table::tally(counted, day.walk), theme.dim, theme.faint);
            let more = format!(", and {overnight} overnight");
            if overnight > 0 && title.width() + cells(more.len()) + 4 <= area.width {
                title.push(more, theme.dim);
            }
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
    let mut lines = lines(&theme, day);
    table::add_fares(planner, &mut lines);
    let zone = planner.timetable().zone_at(&planner.search.from.place);
    let is_early = |line: &&TableLine| matches!(line, TableLine::Journey(line) if zone.local(line.journey.departure).time() < planner.search.time);
    let top = season.scroll.top(lines.iter().filter(is_early).count(), lines.len(), inside.height.saturating_sub(1));
    painter.target(inside, Target::Wheel(Action::Scroll(-1), Action::Scroll(1)));
    table::draw(painter, inside, planner, &lines, top);
    let in_sight = &lines[top.min(lines.len())..(top + usize::from(inside.height)).min(lines.len())];
    let marks = marks(&theme, in_sight, area.width.saturating_sub(4));
    let taken = marks.width();
    painter.caption(last_row(area), marks);
    if top + usize::from(inside.height) <= lines.len() {
        painter.corner(last_row(area), taken, hint(&theme, Action::Scroll(1), "more"));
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
