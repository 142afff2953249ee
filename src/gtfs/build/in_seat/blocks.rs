//! Pairs each run with the next of its block: wherever the options allow it, or only where the line runs through.

use super::linked::LinkedDays;
use super::pairs::Pairs;
use crate::gtfs::ImportError;
use crate::gtfs::tables::trips::{BlockId, FeedTripId};
use crate::timetable::{DaySet, PatternCall, Seconds, StopId, TripId};

/// The longest pause through which any block carries its riders, under the option `blocks`.
const BLOCK_PAUSE: Seconds = Seconds::minutes(30);
/// The longest pause with which a line runs through.
const THROUGH_PAUSE: Seconds = Seconds::minutes(10);

#[derive(Clone, Copy)]
struct BlockTrip {
    block: BlockId,
    trip: TripId,
    row: FeedTripId,
}

/// A trip whose vehicle has done nothing else since, on these days.
struct Waiting {
    arrived: BlockTrip,
    days: DaySet,
}

pub(super) fn pair(pairs: &mut Pairs, linked_days: &LinkedDays) -> Result<(), ImportError> {
    let in_blocks = pairs.feed.trips.entries().filter_map(|(row, trip)| Some((trip.block?, row)));
    let copies = |(block, row)| pairs.copies.of(row).map(move |trip| BlockTrip { block, trip, row });
    let mut trips: Vec<BlockTrip> = in_blocks.flat_map(copies).collect();
    trips.sort_by_key(|one| (one.block, pairs.trip(one.trip).start, pairs.last_arrival(one.trip)));
    trips.chunk_by(|a, b| a.block == b.block).try_for_each(|block| pair_block(pairs, block, linked_days))
}

/// Goes through a block's trips in order of time, for all days at once. No two waiting trips share a day, and none
/// waits for longer than the pause, so few wait at a time.
fn pair_block(pairs: &mut Pairs, block: &[BlockTrip], linked_days: &LinkedDays) -> Result<(), ImportError> {
    let longest_pause = if pairs.builder.joined.options.blocks { BLOCK_PAUSE } else { THROUGH_PAUSE };
    let mut waiting: Vec<Waiting> = Vec::new();
    for &next in block {
        pairs.progress.check()?;
        let departure = pairs.trip(next.trip).start;
        waiting.retain(|one| !one.days.is_empty() && departure - pairs.last_arrival(one.arrived.trip) <= longest_pause);
        for Waiting { arrived, days } in &mut waiting {
            let shared = days.take_shared(pairs.days(next.trip));
            if !shared.is_empty() && continues(pairs, *arrived, next) {
                pairs.add(arrived.trip, next.trip, 0, &shared)?;
            }
        }
        let mut days = pairs.days(next.trip).clone();
        // A row of type 4 says what the vehicle does next, whatever the block says.
        if let Some(&linked) = linked_days.get(&next.trip) {
            days.take_shared(&pairs.builder.day_sets[linked]);
        }
        waiting.push(Waiting { arrived: next, days });
    }
    Ok(())
}

/// Tells whether riders stay aboard from one trip of a block into the next, after a pause that is short enough.
fn continues(pairs: &Pairs, first: BlockTrip, second: BlockTrip) -> bool {
    let joined = &pairs.builder.joined;
    let station = |stop: StopId| joined.stops[stop].parent.unwrap_or(stop);
    let (arriving, leaving) = (pairs.calls(first.trip), pairs.calls(second.trip));
    let meets = pairs.last_arrival(first.trip) <= pairs.trip(second.trip).start
        && station(arriving[arriving.len() - 1].stop) == station(leaving[0].stop);
    let runs_through = || {
        pairs.trip(first.trip).line == pairs.trip(second.trip).line
            && (has_same_stops(arriving, leaving) || leads_away(pairs, arriving, leaving))
    };
    meets
        && !pairs.feed.transfers.no_in_seat.contains(&(first.row, second.row))
        && (joined.options.blocks || runs_through())
}

/// Two trips that meet and have the same stops go round a ring.
fn has_same_stops(arriving: &[PatternCall], leaving: &[PatternCall]) -> bool {
    arriving.iter().map(|call| call.stop).eq(leaving.iter().map(|call| call.stop))
}

/// Tells whether the stops on either side of the meeting are farther from each other than from it. A vehicle that turns
/// back fails this, and so does one whose stops have no positions.
fn leads_away(pairs: &Pairs, arriving: &[PatternCall], leaving: &[PatternCall]) -> bool {
    let ([.., before, meeting], [_, after, ..]) = (arriving, leaving) else { return false };
    let positions = [before, meeting, after].map(|call| pairs.builder.joined.stops[call.stop].position);
    let [Some(before), Some(meeting), Some(after)] = positions else { return false };
    before.metres_to(after) > before.metres_to(meeting).max(after.metres_to(meeting))
}
