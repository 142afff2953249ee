//! Pairs the runs between which a rider may stay aboard.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::builder::TimetableBuilder;
use super::service_days::ServiceDays;
use super::trips::TripCopies;
use crate::base::progress::Progress;
use crate::gtfs::table_name::TableName;
use crate::gtfs::tables::ReadFeed;
use crate::gtfs::tables::trips::FeedTripId;
use crate::gtfs::{ImportError, limits};
use crate::timetable::*;

/// The longest layover through which a block carries its riders.
const BLOCK_LAYOVER: Seconds = Seconds::minutes(30);

/// The days on which one trip continues as another, so many service days later.
type Pairs = BTreeMap<(TripId, TripId, i8), DaySet>;

pub(super) fn add(
    feed: &ReadFeed,
    copies: &TripCopies,
    service_days: &ServiceDays,
    builder: &mut TimetableBuilder,
    progress: &Progress,
) -> Result<(), ImportError> {
    let mut pairs = Pairs::new();
    pair_linked_trips(feed, copies, service_days, builder, progress, &mut pairs)?;
    pair_blocks(feed, copies, service_days, builder, progress, &mut pairs)?;
    for ((from, to, day_offset), days) in pairs {
        let days = builder.day_sets.intern(&days);
        builder.in_seat_transfers.push(InSeatTransfer { from, to, day_offset, days });
    }
    Ok(())
}

fn last_arrival(builder: &TimetableBuilder, trip: TripId) -> Seconds {
    let trip = &builder.trips[trip];
    trip.start + builder.joined.timings[trip.timing].last().map_or(Seconds::ZERO, |time| time.arrival)
}

fn days(builder: &TimetableBuilder, trip: TripId) -> &DaySet {
    &builder.day_sets[builder.trips[trip].days]
}

/// Pairs the runs of the trips that a row of type 4 links.
fn pair_linked_trips(
    feed: &ReadFeed,
    copies: &TripCopies,
    service_days: &ServiceDays,
    builder: &TimetableBuilder,
    progress: &Progress,
    pairs: &mut Pairs,
) -> Result<(), ImportError> {
    let links = &feed.transfers.in_seat;
    let too_many = |limit: String| {
        ImportError::feed(&feed.files.label, format!("transfers.txt links more than the limit of {limit}"))
    };
    let count_runs = |trip| copies.of(trip).map(|copy| days(builder, copy).len() as u64).sum();
    let runs: Table<FeedTripId, u64> = feed.trips.ids().map(count_runs).collect();
    if links.iter().map(|&(_, from, to)| runs[from].max(runs[to])).sum::<u64>() > limits::LINKED_RUNS {
        return Err(too_many(format!("{} runs", limits::LINKED_RUNS)));
    }
    let mut seen = FxHashSet::default();
    for &(row, from, to) in links.iter().filter(|&&(_, from, to)| seen.insert((from, to))) {
        let note = |message| feed.files.report.row(TableName::Transfers, row, &feed.trips[from].id, message);
        if feed.transfers.no_in_seat.contains(&(from, to)) {
            note("rows of type 4 and 5 link the same trips; riders must get off");
            continue;
        }
        let mut successors: Vec<TripId> = copies.of(to).collect();
        successors.sort_by_key(|&trip| builder.trips[trip].start);
        let mut is_used = false;
        for trip in copies.of(from) {
            progress.check()?;
            for day in days(builder, trip).iter() {
                if let Some((next, day_offset)) = first_successor(trip, day, &successors, service_days, builder) {
                    pairs.entry((trip, next, day_offset)).or_default().insert(day);
                    is_used = true;
                }
            }
            if pairs.len() > limits::IN_SEAT_TRANSFERS {
                return Err(too_many(format!("{} pairs of trips", limits::IN_SEAT_TRANSFERS)));
            }
        }
        if !is_used {
            note("the trip to stay aboard for never leaves within 24 hours of the arrival; row skipped");
        }
    }
    Ok(())
}

/// Finds the first run of `successors` that leaves within 24 hours of the arrival of `trip`. They are sorted by start.
fn first_successor(
    trip: TripId,
    day: Day,
    successors: &[TripId],
    service_days: &ServiceDays,
    builder: &TimetableBuilder,
) -> Option<(TripId, i8)> {
    let start = |trip: &TripId| builder.trips[*trip].start;
    let arrives = last_arrival(builder, trip);
    let arrival = service_days.start(day)? + arrives;
    // One more day either way allows for clock changes.
    let days_after = |start: Seconds| (arrives - start).0.div_euclid(Seconds::DAY.0);
    let offsets = days_after(start(successors.last()?)) - 1..=days_after(start(successors.first()?)) + 2;
    let first_on = |offset: i32| {
        let earliest = arrival - service_days.start(day + offset)?;
        let later = successors[successors.partition_point(|next| start(next) < earliest)..].iter();
        let mut in_time = later.take_while(|next| start(next) - earliest <= Seconds::DAY);
        let next = in_time.find(|&&next| (next, offset) != (trip, 0) && days(builder, next).contains(day + offset))?;
        Some((start(next) - earliest, *next, offset as i8))
    };
    offsets.filter_map(first_on).min().map(|(_, next, offset)| (next, offset))
}

/// Pairs each run with the next of its block. Trips have blocks only if the options ask for them.
fn pair_blocks(
    feed: &ReadFeed,
    copies: &TripCopies,
    service_days: &ServiceDays,
    builder: &TimetableBuilder,
    progress: &Progress,
    pairs: &mut Pairs,
) -> Result<(), ImportError> {
    let in_blocks = feed.trips.entries().filter_map(|(id, trip)| Some((trip.block?, id)));
    let mut runs: Vec<_> = in_blocks.flat_map(|(block, id)| copies.of(id).map(move |trip| (block, trip, id))).collect();
    runs.sort_by_key(|&(block, trip, _)| (block, builder.trips[trip].start, last_arrival(builder, trip)));
    let calls = |trip: TripId| &builder.joined.patterns[builder.trips[trip].pattern];
    let station =
        |call: Option<&PatternCall>| call.map(|call| builder.joined.stops[call.stop].parent.unwrap_or(call.stop));
    // For each day, the latest run seen so far; it counts only while its block is the one being read.
    let mut previous = vec![None; service_days.day_count() as usize];
    for run @ (block, trip, id) in runs {
        progress.check()?;
        for day in days(builder, trip).iter() {
            let Some((earlier_block, earlier, earlier_id)) = previous[day.0 as usize].replace(run) else { continue };
            if earlier_block == block
                && (Seconds::ZERO..=BLOCK_LAYOVER)
                    .contains(&(builder.trips[trip].start - last_arrival(builder, earlier)))
                && station(calls(earlier).last()) == station(calls(trip).first())
                && !feed.transfers.no_in_seat.contains(&(earlier_id, id))
            {
                pairs.entry((earlier, trip, 0)).or_default().insert(day);
            }
        }
    }
    Ok(())
}
