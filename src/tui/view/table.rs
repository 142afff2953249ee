//! A table of journeys with a time line, as the Plan and Season views show it.

use chrono::NaiveDate;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::{alerts, time};
use crate::advice::fares;
use crate::advice::rows::Row;
use crate::advice::{times, transfers};
use crate::app::report::alerts::ALERT_MARK;
use crate::app::report::fare::{self, CHEAPEST_MARK};
use crate::app::report::itinerary::{self, ABOARD_MARK, STAY_ABOARD};
use crate::app::text::format::{self, Clock, RECOMMENDED_MARK};
use crate::app::text::time::TimeWriter;
use crate::engine::{Break, Journey};
use crate::timetable::{Seconds, Timetable};
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::views::TableSubject;
use crate::tui::paint::axis::{Period, Placed};
use crate::tui::paint::text::{Words, cells, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::TimeLine;
use crate::tui::paint::{Painter, columns, from_column, from_row, row};

/// A narrower table has no column for the number of changes.
pub(super) const LEAST_WIDTH_FOR_CHANGES: u16 = 44;
/// A narrower table leaves the fare to the detail.
const LEAST_WIDTH_FOR_FARES: u16 = 52;
/// A narrower table keeps no room for delays beside its times.
const LEAST_WIDTH_FOR_DELAYS: u16 = 70;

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
    pub row: &'a Row,
    pub journey: &'a Journey,
    pub is_selected: bool,
    /// One character before the row.
    pub mark: (&'static str, Style),
    /// Wherever its row has room.
    pub note: Words,
    /// A lesser remark in ever fewer words. The first that fits whole follows the bar.
    pub aside: Vec<String>,
    /// The first ride that cannot be taken.
    pub lost: Option<usize>,
    /// Puts a journey of another day on this day's axis.
    pub moved_by: Seconds,
    pub is_faded: bool,
    /// It is there once [`add_fares`] has found that the timetable has any.
    fare: Option<FareCell>,
}

struct FareCell {
    text: String,
    is_cheapest: bool,
}

/// The departure, the arrival, the duration, the changes and the fare.
type Cells = [Words; 5];
const TAKES: usize = 2;
const CHANGES: usize = 3;
const FARE: usize = 4;
/// A fare is followed by a cell for its mark.
const FARE_HEADING: &str = "Fare ";

impl<'a> JourneyLine<'a> {
    pub fn new(index: usize, row: &'a Row) -> Self {
        Self {
            index,
            row,
            journey: &row.journey,
            is_selected: false,
            mark: ("", Style::new()),
            note: Words::new(),
            aside: Vec::new(),
            lost: None,
            moved_by: Seconds::ZERO,
            is_faded: false,
            fare: None,
        }
    }
}

/// Prices the journeys, and marks the cheapest of those that are not faded.
pub(super) fn add_fares(planner: &Planner, lines: &mut [TableLine]) {
    let pricer = planner.pricer();
    if !pricer.has_fares() {
        return;
    }
    let mut lines: Vec<&mut JourneyLine> = lines
        .iter_mut()
        .filter_map(|line| if let TableLine::Journey(line) = line { Some(line) } else { None })
        .collect();
    let priced = pricer.fares(lines.iter().map(|line| line.journey));
    let rivals = lines.iter().zip(&priced).filter(|(line, _)| !line.is_faded);
    let mut cheapest =
        fares::cheapest(&rivals.map(|(line, fare)| (line.row, fare.as_ref())).collect::<Vec<_>>()).into_iter();
    for (line, priced) in lines.iter_mut().zip(&priced) {
        let is_cheapest = if line.is_faded { false } else { cheapest.next() == Some(true) };
        line.fare = Some(FareCell { text: fare::cell(line.journey, priced.as_ref()), is_cheapest });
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
    if width >= LEAST_WIDTH_FOR_FARES {
        let fares = || journeys.iter().filter_map(|line| line.fare.as_ref());
        entries.extend(fares().any(|it| it.is_cheapest).then_some(((CHEAPEST_MARK, theme.good), "cheapest")));
        entries
            .extend(fares().any(|it| it.text == fare::UNKNOWN).then_some(((fare::UNKNOWN, theme.dim), "fare unknown")));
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

fn cells_of(theme: &Theme, planner: &Planner, line: &JourneyLine) -> Cells {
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
    let alert = planner.alerts.mark_of_journey(journey);
    let mut changes = best(journey.transfers.to_string(), line.row.marks.has_fewest_transfers)
        .and(if is_tight { "!" } else { "" }, theme.warn.patch(theme.strong));
    if let Some(severity) = alert {
        changes = changes.fitted(changes.width().max(2)).and(ALERT_MARK, alerts::style(theme, severity));
    }
    [
        time::brief(theme, &leaves, if line.is_faded { plain } else { plain.patch(theme.strong) }),
        time::brief(theme, &arrives, plain),
        best(format::duration(takes(journey, line.lost.is_some())), line.row.marks.is_fastest),
        changes,
        line.fare.as_ref().map_or_else(Words::new, |fare| {
            best(fare.text.clone(), fare.is_cheapest)
                .and(if fare.is_cheapest { CHEAPEST_MARK } else { " " }, theme.good)
        }),
    ]
}

/// Where the columns of a table start. They leave room for a delay, so that they depend on the width alone unless a
/// cell is unusually long.
struct Columns {
    /// Those of the cells that the table has, and has room for.
    starts: Vec<u16>,
    widths: [u16; 5],
    time_line: u16,
}

impl Columns {
    fn new<'a>(table_width: u16, clock: Clock, rows: impl Iterator<Item = &'a Cells>) -> Self {
        let time = cells(clock.width());
        let mut widths = match table_width {
            ..LEAST_WIDTH_FOR_DELAYS => [time, time + 1, width("59 min"), width("Chg"), 0],
            _ => [time + width(" +10"), time + width(" +10"), width("59 min"), width("Chg"), 0],
        };
        for row in rows {
            widths = std::array::from_fn(|column| widths[column].max(row[column].width()));
        }
        // In a narrow table the lines tell the number of changes.
        let count = match table_width {
            ..LEAST_WIDTH_FOR_CHANGES => CHANGES,
            LEAST_WIDTH_FOR_FARES.. if widths[FARE] > 0 => FARE + 1,
            _ => FARE,
        };
        widths[FARE] = widths[FARE].max(width(FARE_HEADING));
        let margin = u16::from(table_width >= LEAST_WIDTH_FOR_DELAYS);
        let gaps = [1, 1, 1 + margin, 1, margin];
        let start = |column: usize| 2 + margin + (0..column).map(|before| widths[before] + gaps[before]).sum::<u16>();
        Self { starts: (0..count).map(start).collect(), widths, time_line: start(count) }
    }

    fn put(&self, painter: &mut Painter, area: Rect, row: &Cells) {
        for (column, (words, start)) in row.iter().zip(&self.starts).enumerate() {
            let indent = if matches!(column, TAKES | FARE) { self.widths[column] - words.width() } else { 0 };
            painter.words(from_column(area, start + indent), words);
        }
    }

    fn time_line(&self, area: Rect) -> Rect {
        columns(area, self.time_line, area.width.saturating_sub(self.time_line + 1))
    }
}

/// The time line for the journeys in sight, if there are any.
fn time_line(planner: &Planner, journeys: &[Placed], selected: Option<Placed>, width: u16) -> Option<TimeLine> {
    let ends = planner.plan.journeys.held.as_ref().map(|(asked, _)| [asked.pair.from.clone(), asked.pair.to.clone()]);
    let subject = TableSubject { is_season: planner.view == View::Season, ends };
    let asked = planner.search.pivot(planner.timetable());
    let focus = selected.map_or(asked, |(journey, moved)| journey.departure + moved);
    Some(TimeLine { axis: planner.plan.axis.follow(subject, Period::of(journeys, focus)?, asked), width })
}

/// Draws a heading and the lines from `top` on.
pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner, lines: &[TableLine], top: usize) {
    let (theme, clock) = (painter.theme, planner.user.settings.clock);
    let body = from_row(area, 1);
    painter.scrollbar(body, top, lines.len());
    let shown = || lines.iter().skip(top).zip(body.rows());
    let journeys =
        shown().filter_map(|(line, area)| if let TableLine::Journey(line) = line { Some((line, area)) } else { None });
    let journeys: Vec<_> = journeys.map(|(line, area)| (line, area, cells_of(&theme, planner, line))).collect();
    let table = Columns::new(area.width, clock, journeys.iter().map(|(.., cells)| cells));
    let placed: Vec<Placed> = journeys.iter().map(|(line, ..)| (line.journey, line.moved_by)).collect();
    let selected = journeys.iter().position(|(line, ..)| line.is_selected).map(|index| placed[index]);

    if let Some(time_line) = time_line(planner, &placed, selected, table.time_line(area).width) {
        let zone = planner.timetable().zone_at(&planner.search.from.place);
        let headings = ["Leave", "Arrive", "Takes", "Chg", FARE_HEADING].map(|heading| Words::of(heading, theme.dim));
        table.put(painter, row(area, 0), &headings);
        let spell = |at| clock.time(zone.local(at)).trim().to_owned();
        time_line.heading(painter, table.time_line(row(area, 0)), zone, spell);
        for ((line, area, cells), placed) in journeys.iter().zip(placed) {
            if line.is_selected {
                painter.select(*area);
            }
            painter.target(*area, Target::Row(line.index));
            painter.put(*area, 1, line.mark.0, line.mark.1.patch(theme.strong));
            table.put(painter, *area, cells);
            let after = time_line.journey(painter, table.time_line(*area), placed, line.lost, &line.note);
            if let Some(aside) = line.aside.iter().find(|aside| line.note.width() == 0 && width(aside) <= after.width) {
                painter.text(after, aside, theme.dim);
            }
        }
    }
    for (line, area) in shown() {
        match line {
            TableLine::Journey(_) => {}
            TableLine::Date(date) => {
                painter.put(
                    columns(area, 0, area.width.saturating_sub(1)),
                    table.starts[0],
                    &"╌".repeat(area.width.into()),
                    theme.faint,
                );
                painter.put(area, table.starts[0], &format!("{} ", format::date(*date)), theme.warn);
            }
            TableLine::Remark(words, action) => {
                painter.words(from_column(area, table.starts[0]), words);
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
