//! The Year view: the network's periods, the lines that change and the places that are cut off, as bars.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::hint;
use super::empty;
use crate::advice::year::{self, Choice, Example};
use crate::app::report::doubts;
use crate::app::report::season::year::bar::{Columns, Tone};
use crate::app::report::season::year::{Finding, Overview, Wording};
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells, clip, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_column, last_row, padded, row, split_bottom, split_left, split_top};

/// From this width on, each row has its summary beside the bar.
const LEAST_WIDTH_FOR_SUMMARY: u16 = 128;
const LONGEST_BADGE: u16 = 16;

/// The columns of a row.
struct RowAreas {
    label: Rect,
    bar: Rect,
    summary: Rect,
}

impl RowAreas {
    fn new(area: Rect) -> Self {
        let area = padded(area);
        let has_summary = area.width >= LEAST_WIDTH_FOR_SUMMARY;
        let label = if has_summary { (area.width / 4).max(34) } else { (area.width * 4 / 9).min(42) };
        let (label, rest) = split_left(area, label);
        let rest = from_column(rest, 1);
        let (bar, summary) = split_left(rest, if has_summary { (area.width * 3 / 8).max(53) } else { rest.width });
        Self { label, bar, summary: from_column(summary, 2) }
    }
}

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let mut title = Words::of("The network's year", theme.strong);
    let Some(overview) = planner.year.overview.answer() else {
        let inside = painter.panel(area, title, planner.dialogs.is_empty());
        return empty::waiting(painter, inside);
    };
    title.list(overview.span(), theme.dim, theme.faint);
    let detail_rows = match area.height {
        _ if overview.parts.is_empty() => 0,
        ..14 => 0,
        14..18 => 5,
        18..30 => 6,
        _ => 8,
    };
    let (upper, lower) = split_bottom(area, detail_rows);
    let taken = title.width();
    let inside = painter.panel(upper, title, planner.dialogs.is_empty());
    if overview.dates != year::full_span(planner.timetable(), &planner.world.doubts) {
        let mut note = Words::of(format!("{} ", key_for(Action::StepYears(-1))), theme.accent.patch(theme.strong));
        note.append(hint(&theme, Action::StepYears(1), "year"));
        painter.corner(row(upper, 0), taken, note);
    }
    let legend = if overview.parts.is_empty() { Words::new() } else { legend(&theme) };
    let beside = [overview.dates.start().pred_opt(), overview.dates.end().succ_opt(), Some(*overview.dates.end())];
    let doubt = beside
        .into_iter()
        .flatten()
        .find_map(|date| planner.world.doubts.on(date).next())
        .map(doubts::label)
        .unwrap_or_default();
    painter.corner(last_row(upper), legend.width(), Words::of(doubt, theme.warn));
    painter.caption(last_row(upper), legend);
    if overview.parts.is_empty() {
        return painter.placard(inside, &[(overview.nothing.to_owned(), Style::new())]);
    }
    painter.target(inside, Target::Wheel(Action::Up, Action::Down));
    lists(painter, inside, planner, overview);
    if let Some(finding) = planner.year.selected() {
        detail(painter, lower, planner, finding);
    }
}

fn style(theme: &Theme, tone: Tone) -> Style {
    match tone {
        Tone::Empty => theme.faint,
        Tone::Service => theme.accent,
        Tone::Gain => theme.good,
        Tone::Loss => theme.warn,
    }
}

fn legend(theme: &Theme) -> Words {
    let entries = [
        ("▆", Tone::Service, " runs  "),
        ("▆", Tone::Gain, " more  "),
        ("▃", Tone::Loss, " less  "),
        ("·", Tone::Loss, " closed  "),
        ("·", Tone::Empty, " not in season"),
    ];
    let entry = |words: Words, (sign, tone, name)| words.and(sign, style(theme, tone)).and(name, theme.dim);
    entries.into_iter().fold(Words::new(), entry)
}

fn lists(painter: &mut Painter, area: Rect, planner: &Planner, overview: &Overview) {
    let (theme, state) = (painter.theme, &planner.year);
    let scale = Columns::new(&overview.dates, RowAreas::new(area).bar.width.into());
    let is_alone = state.is_enlarged || usize::from(area.height) < 3 * overview.parts.len();
    let wanted = overview.parts.iter().enumerate();
    let wanted = wanted.map(|(index, part)| if is_alone && index != state.part { 0 } else { part.findings.len() + 1 });
    let mut rest = area;
    for (index, height) in shares(&wanted.collect::<Vec<_>>(), area.height).into_iter().enumerate() {
        let (own, below) = split_top(rest, height);
        rest = below;
        if own.is_empty() {
            continue;
        }
        let (part, cursor) = (&overview.parts[index], &state.cursors[index]);
        let (head, list) = split_top(own, 1);
        let style = if index == state.part { theme.accent.patch(theme.strong) } else { theme.strong };
        let title = Words::of(part.title, style).and(format!(" {}", part.findings.len()), theme.dim);
        heading(painter, head, planner, &title, &scale);
        let (label, date) =
            (RowAreas::new(head).label, Words::of(format::short_date(planner.search.date), theme.accent));
        if head.y == area.y && title.width() + date.width() < label.width {
            painter.right(label, &date);
        }
        let shown = cursor.window(cursor.index, part.findings.len(), list.height);
        painter.scrollbar(list, shown.start, part.findings.len());
        for (number, area) in shown.zip(list.rows()) {
            if index == state.part && number == cursor.index {
                painter.select(area);
            }
            finding(painter, area, planner, &part.findings[number], &scale);
            painter.target(area, Target::Row(state.first_row(index) + number));
        }
    }
}

/// Deals out rows in turn to the lists that still want some.
fn shares(wanted: &[usize], rows: u16) -> Vec<u16> {
    let turns = (0..usize::from(rows)).flat_map(|round| (0..wanted.len()).filter(move |&list| round < wanted[list]));
    let mut shares = vec![0; wanted.len()];
    turns.take(rows.into()).for_each(|list| shares[list] += 1);
    shares
}

/// A list's title, and the months with the chosen date.
fn heading(painter: &mut Painter, area: Rect, planner: &Planner, title: &Words, scale: &Columns) {
    let (theme, areas) = (painter.theme, RowAreas::new(area));
    painter.words(areas.label, title);
    painter.put(areas.bar, 0, &scale.months(), theme.dim);
    for column in 0..scale.count {
        painter.target(columns(areas.bar, cells(column), 1), Target::Date(scale.date(column)));
    }
    if let Some(column) = scale.of(planner.search.date) {
        painter.tint(columns(areas.bar, cells(column), 1), theme.chip(theme.accent));
    }
}

fn name(painter: &Painter, planner: &Planner, finding: &Finding) -> Words {
    match &finding.line {
        Some((line, name)) => {
            let badge = painter.theme.badge(planner.timetable().line(*line));
            Words::of(format!(" {} ", clip(name, LONGEST_BADGE)), badge).and(" ", Style::new())
        }
        None => Words::new(),
    }
}

fn finding(painter: &mut Painter, area: Rect, planner: &Planner, finding: &Finding, scale: &Columns) {
    let (theme, areas) = (painter.theme, RowAreas::new(area));
    painter.words(areas.label, &name(painter, planner, finding).and(&finding.label, Style::new()));
    for (column, (sign, tone)) in finding.bar.cells(scale).into_iter().enumerate() {
        painter.put(areas.bar, cells(column), sign, style(&theme, tone));
    }
    painter.text(areas.summary, &finding.summary, theme.dim);
}

fn detail(painter: &mut Painter, area: Rect, planner: &Planner, finding: &Finding) {
    let theme = painter.theme;
    let title = name(painter, planner, finding).and(&finding.label, theme.strong);
    let inside = padded(painter.panel(area, title, false));
    let rest = painter.paragraph(inside, &format!("{}.", finding.summary), Style::new());
    painter.paragraph(rest, &whole_sentences(&finding.details, rest), theme.dim);
    let wording = Wording::new(planner.timetable(), &planner.world.places);
    let place = |stop| clip(wording.place(stop), area.width.saturating_sub(32) / 2);
    let date = |example: &Example| format::short_date(planner.timetable().date(example.day));
    let opens = match planner.year.example.current() {
        None => "looking for a journey…".to_owned(),
        Some(None) => return,
        Some(Some(Choice::Journey(it))) => format!("{} → {}, {}", place(it.ends[0]), place(it.ends[1]), date(it)),
        Some(Some(Choice::Departures(it))) => format!("departures from {}, {}", place(it.ends[0]), date(it)),
    };
    painter.corner(last_row(area), 0, hint(&theme, Action::Accept, &opens));
    painter.target(last_row(area), Target::Key(Action::Accept));
}

/// Joins the sentences that fit, since half of one may mislead.
fn whole_sentences(sentences: &[String], area: Rect) -> String {
    sentences.iter().fold(String::new(), |text, sentence| {
        let longer = format!("{text} {sentence}.").trim_start().to_owned();
        if cells(wrap(&longer, area.width).len()) <= area.height { longer } else { text }
    })
}
