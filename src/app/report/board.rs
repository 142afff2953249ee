//! A board in words.

use chrono::NaiveDate;

use crate::advice::board::{self, Board, BoardRequest, BoardRow, NoService, Site};
use crate::advice::times;
use crate::app::report::itinerary::{self, Wordings};
use crate::app::report::live;
use crate::app::text::format::{self, Clock};
use crate::app::text::names::{self, StopName};
use crate::app::text::time::{ShownTime, TimeWriter};
use crate::engine::{BoardEntry, BoardKind, Call};
use crate::timetable::{Moment, Seconds, Timetable};

/// In a line's row, it follows the time of a run that has another end than the row names.
pub(crate) const OTHER_END_MARK: &str = "*";
/// In a line's row, it follows the time of a run that cannot be taken.
pub(crate) const NO_SERVICE_MARK: &str = "✗";

/// Words the calls of one board.
pub(crate) struct BoardWords<'a> {
    timetable: &'a Timetable,
    pub kind: BoardKind,
    at: Moment,
    /// The time from which the countdowns count, unless that is the present.
    counted_from: Option<String>,
    times: TimeWriter<'a>,
    pub site: &'a Site,
}

impl<'a> BoardWords<'a> {
    /// Times that are not on `date` are marked.
    pub fn new(
        timetable: &'a Timetable,
        clock: Clock,
        date: NaiveDate,
        now: Moment,
        request: &BoardRequest,
        board: &'a Board,
    ) -> Self {
        let calls = board.entries.iter().map(|entry| (&entry.run, entry.run.call(entry.call)));
        let times = TimeWriter::of_calls(timetable, clock, date, calls);
        let is_present = times::whole_minutes(request.at, now) == Seconds::ZERO;
        let start = timetable.zone_at(&request.place).local(request.at);
        let counted_from = (!is_present).then(|| clock.time(start).trim().to_owned());
        Self { timetable, kind: request.kind, at: request.at, counted_from, times, site: &board.site }
    }

    pub fn in_line(self) -> Self {
        Self { times: self.times.in_line(), ..self }
    }

    pub fn row(&self, entry: &'a BoardEntry) -> BoardRow<'a> {
        BoardRow::new(self.timetable, self.kind, entry)
    }

    /// The heading of the column of other ends.
    pub fn end_heading(&self) -> &'static str {
        if self.kind == BoardKind::Departures { "To" } else { "From" }
    }

    /// The heading of the countdowns: `In`, or else what they count from.
    pub fn countdown_heading(&self) -> Wordings {
        match &self.counted_from {
            Some(time) => Wordings::new(format!("After {time}"), vec![format!("{time}+")]),
            None => Wordings::only("In".to_owned()),
        }
    }

    /// The heading of the column of [`stop`](Self::stop)s.
    pub fn stop_heading(&self) -> &'static str {
        if self.site.has_several_stations { "Station" } else { "Stop" }
    }

    /// `to Südtor`, or `from Südtor`.
    pub fn direction(&self, end: &str) -> String {
        if self.kind == BoardKind::Departures { names::towards(end) } else { format!("from {end}") }
    }

    pub fn time(&self, row: &BoardRow) -> ShownTime {
        self.times.call(row.run, &row.call, (row.scheduled, row.scheduled + row.delay()))
    }

    /// `now`, `4 min` or `1h05`, from the chosen time to the real one. It is empty for what is past or does not come.
    pub fn countdown(&self, row: &BoardRow) -> String {
        match times::whole_minutes(self.at, row.actual) {
            _ if row.no_service.is_some() || row.actual < self.at => String::new(),
            Seconds::ZERO if self.counted_from.is_none() => "now".to_owned(),
            wait => format::duration(wait),
        }
    }

    /// The countdown to the first of these calls that is served.
    pub fn next_countdown(&self, group: &'a [BoardEntry]) -> String {
        let served = group.iter().map(|entry| self.row(entry)).find(|row| row.no_service.is_none());
        served.map(|row| self.countdown(&row)).unwrap_or_default()
    }

    /// What tells a rider where to stand: the platform, or else the stop's own name where the place has several.
    pub fn platform(&self, row: &BoardRow) -> &'a str {
        self.platform_of(StopName::of(self.timetable, row.call.stop))
    }

    /// Every platform that the board can name, on any day.
    pub fn all_platforms(&self) -> impl Iterator<Item = &'a str> {
        self.site.stops.iter().map(|&stop| self.platform_of(StopName::of(self.timetable, stop)))
    }

    fn platform_of(&self, name: StopName<'a>) -> &'a str {
        if !name.platform().is_empty() || self.site.names_stops() {
            return name.platform();
        }
        let served = self.site.stops.iter().filter(|&&stop| self.timetable.walks.takes_calls[stop]);
        let others: Vec<&str> = served.map(|&stop| StopName::of(self.timetable, stop).station).collect();
        without_shared_words(name.station, &others)
    }

    /// The platforms of these calls, such as `3` or `3, 4`.
    pub fn platforms(&self, group: &'a [BoardEntry]) -> String {
        distinct(group.iter().map(|entry| self.platform(&self.row(entry)))).join(", ")
    }

    /// The stop, on a board that has several to tell apart.
    pub fn stop(&self, row: &BoardRow) -> &'a str {
        if self.site.names_stops() { StopName::of(self.timetable, row.call.stop).station } else { "" }
    }

    /// The walk to the stop, on a board around a position.
    pub fn walk(&self, row: &BoardRow) -> String {
        let walk = self.site.walk(row.call.stop);
        walk.map(|walk| format::walking_time(walk.max(Seconds::minutes(1)))).unwrap_or_default()
    }

    /// The stations between here and the other end, the nearest first.
    pub fn via(&self, entry: &BoardEntry) -> Vec<&'a str> {
        let stops = board::beyond(self.kind, entry).filter(|call| !call.skipped && !itinerary::is_passing_point(call));
        let mut names: Vec<&str> = stops.map(|call| StopName::of(self.timetable, call.stop).station).collect();
        names.pop();
        names
    }

    /// `ends early`, `extra trip` and the like. They do not say why there is [`no_service`].
    pub fn remarks(&self, row: &BoardRow) -> Vec<String> {
        let cut = if self.kind == BoardKind::Departures { "ends early" } else { "shortened run" };
        let remarks = [
            row.is_cut_short.then(|| cut.to_owned()),
            row.has_changed_platform().then(|| "platform changed".to_owned()),
            (row.run.is_detoured() && row.no_service.is_none()).then(|| live::DETOUR.to_owned()),
            row.run.is_extra().then(|| "extra trip".to_owned()),
            row.run.approximate_headway().map(|every| format!("about every {}", format::duration(every))),
        ];
        remarks.into_iter().flatten().collect()
    }

    /// The place's other stations that the run goes on to: `then Berlin Hbf 08:30`.
    pub fn later_stations(&self, entry: &BoardEntry) -> Option<String> {
        let calls = self.site.calls_elsewhere(self.timetable, &entry.run, entry.run.call(entry.call).stop);
        let words = |(_, call): &(usize, Call)| {
            let time = self.times.in_line().call(&entry.run, call, board::times(self.kind, call));
            let time = time.actual.unwrap_or(time.scheduled).to_string();
            format!("{} {}", StopName::of(self.timetable, call.stop).station, time.trim())
        };
        let later: Vec<String> = calls.iter().filter(|(index, _)| *index > entry.call).map(words).collect();
        (!later.is_empty()).then(|| format!("then {}", later.join(", ")))
    }

    /// The mark after a time in the row of a line that is said to end at `usual_end`.
    pub fn mark(row: &BoardRow, usual_end: &str) -> &'static str {
        match row.no_service {
            Some(_) => NO_SERVICE_MARK,
            None if row.other_end != usual_end => OTHER_END_MARK,
            None => "",
        }
    }

    /// What the [`OTHER_END_MARK`] means among these calls, such as `* to 96 St`. It is empty if none has it.
    pub fn other_ends(&self, group: &'a [BoardEntry], usual_end: &str) -> String {
        let rows = group.iter().map(|entry| self.row(entry));
        let ends = distinct(rows.filter(|row| Self::mark(row, usual_end) == OTHER_END_MARK).map(|row| row.other_end));
        if ends.is_empty() { String::new() } else { format!("{OTHER_END_MARK} {}", self.direction(&ends.join("; "))) }
    }
}

pub(crate) fn no_service(cause: NoService) -> &'static str {
    match cause {
        NoService::Cancelled => "cancelled",
        NoService::Skipped => "does not stop",
        NoService::LeftOut => "left out by a detour",
        NoService::EndsHere => "ends here",
        NoService::StartsHere => "starts here",
    }
}

/// Without repeats or empty texts, in their order.
fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut found = Vec::new();
    for text in texts {
        if !text.is_empty() && !found.contains(&text) {
            found.push(text);
        }
    }
    found
}

/// What is left of `name` after the first words that all `names` have.
fn without_shared_words<'a>(name: &'a str, names: &[&str]) -> &'a str {
    let is_shared = |start: &str| {
        names
            .iter()
            .all(|other| other.strip_prefix(start).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', ','])))
    };
    let ends = name.match_indices([' ', ',']).map(|(end, _)| end).chain([name.len()]);
    let shared = ends.take_while(|&end| is_shared(&name[..end])).last().unwrap_or(0);
    name[shared..].trim_start_matches([' ', ',', '-', '–'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bay_is_named_by_what_sets_it_apart() {
        let bays = ["Depot", "Depot - Bay A", "Depot, Bay B"];
        assert_eq!(bays.map(|bay| without_shared_words(bay, &bays)), ["", "Bay A", "Bay B"]);
        assert_eq!(without_shared_words("Pier 12", &["Pier 1", "Pier 12"]), "12");
        assert_eq!(without_shared_words("Post", &["Post", "Post"]), "");
    }
}
