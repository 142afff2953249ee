//! A broken journey's way on, in words.

use super::itinerary;
use crate::advice::times;
use crate::advice::way_on::rides_kept;
use crate::app::text::format::{self, Clock};
use crate::app::text::time::TimeWriter;
use crate::engine::{Break, Journey};
use crate::timetable::{Moment, Timetable, Zone};

/// Why a journey fails and what to do: `missed at Brunnmatt; take R 41 at 10:27, arrive 11:03`. `rerouted` is the
/// journey as it now goes, if there is a way on. One that goes on only on a later day names that day.
pub(crate) fn sentence(
    timetable: &Timetable,
    journey: &Journey,
    broken: Break,
    rerouted: Option<&Journey>,
    clock: Clock,
) -> String {
    let why = itinerary::why_broken(timetable, journey, broken);
    let Some(rerouted) = rerouted else { return format!("{why}; there is no way on") };
    let kept = rides_kept(journey, broken);
    let boarding = rerouted.rides().nth(kept).map(|ride| (ride, ride.start()));
    let planned_date = itinerary::departure_date(timetable, journey);
    let date = boarding
        .as_ref()
        .map_or(planned_date, |(_, start)| timetable.zone(start.stop).local(start.departure).date_naive());
    let writer = TimeWriter::of_journey(timetable, clock, date, rerouted);
    let time = |zone: &Zone, at: Moment| writer.at(zone, at).scheduled.to_string().trim().to_owned();
    let way = match boarding {
        Some((ride, start)) => {
            let day = if date == planned_date { String::new() } else { format!(" on {}", format::short_date(date)) };
            format!("take {}{day} at {}", ride.run.line().name, time(timetable.zone(start.stop), start.departure))
        }
        None if kept == 0 => "walk all the way".to_owned(),
        None => "walk the rest".to_owned(),
    };
    let (_, destination) = format::journey_zones(timetable, rerouted);
    format!("{why}; {way}, arrive {}", time(destination, times::arrival_as_told(rerouted)))
}
