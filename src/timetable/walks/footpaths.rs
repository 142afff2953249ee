//! The footpaths of every stop.
//!
//! Some feeds list thousands of stops that nothing serves, all on one point. The links between two such stops matter
//! only if a request or a change names one of them, so they are worked out then. All others are stored.

use std::borrow::Cow;
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use super::footpath::{Footpath, Heading};
use super::limits::Tally;
use super::linker::Linker;
use crate::timetable::{Lists, StopId, Table, TimetableData};

/// The footpaths that lead away from each stop, or those that lead towards it. Each list is sorted by the other end.
///
/// Indexing gives all of a stop's footpaths, and keeps those that it had to work out. It is meant for stops at which a
/// run calls; a loop over all stops takes [`stored`](Self::stored).
#[derive(Debug)]
pub(crate) struct Footpaths {
    heading: Heading,
    stored: Lists<StopId, Footpath>,
    /// The whole lists of the stops that nothing serves.
    completed: Table<StopId, OnceLock<Box<[Footpath]>>>,
    linker: Arc<Linker>,
}

impl Footpaths {
    /// Links the stops, and returns the footpaths that lead away from each.
    pub(super) fn away(data: &TimetableData, linker: &Arc<Linker>, most_stored: usize) -> Result<Self, String> {
        let mut stored = Lists::with_capacity(estimate_stored(data, linker, most_stored)?);
        let mut tally = Tally::new(most_stored);
        for stop in data.stops.ids() {
            let footpaths = to_store(linker, stop);
            tally.add(data, stop, footpaths.len(), footpaths.len())?;
            stored.push(footpaths);
        }
        stored.shrink_to_fit();
        Ok(Self::new(Heading::Away, stored, linker, data.stops.len()))
    }

    /// Returns the same footpaths, listed at the stops that they lead towards.
    pub(super) fn reversed(&self) -> Self {
        let stored = self.stored.transposed(|from, footpath| (footpath.stop, Footpath { stop: from, ..footpath }));
        Self::new(Heading::Towards, stored, &self.linker, self.completed.len())
    }

    fn new(heading: Heading, stored: Lists<StopId, Footpath>, linker: &Arc<Linker>, stop_count: usize) -> Self {
        let completed = (0..stop_count).map(|_| OnceLock::new()).collect();
        Self { heading, stored, completed, linker: linker.clone() }
    }

    /// Lists a stop's footpaths, except perhaps those between two different stops that nothing serves. Those left out
    /// take the same time for all runs.
    #[inline]
    pub fn stored(&self, stop: StopId) -> &[Footpath] {
        &self.stored[stop]
    }

    /// Lists all of a stop's footpaths, and keeps none that it had to work out.
    pub fn all(&self, stop: StopId) -> Cow<'_, [Footpath]> {
        if !self.linker.unserved.has(stop) {
            return Cow::Borrowed(&self.stored[stop]);
        }
        let mut footpaths = self.linker.footpaths(stop, self.heading, &[&self.linker.unserved]);
        footpaths.extend(self.stored[stop].iter().filter(|footpath| self.linker.served.has(footpath.stop)));
        footpaths.sort_by_key(|footpath| footpath.stop);
        Cow::Owned(footpaths)
    }

    #[cold]
    fn completed(&self, stop: StopId) -> &[Footpath] {
        self.completed[stop].get_or_init(|| self.all(stop).into())
    }
}

impl Index<StopId> for Footpaths {
    type Output = [Footpath];

    #[inline]
    fn index(&self, stop: StopId) -> &[Footpath] {
        if self.linker.unserved.has(stop) { self.completed(stop) } else { &self.stored[stop] }
    }
}

/// Whether all the footpaths from a stop are stored. Routes depend on those whose time varies with the runs.
fn is_stored_whole(linker: &Linker, stop: StopId) -> bool {
    linker.served.has(stop) || linker.has_special_rules(stop)
}

fn to_store(linker: &Linker, stop: StopId) -> Vec<Footpath> {
    if !linker.takes_calls(stop) {
        return Vec::new();
    }
    if is_stored_whole(linker, stop) {
        return linker.footpaths(stop, Heading::Away, &[&linker.served, &linker.unserved]);
    }
    let mut footpaths = linker.footpaths(stop, Heading::Away, &[&linker.served]);
    footpaths.insert(footpaths.partition_point(|footpath| footpath.stop < stop), linker.footpath_in_place(stop));
    footpaths
}

/// Counts before anything is stored, so that most refusals cost no memory.
fn estimate_stored(data: &TimetableData, linker: &Linker, most_stored: usize) -> Result<usize, String> {
    let mut tally = Tally::new(most_stored);
    for stop in data.stops.ids().filter(|&stop| linker.takes_calls(stop)) {
        let to_served = linker.estimate(stop, &linker.served);
        let all = to_served + linker.estimate(stop, &linker.unserved);
        tally.add(data, stop, all, if is_stored_whole(linker, stop) { all } else { to_served + 1 })?;
    }
    Ok(tally.stored)
}
