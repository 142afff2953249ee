//! Turns stop time updates into the calls of a run.

use super::error::Skip;
use super::ids::IdLookup;
use super::limits::{LATEST_TIME, LONGEST_DEVIATION};
use super::update::UpdateReader;
use super::wire::{StopRelationship, StopTimeEvent, StopTimeUpdate};
use crate::timetable::{Access, CallTime, Day, LiveCall, Moment, PatternCall, Seconds, StopId, StopKind, TripId};

/// The times against which delays count.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScheduledRun {
    pub trip: TripId,
    pub day: Day,
    /// This is added to the trip's own times.
    pub shift: Seconds,
}

/// Finds the calls of a trip that a list of updates names, one after the other.
pub(super) struct CallFinder<'a> {
    ids: &'a IdLookup<'a>,
    pattern: &'a [PatternCall],
    /// The call after the last one found.
    next: usize,
}

impl<'a> CallFinder<'a> {
    pub fn new(ids: &'a IdLookup<'a>, trip: TripId) -> Self {
        Self { ids, pattern: ids.timetable.trip_calls(trip), next: 0 }
    }

    pub fn find(&mut self, update: &StopTimeUpdate) -> Option<usize> {
        let numbered = self.numbered(update);
        let found = match self.ids.stop(&update.stop_id) {
            None => numbered,
            // An assigned stop is not meant to be the scheduled one.
            Some(_) if numbered.is_some() && update.stop_id == update.properties.assigned_stop_id => numbered,
            Some(stop) => {
                let is_there = |&call: &usize| self.pattern[call].stop == stop;
                let is_beside = |&call: &usize| self.share_station(self.pattern[call].stop, stop);
                let ahead = || self.next..self.pattern.len();
                (numbered.filter(is_there))
                    .or_else(|| ahead().find(is_there))
                    .or_else(|| numbered.filter(is_beside))
                    .or_else(|| ahead().find(is_beside))
                    .or_else(|| numbered.map(|numbered| (0..self.next).rfind(is_there).unwrap_or(numbered)))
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
                    && self.ids.stop(&update.stop_id).is_none_or(|stated| self.share_station(stop, stated))
            })
        })
    }

    fn numbered(&self, update: &StopTimeUpdate) -> Option<usize> {
        self.pattern.binary_search_by_key(&update.stop_sequence?, |call| call.sequence).ok()
    }

    fn share_station(&self, one: StopId, other: StopId) -> bool {
        let station = |stop| self.ids.timetable.stop(stop).parent.unwrap_or(stop);
        station(one) == station(other)
    }

    /// Finds where the run calls in place of the scheduled stop, if the update says so.
    fn platform(&self, call: usize, update: &StopTimeUpdate) -> Option<StopId> {
        let sibling = self.ids.stop(&update.stop_id).filter(|&stop| self.share_station(self.pattern[call].stop, stop));
        let stated = self.ids.stop(&update.properties.assigned_stop_id).or(sibling);
        stated.filter(|&stop| self.ids.timetable.stop(stop).kind == StopKind::Stop)
    }
}

/// An arrival or a departure.
#[derive(Clone, Copy)]
struct Estimate {
    time: Seconds,
    is_stated: bool,
}

/// Returns all calls of a scheduled or duplicated run, with the update's delays, skips and platforms.
pub(super) fn updated(
    reader: &UpdateReader,
    run: ScheduledRun,
    skipped: &mut Vec<Skip>,
) -> Result<Vec<LiveCall>, Skip> {
    let timetable = reader.ids.timetable;
    let midnight = timetable.day_start(run.day);
    let is_plausible = |delay: Seconds| (-LONGEST_DEVIATION..=LONGEST_DEVIATION).contains(&delay);
    let mut carried = Seconds(reader.update.delay.unwrap_or(0));
    if !is_plausible(carried) {
        return Err(Skip::ImplausibleTime);
    }

    let mut finder = CallFinder::new(reader.ids, run.trip);
    let mut updates: Vec<Option<&StopTimeUpdate>> = vec![None; finder.pattern.len()];
    for update in &reader.update.stops {
        match finder.find(update) {
            Some(call) => {
                if updates[call].is_some() {
                    skipped.push(Skip::RepeatedCall);
                }
                updates[call] = Some(update);
            }
            None => skipped.push(Skip::UnknownCall),
        }
    }

    let mut calls = Vec::new();
    let mut estimates = Vec::new();
    for (index, (planned, update)) in finder.pattern.iter().zip(updates).enumerate() {
        let time = timetable.trip_time(run.trip, index);
        let planned_times = [time.arrival + run.shift, time.departure + run.shift];
        let mut delays = [None; 2];
        match update.map(|update| (update, update.relationship())) {
            Some((update, StopRelationship::Scheduled)) => {
                delays = [(update.arrival, planned_times[0]), (update.departure, planned_times[1])].map(
                    |(event, planned)| moment(event, Some(midnight + planned)).map(|it| it - (midnight + planned)),
                );
                if !delays.into_iter().flatten().all(is_plausible) {
                    skipped.push(Skip::ImplausibleTime);
                    delays = [None; 2];
                }
            }
            Some((_, StopRelationship::NoData)) => carried = Seconds::ZERO,
            Some((_, StopRelationship::Skipped)) | None => {}
        }
        for (planned, delay) in planned_times.into_iter().zip(delays) {
            carried = delay.unwrap_or(carried);
            estimates.push(Estimate { time: planned + carried, is_stated: delay.is_some() });
        }

        let platform = update.and_then(|update| finder.platform(index, update));
        if platform.is_none() && update.is_some_and(|update| !update.properties.assigned_stop_id.is_empty()) {
            skipped.push(Skip::UnknownPlatform);
        }
        calls.push(LiveCall {
            stop: platform.unwrap_or(planned.stop),
            sequence: planned.sequence,
            scheduled: Some(index),
            time,
            skipped: update.is_some_and(StopTimeUpdate::is_skipped),
        });
    }
    set_times(&mut calls, estimates);
    Ok(calls)
}

/// Returns the calls that the update lists, for a new trip or for one that replaces the run `replaced`.
pub(super) fn listed(
    reader: &UpdateReader,
    day: Day,
    replaced: Option<ScheduledRun>,
    skipped: &mut Vec<Skip>,
) -> Result<Vec<LiveCall>, Skip> {
    let ids = reader.ids;
    let timetable = ids.timetable;
    let midnight = timetable.day_start(day);
    let pattern = replaced.map_or(&[][..], |run| timetable.trip_calls(run.trip));
    let mut finder = CallFinder { ids, pattern, next: 0 };
    let mut calls = Vec::new();
    let mut estimates = Vec::new();
    for (position, update) in reader.update.stops.iter().enumerate() {
        let stated_stop = ids.stop(&update.properties.assigned_stop_id).or_else(|| ids.stop(&update.stop_id));
        let numbered =
            if update.stop_id.is_empty() { finder.numbered(update).map(|call| pattern[call].stop) } else { None };
        let Some(stop) = stated_stop.or(numbered) else {
            skipped.push(Skip::UnknownCall);
            continue;
        };
        // A listed call stands for a scheduled one only if that brings no ban on boarding or alighting with it.
        let original = (finder.next..pattern.len()).find(|&call| finder.share_station(pattern[call].stop, stop));
        finder.next = original.map_or(finder.next, |call| call + 1);
        let is_open = |&call: &usize| {
            (pattern[call].pickup != Access::Barred || position + 1 == reader.update.stops.len())
                && (pattern[call].drop_off != Access::Barred || position == 0)
        };

        let planned = replaced.zip(original).map(|(run, call)| (timetable.trip_time(run.trip, call), run.shift));
        let arrival = moment(update.arrival, planned.map(|(time, shift)| midnight + time.arrival + shift));
        let departure = moment(update.departure, planned.map(|(time, shift)| midnight + time.departure + shift));
        let stated = [arrival.or(scheduled(update.arrival)), departure.or(scheduled(update.departure))];
        let Some(times) = stated[0].or(stated[1]).map(|either| stated.map(|it| it.unwrap_or(either) - midnight)) else {
            if !update.is_skipped() {
                skipped.push(Skip::UntimedCall);
            }
            continue;
        };
        if !times.iter().all(|time| (-Seconds::DAY..=LATEST_TIME).contains(time)) {
            skipped.push(Skip::ImplausibleTime);
            continue;
        }
        let is_stated = !update.is_skipped() && (arrival.is_some() || departure.is_some());
        estimates.extend(times.map(|time| Estimate { time, is_stated }));
        calls.push(LiveCall {
            stop,
            sequence: update.stop_sequence.unwrap_or(0),
            scheduled: original.filter(is_open),
            time: CallTime::default(),
            skipped: update.is_skipped(),
        });
    }
    if calls.len() < 2 {
        return Err(Skip::TooFewCalls);
    }
    if !calls.is_sorted_by(|one, next| one.sequence < next.sequence) {
        calls.iter_mut().zip(1..).for_each(|(call, sequence)| call.sequence = sequence);
    }
    set_times(&mut calls, estimates);
    Ok(calls)
}

fn scheduled(event: StopTimeEvent) -> Option<Moment> {
    (event.scheduled_time != 0).then_some(Moment(event.scheduled_time))
}

/// Returns the instant that an event states: its time, else its delay from the schedule.
fn moment(event: StopTimeEvent, planned: Option<Moment>) -> Option<Moment> {
    if event.time != 0 { Some(Moment(event.time)) } else { Some(scheduled(event).or(planned)? + Seconds(event.delay?)) }
}

/// Gives the calls times that never step back. Stated times win over the others; among equals the later is raised.
fn set_times(calls: &mut [LiveCall], mut estimates: Vec<Estimate>) {
    let mut floor = Seconds(i32::MIN);
    for estimate in estimates.iter_mut().filter(|estimate| estimate.is_stated) {
        floor = floor.max(estimate.time);
        estimate.time = floor;
    }
    let mut ceiling = Seconds(i32::MAX);
    for estimate in estimates.iter_mut().rev() {
        if estimate.is_stated {
            ceiling = estimate.time;
        }
        estimate.time = estimate.time.min(ceiling);
    }
    let mut floor = Seconds(i32::MIN);
    for (call, pair) in calls.iter_mut().zip(estimates.chunks_exact(2)) {
        let arrival = floor.max(pair[0].time);
        floor = arrival.max(pair[1].time);
        call.time = CallTime { arrival, departure: floor };
    }
}
