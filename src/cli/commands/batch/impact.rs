//! The `impact` request, and the findings behind it, which `anyday changes` prints too.

use anyhow::{Context, Result, bail, ensure};
use chrono::NaiveDate;
use serde::Serialize;

use super::Batch;
use super::questions::{moment, options, read_place};
use crate::advice::impact::{self, Assessor, Connections, Rating, Shifts, Standing, Subject};
use crate::advice::reach::Outset;
use crate::app::input::place::ChosenPlace;
use crate::app::json::Fields;
use crate::app::json::changes::RunJson;
use crate::app::json::impact::{ConnectionJson, ShiftJson};
use crate::app::report::changes::Description;
use crate::app::report::impact as words;
use crate::app::text::format::{self, Clock};
use crate::base::progress::Progress;
use crate::engine::{Engine, Options};
use crate::places::PlaceIndex;
use crate::timetable::{Moment, Seconds};

/// Someone who sets off, for whom the places are compared.
pub(crate) struct Traveller {
    pub from: ChosenPlace,
    pub at: Moment,
    pub budget: Seconds,
    pub options: Options,
}

/// Which of the changes in force are asked about.
pub(crate) enum Pick {
    All,
    /// It counts from 1 in the list.
    Number(usize),
    These(Subject),
}

pub(crate) struct Inquest<'a> {
    pub engine: &'a Engine,
    pub index: &'a PlaceIndex,
    pub clock: Clock,
    /// The user's changes, each of which may be several of the engine's.
    pub own: Vec<Subject>,
    pub date: NaiveDate,
    pub traveller: Option<Traveller>,
}

pub(crate) struct Findings {
    /// The changes asked about, with their numbers. It is empty for [`Pick::These`].
    pub listed: Vec<(usize, Rating)>,
    pub date: NaiveDate,
    pub summary: String,
    pub connections: Connections,
    pub shifts: Option<Shifts>,
}

impl Inquest<'_> {
    pub fn findings(&self, pick: Pick, progress: &Progress) -> Result<Findings> {
        let Self { engine, index, .. } = *self;
        let subjects: Vec<Subject> = self.own.iter().cloned().chain(Subject::updates(engine)).collect();
        let count = subjects.len();
        let list = || impact::rank(engine, index, subjects, self.date, progress).map(|all| (1..).zip(all));
        let (subject, listed) = match pick {
            Pick::All => (Subject::all(engine), list()?.collect()),
            Pick::Number(number) => {
                ensure!((1..=count).contains(&number), "there is no change {number} in a list of {count}");
                let listed: Vec<(usize, Rating)> = list()?.skip(number - 1).take(1).collect();
                (listed[0].1.subject.clone(), listed)
            }
            Pick::These(subject) => (subject, Vec::new()),
        };
        let date = subject.date(engine, self.date);
        let connections = Assessor::new(engine, index, date).connections(&subject, progress)?;
        let mut summary = words::connections_summary(Standing::of(&subject, engine, count), date, &connections);
        let mut shifts = None;
        if let Some(Traveller { from, at, budget, options }) = &self.traveller {
            let time = engine.timetable().zone_at(&from.place).local(*at);
            let outset = Outset { engine, index, from: &from.place, at: *at, budget: *budget, options };
            let found = Shifts::of(&subject, outset)?;
            summary += &format!(" {}", words::places_summary(&from.name, self.clock.time(time).trim(), &found));
            shifts = Some(found);
        }
        Ok(Findings { listed, date, summary, connections, shifts })
    }

    pub fn reply(&self, findings: &Findings) -> ImpactReply {
        let timetable = self.engine.timetable();
        let change = |(number, rating): &(usize, Rating)| {
            let words = Description::of(&rating.subject, self.engine, self.clock);
            let update = rating.subject.update(self.engine);
            ChangeJson {
                number: *number,
                live: update.is_some(),
                run: rating.subject.run_name(self.engine).map(RunJson::from),
                line: words.line.map(|line| line.name),
                description: format!("{}: {}", words.kind, words.what),
                broken: rating.broken,
                made: rating.made,
            }
        };
        let connections = |list: &[_]| list.iter().map(|it| ConnectionJson::new(timetable, it)).collect();
        let places = |list: &[_]| list.iter().map(|it| ShiftJson::new(timetable, self.index, it)).collect();
        ImpactReply {
            date: findings.date,
            summary: findings.summary.clone(),
            changes: findings.listed.iter().map(change).collect(),
            broken: connections(&findings.connections.broken),
            made: connections(&findings.connections.made),
            later: findings.shifts.as_ref().map(|shifts| places(&shifts.later)),
            sooner: findings.shifts.as_ref().map(|shifts| places(&shifts.sooner)),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ImpactReply {
    date: NaiveDate,
    summary: String,
    changes: Vec<ChangeJson>,
    broken: Vec<ConnectionJson>,
    made: Vec<ConnectionJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    later: Option<Vec<ShiftJson>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sooner: Option<Vec<ShiftJson>>,
}

#[derive(Serialize)]
struct ChangeJson {
    number: usize,
    live: bool,
    #[serde(flatten)]
    run: Option<RunJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<String>,
    description: String,
    broken: usize,
    made: usize,
}

impl Batch {
    pub(super) fn impact(&mut self, mut fields: Fields) -> Result<String> {
        let engine = self.engine.clone();
        let timetable = engine.timetable();
        let traveller = traveller(&mut fields, &engine)?;
        let date = match &traveller {
            Some(Traveller { from, at, .. }) => timetable.zone_at(&from.place).local(*at).date_naive(),
            None => fields.optional_with("date", Fields::date)?.context("give date, or from and depart_at")?,
        };
        ensure!(
            traveller.is_some() || timetable.span().contains(&date),
            "{date} is outside the timetable, which runs from {}",
            format::span(timetable)
        );
        let pick = match (fields.optional("change")?, fields.optional("number")?) {
            (None, None) => Pick::All,
            (Some(change), None) => Pick::These(self.subject(change)?),
            (None, Some(number)) => Pick::Number(number),
            (Some(_), Some(_)) => bail!("give one of change and number"),
        };
        fields.finish()?;

        let mut owners = self.owners.clone();
        owners.dedup();
        let mut own = owners.into_iter().map(|owner| self.subject(owner)).collect::<Result<Vec<_>>>()?;
        own.retain(|subject| !subject.changes(&engine)[0].is_live());
        let known = self.places.take().filter(|(stops, _)| stops == timetable.new_stops());
        let (stops, index) = known.unwrap_or_else(|| (timetable.new_stops().to_vec(), PlaceIndex::new(timetable)));
        let inquest = Inquest { engine: &engine, index: &index, clock: Clock::Hours24, own, date, traveller };
        let reply = self.timed(|_| inquest.findings(pick, &Progress::new())).map(|it| inquest.reply(&it));
        self.places = Some((stops, index));
        self.reply(reply?)
    }

    /// Finds what the request with this number has changed.
    fn subject(&self, number: u64) -> Result<Subject> {
        let range = self.owners.partition_point(|&it| it < number)..self.owners.partition_point(|&it| it <= number);
        ensure!(!range.is_empty(), "change {number} is not in force");
        Ok(Subject::Changes(range))
    }
}

fn traveller(fields: &mut Fields, engine: &Engine) -> Result<Option<Traveller>> {
    let timetable = engine.timetable();
    let Some(from) = fields.optional("from")? else { return Ok(None) };
    let from = read_place(&from, timetable).context("field \"from\"")?;
    Ok(Some(Traveller {
        at: fields.required_with("depart_at", |text| moment(text, timetable, &from))?,
        budget: fields.length("within")?.unwrap_or(impact::USUAL_BUDGET),
        options: options(fields, timetable)?,
        from: ChosenPlace::new(timetable, from),
    }))
}
