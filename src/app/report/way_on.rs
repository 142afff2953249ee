//! A broken journey's way on, in words.

use super::itinerary;
use crate::advice::way_on::rides_kept;
use crate::app::text::format::{self, Clock};
use crate::engine::{Break, Journey};
use crate::timetable::{Moment, Timetable, Zone};

/// Why a journey fails and what to do: `missed at Brunnmatt; take R 41 at 10:27, arrive 11:03`. `rerouted` is the
/// journey as it now goes, if there is a way on.
pub(crate) fn sentence(
    timetable: &Timetable,
    journey: &Journey,
    broken: Break,
    rerouted: Option<&Journey>,
    clock: Clock,
) -> String {
    let why = itinerary::why_broken(timetable, journey, broken);
    let Some(rerouted) = rerouted else { return format!("{why}; there is no way on") };
    let writer = itinerary::time_writer(timetable, rerouted, clock);
    let time = |zone: &Zone, at: Moment| writer.at(zone, at).scheduled.to_string().trim().to_owned();
    let kept = rides_kept(journey, broken);
    let way = match rerouted.rides().nth(kept) {
        Some(ride) => {
            let start = ride.start();
            format!("take {} at {}", ride.run.line().name, time(timetable.zone(start.stop), start.departure))
        }
        None if kept == 0 => "walk all the way".to_owned(),
        None => "walk the rest".to_owned(),
    };
    let (_, destination) = format::journey_zones(timetable, rerouted);
    format!("{why}; {way}, arrive {}", time(destination, rerouted.arrival))
}
