//! Changes as batch requests and scenario lines spell them.

use anyhow::{Context, Result, anyhow, bail};
use chrono::NaiveDate;
use serde::Serialize;

use super::Fields;
use crate::engine::Engine;
use crate::timetable::{Change, ExtraCall, ExtraTrip, Frequency, Known, Mode, NewStop, Position, RunName, Seconds};

/// The requests that [`read`] knows.
pub(crate) const OPS: [&str; 7] = ["delay", "cancel", "add_trip", "add_stop", "divert", "close_stop", "suspend_line"];

/// The changes that a request stands for: one, or two for a diversion. `engine` has the changes made before it.
pub(crate) fn read(op: &str, mut fields: Fields, engine: &Engine) -> Result<Vec<Change>> {
    let changes = match op {
        "delay" => {
            let run = run_name(&mut fields)?;
            let by = Seconds(fields.required("seconds")?);
            vec![Change::Delay { run, by, from_sequence: fields.optional("from_sequence")? }]
        }
        "cancel" => vec![Change::cancel(run_name(&mut fields)?)],
        "add_trip" => {
            let (trip, (date, until)) = (fields.required("trip")?, dates(&mut fields)?);
            let mode = mode(&mut fields)?.unwrap_or(Mode::Bus);
            let (line, frequency) = (fields.optional("line")?, frequency(&mut fields)?);
            vec![Change::AddTrip(ExtraTrip { trip, date, until, mode, calls: calls(&mut fields)?, line, frequency })]
        }
        "add_stop" => {
            let (id, name): (String, String) = (fields.required("stop")?, fields.required("name")?);
            let position =
                Position { latitude: fields.required("latitude")?, longitude: fields.required("longitude")? };
            let step_free =
                fields.optional("step_free")?.map_or(Known::Unknown, |is| if is { Known::Yes } else { Known::No });
            vec![Change::AddStop(NewStop { step_free, ..NewStop::new(id, name, position) })]
        }
        "divert" => {
            let run = run_name(&mut fields)?;
            let start = run.start_time.map(|time| format!("-{}", time.to_clock())).unwrap_or_default();
            let trip =
                fields.optional("new_trip")?.unwrap_or_else(|| format!("{}-diverted-{}{start}", run.trip, run.date));
            let mode = mode(&mut fields)?.or_else(|| Some(engine.run(&run)?.line().mode)).unwrap_or(Mode::Bus);
            let extra = ExtraTrip { mode, ..ExtraTrip::new(trip, run.date, calls(&mut fields)?) };
            vec![Change::cancel(run), Change::AddTrip(extra)]
        }
        "close_stop" => {
            let (stop, (date, until)) = (fields.required("stop")?, dates(&mut fields)?);
            vec![Change::CloseStop { stop, date, until }]
        }
        "suspend_line" => {
            let (line, (date, until)) = (fields.required("line")?, dates(&mut fields)?);
            vec![Change::SuspendLine { line, date, until }]
        }
        _ => bail!("{op:?} is no change; the changes are {}", OPS.join(", ")),
    };
    fields.finish()?;
    Ok(changes)
}

fn run_name(fields: &mut Fields) -> Result<RunName> {
    Ok(RunName {
        trip: fields.required("trip")?,
        date: fields.required_with("date", Fields::date)?,
        start_time: fields.optional_with("start_time", Fields::service_time)?,
    })
}

fn dates(fields: &mut Fields) -> Result<(NaiveDate, NaiveDate)> {
    let date = fields.required_with("date", Fields::date)?;
    Ok((date, fields.optional_with("until", Fields::date)?.unwrap_or(date)))
}

fn mode(fields: &mut Fields) -> Result<Option<Mode>> {
    fields.optional_with("mode", |word| Ok(word.parse()?))
}

fn frequency(fields: &mut Fields) -> Result<Option<Frequency>> {
    match (fields.optional("headway")?, fields.optional_with("end_time", Fields::service_time)?) {
        (Some(headway), Some(end_time)) => Ok(Some(Frequency::new(Seconds(headway), end_time))),
        (None, None) => Ok(None),
        _ => bail!("the fields \"headway\" and \"end_time\" go together"),
    }
}

fn calls(fields: &mut Fields) -> Result<Vec<ExtraCall>> {
    let calls = fields.required::<Vec<Fields>>("calls")?.into_iter().zip(1..);
    calls.map(|(fields, number)| call(fields).with_context(|| format!("call {number}"))).collect()
}

fn call(mut fields: Fields) -> Result<ExtraCall> {
    let stop = fields.required("stop")?;
    let mut time = |name| fields.optional_with(name, Fields::service_time);
    let both = time("time")?;
    let arrival = time("arrival")?;
    let departure = time("departure")?;
    fields.finish()?;
    let (arrival, departure) = (arrival.or(both).or(departure), departure.or(both).or(arrival));
    let (arrival, departure) = arrival.zip(departure).ok_or_else(|| anyhow!("missing field \"time\""))?;
    Ok(ExtraCall { stop, arrival, departure })
}

/// A run as requests name it and replies give it.
#[derive(Serialize)]
pub(crate) struct RunJson {
    trip: String,
    date: NaiveDate,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_time: Option<String>,
}

impl From<RunName> for RunJson {
    fn from(run: RunName) -> Self {
        Self { trip: run.trip, date: run.date, start_time: run.start_time.map(Seconds::to_clock) }
    }
}

#[derive(Serialize)]
#[serde(tag = "op", rename_all = "snake_case")]
enum ChangeJson {
    Delay {
        #[serde(flatten)]
        run: RunJson,
        seconds: Seconds,
        #[serde(skip_serializing_if = "Option::is_none")]
        from_sequence: Option<u32>,
    },
    Cancel(RunJson),
    AddTrip {
        trip: String,
        date: NaiveDate,
        until: NaiveDate,
        mode: Mode,
        #[serde(skip_serializing_if = "Option::is_none")]
        line: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        headway: Option<Seconds>,
        #[serde(skip_serializing_if = "Option::is_none")]
        end_time: Option<String>,
        calls: Vec<ExtraCallJson>,
    },
    AddStop {
        stop: String,
        name: String,
        latitude: f64,
        longitude: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        step_free: Option<bool>,
    },
    CloseStop {
        stop: String,
        date: NaiveDate,
        until: NaiveDate,
    },
    SuspendLine {
        line: String,
        date: NaiveDate,
        until: NaiveDate,
    },
}

#[derive(Serialize)]
#[serde(untagged)]
enum ExtraCallJson {
    Passing { stop: String, time: String },
    Waiting { stop: String, arrival: String, departure: String },
}

/// The request that makes a change; `None` for live data, which no request spells out.
pub(crate) fn write(change: &Change) -> Option<impl Serialize> {
    let call = |ExtraCall { stop, arrival, departure }| match (arrival.to_clock(), departure.to_clock()) {
        (time, departure) if time == departure => ExtraCallJson::Passing { stop, time },
        (arrival, departure) => ExtraCallJson::Waiting { stop, arrival, departure },
    };
    Some(match change.clone() {
        Change::Delay { run, by, from_sequence } => ChangeJson::Delay { run: run.into(), seconds: by, from_sequence },
        Change::Cancel { run } => ChangeJson::Cancel(run.into()),
        Change::AddTrip(ExtraTrip { trip, date, until, mode, calls, line, frequency }) => ChangeJson::AddTrip {
            trip,
            date,
            until,
            mode,
            line,
            headway: frequency.map(|it| it.headway),
            end_time: frequency.map(|it| it.end_time.to_clock()),
            calls: calls.into_iter().map(call).collect(),
        },
        Change::AddStop(NewStop { id, name, position: Position { latitude, longitude }, step_free }) => {
            let step_free = (step_free != Known::Unknown).then_some(step_free == Known::Yes);
            ChangeJson::AddStop { stop: id, name, latitude, longitude, step_free }
        }
        Change::CloseStop { stop, date, until } => ChangeJson::CloseStop { stop, date, until },
        Change::SuspendLine { line, date, until } => ChangeJson::SuspendLine { line, date, until },
        Change::Live(_) => return None,
    })
}
