//! A journey step by step, in words.

use chrono::NaiveDate;

use crate::app::text::format::{self, Clock};
use crate::engine::{Call, Journey, Leg, Need, Options, Ride};
use crate::timetable::{Access, Known, Moment, Seconds, StopId, Timetable, Zone};

/// A change with less to spare than this is tight.
const TIGHT: Seconds = Seconds::minutes(2);

/// Whether a small delay would break the change into this ride.
pub(crate) fn is_tight(ride: &Ride) -> bool {
    ride.spare.is_some_and(|spare| spare < TIGHT)
}

/// A row of an itinerary.
pub(crate) enum Step<'a> {
    /// The rider is at a place.
    At {
        time: String,
        late: String,
        place: String,
        platform: &'a str,
    },
    Ride {
        leg: usize,
        ride: &'a Ride,
        words: String,
    },
    /// A walk, a change or staying aboard.
    Between {
        words: String,
        is_tight: bool,
    },
    Note(String),
}

/// The rows of a journey. Times are marked where their date is not that of the departure.
pub(crate) fn steps<'a>(
    timetable: &'a Timetable,
    journey: &'a Journey,
    options: &Options,
    clock: Clock,
) -> Vec<Step<'a>> {
    let (origin, destination) = format::journey_zones(timetable, journey);
    let date = origin.local(journey.departure).date_naive();
    let place = Places { timetable, clock, date };
    let mut steps = Vec::new();
    let mut walk = None;
    for (leg, part) in journey.legs.iter().enumerate() {
        match part {
            Leg::Walk(on_foot) => {
                if leg == 0 {
                    steps.push(place.end(on_foot.from, "Start", origin, on_foot.departure));
                }
                walk = Some(on_foot.arrival - on_foot.departure);
                if leg + 1 == journey.legs.len() {
                    steps.extend(between(walk, None));
                    steps.push(place.end(on_foot.to, "Destination", destination, on_foot.arrival));
                }
            }
            Leg::Ride(ride) => {
                let (start, end) = (ride.start(), ride.end());
                steps.extend(between(walk.take(), Some(ride)));
                steps.push(place.call(&start, start.scheduled_departure, start.departure));
                steps.push(Step::Ride { leg, ride, words: ride_words(ride) });
                steps.extend(notes(timetable, ride, options).into_iter().map(Step::Note));
                steps.push(place.call(&end, end.scheduled_arrival, end.arrival));
            }
        }
    }
    steps
}

struct Places<'a> {
    timetable: &'a Timetable,
    clock: Clock,
    date: NaiveDate,
}

impl<'a> Places<'a> {
    fn end(&self, stop: Option<StopId>, otherwise: &str, zone: &Zone, time: Moment) -> Step<'a> {
        let place = stop.map_or(otherwise, |stop| self.timetable.stop(stop).label()).to_owned();
        Step::At { time: self.clock.time_on(self.date, zone, time), late: String::new(), place, platform: "" }
    }

    fn call(&self, call: &Call, scheduled: Moment, actual: Moment) -> Step<'a> {
        let stop = self.timetable.stop(call.stop);
        let late = match format::delay(actual - scheduled) {
            minutes if minutes.is_empty() => minutes,
            minutes => format!("{minutes} min"),
        };
        let time = self.clock.time_on(self.date, self.timetable.zone(call.stop), actual);
        Step::At { time, late, place: stop.label().to_owned(), platform: &stop.platform }
    }
}

fn between(walk: Option<Seconds>, next: Option<&Ride>) -> Option<Step<'static>> {
    let walk = walk.map(walk_words);
    let words = match (walk, next.and_then(|ride| ride.spare)) {
        _ if next.is_some_and(|ride| ride.stay_seated) => "stay seated".to_owned(),
        (walk, Some(spare)) => {
            format!("{}, {} to spare", walk.as_deref().unwrap_or("change"), spare_words(spare))
        }
        (walk, None) => walk?,
    };
    Some(Step::Between { words, is_tight: next.is_some_and(is_tight) })
}

/// Rounded up, so that with the time to spare it adds up to the time between two rides.
fn walk_words(length: Seconds) -> String {
    match length.0 {
        ..=0 => "walk".to_owned(),
        1..60 => format!("walk {}", format::duration(length)),
        seconds => format!("walk {}", format::duration(Seconds::minutes((seconds + 59) / 60))),
    }
}

/// Rounded down, so that it never promises more than there is.
fn spare_words(spare: Seconds) -> String {
    match spare.0 {
        ..=0 => "no time".to_owned(),
        1..60 => format::duration(spare),
        seconds => format::duration(Seconds::minutes(seconds / 60)),
    }
}

/// What follows the line's name: `to Südtor, 3 stops, 51 min`.
fn ride_words(ride: &Ride) -> String {
    let stops = (ride.board + 1..=ride.alight).filter(|&call| !ride.run.call(call).skipped).count();
    let length = format::duration(format::by_the_clock(ride.start().departure, ride.end().arrival));
    format!("to {}, {}, {length}", ride.run.headsign(ride.board), format::count(stops, "stop"))
}

/// What a rider must know of a ride, and what the feed leaves open of the things that `options` ask for.
pub(crate) fn notes(timetable: &Timetable, ride: &Ride, options: &Options) -> Vec<String> {
    let (run, start, end) = (&ride.run, ride.start(), ride.end());
    let mut notes =
        Vec::from_iter(run.approximate_headway().map(|every| format!("about every {}", format::duration(every))));
    let phone = run.line().operator.map_or("", |operator| &timetable.operator(operator).phone);
    for (access, action) in [(start.pickup, "get on"), (end.drop_off, "get off")] {
        notes.extend(match access {
            Access::OnRequest => Some(format!("request stop: tell the driver to {action}")),
            Access::PhoneAhead if phone.is_empty() => Some(format!("phone ahead to {action}")),
            Access::PhoneAhead => Some(format!("phone ahead to {action}: {phone}")),
            Access::Regular | Access::Barred => None,
        });
    }
    if options.step_free != Need::No {
        let stops = [start.stop, end.stop].map(|stop| (timetable.stop(stop).step_free, timetable.stop(stop).label()));
        let parts = [(run.step_free(), "the vehicle")].into_iter().chain(stops);
        let open: Vec<&str> = parts.filter(|(known, _)| *known == Known::Unknown).map(|(_, name)| name).collect();
        notes.extend(
            (!open.is_empty()).then(|| format!("step-free access not known for {}", format::list(&open, "and"))),
        );
    }
    if options.bicycle != Need::No && run.bicycles() == Known::Unknown {
        notes.push("not known whether it takes bicycles".to_owned());
    }
    notes
}

/// "If I miss it" in words: `S2 at 09:12, arrives 30 min later`. `fallback` is the engine's answer.
pub(crate) fn if_missed(timetable: &Timetable, journey: &Journey, fallback: Option<&Journey>, clock: Clock) -> String {
    let Some(fallback) = fallback else { return "no way on".to_owned() };
    let date = format::journey_zones(timetable, journey).0.local(journey.departure).date_naive();
    let way = fallback.rides().next().map_or("walk".to_owned(), |ride| {
        let time = clock.time_on(date, timetable.zone(ride.start().stop), ride.start().departure);
        format!("{} at {}", ride.run.line().name, time.trim())
    });
    match fallback.arrival - journey.arrival {
        later if later > Seconds::ZERO => format!("{way}, arrives {} later", format::duration(later)),
        _ => format!("{way}, arrives no later"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_to_spare_is_rounded_down() {
        let words = [0, 59, 60, 119, 120, 3599].map(|seconds| spare_words(Seconds(seconds)));
        assert_eq!(words, ["no time", "59 s", "1 min", "1 min", "2 min", "59 min"]);
    }

    #[test]
    fn a_walk_is_rounded_up() {
        let words = [0, 40, 120, 121].map(|seconds| walk_words(Seconds(seconds)));
        assert_eq!(words, ["walk", "walk 40 s", "walk 2 min", "walk 3 min"]);
    }
}
