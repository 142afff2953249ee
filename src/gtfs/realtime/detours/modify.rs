//! Applies modifications to the schedule of one trip.

use std::ops::Range;

use crate::gtfs::realtime::error::Skip;
use crate::gtfs::realtime::ids::IdLookup;
use crate::gtfs::realtime::limits::LONGEST_DEVIATION;
use crate::timetable::{CallTime, MAX_TRIP_CALLS, PatternCall, Seconds, StopId, Timetable, TripId};

/// A modification whose stops have been looked up.
pub(super) struct Modification {
    pub start: Selector,
    /// Without it, no call is replaced.
    pub end: Option<Selector>,
    pub propagated_delay: Seconds,
    pub replacements: Vec<Replacement>,
}

#[derive(Clone, Copy)]
pub(super) struct Selector {
    pub sequence: Option<u32>,
    pub stop: Option<StopId>,
}

#[derive(Clone, Copy)]
pub(super) struct Replacement {
    pub stop: StopId,
    /// It counts from the arrival at the reference stop.
    pub travel_time: Option<Seconds>,
}

/// A call of a modified trip, or one that the trip no longer makes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::gtfs::realtime) struct ModifiedCall {
    pub stop: StopId,
    /// The calls that are served count from 1. One that is left out has the number of the next.
    pub sequence: u32,
    pub time: CallTime,
    /// The index of the timetable's call that it is, if there is one.
    pub original: Option<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::gtfs::realtime) enum Role {
    Kept,
    Replacement,
    LeftOut,
}

/// A modification, with the calls of one trip that it is about.
struct Span<'a> {
    modification: &'a Modification,
    /// If it is empty, the replacements come before the call at its start.
    replaced: Range<usize>,
    /// The call from whose arrival travel times count.
    reference: usize,
}

/// Returns the calls of `trip` after the modifications, with times that never step back.
pub(super) fn apply(ids: &IdLookup, trip: TripId, modifications: &[Modification]) -> Result<Vec<ModifiedCall>, Skip> {
    let mut editor =
        Editor { timetable: ids.timetable, trip, calls: Vec::new(), delays: Vec::new(), delay: Seconds::ZERO };
    for span in spans(ids, trip, modifications)? {
        editor.keep_until(span.replaced.start);
        editor.replace(&span)?;
    }
    editor.keep_until(ids.timetable.trip_calls(trip).len());
    let mut calls = editor.calls;
    if calls.len() > MAX_TRIP_CALLS {
        return Err(Skip::TooManyCalls);
    }

    let mut before = -Seconds::NEVER;
    let mut sequence = 1;
    for call in &mut calls {
        call.sequence = sequence;
        if call.role != Role::LeftOut {
            let arrival = call.time.arrival.max(before);
            before = call.time.departure.max(arrival);
            call.time = CallTime { arrival, departure: before };
            sequence += 1;
        }
    }
    fit_in(&mut calls.iter_mut().map(|call| (&mut call.time, call.role == Role::LeftOut)).collect::<Vec<_>>());
    Ok(calls)
}

/// Moves each time that is marked as loose as little as it takes to lie between its neighbours.
pub(in crate::gtfs::realtime) fn fit_in(times: &mut [(&mut CallTime, bool)]) {
    let mut ceiling = Seconds::NEVER;
    for (time, is_loose) in times.iter_mut().rev() {
        if *is_loose {
            **time = CallTime { arrival: time.arrival.min(ceiling), departure: time.departure.min(ceiling) };
        } else {
            ceiling = time.arrival;
        }
    }
    let mut floor = -Seconds::NEVER;
    for (time, _) in times {
        **time = CallTime { arrival: time.arrival.max(floor), departure: time.departure.max(floor) };
        floor = time.departure;
    }
}

/// Finds the calls that each modification is about, in the trip's order.
fn spans<'a>(ids: &IdLookup, trip: TripId, modifications: &'a [Modification]) -> Result<Vec<Span<'a>>, Skip> {
    let pattern = ids.timetable.trip_calls(trip);
    let mut spans: Vec<Span> = Vec::new();
    for modification in modifications {
        let after_last = spans.last().map_or(0, |span| span.replaced.end);
        let start = select(ids, pattern, modification.start, after_last)?;
        let replaced = match (modification.end, modification.replacements.first()) {
            (Some(end), _) => {
                let end = select(ids, pattern, end, start)?;
                if end < start {
                    return Err(Skip::BadSpan);
                }
                start..end + 1
            }
            // Only the way changes, from this stop on.
            (None, None) => start + 1..start + 1,
            // The first stop is its own reference, so only what is reached earlier comes before it.
            (None, Some(first)) if start == 0 && first.travel_time > Some(Seconds::ZERO) => 1..1,
            (None, Some(_)) => start..start,
        };
        spans.push(Span { modification, replaced, reference: start.saturating_sub(1) });
    }
    spans.sort_by_key(|span| (span.replaced.start, span.replaced.end));
    if spans.is_sorted_by(|one, next| one.replaced.end <= next.replaced.start) { Ok(spans) } else { Err(Skip::BadSpan) }
}

/// Finds the call that a selector names. Where its number and its stop disagree, the stop is trusted, and of several
/// calls there the first one from `from` on.
fn select(ids: &IdLookup, pattern: &[PatternCall], selector: Selector, from: usize) -> Result<usize, Skip> {
    let numbered = selector.sequence.and_then(|it| pattern.binary_search_by_key(&it, |call| call.sequence).ok());
    let Some(stop) = selector.stop else { return numbered.ok_or(Skip::UnknownSelector) };
    let candidates = || numbered.into_iter().chain(from..pattern.len()).chain(0..from);
    let there = candidates().find(|&call| pattern[call].stop == stop);
    there
        .or_else(|| candidates().find(|&call| ids.share_station(pattern[call].stop, stop)))
        .ok_or(Skip::UnknownSelector)
}

/// Goes along a trip and writes its new calls.
struct Editor<'a> {
    timetable: &'a Timetable,
    trip: TripId,
    calls: Vec<ModifiedCall>,
    /// How much later each of the timetable's calls so far has become.
    delays: Vec<Seconds>,
    /// The sum of the propagated delays so far.
    delay: Seconds,
}

impl Editor<'_> {
    /// Returns a call of the timetable, with the delay that has come to it.
    fn original(&self, index: usize, role: Role) -> ModifiedCall {
        let delay = self.delays.get(index).copied().unwrap_or(self.delay);
        let CallTime { arrival, departure } = self.timetable.trip_time(self.trip, index);
        let time = CallTime { arrival: arrival + delay, departure: departure + delay };
        ModifiedCall {
            stop: self.timetable.trip_calls(self.trip)[index].stop,
            sequence: 0,
            time,
            original: Some(index),
            role,
        }
    }

    fn keep_until(&mut self, end: usize) {
        for index in self.delays.len()..end {
            self.calls.push(self.original(index, Role::Kept));
        }
        self.delays.resize(end, self.delay);
    }

    fn replace(&mut self, span: &Span) -> Result<(), Skip> {
        let Span { modification, replaced, .. } = span;
        if (self.delay + modification.propagated_delay).0.abs() > LONGEST_DEVIATION.0 {
            return Err(Skip::ImplausibleTime);
        }
        let left_out: Vec<ModifiedCall> = replaced.clone().map(|index| self.original(index, Role::LeftOut)).collect();
        let mut rest = &left_out[..];
        for (replacement, time) in modification.replacements.iter().zip(self.replacement_times(span)) {
            // A stop that is listed again is not left out. Others take their places among the new calls by time.
            let again = rest.iter().position(|call| call.stop == replacement.stop);
            let is_listed = |call: &ModifiedCall| modification.replacements.iter().any(|it| it.stop == call.stop);
            let passed = again
                .unwrap_or_else(|| rest.iter().take_while(|it| it.time.departure <= time && !is_listed(it)).count());
            self.calls.extend_from_slice(&rest[..passed]);
            let original = again.and_then(|place| rest[place].original);
            rest = &rest[passed + usize::from(again.is_some())..];
            let time = CallTime { arrival: time, departure: time };
            self.calls.push(ModifiedCall {
                stop: replacement.stop,
                sequence: 0,
                time,
                original,
                role: Role::Replacement,
            });
        }
        self.calls.extend_from_slice(rest);
        self.delays.resize(replaced.end, self.delay);
        self.delay += modification.propagated_delay;
        Ok(())
    }

    /// Times the replacements. Those without a travel time lie evenly between the nearest times that are known.
    fn replacement_times(&self, Span { modification, replaced, reference }: &Span) -> Vec<Seconds> {
        let time_of = |index: usize| self.original(index, Role::Kept).time;
        let last = self.timetable.trip_calls(self.trip).len() - 1;
        let before = self.calls.iter().rfind(|call| call.role != Role::LeftOut).map(|call| call.time.departure);
        let end = time_of(replaced.end.min(last)).arrival + modification.propagated_delay;

        let stated = modification.replacements.iter().map(|it| Some(time_of(*reference).arrival + it.travel_time?));
        let mut times: Vec<Option<Seconds>> = before.map(Some).into_iter().chain(stated).collect();
        if replaced.end <= last {
            times.push(Some(end));
        }
        // Where the trip's first or last call is replaced, the new one starts or ends when that did.
        if let Some(last) = times.last_mut() {
            last.get_or_insert(end);
        }
        if let Some(first) = times.first_mut() {
            first.get_or_insert(time_of(0).departure);
        }
        let known: Vec<(usize, Seconds)> =
            times.iter().enumerate().filter_map(|(at, &time)| Some((at, time?))).collect();
        for pair in known.windows(2) {
            let ((from, start), (to, end)) = (pair[0], pair[1]);
            for (steps, time) in (1..).zip(&mut times[from + 1..to]) {
                *time = Some(start + Seconds((i64::from((end - start).0) * steps / (to - from) as i64) as i32));
            }
        }
        times.into_iter().flatten().skip(before.iter().len()).collect()
    }
}
