//! Matches an alert's informed entities to the timetable.

use chrono::NaiveDate;

use super::wire::EntitySelector;
use crate::gtfs::realtime::ids::IdLookup;
use crate::gtfs::realtime::wire::parse_date;
use crate::gtfs::tables::routes;
use crate::gtfs::text::clean;
use crate::timetable::{DirectionId, LineId, Mode, OperatorId, Seconds, StopId, Timetable, TripId};

/// An informed entity. All that it states must hold at once, and it states something.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selector {
    pub operator: Option<OperatorId>,
    pub mode: Option<Mode>,
    pub line: Option<LineId>,
    pub direction: Option<DirectionId>,
    /// The id of a trip, which may be an extra one that another message adds.
    pub trip: Option<String>,
    pub date: Option<NaiveDate>,
    /// The first departure on the feed's clock, which tells the runs of a frequency trip apart.
    pub start_time: Option<Seconds>,
    /// A stop, a station or a part of one.
    pub stop: Option<StopId>,
}

impl Selector {
    /// Tells whether it is about some runs only, rather than all that call at its stop.
    pub fn names_runs(&self) -> bool {
        *self != Self { stop: self.stop, ..Self::default() }
    }

    /// Returns the names by which riders know what it is about. Feeds that share a line or a stop agree on them.
    fn names<'a>(&self, timetable: &'a Timetable) -> [Option<&'a str>; 4] {
        let operator = self.operator.or_else(|| timetable.line(self.line?).operator);
        let trip = self.trip.as_ref().and_then(|id| timetable.trips_named(id).first());
        [
            operator.map(|operator| timetable.operator(operator).name.as_str()),
            self.line.map(|line| timetable.line(line).name.as_str()),
            trip.map(|&trip| timetable.data.trips[trip].id.as_str()),
            self.stop.map(|stop| timetable.stop(stop).name.as_str()),
        ]
    }
}

/// Reads informed entities as each of the timetable's feeds would mean them.
pub(super) struct Matcher<'a> {
    timetable: &'a Timetable,
    feeds: Vec<IdLookup<'a>>,
    /// For each feed, the number of entities that make sense in it.
    fits: Vec<usize>,
}

/// What an informed entity may mean, each with the index of a feed in which it does.
pub(super) struct Meanings(Vec<(usize, Selector)>);

impl<'a> Matcher<'a> {
    pub fn new(timetable: &'a Timetable) -> Self {
        let feeds = &timetable.data.feeds;
        let feeds: Vec<_> = feeds.iter().map(|feed| IdLookup::new(timetable, Some(&feed.name))).collect();
        Self { timetable, fits: vec![0; feeds.len()], feeds }
    }

    pub fn meanings(&mut self, encoded: &EntitySelector) -> Meanings {
        let mut meanings = Vec::new();
        for (feed, ids) in self.feeds.iter().enumerate() {
            let selectors = read(ids, encoded).unwrap_or_default();
            let is_known = |it: &Selector| it.trip.as_ref().is_none_or(|id| !ids.timetable.trips_named(id).is_empty());
            self.fits[feed] += usize::from(selectors.iter().any(is_known));
            meanings.extend(selectors.into_iter().map(|selector| (feed, selector)));
        }
        Meanings(meanings)
    }

    /// Takes the meaning in the feed that the whole message fits best, and the same line or stop in other feeds. It
    /// takes none if two feeds fit equally and disagree.
    pub fn settle(&self, Meanings(meanings): Meanings) -> Vec<Selector> {
        let best_fit = meanings.iter().map(|&(feed, _)| self.fits[feed]).max();
        let best = meanings.iter().filter(|&&(feed, _)| Some(self.fits[feed]) == best_fit);
        let names = |selector: &Selector| selector.names(self.timetable);
        let Some(&(first_feed, _)) = best.clone().next() else { return Vec::new() };
        let meant: Vec<_> = best.clone().filter(|(feed, _)| *feed == first_feed).map(|(_, it)| names(it)).collect();
        if best.clone().any(|(_, selector)| !meant.contains(&names(selector))) {
            return Vec::new();
        }
        let mut settled = Vec::new();
        for (_, selector) in meanings {
            if meant.contains(&names(&selector)) && !settled.contains(&selector) {
                settled.push(selector);
            }
        }
        settled
    }
}

/// Returns `None` if the entity names nothing, something unknown, or things that exclude each other.
fn read(ids: &IdLookup, encoded: &EntitySelector) -> Option<Vec<Selector>> {
    let EntitySelector { agency_id, route_id, route_type, trip, stop_id, direction_id } = encoded;
    let line = |id| stated(id, |id| ids.line(id));
    let direction = |code: Option<u32>| code.map_or(Some(None), |code| DirectionId::from_code(code).map(Some));
    let mut selector = Selector {
        operator: stated(agency_id, |id| ids.operator(id))?,
        mode: route_type.map(u32::try_from).transpose().ok()?.map(routes::mode),
        line: agreed(line(route_id)?, line(&trip.route_id)?)?,
        direction: agreed(direction(*direction_id)?, direction(trip.direction_id)?)?,
        trip: None,
        date: stated(&trip.start_date, parse_date)?,
        start_time: stated(&trip.start_time, Seconds::parse_clock)?,
        stop: stated(stop_id, |id| ids.stop(id))?,
    };
    if let Some(line) = selector.line.map(|line| ids.timetable.line(line)) {
        // The line settles both, and feeds that share a line each have their own copy of its operator.
        let name = |operator| &ids.timetable.operator(operator).name;
        agreed(selector.operator.take().map(name), line.operator.map(name))?;
        agreed(selector.mode.take(), Some(line.mode))?;
    }
    let trip_id = clean(&trip.trip_id);
    let trips = match selector.start_time {
        _ if !trip_id.is_empty() => trip_ids(ids, &trip_id, selector.line),
        Some(start) => ids.trips_starting(selector.line?, start).iter().map(|&trip| id_of(ids, trip)).collect(),
        None => return (selector != Selector::default()).then(|| vec![selector]),
    };
    Some(trips.into_iter().map(|id| Selector { trip: Some(id), ..selector.clone() }).collect())
}

/// Finds the ids that the timetable has for a trip. New York's subway sends only their ends.
fn trip_ids(ids: &IdLookup, id: &str, line: Option<LineId>) -> Vec<String> {
    /// One trip has an id for each kind of day. An ending that fits more than these is no trip's.
    const MOST_IDS: usize = 16;
    if let Some(&trip) = ids.trips(id).first() {
        return vec![id_of(ids, trip)];
    }
    let ending = line.map(|line| ids.trips_ending(line, id)).unwrap_or_default();
    if (1..=MOST_IDS).contains(&ending.len()) {
        ending.iter().map(|&trip| id_of(ids, trip)).collect()
    } else {
        vec![id.to_owned()]
    }
}

fn id_of(ids: &IdLookup, trip: TripId) -> String {
    ids.timetable.data.trips[trip].id.to_string()
}

/// Reads a field that may be blank. The outer `None` is for one that is stated and not understood.
fn stated<T>(text: &str, read: impl FnOnce(&str) -> Option<T>) -> Option<Option<T>> {
    let text = clean(text);
    if text.is_empty() { Some(None) } else { read(&text).map(Some) }
}

/// Joins two statements of one thing. The outer `None` is for two that differ.
fn agreed<T: PartialEq>(one: Option<T>, other: Option<T>) -> Option<Option<T>> {
    match (one, other) {
        (Some(one), Some(other)) if one != other => None,
        (one, other) => Some(one.or(other)),
    }
}
