//! Looks up the ids that a message uses.

use std::cell::{Cell, OnceCell};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::timetable::{LineId, NewStop, OperatorId, PatternId, Seconds, StopId, Timetable, TripId};

/// The timetable as one message sees it. A message knows nothing of the `FEED:` before ids that several feeds use.
pub(super) struct IdLookup<'a> {
    pub timetable: &'a Timetable,
    /// The feed that such ids are taken to mean.
    feed: Option<&'a str>,
    met_shared_id: Cell<bool>,
    /// The stops that messages bring. The timetable has no entry for these.
    new_stops: FxHashMap<String, StopId>,
    lines: OnceCell<FxHashMap<String, LineId>>,
    trips_by_start: OnceCell<FxHashMap<(LineId, Seconds), Vec<TripId>>>,
    /// All trips, by line and then by their id read backwards.
    trips_by_ending: OnceCell<Vec<TripId>>,
    stops_of_lines: OnceCell<FxHashSet<(LineId, StopId)>>,
}

impl<'a> IdLookup<'a> {
    pub fn new(timetable: &'a Timetable, feed: Option<&'a str>) -> Self {
        Self {
            timetable,
            feed,
            met_shared_id: Cell::new(false),
            new_stops: FxHashMap::default(),
            lines: OnceCell::new(),
            trips_by_start: OnceCell::new(),
            trips_by_ending: OnceCell::new(),
            stops_of_lines: OnceCell::new(),
        }
    }

    /// Starts another reading, as a message about `feed`. The indexes stay, since they are costly and fit any feed.
    pub fn restart(&mut self, feed: &'a str) {
        self.feed = Some(feed);
        self.new_stops.clear();
    }

    /// Makes these stops known too. Of two with one id the first is found.
    pub fn add_stops(&mut self, stops: &[NewStop]) {
        for (index, stop) in stops.iter().enumerate() {
            self.new_stops.entry(stop.id.clone()).or_insert(self.timetable.new_stop_id(index));
        }
    }

    pub fn is_new(&self, stop: StopId) -> bool {
        self.timetable.new_stop_index(stop).is_some()
    }

    /// Tells whether vehicles can call there.
    pub fn takes_calls(&self, stop: StopId) -> bool {
        self.is_new(stop) || self.timetable.walks.takes_calls[stop]
    }

    /// Tells whether a look-up failed for want of a feed.
    pub fn met_shared_id(&self) -> bool {
        self.met_shared_id.get()
    }

    fn find<T>(&self, id: &str, look_up: impl Fn(&str) -> Option<T>) -> Option<T> {
        let feeds = &self.timetable.data.feeds;
        let found = look_up(id);
        if found.is_some() || id.is_empty() || feeds.len() < 2 {
            return found;
        }
        let in_feed = |feed: &str| look_up(&format!("{feed}:{id}"));
        if self.feed.is_none() && !self.met_shared_id() {
            self.met_shared_id.set(feeds.iter().any(|feed| in_feed(&feed.name).is_some()));
        }
        self.feed.and_then(in_feed)
    }

    pub fn stop(&self, id: &str) -> Option<StopId> {
        self.find(id, |id| self.timetable.find_stop(id)).or_else(|| self.new_stops.get(id).copied())
    }

    pub fn line(&self, id: &str) -> Option<LineId> {
        let lines = self.lines.get_or_init(|| self.timetable.lines().map(|(line, it)| (it.id.clone(), line)).collect());
        self.find(id, |id| lines.get(id).copied())
    }

    pub fn operator(&self, id: &str) -> Option<OperatorId> {
        self.find(id, |id| self.timetable.operators().find(|(_, it)| it.id == id).map(|(operator, _)| operator))
    }

    pub fn trips(&self, id: &str) -> &'a [TripId] {
        self.find(id, |id| Some(self.timetable.trips_named(id)).filter(|trips| !trips.is_empty())).unwrap_or_default()
    }

    /// Finds the trips of a line that start at this time on their feed's clock.
    pub fn trips_starting(&self, line: LineId, start: Seconds) -> &[TripId] {
        let index = self.trips_by_start.get_or_init(|| {
            let mut index: FxHashMap<_, Vec<TripId>> = FxHashMap::default();
            for (id, trip) in self.timetable.data.trips.entries() {
                index.entry((trip.line, trip.start - trip.zone_shift)).or_default().push(id);
            }
            index
        });
        index.get(&(line, start)).map_or(&[], Vec::as_slice)
    }

    /// Finds the trips of a line whose id ends with `ending`. An empty one names none.
    pub fn trips_ending(&self, line: LineId, ending: &str) -> Vec<TripId> {
        if ending.is_empty() {
            return Vec::new();
        }
        let trips = &self.timetable.data.trips;
        let compare = |trip: TripId, line: LineId, id: &str| {
            trips[trip].line.cmp(&line).then_with(|| trips[trip].id.bytes().rev().cmp(id.bytes().rev()))
        };
        let sorted = self.trips_by_ending.get_or_init(|| {
            let mut sorted: Vec<TripId> = trips.ids().collect();
            sorted.sort_by(|&one, &other| compare(one, trips[other].line, &trips[other].id));
            sorted
        });
        let rest = &sorted[sorted.partition_point(|&trip| compare(trip, line, ending).is_lt())..];
        rest.iter().copied().take_while(|&trip| trips[trip].line == line && trips[trip].id.ends_with(ending)).collect()
    }

    pub fn share_station(&self, one: StopId, other: StopId) -> bool {
        let station = |stop| if self.is_new(stop) { stop } else { self.timetable.stop(stop).parent.unwrap_or(stop) };
        station(one) == station(other)
    }

    /// Finds where a run of `line` calls that is said to call at `place`. In a station that is a platform, if possible
    /// one that the line uses.
    pub fn calling_point(&self, place: StopId, line: Option<LineId>) -> Option<StopId> {
        let timetable = self.timetable;
        if self.takes_calls(place) {
            return Some(place);
        }
        let stops_of_lines = self.stops_of_lines.get_or_init(|| {
            let patterns: FxHashSet<_> = timetable.data.trips.iter().map(|trip| (trip.line, trip.pattern)).collect();
            let stops = |(line, pattern): (LineId, PatternId)| {
                timetable.data.patterns[pattern].iter().map(move |call| (line, call.stop))
            };
            patterns.into_iter().flat_map(stops).collect()
        });
        let platforms = timetable.platforms(place).into_iter().filter(|&stop| timetable.walks.takes_calls[stop]);
        platforms.min_by_key(|&stop| !line.is_some_and(|line| stops_of_lines.contains(&(line, stop))))
    }
}
