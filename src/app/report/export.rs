//! Journeys to take along: as text, calendar events, JSON or CSV.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, bail};
use chrono::DateTime;
use icalendar::{Calendar, Component, Event, EventLike};
use serde::Serialize;
use serde_json::Value;

use super::itinerary::{self, Step};
use crate::advice::times;
use crate::app::input::present;
use crate::app::json::answers::{JourneyJson, LegJson};
use crate::app::text::format::{self, Clock};
use crate::base::atomic;
use crate::engine::{Journey, Options};
use crate::timetable::{Moment, Timetable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Calendar,
    Json,
    Csv,
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "txt" => Ok(Self::Text),
            "ics" => Ok(Self::Calendar),
            "json" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            _ => bail!("cannot tell the format of {}; end its name in .txt, .ics, .json or .csv", path.display()),
        }
    }
}

/// Journeys between two places, with what it takes to write them down.
pub(crate) struct Export<'a> {
    pub timetable: &'a Timetable,
    pub from: &'a str,
    pub to: &'a str,
    pub journeys: &'a [Journey],
    pub options: &'a Options,
    pub clock: Clock,
}

impl Export<'_> {
    /// Writes a file in the format that its extension names.
    pub fn save(&self, path: &Path) -> Result<()> {
        let text = self.render(Format::of(path)?)?;
        atomic::write_atomically(path, text.as_bytes()).with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn render(&self, format: Format) -> Result<String> {
        let as_json = || self.journeys.iter().map(|journey| JourneyJson::new(self.timetable, journey));
        match format {
            Format::Text => Ok(self.journeys.iter().map(|journey| self.text(journey)).collect::<Vec<_>>().join("\n")),
            Format::Calendar => Ok(self.calendar()),
            Format::Json => {
                #[derive(Serialize)]
                struct Whole {
                    journeys: Vec<JourneyJson>,
                }
                Ok(serde_json::to_string_pretty(&Whole { journeys: as_json().collect() })? + "\n")
            }
            Format::Csv => {
                #[derive(Serialize)]
                struct Row {
                    journey: usize,
                    #[serde(flatten)]
                    leg: LegJson,
                }
                let rows = as_json()
                    .zip(1..)
                    .flat_map(|(json, journey)| json.legs.into_iter().map(move |leg| Row { journey, leg }));
                csv(LEG_COLUMNS, rows)
            }
        }
    }

    fn text(&self, journey: &Journey) -> String {
        let date = format::journey_zones(self.timetable, journey).0.local(journey.departure).date_naive();
        let length = format::duration(times::takes(journey));
        let changes = format::changes(journey.transfers);
        let mut lines = vec![format!("{} to {}, {}: {length}, {changes}", self.from, self.to, format::date(date))];
        let indent = " ".repeat(self.clock.width() + 2);
        lines.extend(itinerary::steps(self.timetable, journey, self.options, self.clock).iter().map(
            |step| match step {
                Step::At { time, late, place, platform, .. } => {
                    let mut line = format!("{time}  {place}");
                    let _ = if platform.is_empty() { Ok(()) } else { write!(line, ", platform {platform}") };
                    let _ = if late.is_empty() { Ok(()) } else { write!(line, " ({late})") };
                    line
                }
                Step::Ride { ride, words, .. } => format!("{indent}  {} {words}", ride.run.line().name),
                Step::Between { words, .. } | Step::Note(words) => format!("{indent}  {words}"),
            },
        ));
        lines.iter().map(|line| format::printable(line) + "\n").collect()
    }

    /// Instants are in UTC, which every calendar shows in its user's zone; the description has the local times.
    fn calendar(&self) -> String {
        let utc = |moment: Moment| DateTime::from_timestamp(moment.0, 0).unwrap_or_default();
        let event = |journey: &Journey| {
            // The same journey saved twice is one event.
            let identity =
                format!("{}\n{}\n{:?}", self.from, self.to, (journey.departure, journey.arrival, journey.transfers));
            Event::new()
                .uid(&format!("anyday-{:032x}", xxhash_rust::xxh3::xxh3_128(identity.as_bytes())))
                .timestamp(utc(present::now(self.timetable.clock())))
                .starts(utc(journey.departure))
                .ends(utc(journey.arrival))
                .summary(&format::printable(&format!("{} to {}", self.from, self.to)))
                .location(&format::printable(self.from))
                .description(self.text(journey).trim_end())
                .done()
        };
        self.journeys.iter().map(event).collect::<Calendar>().to_string()
    }
}

const LEG_COLUMNS: &[&str] = &[
    "journey",
    "kind",
    "departure",
    "arrival",
    "from",
    "from_name",
    "from_platform",
    "to",
    "to_name",
    "to_platform",
    "line",
    "mode",
    "headsign",
    "trip",
    "date",
    "stay_seated",
];

/// A header, and these fields of each row's JSON form. Text that a spreadsheet would run as a formula gets a `'`.
pub(crate) fn csv(columns: &[&str], rows: impl IntoIterator<Item = impl Serialize>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(columns)?;
    for row in rows {
        let row = serde_json::to_value(row)?;
        writer.write_record(columns.iter().map(|&column| match &row[column] {
            Value::Null => String::new(),
            Value::String(text) => match format::printable(text) {
                text if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
                text => text,
            },
            other => other.to_string(),
        }))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::demo;
    use crate::engine::{Leg, Walk};
    use crate::timetable::Seconds;

    /// The way on after a missed transfer can be such a journey.
    #[test]
    fn a_journey_that_is_one_walk_can_be_written_down() {
        let date = "2026-07-04".parse().unwrap();
        let timetable = &demo::timetable(date);
        let departure = timetable.clock().midnight(date) + Seconds::hours(8);
        let arrival = departure + Seconds::minutes(5);
        let walk = Walk { from: timetable.find_stop("aurach-hbf"), to: None, departure, arrival };
        let journeys = &[Journey { departure, arrival, transfers: 0, legs: vec![Leg::Walk(walk)] }];
        let export =
            Export { timetable, from: "A", to: "B", journeys, options: &Options::default(), clock: Clock::Hours24 };

        let text = export.render(Format::Text).unwrap();
        assert!(text.ends_with("walk 5 min\n08:05  Destination\n"), "{text}");
        let json: Value = serde_json::from_str(&export.render(Format::Json).unwrap()).unwrap();
        assert_eq!(json["journeys"][0]["duration_seconds"], 300);
        assert_eq!(json["journeys"][0]["legs"][0]["kind"], "walk");
        assert_eq!(json["journeys"][0]["legs"][0]["from"], "aurach-hbf");
    }
}
