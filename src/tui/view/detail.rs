//! The selected journey, step by step.

use chrono::NaiveDate;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::table::{break_words, day_mark, late_style, takes};
use crate::app::report::itinerary::{self, Step};
use crate::app::text::format;
use crate::engine::{Call, Ride};
use crate::timetable::{Moment, Seconds};
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::jobs::journeys::{Fate, Row};
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::paint::{Painter, columns, from_column, last_row};

/// A row of a journey or of a run: a time, a piece of the track, and words.
#[derive(Default)]
pub(super) struct TrackLine {
    pub time: Words,
    pub track: (&'static str, Style),
    pub words: Words,
    pub platform: Words,
    /// The ride that it belongs to.
    pub ride: Option<usize>,
}

impl TrackLine {
    /// A call, with its late time beside the scheduled one.
    pub fn call(
        theme: &Theme,
        planner: &Planner,
        date: NaiveDate,
        call: &Call,
        (scheduled, actual): (Moment, Moment),
    ) -> Self {
        let (timetable, clock) = (planner.timetable(), planner.user.settings.clock);
        let (stop, zone) = (timetable.stop(call.stop), timetable.zone(call.stop));
        let spelled = |at: Moment| clock.time(zone.local(at));
        let time = if format::delay(actual - scheduled).is_empty() {
            Words::of(spelled(actual), theme.strong)
        } else {
            Words::of(spelled(scheduled), theme.dim.add_modifier(Modifier::CROSSED_OUT))
                .and(" ", Style::new())
                .and(spelled(actual), late_style(theme, actual - scheduled))
        };
        let name = if call.skipped { theme.dim.add_modifier(Modifier::CROSSED_OUT) } else { theme.strong };
        let platform = if stop.platform.is_empty() { String::new() } else { format!("pl. {}", stop.platform) };
        Self {
            time: time.and(day_mark(date, zone, actual), theme.warn),
            words: Words::of(stop.label(), name).and(if call.skipped { " no stop" } else { "" }, theme.bad),
            platform: Words::of(
                platform,
                if call.stop == call.scheduled_stop { theme.dim } else { theme.warn.patch(theme.strong) },
            ),
            ..Self::default()
        }
    }

    pub fn draw(&self, painter: &mut Painter, area: Rect, time_width: u16) {
        painter.words(from_column(area, 1), &self.time);
        painter.put(area, time_width + 2, self.track.0, self.track.1);
        let rest = columns(area, time_width + 4, area.width.saturating_sub(time_width + 5));
        let rest = painter.right(rest, &self.platform);
        painter.words(rest, &self.words);
    }
}

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, plan) = (painter.theme, &planner.plan);
    let mut title = Words::of("Journey", theme.strong);
    if let Some(row) = plan.selected() {
        title.list(format::duration(takes(&row.journey, matches!(row.fate, Fate::Broken(_)))), theme.dim, theme.faint);
        title.list(format::changes(row.journey.transfers), theme.dim, theme.faint);
    }
    let inside = painter.panel(area, title, false);
    let Some(row) = plan.selected() else { return };
    let time_width = |lines: &[TrackLine]| lines.iter().map(|line| line.time.width()).max().unwrap_or(0);
    // The words get what the times leave, and delays and day marks widen those.
    let fitted = |with_stops| {
        let times = time_width(&lines(&theme, planner, row, inside.width, with_stops));
        lines(&theme, planner, row, inside.width.saturating_sub(times + 5), with_stops)
    };
    // With room to spare, the stops on the way come by themselves.
    let mut lines = fitted(true);
    if !plan.shows_stops && lines.len() > inside.height.into() {
        lines = fitted(false);
    }
    let time_width = time_width(&lines);

    let height = usize::from(inside.height);
    let of_ride = |line: &TrackLine| line.ride == Some(plan.ride);
    let (first, last) = (lines.iter().position(of_ride).unwrap_or(0), lines.iter().rposition(of_ride).unwrap_or(0));
    let is_last_ride = plan.ride + 1 == row.journey.rides().count();
    let home = (if is_last_ride { lines.len() } else { last + 4 })
        .min(lines.len())
        .saturating_sub(height)
        .min(if plan.ride == 0 { 0 } else { first });
    let top = plan.detail_scroll.top(home, lines.len(), inside.height);
    painter.target(inside, Target::Wheel(Action::Scroll(-1), Action::Scroll(1)));
    painter.scrollbar(inside, top, lines.len());
    for (line, area) in lines.iter().skip(top).zip(inside.rows()) {
        if of_ride(line) {
            painter.select(area);
        }
        line.ride.iter().for_each(|&ride| painter.target(area, Target::Ride(ride)));
        line.draw(painter, area, time_width);
    }
    if top + height < lines.len() {
        let action = if is_last_ride { Action::Scroll(1) } else { Action::Right };
        painter.corner(last_row(area), 0, super::chrome::hint(&theme, action, "more"));
    }
}

fn lines(theme: &Theme, planner: &Planner, row: &Row, room: u16, with_stops: bool) -> Vec<TrackLine> {
    let (timetable, journey, clock) = (planner.timetable(), &row.journey, planner.user.settings.clock);
    let date = format::journey_zones(timetable, journey).0.local(journey.departure).date_naive();
    let broken = if let Fate::Broken(broken) = row.fate { Some(broken) } else { None };
    let fallbacks =
        planner.plan.fallbacks.held.as_ref().filter(|(question, _)| question.journey == *journey && broken.is_none());
    let remark = |lines: &mut Vec<TrackLine>, track, ride, text: &str, style| {
        lines.extend(wrap(text, room).into_iter().map(|text| TrackLine {
            track,
            ride,
            words: Words::of(text, style),
            ..Default::default()
        }));
    };
    let (steps, on_foot) = (itinerary::steps(timetable, journey, &planner.search.options, clock), ("┊", theme.dim));
    let mut lines = Vec::new();
    let mut riding: Option<&Ride> = None;
    let mut number = 0;
    for (index, step) in steps.iter().enumerate() {
        let colour = |ride: &Ride| if ride.run.is_cancelled() { theme.dim } else { theme.track(ride.run.line()) };
        match (step, steps.get(index + 1), riding) {
            (Step::At { .. }, _, Some(ride)) => {
                let between = (ride.board + 1..ride.alight).map(|call| ride.run.call(call));
                for call in between.filter(|_| with_stops) {
                    let line = TrackLine::call(theme, planner, date, &call, (call.scheduled_departure, call.departure));
                    let (time, words) = (line.time.softened(theme.dim), line.words.softened(theme.dim));
                    lines.push(TrackLine {
                        time,
                        words,
                        track: ("┣", colour(ride)),
                        ride: Some(number),
                        platform: Words::new(),
                    });
                }
                let end = ride.end();
                let line = TrackLine::call(theme, planner, date, &end, (end.scheduled_arrival, end.arrival));
                lines.push(TrackLine { track: ("●", colour(ride)), ride: Some(number), ..line });
                (riding, number) = (None, number + 1);
            }
            (Step::At { .. }, Some(&Step::Ride { leg, ride, .. }), None) => {
                if let Some(broken) = broken.filter(|broken| broken.leg == leg) {
                    remark(
                        &mut lines,
                        ("✗", theme.bad),
                        None,
                        &format::capitalised(&break_words(timetable, journey, broken)),
                        theme.bad.patch(theme.strong),
                    );
                }
                if let Some((_, fallback)) =
                    fallbacks.and_then(|(_, all)| all.iter().find(|(missed, _)| *missed == leg))
                {
                    let words = itinerary::if_missed(timetable, journey, fallback.as_ref(), clock);
                    let words = format!("if missed: {words}");
                    let words = if width(&words) > room { words.replace(", arrives ", ", ") } else { words };
                    remark(&mut lines, on_foot, None, &words, theme.dim);
                }
                let start = ride.start();
                let line = TrackLine::call(theme, planner, date, &start, (start.scheduled_departure, start.departure));
                lines.push(TrackLine { track: ("●", colour(ride)), ride: Some(number), ..line });
            }
            (Step::At { place, .. }, ..) => {
                let (zones, is_start) = (format::journey_zones(timetable, journey), index == 0);
                let (zone, at) = if is_start { (zones.0, journey.departure) } else { (zones.1, journey.arrival) };
                let time =
                    Words::of(clock.time(zone.local(at)), theme.strong).and(day_mark(date, zone, at), theme.warn);
                lines.push(TrackLine {
                    time,
                    track: ("○", theme.dim),
                    words: Words::of(place, theme.strong),
                    ..Default::default()
                });
            }
            (Step::Ride { ride, words, .. }, ..) => {
                riding = Some(ride);
                let name = badge(theme, ride.run.line());
                // The duration goes first, and then the number of stops.
                let shorter =
                    std::iter::successors(Some(words.as_str()), |words| Some(words.rsplit_once(", ")?.0)).take(3);
                let words = shorter.clone().find(|words| name.width() + width(words) < room).or(shorter.last());
                let words = name.and(format!(" {}", words.unwrap_or_default()), Style::new());
                lines.push(TrackLine { track: ("┃", colour(ride)), ride: Some(number), words, ..Default::default() });
            }
            (Step::Note(note), _, ride) => {
                remark(&mut lines, ("┃", ride.map_or(theme.dim, colour)), Some(number), note, theme.warn)
            }
            (Step::Between { .. }, ..) if is_missed(row, number) => {}
            (Step::Between { words, is_tight: true }, ..) => {
                remark(&mut lines, on_foot, None, &format!("{words}: tight!"), theme.warn)
            }
            (Step::Between { words, .. }, ..) => remark(&mut lines, on_foot, None, words, theme.dim),
        }
    }
    lines
}

/// Whether the change into the ride with this number does not work.
fn is_missed(row: &Row, number: usize) -> bool {
    row.journey.rides().nth(number).and_then(|ride| ride.spare).is_some_and(|spare| spare < Seconds::ZERO)
}
