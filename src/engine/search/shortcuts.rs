//! For each route and day: where staying aboard any run from a given one on leads first.
//!
//! A day's runs of one route continue into the same few routes again and again, and only the earliest run of each
//! counts. Going through them all would cost more than the rest of a search, so it is done once for the day.

use rustc_hash::FxHashMap;

use super::horizon::{DayView, SearchHorizon};
use crate::engine::network::{ContinuingId, RouteStopId, RunKey, Shortcut, Shortcuts};

/// A vehicle's day is seldom longer than this many runs, and a longer chain would cost by the square.
const LONGEST_CHAIN: usize = 100;

impl SearchHorizon<'_> {
    /// Returns `None` if a chain leads into another day, on which its end then depends, or is too long.
    #[inline]
    pub(super) fn shortcuts<'v>(&self, view: &'v DayView, route: ContinuingId) -> Option<&'v Shortcuts> {
        let slots = view.patch.as_ref().map_or(&view.day_timetable.shortcuts, |patch| &patch.shortcuts);
        slots[route].get_or_init(|| self.find_shortcuts(view, route)).as_ref()
    }

    #[cold]
    fn find_shortcuts(&self, view: &DayView, route: ContinuingId) -> Option<Shortcuts> {
        let mut by_route: FxHashMap<(bool, RouteStopId), Vec<Shortcut>> = FxHashMap::default();
        let mut chain = Vec::new();
        for &from in view.day_timetable.continuing[route].iter().rev().filter(|&&trip| !view.is_removed(trip)) {
            self.list_chain(RunKey::new(view.number, from), &mut chain)?;
            let arrival = view.routes.arrival(from, view.routes.route_of(from).end.previous());
            for &run in &chain[1..] {
                let is_added = self.view(run).is_added();
                let first = self.ends(run).0;
                let departure = self.departure(run, first) - view.start;
                let known = by_route.entry((is_added, first)).or_default();
                if known.last().is_none_or(|later| run.route_trip() < later.to) {
                    known.push(Shortcut { from, arrival, to: run.route_trip(), is_added, first, departure });
                }
            }
        }
        let mut lists: Vec<Vec<Shortcut>> = by_route.into_values().collect();
        lists.sort_by_key(|list| (list[0].is_added, list[0].first));
        Some(Shortcuts(lists))
    }

    /// Fills `chain` with a run and all that riders can stay aboard into from it.
    fn list_chain(&self, run: RunKey, chain: &mut Vec<RunKey>) -> Option<()> {
        chain.clear();
        chain.push(run);
        let mut next = 0;
        while let Some(&run) = chain.get(next) {
            next += 1;
            if chain.len() > LONGEST_CHAIN {
                return None;
            }
            if self.has_in_seat(run) {
                self.continues_within_its_day(run).then_some(())?;
                chain.extend(self.in_seat_targets(run));
            }
        }
        Some(())
    }
}
