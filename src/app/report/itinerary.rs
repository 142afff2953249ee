//! A journey step by step, in words.

use std::fmt;

use chrono::NaiveDate;

use crate::advice::times;
use crate::advice::transfers::is_tight;
use crate::app::text::format::{self, Clock};
use crate::engine::{Call, Journey, Leg, Need, Options, Ride};
use crate::timetable::{Access, Known, Moment, Seconds, StopId, Timetable, Zone};

/// One thing said in several ways, from the fullest to the shortest. It is displayed as the fullest.
#[derive(Debug)]
pub(crate) struct Wordings {
    full: String,
    shorter: Vec<String>,
}

impl Wordings {
    fn only(full: String) -> Self {
        Self { full, shorter: Vec::new() }
    }

    /// The longest wording that `fits`, or the shortest if none does.
    pub fn longest_that(&self, fits: impl Fn(&str) -> bool) -> &str {
        let shortest = self.shorter.last().unwrap_or(&self.full);
        std::iter::once(&self.full).chain(&self.shorter).find(|words| fits(words)).unwrap_or(shortest)
    }
}

impl fmt::Display for Wordings {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.full)
    }
}

/// Why a place is in an itinerary.
pub(crate) enum Point<'a> {
    /// The first walk starts here, or the last one ends here.
    OnFoot {
        zone: &'a Zone,
        at: Moment,
    },
    Boarding {
        leg: usize,
        ride: &'a Ride,
    },
    Alighting(&'a Ride),
}

/// A row of an itinerary.
pub(crate) enum Step<'a> {
    /// The rider is at a place.
    At {
        point: Point<'a>,
        time: String,
        late: String,
        place: String,
        platform: &'a str,
    },
    Ride {
        leg: usize,
        ride: &'a Ride,
        words: Wordings,
    },
    /// A walk, a change or staying aboard.
    Between {
        words: String,
        is_tight: bool,
    },
    Note(String),
}

/// The local date on which a journey starts.
pub(crate) fn departure_date(timetable: &Timetable, journey: &Journey) -> NaiveDate {
    let (origin, _) = format::journey_zones(timetable, journey);
    origin.local(journey.departure).date_naive()
}

/// The rows of a journey. Times are marked where their date is not that of the departure.
pub(crate) fn steps<'a>(
    timetable: &'a Timetable,
    journey: &'a Journey,
    options: &Options,
    clock: Clock,
) -> Vec<Step<'a>> {
    let (origin, destination) = format::journey_zones(timetable, journey);
    let place = Places { timetable, clock, date: departure_date(timetable, journey) };
    let mut steps = Vec::new();
    let mut walk = None;
    for (leg, part) in journey.legs.iter().enumerate() {
        match part {
            Leg::Walk(on_foot) => {
                if leg == 0 {
                    steps.push(place.on_foot(on_foot.from, "Start", origin, on_foot.departure));
                }
                walk = Some(on_foot.arrival - on_foot.departure);
                if leg + 1 == journey.legs.len() {
                    steps.extend(between(walk, None));
                    steps.push(place.on_foot(on_foot.to, "Destination", destination, on_foot.arrival));
                }
            }
            Leg::Ride(ride) => {
                let (start, end) = (ride.start(), ride.end());
                steps.extend(between(walk.take(), Some(ride)));
                steps.push(place.call(
                    Point::Boarding { leg, ride },
                    &start,
                    start.scheduled_departure,
                    start.departure,
                ));
                steps.push(Step::Ride { leg, ride, words: ride_words(ride) });
                steps.extend(notes(timetable, ride, options).into_iter().map(Step::Note));
                steps.push(place.call(Point::Alighting(ride), &end, end.scheduled_arrival, end.arrival));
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
    fn on_foot(&self, stop: Option<StopId>, otherwise: &str, zone: &'a Zone, at: Moment) -> Step<'a> {
        let place = stop.map_or(otherwise, |stop| self.timetable.stop(stop).label()).to_owned();
        let time = self.clock.time_on(self.date, zone, at);
        Step::At { point: Point::OnFoot { zone, at }, time, late: String::new(), place, platform: "" }
    }

    fn call(&self, point: Point<'a>, call: &Call, scheduled: Moment, actual: Moment) -> Step<'a> {
        let stop = self.timetable.stop(call.stop);
        let late = match format::delay(actual - scheduled) {
            minutes if minutes.is_empty() => minutes,
            minutes => format!("{minutes} min"),
        };
        let time = self.clock.time_on(self.date, self.timetable.zone(call.stop), actual);
        Step::At { point, time, late, place: stop.label().to_owned(), platform: &stop.platform }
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

/// What follows the line's name: `to Südtor, 3 stops, 51 min`. The duration is dropped first, then the stops.
fn ride_words(ride: &Ride) -> Wordings {
    let stops = (ride.board + 1..=ride.alight).filter(|&call| !ride.run.call(call).skipped).count();
    let length = format::duration(times::by_the_clock(ride.start().departure, ride.end().arrival));
    let direction = format!("to {}", ride.run.headsign(ride.board));
    let with_stops = format!("{direction}, {}", format::count(stops, "stop"));
    Wordings { full: format!("{with_stops}, {length}"), shorter: vec![with_stops, direction] }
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

/// "If I miss it" in words: `S2 at 09:12, arrives 30 min later`, or `walk 6 min, arrive 10:41` if the way on has no
/// ride. `fallback` is the engine's answer.
pub(crate) fn if_missed(
    timetable: &Timetable,
    journey: &Journey,
    fallback: Option<&Journey>,
    clock: Clock,
) -> Wordings {
    let Some(fallback) = fallback else { return Wordings::only("no way on".to_owned()) };
    let date = departure_date(timetable, journey);
    let time = |zone: &Zone, at: Moment| clock.time_on(date, zone, at).trim().to_owned();

    let Some(ride) = fallback.rides().next() else {
        let (_, destination) = format::journey_zones(timetable, fallback);
        let walk = walk_words(fallback.duration());
        return Wordings::only(format!("{walk}, arrive {}", time(destination, fallback.arrival)));
    };
    let start = ride.start();
    let way = format!("{} at {}", ride.run.line().name, time(timetable.zone(start.stop), start.departure));
    let lost = fallback.arrival - journey.arrival;
    let later = if lost > Seconds::ZERO { format!("{} later", format::duration(lost)) } else { "no later".to_owned() };
    Wordings { full: format!("{way}, arrives {later}"), shorter: vec![format!("{way}, {later}")] }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;
    use crate::demo;
    use crate::engine::Walk;

    const DAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    static TIMETABLE: LazyLock<Timetable> = LazyLock::new(|| demo::timetable(DAY));

    /// A journey that is one walk, starting at this time on [`DAY`].
    fn on_foot(hour: u32, minute: u32, length: Seconds) -> Journey {
        let departure = TIMETABLE.clock().moment(DAY.and_hms_opt(hour, minute, 0).unwrap());
        let arrival = departure + length;
        let walk = Walk { from: TIMETABLE.stops().map(|(stop, _)| stop).next(), to: None, departure, arrival };
        Journey { departure, arrival, transfers: 0, legs: vec![Leg::Walk(walk)] }
    }

    #[test]
    fn a_way_on_without_a_ride_gives_the_walk_and_the_arrival() {
        let journey = on_foot(10, 0, Seconds::minutes(38));
        let words = |fallback, clock| if_missed(&TIMETABLE, &journey, Some(&fallback), clock).to_string();
        assert_eq!(words(on_foot(10, 35, Seconds::minutes(6)), Clock::Hours24), "walk 6 min, arrive 10:41");
        assert_eq!(words(on_foot(13, 35, Seconds::minutes(6)), Clock::Hours12), "walk 6 min, arrive 1:41pm");
        assert_eq!(words(on_foot(23, 58, Seconds::minutes(6)), Clock::Hours24), "walk 6 min, arrive 00:04+1");
        assert_eq!(if_missed(&TIMETABLE, &journey, None, Clock::Hours24).to_string(), "no way on");
    }

    #[test]
    fn the_longest_wording_that_fits_is_chosen_or_else_the_shortest() {
        let shorter = vec!["to Au, Post, 3 stops".to_owned(), "to Au, Post".to_owned()];
        let wordings = Wordings { full: "to Au, Post, 3 stops, 9 min".to_owned(), shorter };
        let chosen = [27, 26, 19, 5].map(|room| wordings.longest_that(|words| words.len() <= room));
        assert_eq!(chosen, ["to Au, Post, 3 stops, 9 min", "to Au, Post, 3 stops", "to Au, Post", "to Au, Post"]);
    }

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
