//! Why two days differ: the lines that one day's journeys rely on, and that the other day lacks or runs worse.

use chrono::NaiveDate;
use indexmap::IndexMap;

use super::difference::Difference;
use super::facts::{Counted, DayFacts, NIGHT, outline};
use super::median;
use crate::advice::query::Query;
use crate::advice::sources;
use crate::engine::{BoardEntry, BoardKind, DaySummary, Journey, Outline, QueryError, Ride, When};
use crate::timetable::{Moment, Place, Seconds, StopId, Timetable};

/// A line that carries a smaller share of a day's journeys explains nothing.
const LEAST_PERCENT: usize = 10;

/// The journeys of a date, and of the small hours after it.
pub(crate) struct PlannedDay {
    pub summary: DaySummary,
    /// Their departures count from the next midnight.
    small_hours: Vec<Outline>,
    walk: Option<Seconds>,
    midnight: Moment,
    journeys: Vec<Journey>,
}

impl PlannedDay {
    pub fn new(query: Query, date: NaiveDate) -> Result<Self, QueryError> {
        let zone = query.origin_zone();
        let (midnight, next_midnight) = (zone.midnight(date), zone.end_of_day(date) + Seconds(1));
        let answer = query.plan(When::DepartBetween(midnight, next_midnight + NIGHT - Seconds(1)))?;
        let (mut journeys, mut later): (Vec<_>, Vec<_>) =
            answer.journeys.into_iter().partition(|journey| journey.departure < next_midnight);
        journeys.sort_by_key(|journey| (journey.departure, journey.arrival));
        later.sort_by_key(|journey| journey.departure);
        let outlines = journeys.iter().map(|journey| outline(journey, midnight)).collect();
        Ok(Self {
            summary: DaySummary::new(date, zone, outlines, answer.walk),
            small_hours: later.iter().map(|journey| outline(journey, next_midnight)).collect(),
            walk: answer.walk,
            midnight,
            journeys,
        })
    }

    pub fn is_walkable(&self) -> bool {
        self.walk.is_some()
    }

    pub fn facts(&self, query: Query, counted: Counted) -> DayFacts {
        DayFacts::new(&self.summary, &self.small_hours, counted, self.is_walkable(), query.origin_zone())
    }

    /// The lines that the day relies on, the most used first. They carry a real share of the journeys that no later one
    /// overtakes, or of the direct ones.
    fn main_lines(&self, counted: Counted, is_direct_only: bool) -> Vec<MainLine<'_>> {
        let by_day = || {
            let journeys = self.journeys.iter().filter(move |journey| !is_direct_only || journey.transfers == 0);
            journeys.filter(move |journey| counted.is_by_day(&outline(journey, self.midnight)))
        };
        let is_overtaken =
            |one: &Journey| by_day().any(|other| other.departure >= one.departure && other.arrival < one.arrival);
        let sensible: Vec<&Journey> = by_day().filter(|journey| !is_overtaken(journey)).collect();
        let mut uses: IndexMap<&str, (&Ride, usize)> = IndexMap::new();
        for ride in sensible.iter().flat_map(|journey| journey.rides()) {
            uses.entry(&ride.run.line().name).or_insert((ride, 0)).1 += 1;
        }
        let lines = uses.sorted_by(|_, one, _, other| other.1.cmp(&one.1)).map(|(_, line)| line);
        let main = lines.filter(|&(_, count)| count * 100 >= sensible.len() * LEAST_PERCENT);
        main.map(|(ride, count)| MainLine { ride, carries_most: count * 2 > sensible.len() }).collect()
    }
}

struct MainLine<'a> {
    /// One of its rides.
    ride: &'a Ride,
    carries_most: bool,
}

/// A line that takes the traveller on one of two days only.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LineChange {
    pub name: String,
    /// The names of the ride's two ends, if the line runs elsewhere on the other day.
    pub stretch: Option<[String; 2]>,
    /// Whether most of the daytime journeys use it, on the day that has it.
    pub carries_most: bool,
    /// Whether its timetable does not reach the other day, so that nothing is known of it.
    pub lacks_timetable: bool,
}

/// How a line that takes the traveller on both days differs on the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alteration {
    Slower,
    Faster,
    LessOften,
    MoreOften,
}

impl Alteration {
    pub fn is_for_the_better(self) -> bool {
        matches!(self, Self::Faster | Self::MoreOften)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineChanges {
    pub gone: Vec<LineChange>,
    pub new: Vec<LineChange>,
    /// A stop on the way at which nothing calls by day any more, if the connection is lost.
    pub closed_stop: Option<String>,
    /// The lines that account for the difference, where none that is gone or new does.
    pub altered: Option<(Alteration, Vec<String>)>,
}

impl LineChanges {
    /// A line that still runs as before, and is only no longer worth taking, is no cause and is not named.
    pub fn between(query: Query, before: &PlannedDay, after: &PlannedDay) -> Self {
        let counted = Counted::among(&[before.summary.clone(), after.summary.clone()]);
        let (old, new) = (before.facts(query, counted), after.facts(query, counted));
        let difference = old.service().zip(new.service()).and_then(|(old, new)| Difference::between(old, new));
        let is_direct_only = matches!(difference, Some(Difference::Direct | Difference::NoDirect));
        let only_on = |day: &PlannedDay, other: &PlannedDay| {
            let lines = day.main_lines(counted, is_direct_only);
            lines.iter().filter_map(|line| missing(query, line, day, other)).collect()
        };
        let closed_stop = match new.service() {
            Some(_) => None,
            None => before.main_lines(counted, false).iter().find_map(|line| closed_end(query, line.ride, after)),
        };
        let gone: Vec<LineChange> = only_on(before, after);
        let new: Vec<LineChange> = only_on(after, before);
        let altered = match difference {
            Some(gain) if gain.is_for_the_better() && new.is_empty() => altered(query, counted, gain, after, before),
            Some(loss) if !loss.is_for_the_better() && gone.is_empty() => altered(query, counted, loss, before, after),
            _ => None,
        };
        Self { gone, new, closed_stop, altered }
    }
}

fn place_name(timetable: &Timetable, stop: StopId) -> &String {
    &timetable.stop(timetable.stop(stop).parent.unwrap_or(stop)).name
}

/// Many feeds have no stations, and a line may use another platform of the same name.
fn namesakes(timetable: &Timetable, stop: StopId) -> Place {
    let name = place_name(timetable, stop);
    Place::Stops(timetable.stops().filter(|(_, stop)| stop.name == *name).map(|(id, _)| id).collect())
}

/// The name of an end of the ride at which nothing arrives or leaves on `day`.
fn closed_end(query: Query, ride: &Ride, day: &PlannedDay) -> Option<String> {
    let morning = day.midnight + NIGHT;
    let is_closed = |&stop: &StopId| {
        let place = namesakes(query.timetable(), stop);
        let calls = |kind| query.engine.board(&place, kind, morning, day.midnight + Seconds::DAY);
        [BoardKind::Departures, BoardKind::Arrivals].into_iter().all(|kind| calls(kind).is_ok_and(|it| it.is_empty()))
    };
    let stop = [ride.start().stop, ride.end().stop].into_iter().find(is_closed)?;
    Some(place_name(query.timetable(), stop).clone())
}

/// The days between the morning of `day` and one of its rides.
fn days_later(ride: &Ride, day: &PlannedDay) -> i32 {
    (ride.start().departure - day.midnight - NIGHT).0.div_euclid(Seconds::DAY.0).max(0)
}

/// How long each run of the ride's line takes between the same two places, so many days after `day`.
fn ride_times(query: Query, ride: &Ride, day: &PlannedDay, days_later: i32) -> Option<Vec<Seconds>> {
    let timetable = query.timetable();
    let morning = day.midnight + NIGHT + Seconds::hours(24 * days_later);
    let start = namesakes(timetable, ride.start().stop);
    let calls = query.engine.board(&start, BoardKind::Departures, morning, morning + Seconds::DAY).ok()?;
    let end = place_name(timetable, ride.end().stop);
    let time = |entry: &BoardEntry| {
        let (run, start) = (&entry.run, entry.run.call(entry.call));
        if run.line().name != ride.run.line().name || run.is_cancelled() || start.skipped {
            return None;
        }
        let mut onward = run.calls().skip(entry.call + 1);
        Some(onward.find(|call| !call.skipped && place_name(timetable, call.stop) == end)?.arrival - start.departure)
    };
    Some(calls.iter().filter_map(time).collect())
}

/// `None` if a line of `day` joins the same two places on the `other` day.
fn missing(query: Query, line: &MainLine, day: &PlannedDay, other: &PlannedDay) -> Option<LineChange> {
    let MainLine { ride, carries_most } = *line;
    let days_later = days_later(ride, day);
    if !ride_times(query, ride, other, days_later)?.is_empty() {
        return None;
    }
    let (timetable, name) = (query.timetable(), &ride.run.line().name);
    let date = other.summary.date + chrono::TimeDelta::days(days_later.into());
    let ends = || [ride.start().stop, ride.end().stop].map(|stop| place_name(timetable, stop).clone());
    let stretch = runs_at_all(timetable, name, date).then(ends);
    let is_unknown = |id| stretch.is_none() && sources::lacks_timetable(timetable, id, timetable.day(date));
    let lacks_timetable = ride.run.line_id().is_some_and(is_unknown);
    Some(LineChange { name: name.clone(), stretch, carries_most, lacks_timetable })
}

/// The main lines of the `better` day that are slower on the `worse` one, or else rarer. Each must be able to cause the
/// `difference`: fewer runs make no journey slower, and a slower ride takes none away.
fn altered(
    query: Query,
    counted: Counted,
    difference: Difference,
    better: &PlannedDay,
    worse: &PlannedDay,
) -> Option<(Alteration, Vec<String>)> {
    let (least_delay, may_be_waiting) = match difference {
        Difference::Slower(by) | Difference::Faster(by) => (Some(Seconds(by.0 / 2)), false),
        Difference::MostlySlower(by) | Difference::MostlyFaster(by) => (Some(Seconds(by.0 / 2)), true),
        Difference::Fewer(_) | Difference::More(_) => (None, true),
        Difference::NoDirect | Difference::Direct | Difference::EndsEarlier(_) => return None,
    };
    let (mut slower, mut rarer) = (Vec::new(), Vec::new());
    for MainLine { ride, .. } in better.main_lines(counted, false) {
        let times = |day| ride_times(query, ride, day, days_later(ride, better));
        let (good, bad) = (times(better)?, times(worse)?);
        let delay = median(bad.iter().copied()).zip(median(good.iter().copied())).map(|(bad, good)| bad - good);
        if delay.zip(least_delay).is_some_and(|(delay, least)| delay >= least) {
            slower.push(ride.run.line().name.clone());
        } else if may_be_waiting && bad.len() * 5 <= good.len() * 4 {
            rarer.push(ride.run.line().name.clone());
        }
    }
    let is_gain = difference.is_for_the_better();
    if slower.is_empty() {
        (!rarer.is_empty()).then_some((if is_gain { Alteration::MoreOften } else { Alteration::LessOften }, rarer))
    } else {
        Some((if is_gain { Alteration::Faster } else { Alteration::Slower }, slower))
    }
}

fn runs_at_all(timetable: &Timetable, line: &str, date: NaiveDate) -> bool {
    let (data, day) = (&timetable.data, timetable.day(date));
    data.trips.iter().any(|trip| data.day_sets[trip.days].contains(day) && timetable.line(trip.line).name == line)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advice::sample::{DATE, Sample};

    /// How the line differs on a day without the `cancelled` trips, and then on the day after it.
    fn alterations(trips: &[String], cancelled: impl Iterator<Item = String>) -> [Option<Alteration>; 2] {
        let sample = Sample::new(&trips.iter().map(String::as_str).collect::<Vec<_>>());
        let sample = sample.with(&cancelled.map(|trip| Sample::cancel(&trip)).collect::<Vec<_>>());
        let [odd, usual] = [DATE, DATE.succ_opt().unwrap()].map(|date| PlannedDay::new(sample.query(), date).unwrap());
        let altered = |before, after| LineChanges::between(sample.query(), before, after).altered.map(|(how, _)| how);
        [altered(&usual, &odd), altered(&odd, &usual)]
    }

    fn hourly(name: &str, leaves: u32, arrives: u32) -> Vec<String> {
        (6..22).map(|hour| format!("{name}{hour} a {hour}:{leaves:02} c {hour}:{arrives:02}")).collect()
    }

    fn all(name: &str) -> impl Iterator<Item = String> {
        (6..22).map(move |hour| format!("{name}{hour}"))
    }

    #[test]
    fn a_line_with_half_its_runs_is_the_cause_of_a_thinner_day() {
        let trips = [hourly("full", 0, 20), hourly("half", 30, 50)].concat();
        assert_eq!(alterations(&trips, all("half")), [Some(Alteration::LessOften), Some(Alteration::MoreOften)]);
        assert_eq!(alterations(&trips, all("half").take(1)), [None, None]);
    }

    #[test]
    fn a_line_whose_rides_are_longer_is_the_cause_of_a_slower_day() {
        let trips = [hourly("fast", 0, 20), hourly("slow", 0, 50)].concat();
        assert_eq!(alterations(&trips, all("fast")), [Some(Alteration::Slower), Some(Alteration::Faster)]);
    }
}
