//! The requests that only ask, and their replies, which `--json` prints too.

use anyhow::{Context, Result, anyhow, bail, ensure};
use chrono::NaiveDate;
use serde::Serialize;
use serde_json::Value;

use super::Batch;
use crate::advice::alerts::Alerts;
use crate::advice::doubts::Doubts;
use crate::advice::fares::{Choice, Fare, Payer, Pricer};
use crate::advice::query::Query;
use crate::advice::recommend::{self, Advice, Adviser, Profile, Suggestion};
use crate::advice::season::{Findings, Season};
use crate::advice::transfers;
use crate::advice::walks::{OnFoot, WalkWays};
use crate::app::input::typed::{self, Instant};
use crate::app::input::{options, payer};
use crate::app::json::Fields;
use crate::app::json::answers::{CallJson, DayJson, JourneyJson, ReachedJson};
use crate::app::json::fare::FareJson;
use crate::app::report::season;
use crate::engine::{Answer, BoardEntry, BoardKind, Journey, Need, Options, Reached, Request, Via, When};
use crate::timetable::{Mode, Moment, Place, Seconds, Timetable, Zone};

#[derive(Serialize)]
pub(crate) struct PlanReply {
    journeys: Vec<JourneyJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    walk_seconds: Option<Seconds>,
    /// Why the recommended journey is, if this is advice.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

impl PlanReply {
    pub fn new(timetable: &Timetable, answer: &Answer, alerts: &Alerts) -> Self {
        let journeys = answer.journeys.iter().map(|journey| JourneyJson::new(timetable, journey, alerts)).collect();
        Self { journeys, walk_seconds: answer.walk, reason: None }
    }

    pub fn advised(timetable: &Timetable, advice: &Advice, alerts: &Alerts) -> Self {
        let journey = |suggestion: &Suggestion| JourneyJson {
            role: Some(suggestion.role),
            every_seconds: suggestion.headway.map(|headway| [headway.shortest, headway.longest]),
            ..JourneyJson::new(timetable, &suggestion.journey, alerts)
        };
        let journeys = advice.suggestions.iter().map(journey).collect();
        Self { journeys, walk_seconds: advice.walk, reason: advice.reason.clone() }
    }

    /// Adds the ways of the walks, and the names of the positions at which they start and end.
    pub fn describe_walks(&mut self, journeys: &[Journey], on_foot: OnFoot) {
        self.journeys.iter_mut().zip(journeys).for_each(|(written, journey)| written.describe_walks(journey, on_foot));
    }

    pub fn add_fares(&mut self, journeys: &[Journey], fares: &[Option<Fare>]) {
        for ((written, journey), fare) in self.journeys.iter_mut().zip(journeys).zip(fares) {
            written.fare = fare.as_ref().and_then(|fare| FareJson::new(journey, fare));
        }
    }

    /// Gives each ride that is reached by a change the way on for a rider who misses it.
    pub fn add_fallbacks(&mut self, query: Query, journeys: &[Journey], alerts: &Alerts) {
        for (written, journey) in self.journeys.iter_mut().zip(journeys) {
            for (leg, fallback) in transfers::fallbacks(query, journey) {
                if let Some(ride) = &mut written.legs[leg].ride {
                    ride.if_missed = Some(fallback.map(|way| JourneyJson::new(query.timetable(), &way, alerts)));
                }
            }
        }
    }
}

#[derive(Serialize)]
pub(crate) struct SeasonReply {
    pub days: Vec<DayJson>,
    pattern: String,
}

impl SeasonReply {
    pub fn new(zone: &Zone, season: &Season, findings: &Findings) -> Self {
        Self {
            days: season.days.iter().map(|day| DayJson::new(zone, &day.summary)).collect(),
            pattern: season::in_words(season, findings),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ReachReply {
    pub stops: Vec<ReachedJson>,
}

impl ReachReply {
    pub fn new(timetable: &Timetable, departure: Moment, reached: &[Reached]) -> Self {
        Self { stops: reached.iter().map(|stop| ReachedJson::new(timetable, departure, stop)).collect() }
    }
}

#[derive(Serialize)]
pub(crate) struct BoardReply {
    pub calls: Vec<CallJson>,
}

impl BoardReply {
    pub fn new(timetable: &Timetable, kind: BoardKind, entries: &[BoardEntry], alerts: &Alerts) -> Self {
        Self { calls: entries.iter().map(|entry| CallJson::new(timetable, kind, entry, alerts)).collect() }
    }
}

/// What a `plan` reply holds beside the journeys. The first two come only on request, since they take further searches.
struct Extras {
    fallbacks: bool,
    streets: bool,
    payer: Payer,
}

impl Batch {
    pub(super) fn plan(&mut self, mut fields: Fields) -> Result<String> {
        let engine = self.engine.clone();
        let timetable = engine.timetable();
        let (from, to) = (place(&mut fields, "from", timetable)?, place(&mut fields, "to", timetable)?);
        let mut time = |name, place| fields.optional_with(name, |text| moment(text, timetable, place));
        let times = (time("depart_at", &from)?, time("depart_until", &from)?, time("arrive_by", &to)?);
        let last_on = fields.optional_with("last_on", Fields::date)?;
        let extras = Extras {
            fallbacks: fields.optional("if_missed")?.unwrap_or(false),
            streets: fields.optional("streets")?.unwrap_or(false),
            payer: read_payer(&mut fields, timetable)?,
        };
        let profile = profile(&mut fields)?;
        let alerts = self.alerts_for(&mut fields)?;
        let options = options(&mut fields, timetable)?;
        fields.finish()?;
        let when = match (times, last_on) {
            ((Some(time), None, None), None) => When::DepartAt(time),
            ((Some(start), Some(end), None), None) => When::DepartBetween(start, end),
            ((None, None, Some(time)), None) => When::ArriveBy(time),
            ((None, None, None), Some(date)) => When::whole_day(timetable.zone_at(&from), date),
            _ => bail!("give one of depart_at (with or without depart_until), arrive_by and last_on"),
        };
        let request = Request { from, to, when, options };
        if let Some(profile) = profile {
            return self.advise(&request, last_on, profile, &extras, &alerts);
        }
        let answer = self.timed(|engine| match last_on {
            Some(date) => Query::of(engine, &request).last_journeys(date),
            None => engine.plan(&request),
        })?;
        let mut reply = PlanReply::new(timetable, &answer, &alerts);
        self.add_fares(&mut reply, &extras.payer, &answer.journeys);
        if extras.streets {
            self.add_streets(&mut reply, &request, &answer.journeys);
        }
        if extras.fallbacks {
            self.timed(|engine| reply.add_fallbacks(Query::of(engine, &request), &answer.journeys, &alerts));
        }
        self.reply(reply)
    }

    fn advise(
        &mut self,
        request: &Request,
        last_on: Option<NaiveDate>,
        profile: Profile,
        extras: &Extras,
        alerts: &Alerts,
    ) -> Result<String> {
        let advice = self.timed(|engine| match last_on {
            Some(date) => Adviser::new(Query::of(engine, request), profile).last_of_day(date),
            None => recommend::advise(engine, request, profile),
        })?;
        let mut reply = PlanReply::advised(self.engine.timetable(), &advice, alerts);
        let journeys: Vec<Journey> = advice.suggestions.into_iter().map(|it| it.journey).collect();
        self.add_fares(&mut reply, &extras.payer, &journeys);
        if extras.streets {
            self.add_streets(&mut reply, request, &journeys);
        }
        if extras.fallbacks {
            let options = &recommend::widened(&request.options);
            self.timed(|engine| {
                reply.add_fallbacks(Query { options, ..Query::of(engine, request) }, &journeys, alerts)
            });
        }
        self.reply(reply)
    }

    fn add_fares(&mut self, reply: &mut PlanReply, payer: &Payer, journeys: &[Journey]) {
        let engine = self.engine.clone();
        if !engine.timetable().data.tariffs.is_empty() {
            let fares = self.timed(|_| Pricer::new(engine.timetable(), payer).fares(journeys));
            reply.add_fares(journeys, &fares);
        }
    }

    fn add_streets(&mut self, reply: &mut PlanReply, request: &Request, journeys: &[Journey]) {
        let Request { from, to, options, .. } = request;
        let ways = &self.timed(|engine| WalkWays::of_journeys(engine.timetable(), [from, to], options, journeys));
        reply.describe_walks(journeys, OnFoot { names: [None; 2], ways });
    }

    pub(super) fn season(&mut self, mut fields: Fields) -> Result<String> {
        let timetable = self.engine.timetable();
        let (from, to) = (place(&mut fields, "from", timetable)?, place(&mut fields, "to", timetable)?);
        let options = options(&mut fields, timetable)?;
        fields.finish()?;
        let days = self.timed(|engine| engine.season(&from, &to, &options))?;
        let walk = self.timed(|engine| Query { engine, from: &from, to: &to, options: &options }.walk())?;
        let timetable = self.engine.timetable();
        let zone = timetable.zone_at(&from);
        let season = Season::new(&days, walk, zone, Doubts::of(timetable));
        // The causes are left out, since they take further searches.
        self.reply(SeasonReply::new(zone, &season, &Findings::of(&season)))
    }

    pub(super) fn reach(&mut self, mut fields: Fields) -> Result<String> {
        let timetable = self.engine.timetable();
        let from = place(&mut fields, "from", timetable)?;
        let departure = fields.required_with("depart_at", |text| moment(text, timetable, &from))?;
        let budget = fields.length("within")?.unwrap_or(timetable.options().max_journey);
        let options = options(&mut fields, timetable)?;
        fields.finish()?;
        let reached = self.timed(|engine| engine.reach(&from, departure, budget, &options))?;
        self.reply(ReachReply::new(self.engine.timetable(), departure, &reached))
    }

    pub(super) fn board(&mut self, mut fields: Fields) -> Result<String> {
        let timetable = self.engine.timetable();
        let stop = place(&mut fields, "stop", timetable)?;
        let start = fields.required_with("at", |text| moment(text, timetable, &stop))?;
        let end = fields.optional_with("until", |text| moment(text, timetable, &stop))?;
        let end = end.unwrap_or(start + Seconds::hours(1));
        let is_arrivals = fields.optional("arrivals")?.unwrap_or(false);
        let kind = if is_arrivals { BoardKind::Arrivals } else { BoardKind::Departures };
        let alerts = self.alerts_for(&mut fields)?;
        fields.finish()?;
        let entries = self.timed(|engine| engine.board(&stop, kind, start, end))?;
        self.reply(BoardReply::new(self.engine.timetable(), kind, &entries, &alerts))
    }
}

/// The profile by which to advise, if advice is asked for. Naming one asks for it.
fn read_payer(fields: &mut Fields, timetable: &Timetable) -> Result<Payer> {
    let mut chosen = Payer::default();
    for (choice, name) in [(Choice::Category, "rider_category"), (Choice::Medium, "fare_medium")] {
        let text: Option<String> = fields.optional(name)?;
        payer::choose(timetable, &mut chosen, choice, text.as_deref()).with_context(|| format!("field {name:?}"))?;
    }
    Ok(chosen)
}

fn profile(fields: &mut Fields) -> Result<Option<Profile>> {
    let is_asked: Option<bool> = fields.optional("advice")?;
    let named = fields.optional_with("profile", |text| Ok(text.parse()?))?;
    ensure!(is_asked != Some(false) || named.is_none(), "field \"profile\" needs \"advice\":true");
    Ok(named.or((is_asked == Some(true)).then(Profile::default)))
}

pub(super) fn moment(text: &str, timetable: &Timetable, place: &Place) -> Result<Moment> {
    Ok(text.parse::<Instant>().map_err(anyhow::Error::msg)?.in_zone(timetable.zone_at(place)))
}

pub(super) fn place(fields: &mut Fields, name: &'static str, timetable: &Timetable) -> Result<Place> {
    read_place(&fields.required(name)?, timetable).with_context(|| format!("field {name:?}"))
}

/// An id, a list of ids, or a position as `"47.17,8.52"`.
pub(super) fn read_place(value: &Value, timetable: &Timetable) -> Result<Place> {
    let stop = |id: &Value| {
        let id = id.as_str().ok_or_else(|| anyhow!("{id} is not a stop id in quotes"))?;
        timetable.find_stop(id).ok_or_else(|| anyhow!("no stop has the id {id:?}; `anyday stops` finds ids by name"))
    };
    match (value, value.as_str().and_then(typed::position)) {
        (Value::Array(ids), _) if !ids.is_empty() => Ok(Place::Stops(ids.iter().map(stop).collect::<Result<_>>()?)),
        (_, Some(position)) if stop(value).is_err() => Ok(position.map_err(anyhow::Error::msg)?.into()),
        _ => Ok(stop(value)?.into()),
    }
}

pub(super) fn options(fields: &mut Fields, timetable: &Timetable) -> Result<Options> {
    let max_transfers = fields.optional::<u32>("max_transfers")?.map(|most| most.min(15) as u8);
    let extra_change = fields.length("extra_change")?.unwrap_or_default();
    let modes = fields.optional::<Vec<String>>("modes")?;
    let modes =
        modes.map(|words| words.iter().map(|word| word.parse()).collect::<Result<Vec<Mode>, _>>()).transpose()?;
    let avoid_lines = each(fields, "avoid_lines", |id| {
        timetable.find_line(id).map_or_else(|| options::lines(timetable, id), |line| Ok(vec![line]))
    })?;
    let avoid_operators = each(fields, "avoid_operators", |id| {
        let by_id = timetable.operators().find(|(_, operator)| operator.id == id);
        by_id.map_or_else(|| options::operators(timetable, id), |(operator, _)| Ok(vec![operator]))
    })?;
    let avoid_stops: Vec<Value> = fields.optional("avoid_stops")?.unwrap_or_default();
    let avoid_stops = avoid_stops.iter().map(|value| read_place(value, timetable));
    let avoid_stops = avoid_stops.collect::<Result<_>>().context("field \"avoid_stops\"")?;
    let via =
        fields.optional("via")?.map(|value| read_place(&value, timetable).context("field \"via\"")).transpose()?;
    let stay = fields.length("stay")?;
    ensure!(via.is_some() || stay.is_none(), "field \"stay\" needs \"via\"");
    Ok(Options {
        max_transfers,
        extra_change,
        modes,
        avoid_lines,
        avoid_operators,
        via: via.map(|place| Via::new(place, stay.unwrap_or_default())),
        step_free: need(fields, "step_free")?,
        bicycle: need(fields, "bicycle")?,
        max_walk: fields.length("max_walk")?,
        end_walk: fields.length("end_walk")?,
        avoid_stops,
    })
}

fn each<T: Clone>(fields: &mut Fields, name: &'static str, find: impl Fn(&str) -> Result<Vec<T>>) -> Result<Vec<T>> {
    let ids: Vec<String> = fields.optional(name)?.unwrap_or_default();
    Ok(ids.iter().map(|id| find(id)).collect::<Result<Vec<_>>>()?.concat())
}

pub(super) fn need(fields: &mut Fields, name: &'static str) -> Result<Need> {
    let word = match fields.optional(name)? {
        None => return Ok(Need::No),
        Some(Value::String(word)) => word,
        Some(other) => other.to_string(),
    };
    options::need(&word).with_context(|| format!("field {name:?}"))
}
