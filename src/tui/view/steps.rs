//! A journey's steps as lines along a track, in the fullest form that a panel has room for.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::alerts;
use super::time;
use super::track::load_style;
use super::track::{self, TrackLine};
use crate::advice::alerts::Bulletin;
use crate::advice::vehicles::Crowding;
use crate::app::report::alerts::headline;
use crate::app::report::itinerary::{self, Point, Step, Wordings};
use crate::app::report::way_on;
use crate::app::report::{fare, live};
use crate::app::text::format;
use crate::app::text::names::StopName;
use crate::app::text::time::TimeWriter;
use crate::engine::{Break, Call, Ride};
use crate::timetable::{Moment, Zone};
use crate::tui::model::Planner;
use crate::tui::model::course::Course;
use crate::tui::paint::text::{Words, cells, width, wrap};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;

/// The cells between a place and what follows it on the same line.
const GAP: u16 = 2;
const MOST_ALERT_ROWS: usize = 2;
/// An alert matters more than the stops on the way, so the forms that list those give it more room.
const MOST_ALERT_ROWS_BESIDE_STOPS: usize = 6;

/// How much is said of a journey, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// With the stops between boarding and alighting.
    WithStops,
    /// With the names of those stops as running text.
    WithVia,
    /// A line for each place, each ride and each transfer, and one for "if missed".
    Full,
    /// A line for each place, with what the rider does next beside it, and one for "if missed".
    Compact,
    /// The same without "if missed".
    Bare,
}

/// A journey, with all that is said about it whatever the size of the panel.
pub(super) struct Detail<'a> {
    theme: &'a Theme,
    planner: &'a Planner,
    course: &'a Course<'a>,
    steps: Vec<Step<'a>>,
    times: TimeWriter<'a>,
    crowding: Crowding<'a>,
    /// The lines about the fare.
    tickets: Vec<String>,
}

impl<'a> Detail<'a> {
    pub fn new(theme: &'a Theme, planner: &'a Planner, course: &'a Course<'a>) -> Self {
        let timetable = planner.timetable();
        let journey = course.journey();
        // A way on that leaves on a later day is marked so.
        let date = itinerary::departure_date(timetable, course.planned);
        Self {
            theme,
            planner,
            course,
            crowding: planner.crowding(),
            tickets: planner
                .pricer()
                .fare(journey)
                .map(|priced| fare::lines_with_total(journey, &priced))
                .unwrap_or_default(),
            steps: itinerary::steps(
                timetable,
                journey,
                &planner.search.options,
                &planner.alerts,
                planner.on_foot(),
                planner.user.settings.clock,
            ),
            times: TimeWriter::of_journey(timetable, planner.user.settings.clock, date, journey),
        }
    }

    /// The lines in the fullest form that fits the panel, or with the stops on the way if the user asked for those.
    pub fn lines_for(&self, panel: Rect) -> Vec<TrackLine> {
        if self.planner.plan.shows_stops {
            return self.lines(panel.width, Form::WithStops);
        }
        let mut forms = [Form::WithStops, Form::WithVia, Form::Full, Form::Compact]
            .into_iter()
            .map(|form| self.lines(panel.width, form));
        forms.find(|lines| lines.len() <= panel.height.into()).unwrap_or_else(|| self.lines(panel.width, Form::Bare))
    }

    /// The words get the room that the times leave, so a first pass serves only to measure the times and the places.
    fn lines(&self, width: u16, form: Form) -> Vec<TrackLine> {
        let draft = LineWriter::write(self, width, form, None);
        let time_width = track::time_width(&draft).max(self.least_time_width());
        let room = track::room_for_words(width, time_width);
        let places = draft
            .iter()
            .filter(|line| line.time.width() > 0 && !line.track.0.is_empty())
            .map(|line| line.words.width() + line.platform.width() + 1);
        let places = matches!(form, Form::Compact | Form::Bare).then(|| places.max().unwrap_or(0).min(room / 2));
        let mut lines = LineWriter::write(self, room, form, places);
        for line in &mut lines {
            line.time = line.time.fitted(time_width);
        }
        lines
    }

    /// While there are changes, the times keep room for a late one, so that flipping to the schedule moves nothing.
    fn least_time_width(&self) -> u16 {
        let time = cells(self.planner.user.settings.clock.width());
        if self.planner.changes.engine.changes().is_empty() { time } else { 2 * time + width(" +10 ()") }
    }

    /// What to do if the ride of this leg is missed, once a worker has found out.
    fn if_missed(&self, leg: usize) -> Option<Wordings> {
        let (_, fallback) = self.course.fallbacks?.if_missed.iter().find(|(missed, _)| *missed == leg)?;
        let clock = self.planner.user.settings.clock;
        let journey = self.course.journey();
        Some(itinerary::if_missed(self.planner.timetable(), journey, fallback.as_ref(), clock))
    }

    /// Why the journey breaks, and the way on once a worker has found out.
    fn break_words(&self, broken: Break) -> String {
        let (timetable, planned) = (self.planner.timetable(), self.course.planned);
        let clock = self.planner.user.settings.clock;
        format::capitalised(&match self.course.fallbacks {
            Some(_) => way_on::sentence(timetable, planned, broken, self.course.rerouted(), clock),
            None => itinerary::why_broken(timetable, planned, broken).to_string(),
        })
    }

    fn call_line(&self, ride: &Ride, call: &Call, times: (Moment, Moment)) -> TrackLine {
        TrackLine::call(self.theme, self.planner.timetable(), call, &self.times.call(&ride.run, call, times))
    }
}

fn place_with_platform(line: &TrackLine) -> Words {
    let mut words = line.words.clone().and(if line.platform.width() > 0 { " " } else { "" }, Style::new());
    words.append(line.platform.clone());
    words
}

/// Goes through a journey's steps and writes the lines of each.
struct LineWriter<'a> {
    detail: &'a Detail<'a>,
    theme: &'a Theme,
    /// The cells for the words of one line.
    room: u16,
    form: Form,
    /// The cells for a place, if what follows it goes on the same line.
    places: Option<u16>,
    /// The number of the ride under way, or between two rides that of the next.
    ride: usize,
    /// The colour of the ride last boarded.
    colour: Style,
    lines: Vec<TrackLine>,
}

impl<'a> LineWriter<'a> {
    fn write(detail: &'a Detail<'a>, room: u16, form: Form, places: Option<u16>) -> Vec<TrackLine> {
        let (theme, course) = (detail.theme, detail.course);
        let mut writer = Self { detail, theme, room, form, places, ride: 0, colour: theme.dim, lines: Vec::new() };
        let mut steps = detail.steps.iter().peekable();
        if let Some(broken) = course.broken {
            while writer.ride < course.rides_kept()
                && let Some(step) = steps.next()
            {
                writer.step(step);
            }
            // The break stands where "if missed" did, so that a flip to the schedule moves no line.
            if writer.ride > 0
                && course.rerouted().is_some()
                && let Some(change) = steps.next_if(|step| matches!(step, Step::Between { .. }))
            {
                writer.step(change);
            }
            writer.break_off(broken);
            if course.rerouted().is_none() {
                return writer.lines;
            }
        }
        steps.for_each(|step| writer.step(step));
        writer.tickets();
        writer.lines
    }

    fn tickets(&mut self) {
        let start = self.lines.len();
        for ticket in &self.detail.tickets {
            self.remark(("", self.theme.dim), None, ticket, Style::new());
        }
        if let Some(first) = self.lines.get_mut(start) {
            first.time = Words::of("Fare", self.theme.dim);
        }
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::At { point: Point::OnFoot { zone, at }, place, .. } => self.place_on_foot(place, zone, *at),
            Step::At { point: Point::Boarding { leg, ride }, .. } => self.board(*leg, ride),
            Step::Ride { ride, words } => {
                self.name_ride(ride, words);
                self.load(ride);
            }
            Step::Note(note) => self.remark(("┃", self.colour), self.pickable(), note, self.theme.warn),
            Step::Alerts { told, untold } => self.alerts(told, *untold),
            Step::At { point: Point::Alighting(ride), .. } => self.alight(ride),
            Step::Between { words, is_tight } => self.between_rides(words, *is_tight),
        }
    }

    /// The ride under way, unless it is part of a way on. Only planned rides can be picked.
    fn pickable(&self) -> Option<usize> {
        (self.ride < self.detail.course.rides_kept()).then_some(self.ride)
    }

    /// Where the journey breaks. A lost ride is named only while it is the picked one, which keys still act on.
    fn break_off(&mut self, broken: Break) {
        let (theme, planner) = (self.theme, self.detail.planner);
        let start = self.lines.len();
        self.remark(("", theme.bad), None, &self.detail.break_words(broken), theme.bad.patch(theme.strong));
        if let Some(line) = self.lines.get_mut(start) {
            line.track.0 = "✗";
        }
        let picked = planner.plan.ride;
        if picked >= self.ride
            && let Some(ride) = self.detail.course.planned.rides().nth(picked)
        {
            let start = ride.start();
            let time = self.detail.times.call(&ride.run, &start, start.departure_times()).scheduled.to_string();
            let lost = format!("{} at {}", ride.run.line().name, time.trim());
            let words = Words::of("planned: ", theme.dim).and(lost, theme.dim.add_modifier(Modifier::CROSSED_OUT));
            self.lines.push(TrackLine { words, ride: Some(picked), ..TrackLine::default() });
        }
    }

    /// Where the first walk starts or the last one ends.
    fn place_on_foot(&mut self, place: &str, zone: &Zone, at: Moment) {
        let theme = self.theme;
        self.push_place(TrackLine {
            time: time::full(theme, &self.detail.times.at(zone, at), theme.strong),
            track: ("○", theme.dim),
            words: Words::of(place, theme.strong),
            ..TrackLine::default()
        });
    }

    /// The stop at which a ride starts, after what to do if it is missed. The break speaks for the ride after it.
    fn board(&mut self, leg: usize, ride: &Ride) {
        let theme = self.theme;
        let follows_break = self.ride == self.detail.course.rides_kept();
        if self.form != Form::Bare && !follows_break && ride.spare.is_some() {
            self.if_missed(leg);
        }
        self.colour = theme.track(ride.run.line());
        let start = ride.start();
        self.push_call("┏", self.detail.call_line(ride, &start, start.departure_times()));
    }

    /// The line is there before its words are known, so that they move nothing when they come.
    fn if_missed(&mut self, leg: usize) {
        let label = "if missed: ";
        let advice = self.detail.if_missed(leg);
        let room = self.room_beside().unwrap_or(self.room);
        let words = advice.as_ref().map(|advice| advice.longest_that(|words| width(label) + width(words) <= room));
        let text = format!("{label}{}", words.unwrap_or("…"));
        let indent = self.places.map_or(0, |places| places + GAP).min(self.room.saturating_sub(width(&text)));
        let words = Words::new().fitted(indent).and(text, self.theme.dim);
        self.lines.push(TrackLine { track: ("┊", self.theme.dim), words, ..TrackLine::default() });
    }

    /// How full the vehicle is. Where room is short, that is told only if the rider may have to stand.
    fn load(&mut self, ride: &Ride) {
        let Some(load) = self.detail.crowding.at(&ride.run, ride.board) else { return };
        if load.is_crowded() || self.form != Form::Bare {
            self.remark(("┃", self.colour), self.pickable(), &live::load(load), load_style(self.theme, load));
        }
    }

    /// The line's badge, and as much about the ride as fits beside it.
    fn name_ride(&mut self, ride: &Ride, wordings: &Wordings) {
        let badge = badge(self.theme, ride.run.line()).and(" ", Style::new());
        let room = self.room_beside().unwrap_or(self.room);
        let words = wordings.longest_that(|words| badge.width() + width(words) <= room);
        let words = badge.and(words, Style::new());
        if self.room_beside().is_some() {
            self.put_beside(words);
        } else {
            self.push_on_ride("┃", TrackLine { words, ..TrackLine::default() });
        }
    }

    /// A short form has one line for all of a ride's alerts. A long header is cut, since the list has it in full.
    fn alerts(&mut self, told: &[Bulletin], untold: usize) {
        let count = if self.places.is_some() { 1 } else { told.len() };
        let rows = match self.form {
            _ if self.places.is_some() => 1,
            Form::WithStops | Form::WithVia => MOST_ALERT_ROWS_BESIDE_STOPS,
            _ => MOST_ALERT_ROWS,
        };
        for (index, &bulletin) in told.iter().take(count).enumerate() {
            let others = if index + 1 == count { told.len() - count + untold } else { 0 };
            for words in alerts::lines(self.theme, bulletin.severity(), headline(bulletin), others, self.room, rows) {
                self.push_on_ride("┃", TrackLine { words, ..TrackLine::default() });
            }
        }
    }

    /// The stop at which a ride ends, after those on the way.
    fn alight(&mut self, ride: &Ride) {
        if self.form == Form::WithStops {
            for call in itinerary::stops_on_the_way(ride) {
                self.stop_on_the_way(ride, &call);
            }
        }
        if self.form == Form::WithVia {
            self.via(ride);
        }
        let end = ride.end();
        self.push_call("┗", self.detail.call_line(ride, &end, end.arrival_times()));
        self.ride += 1;
    }

    /// Lines break between names.
    fn via(&mut self, ride: &Ride) {
        let timetable = self.detail.planner.timetable();
        let mut rows: Vec<Words> = Vec::new();
        for call in itinerary::stops_on_the_way(ride).filter(|call| !call.skipped) {
            let name = StopName::of(timetable, call.stop).station;
            match rows.last_mut() {
                Some(row) if row.width() + width(" · ") + width(name) <= self.room => {
                    row.list(name, self.theme.dim, self.theme.faint);
                }
                Some(_) => rows.push(Words::of(format!("    {name}"), self.theme.dim)),
                None => rows.push(Words::of(format!("via {name}"), self.theme.dim)),
            }
        }
        for words in rows {
            self.push_on_ride("┃", TrackLine { words, ..TrackLine::default() });
        }
    }

    /// It is dimmed and has no platform, since the rider stays aboard.
    fn stop_on_the_way(&mut self, ride: &Ride, call: &Call) {
        let line = self.detail.call_line(ride, call, call.departure_times());
        let time = line.time.softened(self.theme.dim);
        let words = line.words.softened(self.theme.dim);
        self.push_on_ride("┣", TrackLine { time, words, ..TrackLine::default() });
    }

    /// A walk, a transfer or staying aboard.
    fn between_rides(&mut self, words: &Wordings, is_tight: bool) {
        let style = if is_tight { self.theme.warn } else { self.theme.dim };
        let follows_a_place = self.lines.last().is_some_and(|line| line.time.width() > 0);
        match self.room_beside() {
            Some(room) if follows_a_place => {
                self.put_beside(Words::of(words.longest_that(|words| width(words) <= room), style));
            }
            _ => self.remark(("┊", self.theme.dim), None, &words.to_string(), style),
        }
    }

    /// The cells beside a place, in a form that uses them.
    fn room_beside(&self) -> Option<u16> {
        self.places.map(|places| self.room.saturating_sub(places + GAP))
    }

    fn put_beside(&mut self, words: Words) {
        if let Some(line) = self.lines.last_mut() {
            line.words.append(Words::new().fitted(GAP));
            line.words.append(words);
        }
    }

    /// Where there is no line of track between its ends, a ride is a `bracket` around them.
    fn push_call(&mut self, bracket: &'static str, line: TrackLine) {
        let symbol = if self.places.is_some() { bracket } else { "●" };
        self.push_place(TrackLine { track: (symbol, self.colour), ride: self.pickable(), ..line });
    }

    /// In a column of places, a long name is cut before its platform is.
    fn push_place(&mut self, mut line: TrackLine) {
        if let Some(places) = self.places {
            line.platform = line.platform_within(places);
            let platform = line.platform.width();
            let name = places.saturating_sub(platform + u16::from(platform > 0));
            line.words = line.words.fitted(name.min(line.words.width()));
            line.words = place_with_platform(&line).fitted(places);
            line.platform = Words::new();
        }
        self.lines.push(line);
    }

    fn push_on_ride(&mut self, symbol: &'static str, line: TrackLine) {
        self.lines.push(TrackLine { track: (symbol, self.colour), ride: self.pickable(), ..line });
    }

    /// Text without a time, over as many lines as it takes.
    fn remark(&mut self, track: (&'static str, Style), ride: Option<usize>, text: &str, style: Style) {
        for text in wrap(text, self.room) {
            self.lines.push(TrackLine { track, ride, words: Words::of(text, style), ..TrackLine::default() });
        }
    }
}
