//! Pairs the runs of the trips that a `transfers.txt` row of type 4 links.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pairs::Pairs;
use crate::gtfs::build::service_days::ServiceDays;
use crate::gtfs::table_name::TableName;
use crate::gtfs::tables::trips::FeedTripId;
use crate::gtfs::{ImportError, limits};
use crate::timetable::{DaySet, DaySetId, Table, TripId};

/// The days on which a row of type 4 says how each trip goes on.
pub(super) type LinkedDays = FxHashMap<TripId, DaySetId>;

/// The days on which one trip continues as each other, so many service days later.
type Successors = BTreeMap<(TripId, i8), DaySet>;

pub(super) fn pair(pairs: &mut Pairs, service_days: &ServiceDays) -> Result<LinkedDays, ImportError> {
    check_size(pairs)?;
    let feed = pairs.feed;
    let mut linked_days = LinkedDays::default();
    let mut seen = FxHashSet::default();
    for &(row, from, to) in &feed.transfers.in_seat {
        if !seen.insert((from, to)) {
            continue;
        }
        let note = |message| feed.files.report.row(TableName::Transfers, row, &feed.trips[from].id, message);
        if feed.transfers.no_in_seat.contains(&(from, to)) {
            note("rows of type 4 and 5 link the same trips; riders must get off");
        } else if !pair_row(pairs, service_days, from, to, &mut linked_days)? {
            note("the trip to stay aboard for never follows on the same or the next service day; row skipped");
        }
    }
    Ok(linked_days)
}

fn check_size(pairs: &Pairs) -> Result<(), ImportError> {
    let links = &pairs.feed.transfers.in_seat;
    if links.is_empty() {
        return Ok(());
    }
    let count_runs = |trip| pairs.copies.of(trip).map(|copy| pairs.days(copy).len() as u64).sum();
    let runs: Table<FeedTripId, u64> = pairs.feed.trips.ids().map(count_runs).collect();
    if links.iter().map(|&(_, from, to)| runs[from].max(runs[to])).sum::<u64>() > limits::LINKED_RUNS {
        return Err(pairs.error(format!("transfers.txt links more than the limit of {} runs", limits::LINKED_RUNS)));
    }
    Ok(())
}

/// Returns whether any run of `from` has a partner.
fn pair_row(
    pairs: &mut Pairs,
    service_days: &ServiceDays,
    from: FeedTripId,
    to: FeedTripId,
    linked_days: &mut LinkedDays,
) -> Result<bool, ImportError> {
    let candidates: Vec<TripId> = pairs.copies.of(to).collect();
    let by_days: Vec<&[TripId]> = candidates.chunk_by(|&a, &b| pairs.trip(a).days == pairs.trip(b).days).collect();
    let shares_zone = pairs.feed.trips[from].route.zone == pairs.feed.trips[to].route.zone;
    let mut is_used = false;
    for trip in pairs.copies.of(from) {
        pairs.progress.check()?;
        let arriving = Arriving { pairs, trip, shares_zone };
        for ((next, day_offset), mut days) in arriving.successors(&by_days, service_days) {
            pairs.add(trip, next, day_offset, &days)?;
            if let Some(&earlier) = linked_days.get(&trip) {
                days.add_all(&pairs.builder.day_sets[earlier]);
            }
            linked_days.insert(trip, pairs.builder.day_sets.intern(&days));
            is_used = true;
        }
    }
    Ok(is_used)
}

/// A trip whose partners are looked for.
struct Arriving<'a> {
    pairs: &'a Pairs<'a>,
    trip: TripId,
    /// Whether the other trip's times are stated in the same time zone as its own.
    shares_zone: bool,
}

impl Arriving<'_> {
    /// Finds the first copy of the other trip that leaves after the arrival: on the same service day, or else on the
    /// next if all times of departure lie before the arrival. Each list of copies shares its days and is in order.
    fn successors(&self, by_days: &[&[TripId]], service_days: &ServiceDays) -> Successors {
        let Self { pairs, trip, .. } = *self;
        let arrival = pairs.last_arrival(trip);
        let from_time = |copies: &[TripId], time| copies.partition_point(|&copy| pairs.trip(copy).start < time);
        let mut successors = Successors::new();
        let mut unpaired = pairs.days(trip).clone();
        for copies in by_days {
            let Some(&next) = copies[from_time(copies, arrival)..].iter().find(|&&next| next != trip) else { continue };
            let days = unpaired.take_shared(pairs.days(next));
            if !days.is_empty() {
                successors.insert((next, 0), days);
            }
        }
        for copies in by_days.iter().filter(|copies| self.leaves_before_arrival(copies[copies.len() - 1])) {
            for day in unpaired.iter().filter(|&day| pairs.days(copies[0]).contains(day + 1)) {
                let Some((start, next_start)) = service_days.start(day).zip(service_days.start(day + 1)) else {
                    continue;
                };
                if let Some(&next) = copies.get(from_time(copies, arrival - (next_start - start))) {
                    successors.entry((next, 1)).or_default().insert(day);
                }
            }
        }
        successors
    }

    fn leaves_before_arrival(&self, other: TripId) -> bool {
        let (own, other) = (self.pairs.trip(self.trip), self.pairs.trip(other));
        // The feed's clock may move against the timetable's overnight, which changes no time that the feed states.
        let departure = if self.shares_zone { other.start - other.zone_shift + own.zone_shift } else { other.start };
        departure < self.pairs.last_arrival(self.trip)
    }
}
