//! Journeys to take along: as text, calendar events, JSON or CSV.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Result, bail};
use chrono::{DateTime, NaiveDate};
use icalendar::{Calendar, Component, Event, EventLike};
use serde::Serialize;
use serde_json::Value;

use super::itinerary::{self, Step};
use super::{alerts, fare};
use crate::advice::alerts::Alerts;
use crate::advice::fares::{Fare, Payer, Pricer};
use crate::advice::times;
use crate::advice::walks::OnFoot;
use crate::app::input::present;
use crate::app::json::answers::{JourneyJson, LegJson};
use crate::app::json::fare::FareJson;
use crate::app::json::geojson;
use crate::app::saving::{self, Occupant};
use crate::app::text::format::{self, Clock};
use crate::engine::{Journey, Leg, Options};
use crate::timetable::{Moment, Place, Position, Seconds, StopId, Timetable};

/// Without it, spreadsheets read a CSV file in the system's old code page. Programs take it for part of the first name.
const BYTE_ORDER_MARK: &str = "\u{feff}";
const UID_PREFIX: &str = "anyday-";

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

    /// Whether this text is an export in this format, by this release or an earlier one.
    fn has_made(self, text: &str) -> bool {
        let first_line = text.lines().next().unwrap_or_default();
        match self {
            Self::Text => is_heading(first_line),
            Self::Calendar => {
                let count = |start: &str| text.lines().filter(|line| line.starts_with(start)).count();
                let components = count("BEGIN:") - count("BEGIN:VCALENDAR");
                first_line == "BEGIN:VCALENDAR" && components == count(&format!("UID:{UID_PREFIX}"))
            }
            Self::Json => {
                let start: String = text.chars().filter(|sign| !sign.is_whitespace()).take(40).collect();
                [r#"{"journeys":[{"departure":"#, r#"{"journeys":[]}"#].iter().any(|own| start.starts_with(own))
            }
            Self::Csv => first_line.starts_with("journey,kind,departure,arrival,from,from_name,"),
        }
    }
}

/// Whether a line is like `A to B, Fri 1 Oct 2021: 1h16, 2 changes`.
fn is_heading(line: &str) -> bool {
    let Some((question, answer)) = line.rsplit_once(": ") else { return false };
    let Some((places, date)) = question.rsplit_once(", ") else { return false };
    places.contains(" to ")
        && NaiveDate::parse_from_str(date, "%a %d %b %Y").is_ok()
        && ["direct", "change", "changes"].iter().any(|end| answer.ends_with(end))
}

/// Fails unless journeys may be saved there.
pub(crate) fn check_target(path: &Path) -> Result<()> {
    let format = Format::of(path)?;
    saving::check(path, "an export of journeys", |path| {
        Ok(if format.has_made(&saving::telling_text(path)?) { Occupant::Earlier } else { Occupant::Other })
    })
}

/// Journeys between two places, with what it takes to write them down.
pub(crate) struct Export<'a> {
    pub timetable: &'a Timetable,
    pub from: &'a str,
    pub to: &'a str,
    pub journeys: &'a [Journey],
    pub options: &'a Options,
    pub alerts: &'a Alerts,
    pub on_foot: OnFoot<'a>,
    pub payer: &'a Payer,
    pub clock: Clock,
    /// Whether CSV starts with the [`BYTE_ORDER_MARK`].
    pub marks_csv: bool,
}

impl Export<'_> {
    /// Writes a file in the format that its extension names.
    pub fn save(&self, path: &Path) -> Result<()> {
        check_target(path)?;
        saving::write(path, &self.render(Format::of(path)?)?)
    }

    pub fn render(&self, format: Format) -> Result<String> {
        let as_json = || self.journeys.iter().map(|journey| self.json(journey));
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
                let rows = as_json().zip(1..).flat_map(|(json, journey)| LegRow::all(journey, json));
                // Without live alerts and fares, the columns are those that programs have always had.
                let alerts: &[&str] = if self.alerts.is_empty() { &[] } else { &["alert_headers"] };
                let fares = if self.timetable.data.tariffs.is_empty() { &[] } else { FARE_COLUMNS };
                csv(&[LEG_COLUMNS, alerts, fares].concat(), rows, self.marks_csv)
            }
        }
    }

    /// A line on the map for each leg.
    pub fn geojson(&self, ends: [&Place; 2]) -> Result<Value> {
        let position = |stop: Option<StopId>, end: &Place| match (stop, end) {
            (Some(stop), _) => self.timetable.stop(stop).position,
            (None, Place::Position(position)) => Some(*position),
            (None, Place::Stops(_)) => None,
        };
        let way = |leg: &Leg| -> Vec<Position> {
            match leg {
                Leg::Ride(ride) => (ride.board..ride.alight).flat_map(|call| ride.run.way(call)).collect(),
                Leg::Walk(walk) => match self.on_foot.ways.of(walk) {
                    Some(way) => way.points.clone(),
                    None => position(walk.from, ends[0]).into_iter().chain(position(walk.to, ends[1])).collect(),
                },
            }
        };
        let mut lines = Vec::new();
        for (journey, number) in self.journeys.iter().zip(1..) {
            let rows = LegRow::all(number, self.json(journey));
            lines.extend(rows.into_iter().zip(journey.legs.iter().map(way)));
        }
        geojson::lines(lines)
    }

    fn json(&self, journey: &Journey) -> JourneyJson {
        let mut json = JourneyJson::new(self.timetable, journey, self.alerts);
        json.describe_walks(journey, self.on_foot);
        json.fare = self.fare(journey).and_then(|fare| FareJson::new(journey, &fare));
        json
    }

    fn fare(&self, journey: &Journey) -> Option<Fare<'_>> {
        Pricer::new(self.timetable, self.payer).fare(journey)
    }

    fn text(&self, journey: &Journey) -> String {
        let date = format::journey_zones(self.timetable, journey).0.local(journey.departure).date_naive();
        let length = format::duration(times::takes(journey));
        let changes = format::changes(journey.transfers);
        let mut lines = vec![format!("{} to {}, {}: {length}, {changes}", self.from, self.to, format::date(date))];
        let indent = " ".repeat(self.clock.width() + 2);
        for step in itinerary::steps(self.timetable, journey, self.options, self.alerts, self.on_foot, self.clock) {
            match step {
                Step::At { time, late, place, platform, .. } => {
                    let time = format!("{time} {late}");
                    let mut line = format!("{}  {place}", time.trim_end());
                    let _ = if platform.is_empty() { Ok(()) } else { write!(line, ", platform {platform}") };
                    lines.push(line);
                }
                Step::Ride { ride, words } => lines.push(format!("{indent}  {} {words}", ride.run.line().name)),
                Step::Between { words, .. } => lines.push(format!("{indent}  {words}")),
                Step::Note(words) => lines.push(format!("{indent}  {words}")),
                Step::Alerts { told, untold } => {
                    lines.extend(told.into_iter().map(|it| format!("{indent}  alert: {}", alerts::headline(it))));
                    lines.extend((untold > 0).then(|| format!("{indent}  and {}", alerts::more(untold))));
                }
            }
        }
        if let Some(priced) = self.fare(journey) {
            lines.push(format!("Fare: {}", fare::total(&priced)));
            lines.extend(fare::lines(journey, &priced).into_iter().map(|line| format!("  {line}")));
        }
        lines.iter().map(|line| format::printable(line) + "\n").collect()
    }

    /// Instants are in UTC, which every calendar shows in its user's zone; the description has the local times.
    fn calendar(&self) -> String {
        // RFC 5545 knows no calendar without a component.
        if self.journeys.is_empty() {
            return String::new();
        }
        let utc = |moment: Moment| DateTime::from_timestamp(moment.0, 0).unwrap_or_default();
        let event = |journey: &Journey| {
            // The same journey saved twice is one event.
            let identity =
                format!("{}\n{}\n{:?}", self.from, self.to, (journey.departure, journey.arrival, journey.transfers));
            // An event must end after its start, and feeds that count in minutes have rides of no length.
            let end = if journey.arrival > journey.departure {
                journey.arrival
            } else {
                journey.departure + Seconds::minutes(1)
            };
            Event::new()
                .uid(&format!("{UID_PREFIX}{:032x}", xxhash_rust::xxh3::xxh3_128(identity.as_bytes())))
                .timestamp(utc(present::now(self.timetable.clock())))
                .starts(utc(journey.departure))
                .ends(utc(end))
                .summary(&format::printable(&format!("{} to {}", self.from, self.to)))
                .location(&format::printable(self.from))
                .description(self.text(journey).trim_end())
                .done()
        };
        self.journeys.iter().map(event).collect::<Calendar>().to_string()
    }
}

/// A leg as a row of a table or a line on a map.
#[derive(Serialize)]
struct LegRow {
    journey: usize,
    #[serde(flatten)]
    leg: LegJson,
    #[serde(skip_serializing_if = "String::is_empty")]
    alert_headers: String,
    /// Only a journey's first row has its fare, so that a column can be added up.
    #[serde(flatten)]
    fare: Option<FareCells>,
    #[serde(skip_serializing_if = "String::is_empty")]
    tickets: String,
}

#[derive(Serialize)]
struct FareCells {
    fare_amount: String,
    fare_currency: String,
    fare_complete: bool,
}

impl LegRow {
    fn all(journey: usize, JourneyJson { legs, fare, .. }: JourneyJson) -> Vec<Self> {
        let row = |(index, leg): (usize, LegJson)| {
            let headers = leg.ride.iter().flat_map(|ride| &ride.alerts).map(|alert| alert.header.as_str());
            let tickets = fare.iter().flat_map(|fare| &fare.tickets).filter(|ticket| ticket.legs.contains(&index));
            let tickets = tickets.map(|it| {
                if it.legs.first() != Some(&index) {
                    return "same ticket".to_owned();
                }
                format!(
                    "{} ({} {})",
                    if it.name.is_empty() { &it.id } else { &it.name },
                    it.price.amount,
                    it.price.currency
                )
            });
            let cells = |fare: &FareJson| FareCells {
                fare_amount: fare.total.amount.clone(),
                fare_currency: fare.total.currency.clone(),
                fare_complete: fare.complete,
            };
            Self {
                journey,
                alert_headers: headers.collect::<Vec<_>>().join(" | "),
                fare: if index == 0 { fare.as_ref().map(cells) } else { None },
                tickets: tickets.collect::<Vec<_>>().join(" | "),
                leg,
            }
        };
        legs.into_iter().enumerate().map(row).collect()
    }
}

const FARE_COLUMNS: &[&str] = &["fare_amount", "fare_currency", "fare_complete", "tickets"];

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
pub(crate) fn csv(columns: &[&str], rows: impl IntoIterator<Item = impl Serialize>, is_marked: bool) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::from(if is_marked { BYTE_ORDER_MARK } else { "" }));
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
    use crate::advice::walks::WalkWays;
    use crate::demo;
    use crate::engine::Walk;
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
        let export = Export {
            timetable,
            from: "A",
            to: "B",
            journeys,
            options: &Options::default(),
            alerts: &Alerts::default(),
            on_foot: OnFoot { names: [None; 2], ways: WalkWays::NONE },
            payer: &Payer::default(),
            clock: Clock::Hours24,
            marks_csv: false,
        };

        let text = export.render(Format::Text).unwrap();
        assert!(text.ends_with("walk 5 min\n08:05  Destination\n"), "{text}");
        let json: Value = serde_json::from_str(&export.render(Format::Json).unwrap()).unwrap();
        assert_eq!(json["journeys"][0]["duration_seconds"], 300);
        assert_eq!(json["journeys"][0]["legs"][0]["kind"], "walk");
        assert_eq!(json["journeys"][0]["legs"][0]["from"], "aurach-hbf");

        let journeys = &[Journey { arrival: departure, ..journeys[0].clone() }];
        let calendar = Export { journeys, ..export }.render(Format::Calendar).unwrap();
        assert!(
            calendar.contains("DTSTART:20260704T060000Z") && calendar.contains("DTEND:20260704T060100Z"),
            "{calendar}"
        );
    }
}
