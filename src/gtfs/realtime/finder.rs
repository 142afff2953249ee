//! Finds the calls of a trip that stop time updates are about.

use super::ids::IdLookup;
use super::wire::StopTimeUpdate;
use crate::timetable::{PatternCall, TripId};

/// Finds the calls that a list of updates names, one after the other.
pub(super) struct CallFinder<'a> {
    ids: &'a IdLookup<'a>,
    pattern: &'a [PatternCall],
    /// The call after the last one found.
    next: usize,
}

impl<'a> CallFinder<'a> {
    pub fn new(ids: &'a IdLookup<'a>, trip: TripId) -> Self {
        Self::among(ids, ids.timetable.trip_calls(trip))
    }

    pub fn among(ids: &'a IdLookup<'a>, pattern: &'a [PatternCall]) -> Self {
        Self { ids, pattern, next: 0 }
    }

    pub fn find(&mut self, update: &StopTimeUpdate) -> Option<usize> {
        let numbered = numbered_call(self.pattern, update);
        let found = match self.ids.stop(&update.stop_id) {
            None => numbered,
            // An assigned stop is not meant to be the scheduled one.
            Some(_) if numbered.is_some() && update.stop_id == update.properties.assigned_stop_id => numbered,
            Some(stop) => {
                let is_there = |&call: &usize| self.pattern[call].stop == stop;
                let is_beside = |&call: &usize| self.ids.share_station(self.pattern[call].stop, stop);
                let ahead = || self.next..self.pattern.len();
                (numbered.filter(is_there))
                    .or_else(|| ahead().find(is_there))
                    .or_else(|| numbered.filter(is_beside))
                    .or_else(|| ahead().find(is_beside))
                    .or_else(|| numbered.map(|numbered| (0..self.next).rfind(is_there).unwrap_or(numbered)))
                    // A call that moves within its station has two updates in a row.
                    .or_else(|| self.next.checked_sub(1).filter(is_beside))
            }
        }?;
        self.next = found + 1;
        Some(found)
    }

    /// Tells whether every update names a call, with no number at odds with its stop.
    pub fn agrees_with(mut self, updates: &[StopTimeUpdate]) -> bool {
        updates.iter().all(|update| {
            self.find(update).is_some_and(|call| {
                let PatternCall { stop, sequence, .. } = self.pattern[call];
                update.stop_sequence.is_none_or(|stated| stated == sequence)
                    && self.ids.stop(&update.stop_id).is_none_or(|stated| self.ids.share_station(stop, stated))
            })
        })
    }
}

/// Finds the call that has the update's `stop_sequence`.
pub(super) fn numbered_call(pattern: &[PatternCall], update: &StopTimeUpdate) -> Option<usize> {
    pattern.binary_search_by_key(&update.stop_sequence?, |call| call.sequence).ok()
}
