//! Puts the model's places, wishes and changes into the crate's words, and reads its runs and stops back.

use anyday::gtfs::realtime;
use anyday::store;
use anyday::{
    Engine, ExtraCall, ExtraTrip, Known, Moment, NewStop, Options, Position, Progress, RunName, Seconds, StopId,
    Timetable, Via,
};
use chrono::{Datelike, NaiveDate};
use jiff::civil::Date;

use super::feed;
use super::model::change::{Change, LiveUpdate, RunId};
use super::model::clock::{Secs, gtfs_date, gtfs_time};
use super::model::network::{Fit, Network, StopIx};
use super::model::question::{Need, Place, When, Wishes};
use super::model::world::{RunIx, World};
use crate::live::encode::encode;

/// Where an engine gets its transfers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setup {
    OnDemand,
    Unreduced,
    Reduced,
    /// Preprocessed only after changes were made and questions asked.
    ReducedLate,
    /// Preprocessed, saved and loaded again.
    FromFile,
    /// Preprocessed, with so little to spend on changes that it often gives up its stored transfers.
    TightBudget {
        added_transfers: usize,
    },
}

impl Setup {
    pub fn engine(self, network: &Network) -> Result<Engine, String> {
        let timetable = feed::import(network)?;
        let engine = match self {
            Self::TightBudget { added_transfers } => Engine::with_budget(timetable, added_transfers),
            _ => Engine::new(timetable),
        };
        match self {
            Self::OnDemand | Self::ReducedLate => {}
            Self::Unreduced => engine.preprocess_unreduced(&Progress::new()).unwrap(),
            Self::Reduced | Self::TightBudget { .. } => engine.preprocess(&Progress::new()).unwrap(),
            Self::FromFile => {
                let scratch = tempfile::tempdir().unwrap();
                let path = scratch.path().join("random.anyday");
                store::save(&Self::Reduced.engine(network)?, &path).unwrap();
                let loaded = store::load(&path).map_err(|error| format!("the file does not load: {error}"))?;
                return if loaded.is_preprocessed() { Ok(loaded) } else { Err("the file lost its index".to_owned()) };
            }
        }
        Ok(engine)
    }
}

/// One network, as the model and as the crate hold it.
#[derive(Clone, Copy)]
pub struct Bridge<'a> {
    pub network: &'a Network,
    pub timetable: &'a Timetable,
}

pub fn seconds(length: Secs) -> Seconds {
    Seconds(length.try_into().unwrap())
}

pub fn naive(date: Date) -> NaiveDate {
    NaiveDate::from_yo_opt(date.year().into(), date.day_of_year() as u32).unwrap()
}

pub fn civil(date: NaiveDate) -> Date {
    jiff::civil::date(date.year() as i16, date.month() as i8, date.day() as i8)
}

pub fn when(when: When) -> anyday::When {
    match when {
        When::DepartAt(start) => anyday::When::DepartAt(Moment(start)),
        When::Window(start, end) => anyday::When::DepartBetween(Moment(start), Moment(end)),
        When::ArriveBy(end) => anyday::When::ArriveBy(Moment(end)),
    }
}

fn run_name(run: &RunId) -> RunName {
    let mut name = RunName::new(&run.trip, naive(run.date));
    name.start_time = run.start.map(seconds);
    name
}

/// The model's run for one of the crate's.
pub fn find_run(world: &World, run: &anyday::Run) -> Result<RunIx, String> {
    let name = run.name();
    let id = RunId { trip: name.trip, date: civil(name.date), start: name.start_time.map(|start| start.0.into()) };
    world.find(&id).or(world.find(&RunId { start: None, ..id.clone() })).ok_or(format!("there is no run {id:?}"))
}

impl Bridge<'_> {
    fn stop_id(self, stop: StopIx) -> StopId {
        self.timetable.find_stop(&self.network.stops[stop].id).expect("every stop is imported")
    }

    pub fn stop_index(self, stop: StopId) -> StopIx {
        self.network.stops.iter().position(|it| it.id == self.timetable.stop(stop).id).expect("no stop is made up")
    }

    pub fn place(self, place: &Place) -> anyday::Place {
        match *place {
            Place::Stops(ref stops) => anyday::Place::Stops(stops.iter().map(|&stop| self.stop_id(stop)).collect()),
            Place::Point((latitude, longitude)) => Position { latitude, longitude }.into(),
        }
    }

    pub fn options(self, wishes: &Wishes) -> Options {
        let need = |need: Need| match need {
            Need::No => anyday::Need::No,
            Need::UnlessRuledOut => anyday::Need::UnlessRuledOut,
            Need::Confirmed => anyday::Need::Confirmed,
        };
        let lines =
            wishes.avoid_lines.iter().filter_map(|&line| self.timetable.find_line(&self.network.lines[line].id));
        let operators = self.timetable.operators().filter(|(_, it)| wishes.avoid_operators.contains(&it.id));
        let mut options = Options::default();
        options.max_transfers = wishes.max_transfers;
        options.extra_change = seconds(wishes.extra_change);
        options.modes = wishes.modes.as_ref().map(|modes| modes.iter().map(|mode| mode.parse().unwrap()).collect());
        options.avoid_lines = lines.collect();
        options.avoid_operators = operators.map(|(id, _)| id).collect();
        options.via = wishes.via.as_ref().map(|(place, stay)| Via::new(self.place(place), seconds(*stay)));
        options.step_free = need(wishes.step_free);
        options.bicycle = need(wishes.bicycle);
        options.max_walk = wishes.max_walk.map(seconds);
        options.end_walk = wishes.end_walk.map(seconds);
        options.avoid_stops = wishes.avoid_stops.iter().map(|place| self.place(place)).collect();
        options
    }

    /// `engine` with exactly these changes.
    pub fn change(self, engine: &Engine, changes: &[Change]) -> Result<Engine, String> {
        let new_stops = self.network.stops.iter().filter(|stop| stop.is_added).map(|stop| {
            let (latitude, longitude) = stop.point.unwrap();
            let mut new = NewStop::new(&stop.id, &stop.id, Position { latitude, longitude });
            new.step_free = [Known::Unknown, Known::Yes, Known::No][stop.wheelchair as usize];
            Ok(anyday::Change::AddStop(new))
        });
        let changes =
            new_stops.chain(changes.iter().map(|change| self.one_change(change))).collect::<Result<Vec<_>, _>>()?;
        engine.with_changes(&changes).map_err(|error| format!("change {} was refused: {error}", error.index))
    }

    fn one_change(self, change: &Change) -> Result<anyday::Change, String> {
        use anyday::Change as Their;
        let stop = |stop: StopIx| &self.network.stops[stop].id;
        Ok(match *change {
            Change::Delay { ref run, by, from_sequence: None } => Their::delay(run_name(run), seconds(by)),
            Change::Delay { ref run, by, from_sequence: Some(it) } => Their::delay_from(run_name(run), seconds(by), it),
            Change::Cancel { ref run } => Their::cancel(run_name(run)),
            Change::AddTrip { ref trip, first, last, mode, ref calls } => {
                let calls = calls.iter().map(|call| {
                    let mut extra = ExtraCall::new(stop(call.stop), seconds(call.arrival));
                    extra.departure = seconds(call.departure);
                    extra
                });
                let mut extra = ExtraTrip::new(trip, naive(first), calls.collect());
                (extra.until, extra.mode) = (naive(last), mode.parse().unwrap());
                Their::AddTrip(extra)
            }
            Change::CloseStop { stop: closed, first, last } => {
                Their::close_stop(stop(closed), naive(first), naive(last))
            }
            Change::SuspendLine { line, first, last } => {
                Their::suspend_line(&self.network.lines[line].id, naive(first), naive(last))
            }
            Change::Live(ref updates) => {
                let entities: String = updates.iter().map(|update| self.entity(update)).collect();
                let message = realtime::read(self.timetable, &encode(&format!("header {{ }} {entities}")));
                let message = message.map_err(|error| error.to_string())?;
                if !message.notes.is_empty() {
                    return Err(format!("a realtime message did not match: {:?}", message.notes));
                }
                Their::Live(message.updates)
            }
        })
    }

    fn entity(self, update: &LiveUpdate) -> String {
        let (run, relationship, calls) = match update {
            LiveUpdate::Cancelled(run) => (run, "CANCELED", &[][..]),
            LiveUpdate::Running(run, calls, _) => (run, "0", &calls[..]),
            LiveUpdate::Replaced(run, calls) => (run, "REPLACEMENT", &calls[..]),
            LiveUpdate::New(run, calls) => (run, "NEW", &calls[..]),
        };
        let (trip, date, start) = (&run.trip, gtfs_date(run.date), run.start.map(gtfs_time).unwrap_or_default());
        let mut text = format!(
            "entity {{ trip_update {{ trip {{ trip_id: {trip:?} start_date: {date:?} start_time: {start:?} \
             schedule_relationship: {relationship} }} "
        );
        for call in calls {
            let stop = &self.network.stops[call.stop].id;
            // Said in this way, a skipped call keeps the times that are stated for it.
            let rules = if call.skipped { [Some(false); 2] } else { [call.pickup, call.drop_off] };
            let stated = ["pickup_type", "drop_off_type"].into_iter().zip(rules);
            let access: String =
                stated.filter_map(|(field, is_open)| Some(format!("{field}: {} ", u8::from(!is_open?)))).collect();
            text += &format!(
                "stop_time_update {{ stop_sequence: {} arrival {{ time: {} }} departure {{ time: {} }} \
                 stop_time_properties {{ assigned_stop_id: {stop:?} {access} }} }} ",
                call.sequence, call.arrival, call.departure
            );
        }
        if let LiveUpdate::Running(_, _, Some(fit)) = update {
            text += &format!("vehicle {{ wheelchair_accessible: {} }} ", if *fit == Fit::Yes { 2 } else { 3 });
        }
        text + "} } "
    }
}
