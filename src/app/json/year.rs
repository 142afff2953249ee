//! The network's year as JSON, and as the rows of a CSV table.

use chrono::NaiveDate;
use serde::Serialize;

use crate::advice::year::{CutOff, Example, Marks, Period, PeriodKind, SeasonalLine, Shift};
use crate::places::PlaceIndex;
use crate::timetable::{Day, LineId, StopId, Timetable};

#[derive(Serialize)]
pub(crate) struct YearJson {
    pub first_date: NaiveDate,
    pub last_date: NaiveDate,
    pub periods: Vec<FindingJson>,
    pub lines: Vec<FindingJson>,
    pub places: Vec<FindingJson>,
}

/// A period, one way in which a line changes, or places that are cut off together.
#[derive(Serialize)]
pub(crate) struct FindingJson {
    part: &'static str,
    kind: Option<&'static str>,
    name: Option<String>,
    text: String,
    first_date: Option<NaiveDate>,
    last_date: Option<NaiveDate>,
    days: usize,
    /// Each is a first and a last date, with none missing between them.
    dates: Vec<[NaiveDate; 2]>,
    runs: Option<u64>,
    usual_runs: Option<u64>,
    lines: Vec<LineJson>,
    stops: Vec<StopJson>,
    example_from: Option<String>,
    example_to: Option<String>,
    example_date: Option<NaiveDate>,
}

#[derive(Serialize)]
struct LineJson {
    name: String,
    ids: Vec<String>,
    change: &'static str,
    replaces: Vec<String>,
}

#[derive(Serialize)]
struct StopJson {
    id: String,
    name: String,
}

impl FindingJson {
    pub const COLUMNS: &[&str] = &[
        "part",
        "kind",
        "name",
        "text",
        "first_date",
        "last_date",
        "days",
        "runs",
        "usual_runs",
        "example_from",
        "example_to",
        "example_date",
    ];
}

/// Turns findings into JSON. Each comes with its `text` in words.
#[derive(Clone, Copy)]
pub(crate) struct Findings<'a> {
    pub timetable: &'a Timetable,
    pub index: &'a PlaceIndex,
}

impl Findings<'_> {
    pub fn period(self, period: &Period, text: String) -> FindingJson {
        let is_unknown = period.kind.is_some_and(PeriodKind::is_unknown);
        let lines = period.effects.iter().map(|effect| {
            let line = self.line(&effect.name, &effect.ids, effect.shift, &effect.replaces);
            if is_unknown { LineJson { change: "unknown", ..line } } else { line }
        });
        FindingJson {
            kind: period.kind.map(kind_name),
            runs: Some(period.runs),
            usual_runs: Some(period.usual_runs),
            lines: lines.collect(),
            ..self.finding("period", &period.days, period.examples.first().copied(), text)
        }
    }

    /// Gives the line's spell with this index. Only the first has an example.
    pub fn spell(self, line: &SeasonalLine, index: usize, text: String) -> FindingJson {
        let spell = &line.spells[index];
        FindingJson {
            kind: Some(shift_name(spell.shift)),
            name: Some(line.name.clone()),
            runs: Some(spell.runs),
            usual_runs: Some(spell.usual_runs),
            lines: vec![self.line(&line.name, &line.ids, spell.shift, &line.replaces)],
            stops: spell.missed.iter().map(|&stop| self.stop(stop)).collect(),
            ..self.finding("line", &spell.days, if index == 0 { line.examples.first().copied() } else { None }, text)
        }
    }

    pub fn cut_off(self, cut_off: &CutOff, text: String) -> FindingJson {
        let stops: Vec<StopJson> = cut_off.places.iter().map(|&stop| self.stop(stop)).collect();
        FindingJson {
            kind: Some(if cut_off.is_occasional { "served_only" } else { "not_served" }),
            name: Some(stops.iter().map(|stop| stop.name.as_str()).collect::<Vec<_>>().join("; ")),
            stops,
            ..self.finding("place", &cut_off.days, cut_off.example, text)
        }
    }

    fn finding(self, part: &'static str, days: &Marks, example: Option<Example>, text: String) -> FindingJson {
        let days: Vec<Day> = days.days().collect();
        let date = |&day: &Day| self.timetable.date(day);
        let unbroken = days.chunk_by(|&day, &next| day + 1 == next);
        let label =
            |stop| self.index.place_of(stop).map_or(&self.timetable.stop(stop).id, |place| &place.label).clone();
        FindingJson {
            part,
            kind: None,
            name: None,
            text,
            first_date: days.first().map(date),
            last_date: days.last().map(date),
            days: days.len(),
            dates: unbroken.map(|days| [&days[0], &days[days.len() - 1]].map(date)).collect(),
            runs: None,
            usual_runs: None,
            lines: Vec::new(),
            stops: Vec::new(),
            example_from: example.map(|example| label(example.ends[0])),
            example_to: example.map(|example| label(example.ends[1])),
            example_date: example.map(|example| date(&example.day)),
        }
    }

    fn line(self, name: &str, ids: &[LineId], shift: Shift, replaces: &[String]) -> LineJson {
        let ids = ids.iter().map(|&id| self.timetable.line(id).id.clone()).collect();
        LineJson { name: name.to_owned(), ids, change: shift_name(shift), replaces: replaces.to_vec() }
    }

    fn stop(self, stop: StopId) -> StopJson {
        let own = self.timetable.stop(stop);
        StopJson { id: own.id.clone(), name: self.index.place_of(stop).map_or(&own.name, |place| &place.name).clone() }
    }
}

fn kind_name(kind: PeriodKind) -> &'static str {
    match kind {
        PeriodKind::SundayService => "sunday_service",
        PeriodKind::SaturdayService => "saturday_service",
        PeriodKind::LittleService => "little_service",
        PeriodKind::Works => "works",
        PeriodKind::Summer => "summer",
        PeriodKind::Winter => "winter",
        PeriodKind::SchoolHolidays => "school_holidays",
        PeriodKind::BeforeTimetable => "before_timetable",
        PeriodKind::AfterTimetable => "after_timetable",
    }
}

fn shift_name(shift: Shift) -> &'static str {
    match shift {
        Shift::Off => "does_not_run",
        Shift::Short => "cut_short",
        Shift::Fewer => "fewer_runs",
        Shift::Runs => "runs_only",
        Shift::More => "more_runs",
    }
}
