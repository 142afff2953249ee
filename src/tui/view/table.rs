//! A table of journeys with a time line, as the Plan and Season views show it.

use chrono::NaiveDate;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::time;
use crate::advice::marks::Marks;
use crate::advice::rows::Row;
use crate::advice::{times, transfers};
use crate::app::report::itinerary::{self, ABOARD_MARK, STAY_ABOARD};
use crate::app::text::format;
use crate::app::text::time::TimeWriter;
use crate::engine::{Break, Journey};
use crate::timetable::{Seconds, Timetable};
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::TimeLine;
use crate::tui::paint::{Painter, columns, from_column, from_row, row};

/// A narrower table has no column for the number of changes.
pub(super) const LEAST_WIDTH_FOR_CHANGES: u16 = 38;

/// The [`JourneyLine::mark`] of the one journey that is recommended.
pub(super) const RECOMMENDED_MARK: &str = "★";

pub(super) enum TableLine<'a> {
    Journey(JourneyLine<'a>),
    /// Journeys from here on leave on this date.
    Date(NaiveDate),
    /// A remark, with what a click on it does.
    Remark(Words, Option<Action>),
}

pub(super) struct JourneyLine<'a> {
    /// What a click on it selects.
    pub index: usize,
    pub journey: &'a Journey,
    pub is_selected: bool,
    /// One character before the row.
    pub mark: (&'static str, Style),
    /// Beside its bar, if there is room.
    pub note: Words,
    /// The first ride that cannot be taken.
    pub lost: Option<usize>,
    /// Puts a journey of another day on this day's axis.
    pub moved_by: Seconds,
    pub is_faded: bool,
    pub marks: Marks,
}

impl<'a> JourneyLine<'a> {
    pub fn new(index: usize, row: &'a Row) -> Self {
        Self {
            index,
            journey: &row.journey,
            is_selected: false,
            mark: ("", Style::new()),
            note: Words::new(),
            lost: None,
            moved_by: Seconds::ZERO,
            is_faded: false,
            marks: row.marks,
        }
    }
}

/// `missed at Talheim`.
pub(super) fn break_words(timetable: &Timetable, journey: &Journey, broken: Break) -> String {
    itinerary::why_broken(timetable, journey, broken).shortest().to_owned()
}

/// Explains the marks that these lines have in a table of this width.
pub(super) fn legend<'a>(theme: &Theme, lines: impl Iterator<Item = &'a TableLine<'a>>, width: u16) -> Words {
    let journeys: Vec<&JourneyLine> =
        lines.filter_map(|line| if let TableLine::Journey(line) = line { Some(line) } else { None }).collect();
    let has_tight = |line: &&JourneyLine| line.lost.is_none() && transfers::has_tight(line.journey);
    let mut entries = Vec::new();
    if let Some(line) = journeys.iter().find(|line| line.mark.0 == RECOMMENDED_MARK) {
        entries.push((line.mark, "recommended"));
    }
    if width >= LEAST_WIDTH_FOR_CHANGES && journeys.iter().any(has_tight) {
        entries.push((("!", theme.warn.patch(theme.strong)), "tight change"));
    }
    if journeys.iter().any(|line| itinerary::has_aboard_mark(line.journey)) {
        entries.push(((ABOARD_MARK, theme.dim), STAY_ABOARD));
    }
    let mut legend = Words::new();
    for ((mark, style), meaning) in entries {
        let gap = if legend.width() > 0 { "  " } else { "" };
        let longer = legend.clone().and(gap, theme.dim).and(mark, style).and(format!(" {meaning}"), theme.dim);
        if longer.width() + 6 <= width {
            legend = longer;
        }
    }
    legend
}

/// A broken journey has only its scheduled duration.
pub(super) fn takes(journey: &Journey, is_broken: bool) -> Seconds {
    if is_broken { times::takes_by_schedule(journey) } else { times::takes(journey) }
}

/// What a table holds, for its title.
pub(super) fn tally(journeys: usize, walk: Option<Seconds>) -> String {
    if journeys == 0 && walk.is_some() { "on foot".to_owned() } else { format::count(journeys, "journey") }
}

/// The departure, the arrival, the duration and the changes.
fn cells_of(theme: &Theme, planner: &Planner, line: &JourneyLine) -> [Words; 4] {
    let (journey, clock) = (line.journey, planner.user.settings.clock);
    let (origin, _) = format::journey_zones(planner.timetable(), journey);
    let late = times::lateness(journey);
    let date = origin.local(journey.departure - late.departure).date_naive();
    let plain = match (line.lost, line.is_faded) {
        (Some(_), _) => theme.dim.add_modifier(Modifier::CROSSED_OUT),
        (None, true) => theme.dim,
        (None, false) => Style::new(),
    };
    let [leaves, arrives] = TimeWriter::of_journey(planner.timetable(), clock, date, journey).ends(journey);
    let best = |text: String, is_best: bool| Words::of(text, if is_best { theme.good } else { plain });
    let is_tight = line.lost.is_none() && transfers::has_tight(journey);
    let changes = best(journey.transfers.to_string(), line.marks.has_fewest_transfers)
        .and(if is_tight { "!" } else { "" }, theme.warn.patch(theme.strong));
    [
        time::brief(theme, &leaves, if line.is_faded { plain } else { plain.patch(theme.strong) }),
        time::brief(theme, &arrives, plain),
        best(format::duration(takes(journey, line.lost.is_some())), line.marks.is_fastest),
        changes,
    ]
}

/// Draws a heading and the lines from `top` on.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, lines: &[TableLine], top: usize) {
    let theme = painter.theme;
    let body = from_row(area, 1);
    painter.scrollbar(body, top, lines.len());
    let shown = || lines.iter().skip(top).zip(body.rows());
    let journeys =
        shown().filter_map(|(line, area)| if let TableLine::Journey(line) = line { Some((line, area)) } else { None });
    let journeys: Vec<_> = journeys.map(|(line, area)| (line, area, cells_of(&theme, planner, line))).collect();

    let is_roomy = area.width >= 70;
    // In a narrow table the lines tell the number of changes.
    let column_count = if area.width < LEAST_WIDTH_FOR_CHANGES { 3 } else { 4 };
    let headings = ["Leave", if is_roomy { "Arrive" } else { "Arr." }, "Takes", "Chg"];
    let widths: [u16; 4] = std::array::from_fn(|column| {
        journeys.iter().map(|(.., cells)| cells[column].width()).fold(width(headings[column]), u16::max)
    });
    let gaps = if is_roomy { [2, 2, 2, 2] } else { [1, 1, 1, 1] };
    let start =
        |column: usize| 2 + u16::from(is_roomy) + (0..column).map(|before| widths[before] + gaps[before]).sum::<u16>();
    let put = |painter: &mut Painter, area: Rect, cells: &[Words; 4]| {
        for (column, words) in cells.iter().enumerate().take(column_count) {
            let indent = if column == 2 { widths[column] - words.width() } else { 0 };
            painter.words(from_column(area, start(column) + indent), words);
        }
    };
    let last_column =
        |area: Rect| columns(area, start(column_count), area.width.saturating_sub(start(column_count) + 1));
    let time_line = TimeLine::new(
        &journeys.iter().map(|(line, ..)| (line.journey, line.moved_by)).collect::<Vec<_>>(),
        last_column(area).width,
    );
    let zone = planner.timetable().zone_at(&planner.search.from.place);
    if !journeys.is_empty() {
        put(painter, row(area, 0), &headings.map(|heading| Words::of(heading, theme.dim)));
        time_line.axis(painter, last_column(row(area, 0)), zone, |at| {
            planner.user.settings.clock.time(zone.local(at)).trim().to_owned()
        });
    }

    for (line, area, cells) in &journeys {
        if line.is_selected {
            painter.select(*area);
        }
        painter.target(*area, Target::Row(line.index));
        painter.put(*area, 1, line.mark.0, line.mark.1.patch(theme.strong));
        put(painter, *area, cells);
        time_line.journey(painter, last_column(*area), (line.journey, line.moved_by), line.lost, &line.note);
    }
    for (line, area) in shown() {
        match line {
            TableLine::Journey(_) => {}
            TableLine::Date(date) => {
                painter.put(
                    columns(area, 0, area.width.saturating_sub(1)),
                    start(0),
                    &"╌".repeat(area.width.into()),
                    theme.faint,
                );
                painter.put(area, start(0), &format!("{} ", format::date(*date)), theme.warn);
            }
            TableLine::Remark(words, action) => {
                painter.words(from_column(area, start(0)), words);
                action.iter().for_each(|&action| painter.target(area, Target::Key(action)));
            }
        }
    }
}

pub(super) fn walk_line(theme: &Theme, walk: Seconds) -> TableLine<'static> {
    TableLine::Remark(
        Words::of(format!("Walk all the way in {}", format::walking_time(walk)), theme.good)
            .and(", at any time", theme.dim),
        None,
    )
}
