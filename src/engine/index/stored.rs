//! The transfers of all days, as they are stored.

use std::borrow::Cow;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::bounds::{self, Bound};
use super::codec::ChunkWriter;
use super::effort;
use super::pieces::{IndexBytes, PieceWriter, Pieces};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::network::{Direction, RouteTripId, TransitData};
use crate::engine::support::cache::Pool;
use crate::engine::transfers::{
    Batch, BatchId, CHUNK_TRIPS, Departures, Kept, Outlooks, Reduction, TransferFinder, Workspace, batch_count,
};
use crate::timetable::{Id, Seconds, StopId};

/// One thread reduces this many chunks in a row, since neighbouring trips read the same departures.
const CHUNKS_IN_A_JOB: usize = 16;

/// The result of preprocessing. It is searched in its stored form, and a piece is read only when a search needs it.
///
/// The pieces are: a fingerprint of the routes and classes; the lower bounds, forward and backward; and for each batch
/// its chunks. An index that is not worth its transfers ends after the bounds.
pub struct Index {
    pieces: Pieces,
    /// There is one for each direction.
    bounds: [bounds::Layout; 2],
    first_chunk: usize,
}

pub(super) fn chunk_count(transit: &TransitData) -> usize {
    transit.forward.routes.trips.len().div_ceil(CHUNK_TRIPS)
}

pub(super) fn chunk_trips(transit: &TransitData, chunk: usize) -> impl Iterator<Item = RouteTripId> + use<> {
    (chunk * CHUNK_TRIPS..transit.forward.routes.trips.len().min((chunk + 1) * CHUNK_TRIPS)).map(RouteTripId::new)
}

/// Covers what the index takes for granted but the timetable's own bytes do not fix: the numbering of route trips and
/// classes, and the day starts, which come from the zone data of the build.
///
/// The bytes are spelled out, since those that `Hash` feeds vary with the platform and the compiler.
fn fingerprint(transit: &TransitData) -> [u8; 8] {
    let routes = &transit.forward.routes;
    let mut bytes = (routes.route_trip_of.len() as u64).to_le_bytes().to_vec();
    bytes.extend(routes.route_trip_of.iter().flat_map(|route_trip| route_trip.0.to_le_bytes()));
    bytes.extend((transit.stop_count() as u64).to_le_bytes());
    bytes.extend((routes.stops.len() as u64).to_le_bytes());
    for day in transit.calendar.days() {
        bytes.extend(transit.calendar.start(day).0.to_le_bytes());
        bytes.extend(transit.calendar.class(day).0.to_le_bytes());
    }
    xxh3_64(&bytes).to_le_bytes()
}

/// Runs `finish` on the transfers of every route trip, in parallel, and hands each chunk's result to `collect`, in
/// order.
fn each_chunk<T: Default + Send>(
    transit: &TransitData,
    reduction: Reduction,
    progress: &Progress,
    finish: impl Fn(&mut T, RouteTripId, Option<&[Kept]>) + Sync,
    mut collect: impl FnMut(T),
) -> Result<(), Cancelled> {
    let routes = &*transit.forward.routes;
    let departures = Departures::new(routes, &transit.timetable);
    let workspaces = Pool::default();
    progress.begin("Computing transfers", (batch_count(transit) * chunk_count(transit)) as u64);
    for batch in (0..batch_count(transit)).map(BatchId::new) {
        let batch = &Batch::new(transit, batch);
        let outlooks = Outlooks::new(transit);
        let work = |chunk: usize, space: &mut Workspace| {
            let mut result = T::default();
            let finder = TransferFinder { transit, routes, departures: &departures, batch, outlooks: Some(&outlooks) };
            for route_trip in chunk_trips(transit, chunk) {
                progress.check()?;
                let classes = batch.classes(routes.details[route_trip].days);
                if classes != 0 {
                    finder.transfers(route_trip, classes, reduction, space);
                }
                finish(&mut result, route_trip, (classes != 0).then_some(&space.kept));
            }
            progress.advance(1);
            Ok(result)
        };
        let job = |chunks: &[usize]| -> Result<Vec<T>, Cancelled> {
            workspaces.with(|| Workspace::new(transit), |space| chunks.iter().map(|&it| work(it, space)).collect())
        };
        // A share at a time, or all results would be in memory twice while they are collected.
        let chunks: Vec<usize> = (0..chunk_count(transit)).collect();
        for share in chunks.chunks(64 * CHUNKS_IN_A_JOB * rayon::current_num_threads()) {
            let results: Result<Vec<_>, _> = share.par_chunks(CHUNKS_IN_A_JOB).with_max_len(1).map(job).collect();
            results?.into_iter().flatten().for_each(&mut collect);
        }
    }
    Ok(())
}

/// Finds the transfers without storing them, and counts them.
#[cfg(feature = "cli")]
pub fn count(transit: &TransitData, reduction: Reduction, progress: &Progress) -> Result<usize, Cancelled> {
    let mut total = 0;
    let add = |count: &mut usize, _, kept: Option<&[Kept]>| *count += kept.map_or(0, <[Kept]>::len);
    each_chunk(transit, reduction, progress, add, |count| total += count)?;
    Ok(total)
}

impl Index {
    pub fn compute(transit: &TransitData, reduction: Reduction, progress: &Progress) -> Result<Self, Cancelled> {
        let mut pieces = PieceWriter::default();
        pieces.push(&fingerprint(transit));
        bounds::compute(transit, Direction::Forward, &mut pieces, progress)?;
        bounds::compute(transit, Direction::Backward, &mut pieces, progress)?;
        if effort::is_worth_storing_transfers(transit) {
            let encode = |chunk: &mut ChunkWriter, route_trip, kept: Option<&[Kept]>| match kept {
                Some(kept) => chunk.put_record(&transit.forward.routes, route_trip, kept),
                None => chunk.put_absent(),
            };
            each_chunk(transit, reduction, progress, encode, |chunk| pieces.push(&chunk.finish()))?;
        }
        let bytes = IndexBytes::InMemory(pieces.finish());
        Ok(Self::open(transit, bytes).expect("an index fits the timetable that it was just made for"))
    }

    /// Returns `None` if the bytes are not an index of this timetable.
    pub fn open(transit: &TransitData, bytes: IndexBytes) -> Option<Self> {
        let pieces = Pieces::open(bytes)?;
        if *pieces.get(0)? != fingerprint(transit) {
            return None;
        }
        let forward = bounds::Layout::read(transit, &pieces, 1)?;
        let backward = bounds::Layout::read(transit, &pieces, forward.end)?;
        let first_chunk = backward.end;
        let is_whole = [0, batch_count(transit) * chunk_count(transit)].contains(&(pieces.count() - first_chunk));
        is_whole.then_some(Self { pieces, bounds: [forward, backward], first_chunk })
    }

    pub fn has_transfers(&self) -> bool {
        self.pieces.count() > self.first_chunk
    }

    /// Returns `None` if some are damaged.
    pub fn bytes(&self) -> Option<Cow<'_, [u8]>> {
        self.pieces.whole()
    }

    /// Tells whether a search has had to do without a piece, because its file is damaged or was overwritten.
    #[cfg(feature = "cli")]
    pub fn is_damaged(&self) -> bool {
        self.pieces.has_failed()
    }

    #[cfg(feature = "cli")]
    pub fn check(&self) {
        self.pieces.check();
    }

    /// Fills in the lower bounds to the nearest of `targets`. Returns whether it could.
    pub fn bounds_to(
        &self,
        direction: Direction,
        targets: impl Iterator<Item = (StopId, Seconds)>,
        from_stops: &mut [Bound],
        past_ends: &mut [Bound],
    ) -> bool {
        self.bounds[direction as usize].fill(&self.pieces, targets, from_stops, past_ends).is_some()
    }

    pub(super) fn chunk(&self, transit: &TransitData, batch: BatchId, number: usize) -> Option<Cow<'_, [u8]>> {
        self.pieces.get(self.first_chunk + batch.index() * chunk_count(transit) + number)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::gtfs::tests::Tables;

    #[test]
    fn the_fingerprint_is_the_same_on_every_platform() {
        let transit = TransitData::new(Arc::new(Tables::sample().import()));
        assert_eq!(u64::from_le_bytes(fingerprint(&transit)), 12_936_992_501_129_158_489);
    }
}
