//! Why two days differ: the lines that one day's journeys rely on, and that the other day lacks.

use chrono::NaiveDate;
use indexmap::IndexMap;

use super::facts::{Counted, DayFacts, NIGHT};
use crate::advice::query::Query;
use crate::engine::{BoardEntry, BoardKind, DaySummary, Journey, Outline, QueryError, Ride, When};
use crate::timetable::{Moment, Place, Seconds, StopId, Timetable};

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

    /// The lines that the day relies on, each with one of its rides, the most used first. These are the lines of its
    /// fastest and its simplest journey, and those of a tenth of the journeys that no later one overtakes.
    fn main_lines(&self, counted: Counted) -> Vec<&Ride> {
        let by_day = || self.journeys.iter().filter(|journey| counted.is_by_day(&outline(journey, self.midnight)));
        let is_overtaken =
            |one: &Journey| by_day().any(|other| other.departure >= one.departure && other.arrival < one.arrival);
        let sensible: Vec<&Journey> = by_day().filter(|journey| !is_overtaken(journey)).collect();
        let fastest = by_day().min_by_key(|journey| (journey.duration(), journey.transfers));
        let simplest = by_day().min_by_key(|journey| (journey.transfers, journey.duration()));
        let least = sensible.len().div_ceil(10);
        let best = fastest.into_iter().chain(simplest).map(|journey| (journey, least));
        let mut uses: IndexMap<&str, (&Ride, usize)> = IndexMap::new();
        for (journey, weight) in best.chain(sensible.iter().map(|&journey| (journey, 1))) {
            journey.rides().for_each(|ride| uses.entry(&ride.run.line().name).or_insert((ride, 0)).1 += weight);
        }
        let lines = uses.sorted_by(|_, one, _, other| other.1.cmp(&one.1));
        lines.filter(|&(_, (_, count))| count >= least).map(|(_, (ride, _))| ride).collect()
    }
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
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineChanges {
    pub gone: Vec<LineChange>,
    pub new: Vec<LineChange>,
}

impl LineChanges {
    /// A line that still runs, and is only no longer worth taking, is no cause and is not named.
    pub fn between(query: Query, before: &PlannedDay, after: &PlannedDay) -> Self {
        let counted = Counted::among(&[before.summary.clone(), after.summary.clone()]);
        let only_on = |day: &PlannedDay, other: &PlannedDay| {
            day.main_lines(counted).into_iter().filter_map(|ride| missing(query, ride, day, other)).collect()
        };
        Self { gone: only_on(before, after), new: only_on(after, before) }
    }
}

/// `None` if the line of a ride on `day` joins the same two places on the `other` day.
fn missing(query: Query, ride: &Ride, day: &PlannedDay, other: &PlannedDay) -> Option<LineChange> {
    let timetable = query.timetable();
    let name = &ride.run.line().name;
    let station = |stop: StopId| timetable.stop(stop).parent.unwrap_or(stop);
    let place_name = |stop: StopId| &timetable.stop(station(stop)).name;
    let (start, end) = (ride.start(), ride.end());
    let days_later = (start.departure - day.midnight - NIGHT).0.div_euclid(Seconds::DAY.0).max(0);
    let morning = other.midnight + NIGHT + Seconds::hours(24 * days_later);
    // Many feeds have no stations, and a line may use another platform of the same name.
    let stops = timetable.stops().filter(|(_, stop)| stop.name == *place_name(start.stop)).map(|(id, _)| id);
    let calls =
        query.engine.board(&Place::Stops(stops.collect()), BoardKind::Departures, morning, morning + Seconds::DAY);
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
    Some(LineChange { name: name.clone(), stretch })
}

fn runs_at_all(timetable: &Timetable, line: &str, date: NaiveDate) -> bool {
    let (data, day) = (&timetable.data, timetable.day(date));
    data.trips.iter().any(|trip| data.day_sets[trip.days].contains(day) && timetable.line(trip.line).name == line)
}
