//! Looks up the ids that a message uses.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;

use crate::timetable::{LineId, Seconds, StopId, Timetable, TripId};

/// The timetable as one message sees it. A message knows nothing of the `FEED:` before ids that several feeds use.
pub(super) struct IdLookup<'a> {
    pub timetable: &'a Timetable,
    /// The feed that such ids are taken to mean.
    feed: Option<&'a str>,
    met_shared_id: Cell<bool>,
    lines: OnceCell<FxHashMap<String, LineId>>,
    trips_by_start: OnceCell<FxHashMap<(LineId, Seconds), Vec<TripId>>>,
}

impl<'a> IdLookup<'a> {
    pub fn new(timetable: &'a Timetable, feed: Option<&'a str>) -> Self {
        Self {
            timetable,
            feed,
            met_shared_id: Cell::new(false),
            lines: OnceCell::new(),
            trips_by_start: OnceCell::new(),
        }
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
        self.find(id, |id| self.timetable.find_stop(id))
    }

    pub fn line(&self, id: &str) -> Option<LineId> {
        let lines = self.lines.get_or_init(|| self.timetable.lines().map(|(line, it)| (it.id.clone(), line)).collect());
        self.find(id, |id| lines.get(id).copied())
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
}
