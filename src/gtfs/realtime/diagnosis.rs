//! Says what is probably wrong when little of a message matches.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::error::Skip;
use super::ids::IdLookup;
use super::wire::{TripUpdate, parse_date};
use crate::timetable::{Moment, Timetable};

/// So many unknown ids are looked at. Each is compared with all of the timetable's.
const SAMPLE_SIZE: usize = 10;
/// What publishers put between a prefix and an id.
const SEPARATORS: [char; 7] = [':', '_', '-', '.', '/', '#', ' '];
/// Anything longer is a part of the id.
const LONGEST_PREFIX: usize = 80;

const OTHER_EDITION: &str = "the timetable is probably an older or newer edition of the feed";

/// How many of some things pass a test.
#[derive(Clone, Copy, Default)]
struct Share {
    passed: usize,
    failed: usize,
}

impl Share {
    fn count(&mut self, has_passed: bool) {
        if has_passed { self.passed += 1 } else { self.failed += 1 }
    }

    /// Tells whether there are some, and half or more fail.
    fn is_poor(self) -> bool {
        self.failed > 0 && self.failed >= self.passed
    }
}

/// What is noticed while a message is read.
#[derive(Default)]
pub(super) struct Evidence {
    updates: Share,
    /// The stop updates within the trip updates that apply.
    calls: Share,
    skips: BTreeMap<Skip, usize>,
    /// Whether the timetable knows the stops of the skipped updates, and their lines.
    stops: Share,
    lines: Share,
    unknown_ids: Vec<String>,
    /// The first `start_date` of a skipped update.
    date: Option<NaiveDate>,
}

impl Evidence {
    pub fn matched_modifications(&mut self) {
        self.updates.count(true);
    }

    pub fn matched(&mut self, update: &TripUpdate, skipped_calls: &[Skip]) {
        self.updates.count(true);
        let unknown = skipped_calls.iter().filter(|&&cause| cause == Skip::UnknownCall).count();
        self.calls.failed += unknown;
        self.calls.passed += update.stops.len() - unknown;
    }

    pub fn skipped(&mut self, ids: &IdLookup, update: Option<&TripUpdate>, cause: Skip) {
        self.updates.count(false);
        *self.skips.entry(cause).or_default() += 1;
        let Some(TripUpdate { trip, stops, .. }) = update else { return };
        self.date = self.date.or_else(|| parse_date(&trip.start_date));
        for stop in stops.iter().filter(|stop| !stop.stop_id.is_empty()) {
            self.stops.count(ids.stop(&stop.stop_id).is_some());
        }
        if !trip.route_id.is_empty() {
            self.lines.count(ids.line(&trip.route_id).is_some());
        }
        if cause == Skip::UnknownTrip && !trip.trip_id.is_empty() && self.unknown_ids.len() < SAMPLE_SIZE {
            self.unknown_ids.push(trip.trip_id.clone());
        }
    }

    pub fn is_match_poor(&self) -> bool {
        self.updates.is_poor()
    }

    /// Returns a sentence if half or more of the updates or calls are lost.
    pub fn likely_cause(&self, timetable: &Timetable, timestamp: Option<Moment>) -> Option<String> {
        if self.updates.is_poor() {
            let date = self.date.or(timestamp.map(|moment| timetable.clock().local(moment).date_naive()));
            Some(self.why_skipped(timetable, date))
        } else if self.calls.is_poor() {
            Some(format!("the trips match, but half or more of their calls do not; {OTHER_EDITION}"))
        } else {
            None
        }
    }

    fn why_skipped(&self, timetable: &Timetable, date: Option<NaiveDate>) -> String {
        let commonest = self.skips.iter().max_by_key(|&(_, count)| count).map_or(Skip::Damaged, |(&cause, _)| cause);
        if let Some(prefix) = self.common_prefix(|id| extra_prefix(timetable, id)) {
            return format!("the message's trip ids have a prefix, such as {prefix:?}, that the timetable's lack");
        }
        // Lines are often just numbered, so two feeds share those by chance.
        let has_stops = self.stops.passed + self.stops.failed > 0;
        let names = if has_stops { self.stops } else { self.lines };
        if commonest != Skip::NotThatDay && names.is_poor() {
            let unknown = if has_stops { "stops" } else { "lines" };
            return format!("the message is probably for another feed: the timetable lacks its {unknown}");
        }
        let span = timetable.span();
        if let Some(date) = date.filter(|date| !span.contains(date)) {
            let (first, last) = span.into_inner();
            return format!("the message is about {date}, but the timetable runs from {first} to {last}");
        }
        match commonest {
            Skip::UnknownTrip => match self.common_prefix(|id| missing_prefix(timetable, id)) {
                Some(prefix) => {
                    format!("the message's trip ids lack a prefix, such as {prefix:?}, that the timetable's have")
                }
                None if names.passed > 0 => format!("the message's trips are unknown; {OTHER_EDITION}"),
                None => "the message is probably for another feed or edition: its trips are unknown".to_owned(),
            },
            Skip::NotThatDay => {
                let day = date.map_or("its date".to_owned(), |date| date.to_string());
                format!("the message's trips do not run on {day}; {OTHER_EDITION}")
            }
            cause => format!("the commonest reason to skip an update is that {cause}"),
        }
    }

    /// Returns one of the prefixes, if most of the unknown ids have one and those make up most of what is skipped.
    fn common_prefix<'a>(&'a self, prefix: impl Fn(&'a str) -> Option<&'a str>) -> Option<&'a str> {
        let unknown = self.skips.get(&Skip::UnknownTrip)?;
        let prefixes: Vec<&str> = self.unknown_ids.iter().filter_map(|id| prefix(id)).collect();
        let is_common = 2 * unknown > self.updates.failed && 2 * prefixes.len() > self.unknown_ids.len();
        is_common.then(|| prefixes[0])
    }
}

/// Finds the start of `id` without which it names a trip.
fn extra_prefix<'a>(timetable: &Timetable, id: &'a str) -> Option<&'a str> {
    let ends = id.match_indices(SEPARATORS).map(|(at, _)| at + 1).take_while(|&end| end <= LONGEST_PREFIX);
    ends.map(|end| id.split_at(end)).find(|(_, rest)| !timetable.trips_named(rest).is_empty()).map(|(prefix, _)| prefix)
}

/// Finds a start with which `id` would name a trip.
fn missing_prefix<'a>(timetable: &'a Timetable, id: &str) -> Option<&'a str> {
    let mut prefixes = timetable.data.trips.iter().filter_map(|trip| trip.id.strip_suffix(id));
    prefixes.find(|prefix| prefix.ends_with(SEPARATORS) && prefix.len() <= LONGEST_PREFIX)
}
