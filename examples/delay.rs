//! Delays a train of the bundled demo until a connection breaks, and plans again.
//!
//! Run it with `cargo run --example delay`.

use std::error::Error;

use anyday::places::PlaceIndex;
use anyday::{Change, Engine, Journey, Mode, Request, Seconds, When};
use chrono::NaiveDate;

fn main() -> Result<(), Box<dyn Error>> {
    let date: NaiveDate = "2026-07-04".parse()?;
    let engine = Engine::new(anyday::demo::timetable(date));
    let timetable = engine.timetable();

    let places = PlaceIndex::new(timetable);
    let from = places.resolve(timetable, "aurach universitat")?;
    let to = places.resolve(timetable, "firnegg")?;
    let nine = timetable.zone_at(&from).moment(date.and_time("09:00".parse()?));
    let request = Request::new(from, to, When::DepartAt(nine));

    let planned = soonest(&engine, &request)?;
    println!("As scheduled: {}", describe(&engine, &request, &planned));

    let train = planned.rides().find(|ride| ride.run.line().mode == Mode::Rail).ok_or("the journey has no train")?;
    for minutes in [1, 10] {
        // An engine never changes. Each list of changes makes a new one, which shares the timetable with the old.
        let delayed = engine.with_changes(&[Change::delay(train.run.name(), Seconds::minutes(minutes))])?;
        let journey = soonest(&delayed, &request)?;
        println!("With {} {minutes} min late: {}", train.run.line().name, describe(&delayed, &request, &journey));
    }
    Ok(())
}

/// Finds the journey that arrives first.
fn soonest(engine: &Engine, request: &Request) -> Result<Journey, Box<dyn Error>> {
    let journeys = engine.plan(request)?.journeys;
    Ok(journeys.into_iter().min_by_key(|journey| journey.arrival).ok_or("there is no journey")?)
}

/// Writes the lines of a journey and its arrival.
fn describe(engine: &Engine, request: &Request, journey: &Journey) -> String {
    let lines: Vec<&str> = journey.rides().map(|ride| ride.run.line().name.as_str()).collect();
    let arrival = engine.timetable().zone_at(&request.to).local(journey.arrival);
    format!("{}, arriving at {}", lines.join(" > "), arrival.format("%H:%M"))
}
