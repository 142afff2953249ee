//! A journey step by step, in words.

use std::fmt;

use chrono::NaiveDate;

use crate::advice::alerts::{Alerts, Bulletin};
use crate::advice::times;
use crate::advice::transfers::is_tight;
use crate::advice::walks::{OnFoot, WalkWay};
use crate::app::report::{live, walk};
use crate::app::text::format::{self, Clock};
use crate::app::text::names::{self, StopName};
use crate::app::text::time::TimeWriter;
use crate::engine::{Break, BreakCause, Call, Journey, Leg, Need, Options, Ride};
use crate::timetable::{Access, Known, Moment, Seconds, StopId, Timetable, Zone};

/// In a table, it stands between two lines where the vehicle goes on under another name.
pub(crate) const ABOARD_MARK: &str = "=";
/// What [`ABOARD_MARK`] means.
pub(crate) const STAY_ABOARD: &str = "stay aboard";
/// More would bury the journey.
const MOST_ALERTS_OF_A_RIDE: usize = 2;

/// One thing said in several ways, from the fullest to the shortest. It is displayed as the fullest.
#[derive(Debug)]
pub(crate) struct Wordings {
    full: String,
    shorter: Vec<String>,
}

impl Wordings {
    pub(super) fn new(full: String, shorter: Vec<String>) -> Self {
        Self { full, shorter }
    }

    pub(super) fn only(full: String) -> Self {
        Self::new(full, Vec::new())
    }

    fn map(self, reword: impl Fn(String) -> String) -> Self {
        Self::new(reword(self.full), self.shorter.into_iter().map(reword).collect())
    }

    /// The fullest comes first.
    pub fn all(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.full).chain(&self.shorter).map(String::as_str)
    }

    pub fn shortest(&self) -> &str {
        self.shorter.last().unwrap_or(&self.full)
    }

    /// The longest wording that `fits`, or the shortest if none does.
    pub fn longest_that(&self, fits: impl Fn(&str) -> bool) -> &str {
        self.all().find(|words| fits(words)).unwrap_or(self.shortest())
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
        /// As scheduled.
        time: String,
        /// The delay and the real time, or nothing.
        late: String,
        place: String,
        platform: &'a str,
    },
    Ride {
        ride: &'a Ride,
        words: Wordings,
    },
    /// A walk, a change, the stay at the via, or staying aboard.
    Between {
        words: Wordings,
        is_tight: bool,
    },
    Note(String),
    /// The most serious of the ride's alerts that no earlier ride has, and the number of the rest.
    Alerts {
        told: Vec<Bulletin<'a>>,
        untold: usize,
    },
}

/// The rides of a journey, grouped as a table names them. Rides between which the rider stays aboard and the line keeps
/// its name are one stretch.
pub(crate) fn stretches(journey: &Journey) -> Vec<Vec<&Ride>> {
    let rides: Vec<&Ride> = journey.rides().collect();
    rides.chunk_by(|ride, next| goes_on(ride, next)).map(<[_]>::to_vec).collect()
}

/// Whether two rides are of one stretch.
pub(crate) fn goes_on(ride: &Ride, next: &Ride) -> bool {
    next.stay_seated && ride.run.line().name == next.run.line().name
}

/// Whether a table shows the [`ABOARD_MARK`] for this journey.
pub(crate) fn has_aboard_mark(journey: &Journey) -> bool {
    stretches(journey).iter().any(|stretch| stretch[0].stay_seated)
}

/// Whether a call is only a point that the vehicle passes, where nobody gets on or off.
pub(crate) fn is_passing_point(call: &Call) -> bool {
    !call.pickup.is_open() && !call.drop_off.is_open()
}

/// The stops between boarding and alighting, with those that a closure or a live update has the run skip.
pub(crate) fn stops_on_the_way(ride: &Ride) -> impl Iterator<Item = Call> {
    (ride.board + 1..ride.alight).map(|index| ride.run.call(index)).filter(|call| !is_passing_point(call))
}

/// The local date on which a journey starts.
pub(crate) fn departure_date(timetable: &Timetable, journey: &Journey) -> NaiveDate {
    let (origin, _) = format::journey_zones(timetable, journey);
    origin.local(journey.departure).date_naive()
}

/// Shows a journey's times, which are marked where their date is not that of the departure.
pub(crate) fn time_writer<'a>(timetable: &'a Timetable, journey: &Journey, clock: Clock) -> TimeWriter<'a> {
    TimeWriter::of_journey(timetable, clock, departure_date(timetable, journey), journey)
}

/// The rows of a journey.
pub(crate) fn steps<'a>(
    timetable: &'a Timetable,
    journey: &'a Journey,
    options: &Options,
    alerts: &'a Alerts,
    OnFoot { names, ways }: OnFoot,
    clock: Clock,
) -> Vec<Step<'a>> {
    let (origin, destination) = format::journey_zones(timetable, journey);
    let place = Places { timetable, writer: time_writer(timetable, journey, clock) };
    let mut steps = Vec::new();
    let mut walk = None;
    let mut last_arrival = None;
    let mut alerts = alerts.told_on_rides(journey).into_iter();
    for (leg, part) in journey.legs.iter().enumerate() {
        match part {
            Leg::Walk(on_foot) => {
                if leg == 0 {
                    steps.push(place.on_foot(on_foot.from, names[0].unwrap_or("Start"), origin, on_foot.departure));
                }
                walk = Some(walk_wordings(times::walk_within(journey, on_foot), ways.of(on_foot)));
                if leg + 1 == journey.legs.len() {
                    steps.extend(walk.take().map(plain_walk));
                    let name = names[1].unwrap_or("Destination");
                    steps.push(place.on_foot(on_foot.to, name, destination, times::arrival_as_told(journey)));
                }
            }
            Leg::Ride(ride) => {
                let (start, end) = (ride.start(), ride.end());
                steps.extend(way_to(ride, last_arrival, walk.take()));
                last_arrival = Some(end.arrival);
                steps.push(place.call(Point::Boarding { leg, ride }, ride, &start, start.departure_times()));
                steps.push(Step::Ride { ride, words: ride_words(ride) });
                steps.extend(notes(timetable, ride, options).into_iter().map(Step::Note));
                steps.extend(alerts.next().and_then(alerts_step));
                steps.push(place.call(Point::Alighting(ride), ride, &end, end.arrival_times()));
            }
        }
    }
    steps
}

fn alerts_step(mut told: Vec<Bulletin<'_>>) -> Option<Step<'_>> {
    let untold = told.len().saturating_sub(MOST_ALERTS_OF_A_RIDE);
    told.truncate(MOST_ALERTS_OF_A_RIDE);
    (!told.is_empty()).then_some(Step::Alerts { told, untold })
}

struct Places<'a> {
    timetable: &'a Timetable,
    writer: TimeWriter<'a>,
}

impl<'a> Places<'a> {
    fn on_foot(&self, stop: Option<StopId>, otherwise: &str, zone: &'a Zone, at: Moment) -> Step<'a> {
        let place = stop.map_or(otherwise, |stop| StopName::of(self.timetable, stop).station).to_owned();
        let time = self.writer.at(zone, at).scheduled.to_string();
        Step::At { point: Point::OnFoot { zone, at }, time, late: String::new(), place, platform: "" }
    }

    fn call(&self, point: Point<'a>, ride: &Ride, call: &Call, times: (Moment, Moment)) -> Step<'a> {
        let stop = self.timetable.stop(call.stop);
        let shown = self.writer.call(&ride.run, call, times);
        let (time, late) = (shown.scheduled.to_string(), shown.change_words());
        Step::At { point, time, late, place: stop.label().to_owned(), platform: &stop.platform }
    }
}

/// How the rider gets from the ride that came in at `last_arrival` to this one. There is no step where a delay has
/// broken the link, since [`why_broken`] speaks there.
fn way_to(ride: &Ride, last_arrival: Option<Moment>, walk: Option<Wordings>) -> Option<Step<'static>> {
    if ride.stay_seated {
        if last_arrival.is_some_and(|arrival| ride.start().departure < arrival) {
            return None;
        }
        let direction = names::towards(ride.run.headsign(ride.board));
        let words = format!("{STAY_ABOARD}; it goes on as {} {direction}", ride.run.line().name);
        return Some(Step::Between { words: Wordings::only(words), is_tight: false });
    }
    let Some(spare) = ride.spare else { return walk.map(plain_walk) };
    if spare < Seconds::ZERO {
        return None;
    }
    let stay = ride.stay.filter(|&stay| stay > Seconds::ZERO).map(format::exact_duration);
    let doing = match (stay, walk) {
        (Some(stay), Some(walk)) => walk.map(|walk| format!("stay {stay} ({walk} meanwhile)")),
        (Some(stay), None) => Wordings::only(format!("stay {stay}")),
        (None, Some(walk)) => walk,
        (None, None) => Wordings::only("change".to_owned()),
    };
    let is_tight = is_tight(ride);
    let warning = if is_tight { ": tight!" } else { "" };
    let words = doing.map(|doing| format!("{doing}, {} to spare{warning}", spare_words(spare)));
    Some(Step::Between { words, is_tight })
}

fn plain_walk(words: Wordings) -> Step<'static> {
    Step::Between { words, is_tight: false }
}

/// `walk 6 min, 450 m, by Clevedon Road and Chepstow Road`.
fn walk_wordings(length: Seconds, way: Option<&WalkWay>) -> Wordings {
    let walk = walk_words(length);
    let mut all = way.into_iter().flat_map(walk::way_words).map(|way| format!("{walk}{way}"));
    Wordings::new(all.next().unwrap_or_else(|| walk.clone()), all.collect())
}

fn walk_words(length: Seconds) -> String {
    if length > Seconds::ZERO { format!("walk {}", format::walking_time(length)) } else { "walk".to_owned() }
}

/// Rounded down, so that it never promises more than there is.
fn spare_words(spare: Seconds) -> String {
    match spare.0 {
        ..=0 => "no time".to_owned(),
        1..60 => format::duration(spare),
        seconds => format::duration(Seconds::minutes(seconds / 60)),
    }
}

/// What follows the line's name: `no. 2663 to Südtor, 3 stops, 51 min`. The duration is dropped first, then the stops,
/// then the number.
fn ride_words(ride: &Ride) -> Wordings {
    let stops = stops_on_the_way(ride).chain([ride.end()]).filter(|call| !call.skipped).count();
    let length = format::duration(times::by_the_clock(ride.start().departure, ride.end().arrival));
    let direction = names::towards(ride.run.headsign(ride.board));
    let direction = names::long_name(ride.run.line()).map_or(direction.clone(), |name| format!("{name} {direction}"));
    let with_number =
        names::train_number(&ride.run).map_or(direction.clone(), |number| format!("no. {number} {direction}"));
    let with_stops = format!("{with_number}, {}", format::count(stops, "stop"));
    Wordings { full: format!("{with_stops}, {length}"), shorter: vec![with_stops, with_number, direction] }
}

/// What a rider must know of a ride, and what the feed leaves open of the things that `options` ask for.
pub(crate) fn notes(timetable: &Timetable, ride: &Ride, options: &Options) -> Vec<String> {
    let (run, start, end) = (&ride.run, ride.start(), ride.end());
    let mut notes =
        Vec::from_iter(run.approximate_headway().map(|every| format!("about every {}", format::duration(every))));
    notes.extend(live::detour(timetable, ride));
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

/// Why a journey fails, such as `missed at Talheim`.
pub(crate) fn why_broken(timetable: &Timetable, journey: &Journey, broken: Break) -> Wordings {
    let stop = StopName::of(timetable, broken.stop).station;
    let ride = if let Some(Leg::Ride(ride)) = journey.legs.get(broken.leg) { Some(ride) } else { None };
    let line = ride.map_or("", |ride| &ride.run.line().name);
    let is_left_out = |ride: &Ride| ride.run.calls().any(|call| call.is_left_out && call.stop == broken.stop);
    Wordings::only(match broken.cause {
        BreakCause::Missed if ride.is_some_and(|ride| ride.stay_seated) => {
            let short = format!("cannot {STAY_ABOARD}");
            let full = format!("{short} at {stop}: the next trip leaves before this one is in");
            return Wordings { full, shorter: vec![short] };
        }
        BreakCause::Missed => format!("missed at {stop}"),
        BreakCause::Cancelled => format!("{line} cancelled"),
        BreakCause::NotCalling if ride.is_some_and(is_left_out) => {
            format!("{line} leaves out {stop} on a {}", live::DETOUR)
        }
        BreakCause::NotCalling => format!("{line} passes {stop}"),
        BreakCause::ShortStay => format!("stay too short at {stop}"),
        BreakCause::NotStepFree => format!("not step-free at {stop}"),
    })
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
    let writer = time_writer(timetable, journey, clock);
    let time = |zone: &Zone, at: Moment| writer.at(zone, at).scheduled.to_string().trim().to_owned();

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
