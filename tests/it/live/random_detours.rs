//! Random detours give the answers of a feed that has been changed in the same way and imported afresh.

use std::fmt::Write;

use anyday::{Change, Engine, ImportOptions, Progress, Request, RunName, Seconds, When, gtfs};
use fastrand::Rng;

use super::{FEED, Live, MONDAY, june, message_of};

const CASES: u64 = 40;
const TRIPS: usize = 6;
/// The feed has the first of these stops, and the message brings the others.
const STOPS: usize = 9;
const OLD_STOPS: usize = 7;

#[derive(Clone, Copy)]
struct Call {
    stop: usize,
    arrival: i32,
    departure: i32,
}

/// Neighbours are within a walk of each other, or just beyond it.
fn latitude(stop: usize) -> f64 {
    [50.0, 50.002, 50.02, 50.04, 50.043, 50.06, 50.08, 50.022, 50.1][stop]
}

fn import(stop_count: usize, trips: &[Vec<Call>], sequence: fn(usize) -> usize) -> Engine {
    let mut stops = "stop_id,stop_name,stop_lat,stop_lon\n".to_owned();
    (0..stop_count).for_each(|stop| writeln!(stops, "s{stop},s{stop},{},8", latitude(stop)).unwrap());
    let mut names = "route_id,service_id,trip_id\n".to_owned();
    let mut calls = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned();
    let clock = |time: i32| format!("{}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60);
    for (trip, its_calls) in trips.iter().enumerate() {
        writeln!(names, "bus,monday,t{trip}").unwrap();
        for (index, &Call { stop, arrival, departure }) in its_calls.iter().enumerate() {
            writeln!(calls, "t{trip},{},{},s{stop},{}", clock(arrival), clock(departure), sequence(index)).unwrap();
        }
    }
    let dates = "service_id,date,exception_type\nmonday,20260601,1\n";
    let own =
        [("stops.txt", &*stops), ("trips.txt", &names), ("stop_times.txt", &calls), ("calendar_dates.txt", dates)];
    let tables: Vec<_> =
        [FEED[0], FEED[2]].into_iter().chain(own).map(|(name, text)| (name, text.as_bytes())).collect();
    Engine::new(gtfs::import_tables("random", &tables, &ImportOptions::default(), &Progress::new()).unwrap())
}

fn old_sequence(index: usize) -> usize {
    10 * index + 5
}

fn random_trip(dice: &mut Rng) -> Vec<Call> {
    let mut stops: Vec<usize> = (0..OLD_STOPS).collect();
    dice.shuffle(&mut stops);
    stops.truncate(dice.usize(4..=OLD_STOPS));
    let mut time = 8 * 3600 + 60 * dice.i32(0..60);
    let call = |stop| {
        let arrival = time + 60 * dice.i32(8..15);
        time = arrival + 60 * dice.i32(0..2);
        Call { stop, arrival, departure: time }
    };
    stops.into_iter().map(call).collect()
}

/// Returns some modifications in protobuf's text form, and the calls that the reference makes of them.
fn modify(dice: &mut Rng, old: &[Call]) -> (String, Vec<Call>) {
    let selector = |dice: &mut Rng, index: usize| {
        if dice.bool() {
            format!("stop_sequence: {}", old_sequence(index))
        } else {
            format!("stop_id: \"s{}\"", old[index].stop)
        }
    };
    let (mut text, mut new) = (String::new(), Vec::<Call>::new());
    let (mut index, mut delay) = (0, 0);
    while index < old.len() {
        if dice.u8(..3) == 0 {
            let replaced = dice.usize(..=2.min(old.len() - index));
            let count = dice.usize(usize::from(replaced == 0)..=2);
            let propagated = 60 * dice.i32(-2..6);
            write!(text, "modifications {{ start_stop_selector {{ {} }} ", selector(dice, index)).unwrap();
            if replaced > 0 {
                write!(text, "end_stop_selector {{ {} }} ", selector(dice, index + replaced - 1)).unwrap();
            }
            let neighbours = new.last().copied().zip(old.get(index + replaced));
            let neighbours = if dice.bool() { neighbours } else { None };
            let reference = new.last().unwrap_or(&old[0]).arrival;
            for place in 1..=count as i32 {
                let stop = dice.usize(..STOPS);
                write!(text, "replacement_stops {{ stop_id: \"s{stop}\" ").unwrap();
                let time = if let Some((before, after)) = neighbours {
                    before.departure
                        + (after.arrival + delay + propagated - before.departure) * place / (count as i32 + 1)
                } else {
                    let travel = 150 * place - if index == 0 { 400 } else { 0 };
                    write!(text, "travel_time_to_stop: {travel} ").unwrap();
                    reference + travel
                };
                text += "} ";
                new.push(Call { stop, arrival: time, departure: time });
            }
            write!(text, "propagated_modification_delay: {propagated} }} ").unwrap();
            index += replaced;
            delay += propagated;
        }
        // Spans may not touch, so the next call stays.
        let later = |call: &Call| Call { arrival: call.arrival + delay, departure: call.departure + delay, ..*call };
        new.extend(old.get(index).map(later));
        index += 1;
    }
    if new.len() < 2 { modify(dice, old) } else { (text, new) }
}

/// Every run's calls, and the journeys between all stops at which something calls.
fn answers(engine: &Engine, stops: &[usize]) -> Vec<String> {
    let timetable = engine.timetable();
    let mut answers = Vec::new();
    for trip in 0..TRIPS {
        let run = engine.run(&RunName::new(format!("t{trip}"), june(1))).unwrap();
        for call in run.calls().filter(|call| !call.skipped) {
            let times = [call.scheduled_arrival, call.arrival, call.scheduled_departure, call.departure];
            answers.push(format!("t{trip} {} {} {times:?}", call.sequence, timetable.stop(call.stop).id));
        }
    }
    let find = |stop: usize| timetable.find_stop(&format!("s{stop}")).unwrap();
    for (from, to) in stops.iter().flat_map(|&from| stops.iter().map(move |&to| (from, to))).filter(|it| it.0 != it.1) {
        let when = When::DepartBetween(MONDAY + Seconds::hours(7), MONDAY + Seconds::hours(12));
        let journeys = engine.plan(&Request::new(find(from), find(to), when)).unwrap().journeys;
        answers
            .extend(journeys.iter().map(|it| format!("s{from} s{to} {:?}", (it.departure, it.arrival, it.transfers))));
    }
    answers
}

#[test]
fn answers_equal_those_of_a_fresh_import() {
    for seed in 0..CASES {
        let dice = &mut Rng::with_seed(seed);
        let old: Vec<Vec<Call>> = (0..TRIPS).map(|_| random_trip(dice)).collect();
        let (mut entities, mut plain_updates, mut new) = (Vec::new(), Vec::new(), Vec::new());
        for (trip, calls) in old.iter().enumerate() {
            let (text, calls) = modify(dice, calls);
            let selection = format!(r#"selected_trips {{ trip_ids: "t{trip}" }} service_dates: "20260601""#);
            entities.push(format!(r#"id: "m{trip}" trip_modifications {{ {selection} {text} }}"#));
            if dice.bool() {
                let (sequence, delay) = (dice.usize(1..=calls.len()), 60 * dice.i32(-3..10));
                let late = format!("stop_time_update {{ stop_sequence: {sequence} arrival {{ delay: {delay} }} }}");
                let modified =
                    format!(r#"modified_trip {{ modifications_id: "m{trip}" affected_trip_id: "t{trip}" }}"#);
                entities.push(format!("trip_update {{ trip {{ {modified} }} {late} }}"));
                plain_updates.push(format!(r#"trip_update {{ trip {{ trip_id: "t{trip}" }} {late} }}"#));
            }
            new.push(calls);
        }
        let new_stop = |stop| format!(r#"stop {{ stop_id: "s{stop}" stop_lat: {} stop_lon: 8.0 }}"#, latitude(stop));
        entities.extend((OLD_STOPS..STOPS).map(new_stop));

        let scheduled = import(OLD_STOPS, &old, old_sequence);
        if seed % 2 == 0 {
            scheduled.preprocess(&Progress::new()).unwrap();
        }
        let detoured = Live::over(&scheduled, &message_of("@08:00", &entities));
        let afresh = Live::over(&import(STOPS, &new, |index| index + 1), &message_of("@08:00", &plain_updates));
        assert_eq!(detoured.counts()[1..], [0, 0], "seed {seed}: {:?}", detoured.message.notes);

        let served: Vec<usize> =
            (0..STOPS).filter(|&stop| new.iter().flatten().any(|call| call.stop == stop)).collect();
        let own = Change::delay_from(RunName::new("t0", june(1)), Seconds(300), dice.u32(1..=new[0].len() as u32));
        let [found, expected] = [detoured, afresh].map(|Live { engine, message }| {
            answers(&engine.with_changes(&[Change::Live(message.updates), own.clone()]).unwrap(), &served)
        });
        assert_eq!(found, expected, "seed {seed}: {entities:#?}");
    }
}
