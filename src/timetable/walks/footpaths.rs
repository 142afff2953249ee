//! The footpaths of every stop.
//!
//! A stop's footpaths are worked out when they are first asked for, since a search with precomputed transfers reads
//! those of few stops.
//!
//! Some feeds list thousands of stops that nothing serves, all on one point. The links between two such stops matter
//! only if a request or a change names one of them, so they are kept apart from the others.

use std::borrow::Cow;
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use super::footpath::{Footpath, Heading};
use super::limits::{self, Tally};
use super::linker::Linker;
use crate::timetable::{StopId, Table, TimetableData};

type LazyLists = Table<StopId, OnceLock<Box<[Footpath]>>>;

/// The footpaths that lead away from each stop, or those that lead towards it. Each list is sorted by the other end.
///
/// Indexing gives all of a stop's footpaths, and keeps those that it had to work out. It is meant for stops at which a
/// run calls; a loop over all stops takes [`stored`](Self::stored).
#[derive(Debug)]
pub(crate) struct Footpaths {
    heading: Heading,
    stored: LazyLists,
    /// The whole lists of the stops that nothing serves.
    completed: OnceLock<LazyLists>,
    linker: Arc<Linker>,
}

impl Footpaths {
    pub(super) fn new(heading: Heading, linker: &Arc<Linker>, stop_count: usize) -> Self {
        Self { heading, stored: blank_lists(stop_count), completed: OnceLock::new(), linker: linker.clone() }
    }

    /// Fails if there are too many links. They are counted only if a rough bound leaves that open.
    pub(super) fn check_count(&self, data: &TimetableData, most_stored: usize) -> Result<(), String> {
        if limits::upper_bound(data) <= most_stored as u64 {
            return Ok(());
        }
        self.check_estimate(data, most_stored)?;
        let mut tally = Tally::new(most_stored);
        data.stops.ids().try_for_each(|stop| {
            let count = self.stored(stop).len();
            tally.add(data, stop, count, count)
        })
    }

    /// Counts before anything is stored, so that most refusals cost no memory.
    fn check_estimate(&self, data: &TimetableData, most_stored: usize) -> Result<(), String> {
        let linker = &self.linker;
        let mut tally = Tally::new(most_stored);
        data.stops.ids().filter(|&stop| linker.takes_calls(stop)).try_for_each(|stop| {
            let to_served = linker.estimate(stop, &linker.served);
            let all = to_served + linker.estimate(stop, &linker.unserved);
            tally.add(data, stop, all, if self.is_stored_whole(stop) { all } else { to_served + 1 })
        })
    }

    /// Lists a stop's footpaths, except perhaps those between two different stops that nothing serves. Those left out
    /// take the same time for all runs.
    #[inline]
    pub fn stored(&self, stop: StopId) -> &[Footpath] {
        self.stored[stop].get_or_init(|| self.to_store(stop).into())
    }

    /// Lists those of a stop's footpaths whose time depends on the runs.
    pub fn varying(&self, stop: StopId) -> impl Iterator<Item = &Footpath> {
        let candidates = if self.linker.has_special_rules(stop, self.heading) { self.stored(stop) } else { &[] };
        candidates.iter().filter(|footpath| footpath.least != footpath.most)
    }

    /// Lists all of a stop's footpaths, and keeps none of those that [`stored`](Self::stored) leaves out.
    pub fn all(&self, stop: StopId) -> Cow<'_, [Footpath]> {
        if self.linker.unserved.has(stop) { self.work_out_all(stop).into() } else { self.stored(stop).into() }
    }

    #[cold]
    fn completed(&self, stop: StopId) -> &[Footpath] {
        let lists = self.completed.get_or_init(|| blank_lists(self.stored.len()));
        lists[stop].get_or_init(|| self.work_out_all(stop).into())
    }

    fn work_out_all(&self, stop: StopId) -> Vec<Footpath> {
        self.linker.footpaths(stop, self.heading, &[&self.linker.served, &self.linker.unserved])
    }

    /// Whether all of a stop's footpaths are stored. Routes depend on those whose time varies with the runs.
    fn is_stored_whole(&self, stop: StopId) -> bool {
        self.linker.served.has(stop) || self.linker.has_special_rules(stop, self.heading)
    }

    #[cold]
    fn to_store(&self, stop: StopId) -> Vec<Footpath> {
        let linker = &self.linker;
        if !linker.takes_calls(stop) {
            return Vec::new();
        }
        if self.is_stored_whole(stop) {
            return self.work_out_all(stop);
        }
        let mut footpaths = linker.footpaths(stop, self.heading, &[&linker.served]);
        let place = footpaths.partition_point(|footpath| footpath.stop < stop);
        footpaths.insert(place, linker.footpath_in_place(stop));
        footpaths
    }
}

impl Index<StopId> for Footpaths {
    type Output = [Footpath];

    #[inline]
    fn index(&self, stop: StopId) -> &[Footpath] {
        if self.linker.unserved.has(stop) { self.completed(stop) } else { self.stored(stop) }
    }
}

fn blank_lists(stop_count: usize) -> LazyLists {
    (0..stop_count).map(|_| OnceLock::new()).collect()
}
