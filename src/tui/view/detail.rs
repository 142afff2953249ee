//! The selected journey, step by step.
//!
//! [`itinerary`] says what the steps are and words them. [`LineWriter`] turns each step into lines of the track, and
//! [`draw`] shows as many of those as fit, around the picked ride.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::hint;
use super::table::takes;
use super::time;
use super::track::{self, TrackLine};
use crate::advice::rows::{Fate, Row};
use crate::app::report::itinerary::{self, Point, Step, Wordings};
use crate::app::text::format;
use crate::app::text::time::TimeWriter;
use crate::engine::{Break, Call, Journey, Ride};
use crate::timetable::{Moment, Zone};
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, last_row};

/// So many lines after the picked ride are kept in sight, to show the transfer that follows it.
const LINES_AFTER_RIDE: usize = 3;

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let theme = painter.theme;
    let plan = &planner.plan;
    let inside = painter.panel(area, title(&theme, plan.selected()), false);
    let Some(row) = plan.selected() else { return };

    let lines = Detail::new(&theme, planner, row).lines_for(inside);
    let is_last_ride = plan.ride + 1 == row.journey.rides().count();
    let home = top_line_for_ride(&lines, plan.ride, is_last_ride, inside.height);
    let top = plan.detail_scroll.top(home, lines.len(), inside.height);
    draw_lines(painter, inside, &lines, top, plan.ride);

    if top + usize::from(inside.height) < lines.len() {
        let action = if is_last_ride { Action::Scroll(1) } else { Action::Right };
        painter.corner(last_row(area), 0, hint(&theme, action, "more"));
    }
}

fn title(theme: &Theme, selected: Option<&Row>) -> Words {
    let mut title = Words::of("Journey", theme.strong);
    if let Some(row) = selected {
        title.list(format::duration(takes(&row.journey, break_of(row).is_some())), theme.dim, theme.faint);
        title.list(format::changes(row.journey.transfers), theme.dim, theme.faint);
    }
    title
}

fn break_of(row: &Row) -> Option<Break> {
    if let Fate::Broken(broken) = row.fate { Some(broken) } else { None }
}

/// The line at the top of the panel until the user scrolls. It brings the end of the picked ride into sight, but
/// never pushes out its start.
fn top_line_for_ride(lines: &[TrackLine], picked: usize, is_last_ride: bool, height: u16) -> usize {
    if picked == 0 {
        // The walk to the first ride stays in sight too.
        return 0;
    }
    let is_picked = |line: &TrackLine| line.ride == Some(picked);
    let first = lines.iter().position(is_picked).unwrap_or(0);
    let last = lines.iter().rposition(is_picked).unwrap_or(0);
    let end = if is_last_ride { lines.len() } else { lines.len().min(last + 1 + LINES_AFTER_RIDE) };
    end.saturating_sub(height.into()).min(first)
}

/// Draws the lines from `top` on, and marks those of the picked ride.
fn draw_lines(painter: &mut Painter, area: Rect, lines: &[TrackLine], top: usize, picked: usize) {
    let time_width = track::time_width(lines);
    painter.target(area, Target::Wheel(Action::Scroll(-1), Action::Scroll(1)));
    painter.scrollbar(area, top, lines.len());
    for (line, area) in lines.iter().skip(top).zip(area.rows()) {
        if line.ride == Some(picked) {
            painter.select(area);
        }
        if let Some(ride) = line.ride {
            painter.target(area, Target::Ride(ride));
        }
        line.draw(painter, area, time_width);
    }
}

/// A journey, with all that is said about it whatever the size of the panel.
struct Detail<'a> {
    theme: &'a Theme,
    planner: &'a Planner,
    journey: &'a Journey,
    steps: Vec<Step<'a>>,
    times: TimeWriter<'a>,
    /// Where the changes in force break the journey.
    broken: Option<Break>,
}

/// Whether the stops between boarding and alighting are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StopsOnTheWay {
    Shown,
    Hidden,
}

impl<'a> Detail<'a> {
    fn new(theme: &'a Theme, planner: &'a Planner, row: &'a Row) -> Self {
        let timetable = planner.timetable();
        let journey = &row.journey;
        Self {
            theme,
            planner,
            journey,
            steps: itinerary::steps(timetable, journey, &planner.search.options, planner.user.settings.clock),
            times: itinerary::time_writer(timetable, journey, planner.user.settings.clock),
            broken: break_of(row),
        }
    }

    /// The lines for a panel. They include the stops on the way if the user asked for those, or if all fits anyway.
    fn lines_for(&self, panel: Rect) -> Vec<TrackLine> {
        let with_stops = self.wrapped_lines(panel.width, StopsOnTheWay::Shown);
        if self.planner.plan.shows_stops || with_stops.len() <= panel.height.into() {
            with_stops
        } else {
            self.wrapped_lines(panel.width, StopsOnTheWay::Hidden)
        }
    }

    /// The words get the room that the times leave, so a first pass serves only to measure the times.
    fn wrapped_lines(&self, width: u16, stops: StopsOnTheWay) -> Vec<TrackLine> {
        let time_width = track::time_width(&LineWriter::write(self, width, stops));
        LineWriter::write(self, track::room_for_words(width, time_width), stops)
    }

    /// What to do if the ride of this leg is missed, once a worker has found out. A broken journey gets no advice.
    fn if_missed(&self, leg: usize) -> Option<Wordings> {
        let (question, fallbacks) = self.planner.plan.fallbacks.held.as_ref()?;
        if question.journey != *self.journey || self.broken.is_some() {
            return None;
        }
        let (_, fallback) = fallbacks.iter().find(|(missed, _)| *missed == leg)?;
        let clock = self.planner.user.settings.clock;
        Some(itinerary::if_missed(self.planner.timetable(), self.journey, fallback.as_ref(), clock))
    }

    /// Why the ride of this leg cannot be taken, if the journey breaks there.
    fn why_broken(&self, leg: usize) -> Option<String> {
        let broken = self.broken.filter(|broken| broken.leg == leg)?;
        Some(format::capitalised(&itinerary::why_broken(self.planner.timetable(), self.journey, broken).to_string()))
    }

    fn call_line(&self, ride: &Ride, call: &Call, times: (Moment, Moment)) -> TrackLine {
        TrackLine::call(self.theme, self.planner.timetable(), call, &self.times.call(&ride.run, call, times))
    }
}

/// Goes through a journey's steps and writes the lines of each.
struct LineWriter<'a> {
    detail: &'a Detail<'a>,
    theme: &'a Theme,
    /// The cells for the words of one line.
    room: u16,
    stops: StopsOnTheWay,
    /// The number of the ride under way, or between two rides that of the next.
    ride: usize,
    /// The colour of the ride last boarded.
    colour: Style,
    lines: Vec<TrackLine>,
}

impl<'a> LineWriter<'a> {
    fn write(detail: &'a Detail<'a>, room: u16, stops: StopsOnTheWay) -> Vec<TrackLine> {
        let theme = detail.theme;
        let mut writer = Self { detail, theme, room, stops, ride: 0, colour: theme.dim, lines: Vec::new() };
        for step in &detail.steps {
            writer.step(step);
        }
        writer.lines
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::At { point: Point::OnFoot { zone, at }, place, .. } => self.place_on_foot(place, zone, *at),
            Step::At { point: Point::Boarding { leg, ride }, .. } => self.board(*leg, ride),
            Step::Ride { ride, words } => self.name_ride(ride, words),
            Step::Note(note) => self.remark(("┃", self.colour), Some(self.ride), note, self.theme.warn),
            Step::At { point: Point::Alighting(ride), .. } => self.alight(ride),
            Step::Between { words, is_tight } => self.between_rides(words, *is_tight),
        }
    }

    /// Where the first walk starts or the last one ends.
    fn place_on_foot(&mut self, place: &str, zone: &Zone, at: Moment) {
        let theme = self.theme;
        self.lines.push(TrackLine {
            time: time::full(theme, &self.detail.times.at(zone, at), theme.strong),
            track: ("○", theme.dim),
            words: Words::of(place, theme.strong),
            ..TrackLine::default()
        });
    }

    /// The stop at which a ride starts, after what can go wrong there.
    fn board(&mut self, leg: usize, ride: &Ride) {
        let theme = self.theme;
        if let Some(cause) = self.detail.why_broken(leg) {
            self.remark(("✗", theme.bad), None, &cause, theme.bad.patch(theme.strong));
        }
        if let Some(advice) = self.detail.if_missed(leg) {
            let label = "if missed: ";
            let words = advice.longest_that(|words| width(label) + width(words) <= self.room);
            self.remark_on_foot(&format!("{label}{words}"), theme.dim);
        }
        self.colour = if ride.run.is_cancelled() { theme.dim } else { theme.track(ride.run.line()) };
        let start = ride.start();
        self.push_on_ride("●", self.detail.call_line(ride, &start, start.departure_times()));
    }

    /// The line's badge, and as much about the ride as fits beside it.
    fn name_ride(&mut self, ride: &Ride, wordings: &Wordings) {
        let badge = badge(self.theme, ride.run.line()).and(" ", Style::new());
        let words = wordings.longest_that(|words| badge.width() + width(words) <= self.room);
        self.push_on_ride("┃", TrackLine { words: badge.and(words, Style::new()), ..TrackLine::default() });
    }

    /// The stop at which a ride ends, after those on the way.
    fn alight(&mut self, ride: &Ride) {
        if self.stops == StopsOnTheWay::Shown {
            for call in itinerary::stops_on_the_way(ride) {
                self.stop_on_the_way(ride, &call);
            }
        }
        let end = ride.end();
        self.push_on_ride("●", self.detail.call_line(ride, &end, end.arrival_times()));
        self.ride += 1;
    }

    /// It is dimmed and has no platform, since the rider stays aboard.
    fn stop_on_the_way(&mut self, ride: &Ride, call: &Call) {
        let line = self.detail.call_line(ride, call, call.departure_times());
        let time = line.time.softened(self.theme.dim);
        let words = line.words.softened(self.theme.dim);
        self.push_on_ride("┣", TrackLine { time, words, ..TrackLine::default() });
    }

    /// A walk, a transfer or staying aboard.
    fn between_rides(&mut self, words: &str, is_tight: bool) {
        self.remark_on_foot(words, if is_tight { self.theme.warn } else { self.theme.dim });
    }

    fn push_on_ride(&mut self, symbol: &'static str, line: TrackLine) {
        self.lines.push(TrackLine { track: (symbol, self.colour), ride: Some(self.ride), ..line });
    }

    fn remark_on_foot(&mut self, text: &str, style: Style) {
        self.remark(("┊", self.theme.dim), None, text, style);
    }

    /// Text without a time, over as many lines as it takes.
    fn remark(&mut self, track: (&'static str, Style), ride: Option<usize>, text: &str, style: Style) {
        for text in wrap(text, self.room) {
            self.lines.push(TrackLine { track, ride, words: Words::of(text, style), ..TrackLine::default() });
        }
    }
}
