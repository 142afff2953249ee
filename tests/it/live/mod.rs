//! What a GTFS-Realtime message means.

mod causes;
mod detours;
pub(crate) mod encode;
mod extra_trips;
mod lists;
mod matching;
mod messages;
mod program;
mod random_detours;
mod service;
mod sources;
mod times;

use anyday::gtfs::realtime::{self, Message};
use anyday::{Change, Engine, ImportOptions, Moment, Options, Place, Progress, Request, RunName, Seconds, When, gtfs};
use chrono::{DateTime, NaiveDate};

use self::encode::encode;

/// `T` calls at platform `B1` of station `B`; `L` is a loop, `N` runs past midnight, `F` and `G` are frequency trips.
const FEED: [(&str, &str); 7] = [
    ("agency.txt", "agency_name,agency_url,agency_timezone\nExample,https://example.org,UTC\n"),
    (
        "stops.txt",
        "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n\
         A,A,50.0,8,0,\nB,B,50.1,8,1,\nB1,B,50.1,8,0,B\nB2,B,50.1,8,0,B\nC,C,50.2,8,0,\nD,D,50.3,8,0,\nE,E,50.4,8,0,\n",
    ),
    ("routes.txt", "route_id,route_short_name,route_type\nrail,S1,2\nbus,7,3\n"),
    (
        "trips.txt",
        "route_id,service_id,trip_id\nrail,work,T\nrail,work,back\nbus,work,L\nbus,work,N\nbus,work,F\nbus,work,G\n",
    ),
    (
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type\n\
         T,10:00:00,10:00:00,A,10,\nT,10:10:00,10:15:00,B1,20,\nT,10:20:00,10:20:00,C,30,\nT,10:30:00,10:30:00,D,40,1\n\
         back,10:00:00,10:00:00,D,10,\nback,10:30:00,10:30:00,A,20,\n\
         L,11:00:00,11:00:00,A,1,\nL,11:10:00,11:10:00,C,2,\nL,11:20:00,11:20:00,A,3,\nL,11:30:00,11:30:00,D,4,\n\
         N,25:00:00,25:00:00,A,1,\nN,25:20:00,25:20:00,C,2,\n\
         F,00:00:00,00:00:00,A,1,\nF,00:05:00,00:05:00,E,2,\nG,00:00:00,00:00:00,A,1,\nG,00:05:00,00:05:00,E,2,\n",
    ),
    (
        "frequencies.txt",
        "trip_id,start_time,end_time,headway_secs,exact_times\nF,08:00:00,09:00:00,600,1\nG,08:00:00,09:00:00,600,0\n",
    ),
    (
        "calendar.txt",
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
         work,1,1,1,1,1,0,0,20260601,20260630\n",
    ),
];

/// The start of Monday 1 June 2026.
const MONDAY: Moment = Moment(1_780_272_000);

/// `H:MM`, where the hour may pass 24.
fn clock(text: &str) -> Seconds {
    let (hours, minutes) = text.split_once(':').unwrap();
    Seconds::hours(hours.parse().unwrap()) + Seconds::minutes(minutes.parse().unwrap())
}

fn june(day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2026, 6, day).unwrap()
}

fn scheduled() -> Engine {
    scheduled_with(&[])
}

/// The feed, with each first text replaced by the second.
fn scheduled_with(edits: &[(&str, &str)]) -> Engine {
    let edit = |text: &str| edits.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new));
    let edited = FEED.map(|(name, text)| (name, edit(text)));
    let tables = edited.each_ref().map(|(name, text)| (*name, text.as_bytes()));
    Engine::new(gtfs::import_tables("live", &tables, &ImportOptions::default(), &Progress::new()).unwrap())
}

/// A message with one entity for each trip update. A word such as `@10:05` is that time from Monday's start.
fn message_at(timestamp: &str, updates: &[&str]) -> Vec<u8> {
    message_of(timestamp, &updates.iter().map(|update| format!("trip_update {{ {update} }}")).collect::<Vec<_>>())
}

/// The same for entities of any kind.
fn message_of(timestamp: &str, entities: &[impl AsRef<str>]) -> Vec<u8> {
    let entities: String = entities.iter().map(|entity| format!("entity {{ {} }} ", entity.as_ref())).collect();
    let text = format!("header {{ gtfs_realtime_version: \"2.0\" timestamp: {timestamp} }} {entities}");
    let spell =
        |word: &str| word.strip_prefix('@').map_or(word.to_owned(), |time| (MONDAY + clock(time)).0.to_string());
    encode(&text.split_whitespace().map(spell).collect::<Vec<_>>().join(" "))
}

/// The timetable under one message.
struct Live {
    engine: Engine,
    message: Message,
}

impl Live {
    fn new(updates: &[&str]) -> Self {
        Self::at("@09:55", updates)
    }

    fn at(timestamp: &str, updates: &[&str]) -> Self {
        Self::over(&scheduled(), &message_at(timestamp, updates))
    }

    fn over(engine: &Engine, bytes: &[u8]) -> Self {
        let message = realtime::read(engine.timetable(), bytes).unwrap();
        Self { engine: engine.with_changes(&[Change::Live(message.updates.clone())]).unwrap(), message }
    }

    /// One update for Monday's run of `trip`, made of stop time updates.
    fn stops(trip: &str, stops: &[&str]) -> Self {
        Self::new(&[&update(&format!("trip_id: {trip:?} start_date: \"20260601\""), stops)])
    }

    /// Monday's run, as `A 10:00, B1 10:10-10:15, (C 10:20)`; a skipped call is in brackets.
    fn run(&self, trip: &str) -> String {
        self.spell(&RunName::new(trip, june(1)))
    }

    fn spell(&self, name: &RunName) -> String {
        let Some(run) = self.engine.run(name) else { return "no such run".to_owned() };
        let time = |moment: Moment| DateTime::from_timestamp(moment.0, 0).unwrap().format("%H:%M");
        let calls = run.calls().map(|call| {
            let wait = if call.arrival == call.departure { String::new() } else { format!("{}-", time(call.arrival)) };
            let text = format!("{} {wait}{}", self.engine.timetable().stop(call.stop).id, time(call.departure));
            if call.skipped { format!("({text})") } else { text }
        });
        if run.is_cancelled() { "cancelled".to_owned() } else { calls.collect::<Vec<_>>().join(", ") }
    }

    fn place(&self, id: &str) -> Place {
        self.engine.timetable().find_stop(id).unwrap().into()
    }

    /// The trips of each journey that leaves on Monday in a window such as `["8:00", "9:00"]`.
    fn journeys(&self, from: &str, to: &str, window: [&str; 2], options: Options) -> Vec<String> {
        let when = When::DepartBetween(MONDAY + clock(window[0]), MONDAY + clock(window[1]));
        let mut request = Request::new(self.place(from), self.place(to), when);
        request.options = options;
        let journeys = self.engine.plan(&request).unwrap().journeys;
        journeys.iter().map(|it| it.rides().map(|ride| ride.run.name().trip).collect::<Vec<_>>().join(" ")).collect()
    }

    /// Matched, unmatched, and unmatched calls.
    fn counts(&self) -> [usize; 3] {
        [self.message.matched, self.message.unmatched, self.message.unmatched_calls]
    }
}

fn update(trip: &str, stops: &[&str]) -> String {
    let stops: String = stops.iter().map(|stop| format!("stop_time_update {{ {stop} }} ")).collect();
    format!("trip {{ {trip} }} {stops}")
}
