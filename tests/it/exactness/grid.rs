//! A timetable as a text grid and a journey as one line, for tests that can be read at a glance.

use anyday::{Engine, Journey};
use jiff::civil::{Date, date};

use super::bridge::{Bridge, Setup};
use super::compare::{Expected, plan};
use super::model::change::{Change, RunId};
use super::model::clock::{self, DAY, HOUR, MINUTE, Secs};
use super::model::network::{Call, End, Line, Network, Service, Stop, StopIx, TransferRow, Trip};
use super::model::question::{Place, Question, When, Wishes};
use super::model::world::World;

/// Day 0 of every grid. The clocks go forward in the night after it.
pub const SATURDAY: Date = date(2026, 3, 28);

/// Every check runs on each kind of engine, and holds the model to the same answer.
pub struct Grid {
    pub network: Network,
    pub changes: Vec<Change>,
    pub wishes: Wishes,
    /// Made by the first check; later checks derive theirs from these.
    engines: Vec<Engine>,
}

pub fn time(text: &str) -> Secs {
    let (hours, minutes) = text.split_once(':').unwrap();
    hours.parse::<Secs>().unwrap() * HOUR + minutes.parse::<Secs>().unwrap() * MINUTE
}

pub fn run(trip: &str) -> RunId {
    RunId { trip: trip.to_owned(), date: SATURDAY, start: None }
}

impl Grid {
    /// A heading of stops, far apart, then a row for each trip, which is a line of its own: its id, and for each stop
    /// a time, `arrival-departure` or `-`. It runs on day 0, or on the days whose digits follow, as in `days=01`.
    pub fn new(text: &str) -> Self {
        let mut rows = text.trim().lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        let mut network = Network { feeds: vec!["Europe/Berlin"], ..Network::default() };
        let mut columns = Vec::new();
        for id in rows.next().unwrap() {
            let point = Some((48.0 + 0.1 * network.stops.len() as f64, 9.0));
            if network.stops.iter().all(|stop| stop.id != id) {
                network.stops.push(Stop { id: id.to_owned(), point, ..Stop::default() });
            }
            columns.extend(network.stops.iter().position(|stop| stop.id == id));
        }
        for row in rows {
            let cells = columns.iter().zip(&row[1..]).zip(1..).filter(|((_, cell), _)| **cell != "-");
            let calls = cells.map(|((&stop, cell), sequence)| {
                let (arrival, departure) = cell.split_once('-').unwrap_or((cell, cell));
                Call { stop, sequence, arrival: time(arrival), departure: time(departure), ..Call::default() }
            });
            let days = row[row.len() - 1].strip_prefix("days=").unwrap_or("0").bytes();
            let added = days.map(|digit| clock::days_after(SATURDAY, (digit - b'0').into())).collect();
            let (id, line, service) = (row[0].to_owned(), network.lines.len(), Service { added, ..Service::default() });
            network.lines.push(Line { id: id.clone(), feed: 0, operator: "operator".to_owned(), route_type: 3 });
            network.trips.push(Trip { id, line, service, calls: calls.collect(), ..Trip::default() });
        }
        Self { network, changes: Vec::new(), wishes: Wishes::default(), engines: Vec::new() }
    }

    pub fn stop(&self, id: &str) -> StopIx {
        self.network.stops.iter().position(|stop| stop.id == id).unwrap()
    }

    /// A row of `transfers.txt`, between ends such as `B` or `B/T` for one trip. Without minutes it forbids the change.
    pub fn transfer(&mut self, from: &str, to: &str, minutes: Option<Secs>) {
        let [from, to] = [from, to].map(|end| {
            let (stop, trip) = end.split_once('/').map_or((end, None), |(stop, trip)| (stop, Some(trip.to_owned())));
            End { stop: self.stop(stop), line: None, trip }
        });
        let transfer_type = if minutes.is_some() { 2 } else { 3 };
        self.network.rows.push(TransferRow { from, to, transfer_type, time: minutes.map(|minutes| minutes * MINUTE) });
    }

    /// The engine of the last check, and its request's options.
    pub fn engine(&self) -> (&Engine, anyday::Options) {
        let engine = self.engines.last().expect("a check has been made");
        (engine, Bridge { network: &self.network, timetable: engine.timetable() }.options(&self.wishes))
    }

    /// Asks `A D 07:00`, `A D 07:00-09:00` or `A D by 09:00`, where `31:00` is 07:00 on day 1. A journey is spelled
    /// `T B V 08:50`: its trips with the stops at which the rider gets off between them, and its arrival.
    #[track_caller]
    pub fn check<const N: usize>(&mut self, request: &str, journeys: [&str; N]) {
        let zone = self.network.feeds[0];
        let instant = |text: &str| {
            let (date, time) = (clock::days_after(SATURDAY, time(text) / DAY), time(text) % DAY);
            clock::wall(zone, date, (time / HOUR) as i8, (time % HOUR / MINUTE) as i8, 0)
        };
        let words: Vec<&str> = request.split(' ').collect();
        let [from, to] = [words[0], words[1]].map(|id| Place::Stops(vec![self.stop(id)]));
        let when = match words[2].split_once('-') {
            Some((start, end)) => When::Window(instant(start), instant(end)),
            None if words[2] == "by" => When::ArriveBy(instant(words[3])),
            None => When::DepartAt(instant(words[2])),
        };
        let question = Question::Plan { from: from.clone(), to: to.clone(), when, wishes: self.wishes.clone() };
        let world = World::new(&self.network, &self.changes).unwrap();
        let expected = Expected::new(&world, &question);

        let setups = [Setup::OnDemand, Setup::Unreduced, Setup::Reduced];
        if self.engines.is_empty() {
            self.engines = setups.map(|setup| setup.engine(&self.network).unwrap()).into();
        }
        for (setup, engine) in setups.iter().zip(&mut self.engines) {
            *engine =
                Bridge { network: &self.network, timetable: engine.timetable() }.change(engine, &self.changes).unwrap();
            let bridge = Bridge { network: &self.network, timetable: engine.timetable() };
            let answer = plan(bridge, engine, &from, &to, when, &self.wishes).unwrap();
            let spelled: Vec<String> = answer.journeys.iter().map(|journey| spell(engine, journey)).collect();
            assert_eq!(spelled, journeys, "{setup:?}");
            if let Err(fault) = expected.check(engine) {
                panic!("{setup:?}: {fault}");
            }
        }
    }
}

/// Staying aboard is spelled `T = U`.
pub fn spell(engine: &Engine, journey: &Journey) -> String {
    let (timetable, mut words) = (engine.timetable(), Vec::new());
    let mut last_stop = None;
    for ride in journey.rides() {
        words.extend(
            last_stop.map(|stop| if ride.stay_seated { "=".to_owned() } else { timetable.stop(stop).id.clone() }),
        );
        words.push(ride.run.name().trip);
        last_stop = Some(ride.end().stop);
    }
    words.push(timetable.zone(last_stop.unwrap()).local(journey.arrival).format("%H:%M").to_string());
    words.join(" ")
}
