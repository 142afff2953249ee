//! Why two days differ: the lines that one day's journeys rely on, and that the other day lacks.

use chrono::NaiveDate;
use indexmap::IndexMap;

use super::difference::Difference;
use super::facts::{Counted, DayFacts, NIGHT};
use crate::advice::query::Query;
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

fn outline(journey: &Journey, midnight: Moment) -> Outline {
    Outline { departure: journey.departure - midnight, duration: journey.duration(), transfers: journey.transfers }
}

/// A line that takes the traveller on one of two days only.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LineChange {
    pub name: String,
    /// The names of the ride's two ends, if the line runs elsewhere on the other day.
    pub stretch: Option<[String; 2]>,
    /// Whether most of the daytime journeys use it, on the day that has it.
    pub carries_most: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineChanges {
    pub gone: Vec<LineChange>,
    pub new: Vec<LineChange>,
    /// A stop on the way at which nothing calls by day any more, if the connection is lost.
    pub closed_stop: Option<String>,
}

impl LineChanges {
    /// A line that still runs, and is only no longer worth taking, is no cause and is not named.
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
        Self { gone: only_on(before, after), new: only_on(after, before), closed_stop }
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

/// `None` if a line of `day` joins the same two places on the `other` day.
fn missing(query: Query, line: &MainLine, day: &PlannedDay, other: &PlannedDay) -> Option<LineChange> {
    let MainLine { ride, carries_most } = *line;
    let timetable = query.timetable();
    let name = &ride.run.line().name;
    let place_name = |stop| place_name(timetable, stop);
    let (start, end) = (ride.start(), ride.end());
    let days_later = (start.departure - day.midnight - NIGHT).0.div_euclid(Seconds::DAY.0).max(0);
    let morning = other.midnight + NIGHT + Seconds::hours(24 * days_later);
    let calls =
        query.engine.board(&namesakes(timetable, start.stop), BoardKind::Departures, morning, morning + Seconds::DAY);
    let joins_them = |entry: &BoardEntry| {
        let mut onward = entry.run.calls().skip(entry.call + 1);
        entry.run.line().name == *name
            && !entry.run.is_cancelled()
            && !entry.run.call(entry.call).skipped
            && onward.any(|call| !call.skipped && place_name(call.stop) == place_name(end.stop))
    };
    if calls.ok()?.iter().any(joins_them) {
        return None;
    }
    let date = other.summary.date + chrono::TimeDelta::days(days_later.into());
    let stretch = runs_at_all(timetable, name, date).then(|| [start.stop, end.stop].map(|it| place_name(it).clone()));
    Some(LineChange { name: name.clone(), stretch, carries_most })
}

fn runs_at_all(timetable: &Timetable, line: &str, date: NaiveDate) -> bool {
    let (data, day) = (&timetable.data, timetable.day(date));
    data.trips.iter().any(|trip| data.day_sets[trip.days].contains(day) && timetable.line(trip.line).name == line)
}
