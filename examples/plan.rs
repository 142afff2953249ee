//! Plans a morning's journeys on the bundled demo, and prints each leg by leg.
//!
//! Run it with `cargo run --example plan`. For your own city, make the timetable with `anyday::gtfs::import`.

use std::error::Error;

use anyday::places::PlaceIndex;
use anyday::{Engine, Leg, Moment, Request, Seconds, StopId, Timetable, When};
use chrono::NaiveDate;

fn main() -> Result<(), Box<dyn Error>> {
    let date: NaiveDate = "2026-07-04".parse()?;
    let engine = Engine::new(anyday::demo::timetable(date));
    let timetable = engine.timetable();

    let places = PlaceIndex::new(timetable);
    let from = places.resolve(timetable, "aurach universitat")?;
    let to = places.resolve(timetable, "firnegg")?;

    // A request takes instants, so a wall-clock time goes through the zone of its place.
    let eight = timetable.zone_at(&from).moment(date.and_time("08:00".parse()?));
    let mut request = Request::new(from, to, When::DepartBetween(eight, eight + Seconds::minutes(30)));
    request.options.max_transfers = Some(2);

    for journey in engine.plan(&request)?.journeys {
        println!("{} min, transfers: {}", journey.duration().0 / 60, journey.transfers);
        for leg in &journey.legs {
            match leg {
                Leg::Ride(ride) => {
                    let start = describe(timetable, ride.start().stop, ride.start().departure);
                    let end = describe(timetable, ride.end().stop, ride.end().arrival);
                    println!("  {start} to {end} on {}", ride.run.line().name);
                }
                Leg::Walk(walk) => println!("  walk for {} s", (walk.arrival - walk.departure).0),
                // A later release may add kinds of leg.
                _ => {}
            }
        }
    }
    Ok(())
}

/// Writes the local time and the name of the stop.
fn describe(timetable: &Timetable, stop: StopId, moment: Moment) -> String {
    format!("{} {}", timetable.zone(stop).local(moment).format("%H:%M"), timetable.stop(stop).name)
}
