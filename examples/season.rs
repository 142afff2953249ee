//! Shows, month by month, on how many days a mountain village of the bundled demo can be reached.
//!
//! Run it with `cargo run --example season`.

use std::error::Error;

use anyday::places::PlaceIndex;
use anyday::{Engine, Options, Seconds};
use chrono::{Datelike, NaiveDate};

fn main() -> Result<(), Box<dyn Error>> {
    let today: NaiveDate = "2026-07-04".parse()?;
    let engine = Engine::new(anyday::demo::timetable(today));

    let timetable = engine.timetable();
    let places = PlaceIndex::new(timetable);
    let from = places.resolve(timetable, "aurach hbf")?;
    let to = places.resolve(timetable, "sankt luzi")?;

    let days = engine.season(&from, &to, &Options::default())?;
    for month in days.chunk_by(|day, next| day.date.month() == next.date.month()) {
        // A day without service may still have a journey that waits overnight for the next day's.
        let day_trips: Vec<Seconds> =
            month.iter().filter_map(|day| day.fastest).filter(|&fastest| fastest <= Seconds::hours(4)).collect();
        let name = month[0].date.format("%b %Y");
        match day_trips.iter().min() {
            Some(fastest) => println!("{name}: on {} days, in {} min at best", day_trips.len(), fastest.0 / 60),
            None => println!("{name}: no journey within four hours"),
        }
    }
    Ok(())
}
